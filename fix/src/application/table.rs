//! A map that knows what has changed in it, and the form in which state is saved.
//!
//! A saved state is a version byte and then values in the postcard format, which has no field names. So any change
//! to a saved type needs a new [`VERSION`] and a way to read the old one.

use std::collections::BTreeMap;
use std::ops::Deref;

use serde::Serialize;
use serde::de::DeserializeOwned;

const VERSION: u8 = 1;

/// Why bytes are not a saved state.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BadState {
    /// Another version of the program wrote it.
    #[error("its state is of version {0}, and this program reads version {VERSION}")]
    Version(u8),
    /// It does not decode.
    #[error("its state is damaged")]
    Damaged,
}

pub(super) fn begin() -> Vec<u8> {
    let mut bytes = Vec::with_capacity(512);
    bytes.push(VERSION);
    bytes
}

pub(super) fn open(saved: &[u8]) -> Result<&[u8], BadState> {
    match saved {
        [VERSION, rest @ ..] => Ok(rest),
        [version, ..] => Err(BadState::Version(*version)),
        [] => Err(BadState::Damaged),
    }
}

pub(super) fn put(value: &impl Serialize, bytes: &mut Vec<u8>) {
    *bytes = postcard::to_extend(value, std::mem::take(bytes)).expect("a vector takes any value");
}

pub(super) fn take<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, BadState> {
    let value;
    (value, *bytes) = postcard::take_from_bytes(bytes).map_err(|_| BadState::Damaged)?;
    Ok(value)
}

/// It reads as a map. Every way to write to it notes the key.
#[derive(Debug)]
pub(super) struct Table<K, V> {
    rows: BTreeMap<K, V>,
    changed: Vec<K>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self { rows: BTreeMap::new(), changed: Vec::new() }
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = BTreeMap<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.rows
    }
}

impl<K: Copy + Ord + Serialize + DeserializeOwned, V: Serialize + DeserializeOwned> Table<K, V> {
    pub(super) fn insert(&mut self, key: K, value: V) {
        self.rows.insert(key, value);
        self.changed.push(key);
    }

    pub(super) fn remove(&mut self, key: K) -> Option<V> {
        self.rows.remove(&key).inspect(|_| self.changed.push(key))
    }

    pub(super) fn change(&mut self, key: K) -> Option<&mut V> {
        self.rows.get_mut(&key).inspect(|_| self.changed.push(key))
    }

    pub(super) fn has_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Appends a count, and so many keys, each with its value or with none if it has gone.
    pub(super) fn save(&mut self, whole: bool, bytes: &mut Vec<u8>) {
        if whole {
            self.changed.clear();
            self.changed.extend(self.rows.keys());
        }
        self.changed.sort_unstable();
        self.changed.dedup();
        put(&self.changed.len(), bytes);
        self.changed.drain(..).for_each(|key| put(&(key, self.rows.get(&key)), bytes));
    }

    pub(super) fn restore(&mut self, bytes: &mut &[u8]) -> Result<(), BadState> {
        for _ in 0..take::<usize>(bytes)? {
            match take(bytes)? {
                (key, Some(value)) => self.rows.insert(key, value),
                (key, None) => self.rows.remove(&key),
            };
        }
        Ok(())
    }
}
