//! Made-up names that stand for real ones.

use std::collections::HashMap;

/// Numbers names in order of first appearance.
#[derive(Debug)]
pub(crate) struct Aliases {
    prefix: char,
    numbers: HashMap<String, usize>,
}

impl Aliases {
    pub(crate) fn new(prefix: char) -> Self {
        Self { prefix, numbers: HashMap::new() }
    }

    pub(crate) fn of(&mut self, name: String) -> String {
        let next = self.numbers.len() + 1;
        format!("{}{}", self.prefix, self.numbers.entry(name).or_insert(next))
    }
}
