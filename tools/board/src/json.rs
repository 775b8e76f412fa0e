//! Events as JSON.

use cedola_protocol::JsonWriter;
use cedola_protocol::events::Event;
use serde_json::Value;

/// An event, and the keys that `more` adds.
pub(crate) fn text_with(event: &Event<'_>, more: impl FnOnce(&mut JsonWriter<'_>)) -> String {
    let mut text = String::new();
    JsonWriter::write_object(&mut text, |out| {
        event.write_json(out);
        more(out);
    });
    text
}

pub(crate) fn text_of(event: &Event<'_>) -> String {
    text_with(event, |_| {})
}

pub(crate) fn event_value(event: &Event<'_>) -> Value {
    read(&text_of(event))
}

/// Reads what this crate has written.
pub(crate) fn read(text: &str) -> Value {
    serde_json::from_str(text).expect("rows and events are written as JSON")
}

pub(crate) fn remove(row: &mut Value, keys: &[&str]) {
    if let Some(row) = row.as_object_mut() {
        row.retain(|key, _| !keys.contains(&key.as_str()));
    }
}

/// Makes these keys of `row` what they are in `from`, absent ones included.
pub(crate) fn copy(row: &mut Value, from: &Value, keys: &[&str]) {
    for &key in keys {
        match from.get(key) {
            Some(value) => row[key] = value.clone(),
            None => remove(row, &[key]),
        }
    }
}

/// As in the protocol's JSON, what is absent is left out.
pub(crate) fn without_nulls(mut row: Value) -> Value {
    if let Some(row) = row.as_object_mut() {
        row.retain(|_, value| !value.is_null());
    }
    row
}
