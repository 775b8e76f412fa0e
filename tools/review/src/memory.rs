//! What a [`History`] keeps between questions, once the review page has asked one.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cedola_venue::Replay;

use crate::index::Index;
use crate::search::Findings;

const MAX_STATES: usize = 32;
const MAX_SEARCHES: usize = 32;

#[derive(Default)]
pub(crate) struct Memory {
    index: Mutex<Index>,
    /// The most recently used come last, here and in `searches`.
    states: Mutex<VecDeque<Arc<Replay>>>,
    searches: Mutex<VecDeque<(String, Arc<Findings>)>>,
}

/// Each change leaves a cache whole, so one that a panic has interrupted is still good.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn keep<T>(recent: &mut VecDeque<T>, most: usize, entry: T) {
    recent.drain(..(recent.len() + 1).saturating_sub(most));
    recent.push_back(entry);
}

impl Memory {
    pub(crate) fn index(&self) -> MutexGuard<'_, Index> {
        lock(&self.index)
    }

    /// The latest kept state after a record from `least` to `most`.
    pub(crate) fn state(&self, least: u64, most: u64) -> Option<Arc<Replay>> {
        let mut states = lock(&self.states);
        let usable = (0..states.len()).filter(|&place| (least..=most).contains(&states[place].seq()));
        let place = usable.max_by_key(|&place| states[place].seq())?;
        let state = states.remove(place)?;
        states.push_back(state.clone());
        Some(state)
    }

    pub(crate) fn keep_state(&self, state: &Replay) {
        let state = Arc::new(state.clone());
        keep(&mut lock(&self.states), MAX_STATES, state);
    }

    /// What the search of this name has found so far.
    pub(crate) fn findings(&self, name: &str) -> Arc<Findings> {
        let mut searches = lock(&self.searches);
        let known = searches.iter().position(|(own, _)| own == name).and_then(|place| searches.remove(place));
        let (name, findings) = known.unwrap_or_else(|| (name.into(), Arc::default()));
        keep(&mut searches, MAX_SEARCHES, (name, findings.clone()));
        findings
    }
}
