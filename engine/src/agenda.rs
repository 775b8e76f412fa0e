//! Numbered things that wait, each with at most one deadline. No deadline is ever searched for.

use std::collections::BTreeSet;

use cedola_protocol::Timestamp;
use foldhash::HashMap;

#[derive(Clone, Debug)]
pub(crate) struct Agenda<T> {
    /// Its order is never seen.
    items: HashMap<u64, (T, Option<Timestamp>)>,
    by_deadline: BTreeSet<(Timestamp, u64)>,
}

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self { items: HashMap::default(), by_deadline: BTreeSet::new() }
    }
}

impl<T> Agenda<T> {
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn get(&self, number: u64) -> Option<&T> {
        self.items.get(&number).map(|(item, _)| item)
    }

    pub(crate) fn get_mut(&mut self, number: u64) -> Option<&mut T> {
        self.items.get_mut(&number).map(|(item, _)| item)
    }

    /// In order of number.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u64, &T)> {
        self.numbers(|_| true).into_iter().map(|number| (number, &self.items[&number].0))
    }

    pub(crate) fn numbers(&self, which: impl Fn(&T) -> bool) -> Vec<u64> {
        let chosen = self.items.iter().filter(|(_, (item, _))| which(item));
        let mut numbers: Vec<_> = chosen.map(|(&number, _)| number).collect();
        numbers.sort_unstable();
        numbers
    }

    pub(crate) fn first_deadline(&self) -> Option<Timestamp> {
        self.by_deadline.first().map(|&(at, _)| at)
    }

    /// The first whose deadline has come.
    pub(crate) fn due(&self, now: Timestamp) -> Option<u64> {
        self.by_deadline.first().filter(|&&(at, _)| at <= now).map(|&(_, number)| number)
    }

    pub(crate) fn insert(&mut self, number: u64, item: T, deadline: Option<Timestamp>) {
        self.remove(number);
        self.items.insert(number, (item, deadline));
        self.by_deadline.extend(deadline.map(|at| (at, number)));
    }

    pub(crate) fn set_deadline(&mut self, number: u64, deadline: Timestamp) {
        let Some((_, held)) = self.items.get_mut(&number).filter(|(_, held)| *held != Some(deadline)) else {
            return;
        };
        if let Some(old) = held.replace(deadline) {
            self.by_deadline.remove(&(old, number));
        }
        self.by_deadline.insert((deadline, number));
    }

    pub(crate) fn remove(&mut self, number: u64) -> Option<T> {
        let (item, deadline) = self.items.remove(&number)?;
        if let Some(at) = deadline {
            self.by_deadline.remove(&(at, number));
        }
        Some(item)
    }
}

pub(crate) fn later(time: Timestamp, seconds: u32) -> Timestamp {
    Timestamp(time.0.saturating_add(i64::from(seconds) * 1_000_000_000)).min(Timestamp::MAX)
}
