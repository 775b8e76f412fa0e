//! Finds the place of a name in a vector that only grows.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;

/// About one name in twice so many shares its guess with another.
const GUESSES_PER_NAME: usize = 8;

/// A map, behind a table of guesses. A guess is one read, and is checked against the entry that is wanted anyway.
#[derive(Clone, Debug)]
pub(crate) struct Directory<K> {
    /// Its length is a power of two.
    guesses: Vec<u32>,
    places: HashMap<K, u32>,
}

impl<K> Default for Directory<K> {
    fn default() -> Self {
        Self { guesses: vec![0], places: HashMap::default() }
    }
}

impl<K: Copy + Eq + Hash> Directory<K> {
    pub(crate) fn insert(&mut self, name: K, place: u32) {
        self.places.insert(name, place);
        if self.guesses.len() < self.places.len() * GUESSES_PER_NAME {
            self.guesses = vec![0; (2 * self.places.len() * GUESSES_PER_NAME).next_power_of_two()];
            for (name, &place) in &self.places {
                let index = self.index(name);
                self.guesses[index] = place;
            }
        }
        let index = self.index(&name);
        self.guesses[index] = place;
    }

    /// `name_of` gives the name of one of the `entries`.
    #[inline(always)]
    pub(crate) fn find<T>(&self, name: &K, entries: &[T], name_of: impl Fn(&T) -> &K) -> Option<u32> {
        let guess = self.guesses[self.index(name)];
        match entries.get(guess as usize) {
            Some(entry) if name_of(entry) == name => Some(guess),
            _ => self.get(name),
        }
    }

    #[inline(never)]
    pub(crate) fn get(&self, name: &K) -> Option<u32> {
        self.places.get(name).copied()
    }

    #[inline(always)]
    fn index(&self, name: &K) -> usize {
        self.places.hasher().hash_one(name) as usize & (self.guesses.len() - 1)
    }
}
