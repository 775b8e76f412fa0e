//! Versioned rows of JSON. A reader keeps only a version, so it costs no memory, and misses all but a row's last.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Display;

use serde_json::Value;

use super::names::Name;
use crate::json::read;

/// The removals that a table remembers. A reader who has missed more starts again.
const MAX_REMOVALS: usize = 4_096;

/// The tables of one audience.
#[derive(Debug, Default)]
pub(super) struct Shelf {
    /// It rises with every change.
    version: u64,
    /// Removals up to this version may have been forgotten.
    forgotten: u64,
    tables: BTreeMap<Name, Table>,
}

#[derive(Debug, Default)]
struct Table {
    version: u64,
    /// By key, which is kept as a JSON string.
    rows: BTreeMap<String, Row>,
    /// The keys of the rows that may make room for newer ones, by the version at which they came.
    spare: BTreeMap<u64, String>,
    removals: VecDeque<(u64, String)>,
}

#[derive(Debug)]
struct Row {
    json: String,
    born: u64,
    version: u64,
}

fn quoted(key: impl Display) -> String {
    Value::from(key.to_string()).to_string()
}

impl Shelf {
    pub(super) fn version(&self) -> u64 {
        self.version
    }

    pub(super) fn remembers_since(&self, version: u64) -> bool {
        version >= self.forgotten
    }

    pub(super) fn get(&self, name: Name, key: impl Display) -> Option<Value> {
        Some(read(&self.tables.get(&name)?.rows.get(&quoted(key))?.json))
    }

    /// Adds or replaces a row. In a table with a limit, the oldest row that is not held makes room.
    pub(super) fn put(&mut self, name: Name, key: impl Display, json: String) {
        let (table, key, version) = (self.tables.entry(name).or_default(), quoted(key), self.version + 1);
        match table.rows.get_mut(&key) {
            Some(row) if row.json == json => return,
            Some(row) => (row.json, row.version) = (json, version),
            None => {
                table.spare.extend(name.limit().map(|_| (version, key.clone())));
                table.rows.insert(key, Row { json, born: version, version });
            }
        }
        (table.version, self.version) = (version, version);
        self.make_room(name);
    }

    /// Changes a row, if there is one.
    pub(super) fn edit(&mut self, name: Name, key: impl Display, change: impl FnOnce(&mut Value)) {
        if let Some(mut row) = self.get(name, &key) {
            change(&mut row);
            self.put(name, key, row.to_string());
        }
    }

    /// A row that is held stays, and does not count towards its table's limit.
    pub(super) fn hold(&mut self, name: Name, key: impl Display, is_held: bool) {
        let (Some(table), key) = (self.tables.get_mut(&name), quoted(key)) else { return };
        let Some(born) = table.rows.get(&key).map(|row| row.born) else { return };
        let _ = if is_held { table.spare.remove(&born) } else { table.spare.insert(born, key) };
        self.make_room(name);
    }

    pub(super) fn remove(&mut self, name: Name, key: impl Display) {
        self.remove_quoted(name, quoted(key));
    }

    /// The keys of a table that has numbers for keys.
    pub(super) fn numbers(&self, name: Name) -> BTreeSet<u64> {
        let keys = self.tables.get(&name).into_iter().flat_map(|table| table.rows.keys());
        keys.filter_map(|key| key.trim_matches('"').parse().ok()).collect()
    }

    /// A table's rows, oldest first.
    pub(super) fn rows(&self, name: Name) -> Vec<String> {
        let mut rows: Vec<_> =
            self.tables.get(&name).into_iter().flat_map(|table| table.rows.values()).collect();
        rows.sort_unstable_by_key(|row| row.born);
        rows.into_iter().map(|row| row.json.clone()).collect()
    }

    /// Appends `"key":row,` for each row that has changed since that version; with none, for every row.
    pub(super) fn write(&self, name: Name, since: Option<u64>, out: &mut String) {
        let after = since.unwrap_or(0);
        let Some(table) = self.tables.get(&name).filter(|table| table.version > after) else { return };
        for (key, row) in table.rows.iter().filter(|(_, row)| row.version > after) {
            out.extend([key, ":", &row.json, ","]);
        }
        let missed =
            table.removals.iter().rev().take_while(|(version, _)| since.is_some() && *version > after);
        let gone: BTreeSet<_> =
            missed.map(|(_, key)| key).filter(|&key| !table.rows.contains_key(key)).collect();
        gone.into_iter().for_each(|key| out.extend([key, ":null,"]));
    }

    fn make_room(&mut self, name: Name) {
        let is_full = |table: &&mut Table| name.limit().is_some_and(|limit| table.spare.len() > limit);
        if let Some((_, key)) = self.tables.get_mut(&name).filter(is_full).and_then(|it| it.spare.pop_first())
        {
            self.remove_quoted(name, key);
        }
    }

    fn remove_quoted(&mut self, name: Name, key: String) {
        let Some(table) = self.tables.get_mut(&name) else { return };
        let Some(row) = table.rows.remove(&key) else { return };
        self.version += 1;
        table.version = self.version;
        table.spare.remove(&row.born);
        table.removals.push_back((self.version, key));
        if table.removals.len() > MAX_REMOVALS
            && let Some((version, _)) = table.removals.pop_front()
        {
            self.forgotten = self.forgotten.max(version);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changes(shelf: &Shelf, name: Name, since: Option<u64>) -> String {
        let mut out = String::new();
        shelf.write(name, since, &mut out);
        out
    }

    #[test]
    fn a_reader_gets_each_rows_last_state_once() {
        let mut shelf = Shelf::default();
        ["same", "gone", "back", "a\"b"].iter().for_each(|key| shelf.put(Name::Quotes, key, "0".into()));
        let seen = shelf.version();
        (0..100).for_each(|number| shelf.put(Name::Quotes, "a\"b", number.to_string()));
        ["gone", "back"].iter().for_each(|key| shelf.remove(Name::Quotes, key));
        ["same", "back"].iter().for_each(|key| shelf.put(Name::Quotes, key, "0".into()));
        assert_eq!(changes(&shelf, Name::Quotes, Some(seen)), r#""a\"b":99,"back":0,"gone":null,"#);
        assert_eq!(changes(&shelf, Name::Quotes, None), r#""a\"b":99,"back":0,"same":0,"#);
        assert_eq!(changes(&shelf, Name::Quotes, Some(shelf.version())), "");
    }

    #[test]
    fn a_full_table_keeps_its_newest_and_its_held_rows_and_forgets_old_removals() {
        let mut shelf = Shelf::default();
        shelf.put(Name::Tape, 0, "0".into());
        shelf.hold(Name::Tape, 0, true);
        let seen = shelf.version();
        (1..=4_296).for_each(|number| shelf.put(Name::Tape, number, "0".into()));
        assert_eq!(shelf.numbers(Name::Tape), (4_097..=4_296).chain([0]).collect());
        assert!(shelf.remembers_since(seen));
        shelf.hold(Name::Tape, 0, false);
        assert_eq!(shelf.numbers(Name::Tape), (4_097..=4_296).collect());
        assert!(!shelf.remembers_since(seen) && shelf.remembers_since(shelf.version()));
    }
}
