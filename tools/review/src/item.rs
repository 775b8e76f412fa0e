//! A command or an event, as a reviewer reads it.

use std::sync::OnceLock;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::write_event_line;
use cedola_protocol::scenario::write_command_line;
use cedola_protocol::schema::{MessageInfo, Route};
use cedola_protocol::{Code, Symbol, Timestamp};
use serde_json::{Value, json};

use crate::Explanation;
use crate::catalog::{self, INSTRUMENT, Leaf, PARTICIPANT};
use crate::records::Stored;

/// The keys that say what and where an item is, rather than what it holds.
const HEADING: [&str; 5] = ["op", "event", "at", "line", "seq"];

/// One stored command or event.
#[derive(Clone, Debug)]
pub struct Item {
    pub(crate) info: &'static MessageInfo,
    seq: u64,
    is_command: bool,
    /// For a command or an answer to it.
    pub(crate) sender: Option<Code>,
    json: String,
    value: OnceLock<Value>,
}

impl Item {
    pub(crate) fn of_command(command: &Command<'_>, stored: &Stored<'_>) -> Self {
        let (seq, mut json) = (stored.seq(), String::new());
        write_command_line(command, &stored.stamp, &mut json);
        // Its closing brace.
        json.pop();
        json += &format!(r#","line":{},"seq":{seq}}}"#, stored.stamp.line.map_or(seq, u64::from));
        Self {
            info: command.info(),
            seq,
            is_command: true,
            sender: stored.sender,
            json,
            value: OnceLock::new(),
        }
    }

    pub(crate) fn of_event(event: &Event<'_>, stored: &Stored<'_>) -> Self {
        let (info, seq, mut json) = (event.info(), stored.seq(), String::new());
        write_event_line(event, &stored.stamp, seq, &mut json);
        let sender = stored.sender.filter(|_| info.route == Route::ToSender);
        Self { info, seq, is_command: false, sender, json, value: OnceLock::new() }
    }

    /// The number of its record.
    pub fn seq(&self) -> u64 {
        self.seq
    }

    /// When it happened. A scenario's set-up lines have no time.
    pub fn at(&self) -> Option<Timestamp> {
        self.value()["at"].as_str()?.parse().ok().filter(|&at| at != Timestamp::UNSET)
    }

    /// Its `op` or `event`.
    pub fn kind(&self) -> &'static str {
        self.info.name
    }

    /// Whether it is a command, and not an event.
    pub fn is_command(&self) -> bool {
        self.is_command
    }

    /// One line of JSON: for an event, the very one that `cedola run` prints.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// The same, parsed.
    pub fn value(&self) -> &Value {
        self.value.get_or_init(|| serde_json::from_str(&self.json).unwrap_or_default())
    }

    /// The same, with its explanation under `why`.
    pub fn explained(&self, why: Option<&Explanation>) -> Value {
        let mut value = self.value().clone();
        if let Some(why) = why {
            value["why"] = json!(why);
        }
        value
    }

    /// Its fields as `key=value`, on one line that is safe to show on a terminal.
    pub fn details(&self) -> String {
        self.details_without(&[])
    }

    pub(crate) fn details_without(&self, paths: &[&str]) -> String {
        let shown =
            |leaf: &Leaf<'_>| !HEADING.iter().chain(paths).any(|path| *path == leaf.path) && !is_unsaid(leaf);
        let pair = |leaf: Leaf<'_>| match leaf.text() {
            text if text.chars().all(|c| c.is_ascii_graphic() && c != '"') => format!("{}={text}", leaf.path),
            text => format!("{}={text:?}", leaf.path),
        };
        self.leaves().into_iter().filter(shown).map(pair).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn leaves(&self) -> Vec<Leaf<'_>> {
        catalog::leaves(self.info, self.value())
    }

    /// Drops the entries of its groups that `keep` refuses.
    pub(crate) fn keep_entries(&mut self, keep: impl Fn(&Value) -> bool) {
        let mut value = self.value().clone();
        let fields = value.as_object_mut().into_iter().flat_map(|object| object.values_mut());
        fields.filter_map(Value::as_array_mut).for_each(|entries| entries.retain(&keep));
        (self.json, self.value) = (value.to_string(), value.into());
    }

    pub(crate) fn names_participant(&self, participant: Code) -> bool {
        self.sender == Some(participant) || self.names(PARTICIPANT, &participant.to_str())
    }

    pub(crate) fn names_instrument(&self, instrument: Symbol) -> bool {
        self.names(INSTRUMENT, &instrument.to_str())
    }

    fn names(&self, type_name: &str, name: &str) -> bool {
        self.leaves().iter().any(|leaf| leaf.is_a(type_name) && leaf.value == name)
    }

    /// The first instrument that it names.
    pub(crate) fn instrument(&self) -> Option<Symbol> {
        self.leaves().iter().find(|leaf| leaf.is_a(INSTRUMENT))?.value.as_str()?.parse().ok()
    }
}

/// Whether it is a request number, a short code or an `all` that the sender left as it was.
fn is_unsaid(leaf: &Leaf<'_>) -> bool {
    match leaf.path.as_str() {
        "request" | "trader" | "decision_maker" | "algorithm" | "client" => *leaf.value == 0,
        "capacity" => leaf.value == "own_account",
        "market_making" | "all" => *leaf.value == false,
        _ => false,
    }
}
