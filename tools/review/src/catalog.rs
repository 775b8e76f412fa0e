//! The schema's fields, matched to the values of a message's JSON form.

use std::collections::HashMap;
use std::sync::LazyLock;

use cedola_protocol::Message;
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Stamp;
use cedola_protocol::schema::{FieldInfo, MessageInfo};
use cedola_protocol::state::Saved;
use serde_json::Value;

// The schema's names for the types that name something.
pub(crate) const PARTICIPANT: &str = "Code";
pub(crate) const INSTRUMENT: &str = "Symbol";
pub(crate) const LOGIN: &str = "User";

/// By template id. A scenario line has the stamp's fields too, and that of a `restore` a saved message's.
static FIELDS: LazyLock<HashMap<u16, Vec<FieldInfo>>> = LazyLock::new(|| {
    let messages = Command::ALL.iter().chain(Event::ALL).chain(Saved::ALL);
    messages.map(|info| (info.id, [info.fields(), Stamp::INFO.fields()].concat())).collect()
});

/// One string, number or boolean of a message.
#[derive(Debug)]
pub(crate) struct Leaf<'a> {
    /// Such as `qty`, `bid.price` or `quotes.0.id`.
    pub(crate) path: String,
    pub(crate) value: &'a Value,
    pub(crate) field: Option<&'static FieldInfo>,
}

impl Leaf<'_> {
    pub(crate) fn is_a(&self, type_name: &str) -> bool {
        self.field.is_some_and(|field| field.type_name() == type_name)
    }

    pub(crate) fn text(&self) -> String {
        self.value.as_str().map_or_else(|| self.value.to_string(), String::from)
    }
}

/// Every value of a message, in order.
pub(crate) fn leaves<'a>(info: &MessageInfo, message: &'a Value) -> Vec<Leaf<'a>> {
    let carried = Saved::ALL.iter().find(|saved| message["saved"] == saved.name);
    let fields = FIELDS.get(&carried.map_or(info.id, |saved| saved.id)).map_or(&[][..], Vec::as_slice);
    let mut leaves = Vec::new();
    collect(message, String::new(), fields, &mut leaves);
    leaves
}

fn collect<'a>(value: &'a Value, path: String, fields: &'static [FieldInfo], out: &mut Vec<Leaf<'a>>) {
    let below = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
    match value {
        Value::Object(object) => {
            object.iter().for_each(|(key, value)| collect(value, below(key), fields, out))
        }
        Value::Array(entries) => (0_usize..)
            .zip(entries)
            .for_each(|(index, entry)| collect(entry, below(&index.to_string()), fields, out)),
        _ => out.push(Leaf { field: field_at(&path, fields), path, value }),
    }
}

fn field_at(path: &str, fields: &'static [FieldInfo]) -> Option<&'static FieldInfo> {
    let (group, within) = match path.splitn(3, '.').collect::<Vec<_>>()[..] {
        [group, index, within] if index.parse::<usize>().is_ok() => (Some(group), within),
        // JSON has an entry of one field bare.
        [group, index] if index.parse::<usize>().is_ok() => (Some(group), "value"),
        _ => (None, path),
    };
    let name = within.replace('.', "_");
    fields.iter().find(|field| field.group == group && field.name == name)
}
