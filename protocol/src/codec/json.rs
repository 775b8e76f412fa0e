//! JSON objects, read key by key so that numbers stay exact and no key goes unnoticed.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Field;

/// Why JSON is not a message, and under which key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JsonError {
    path: String,
    cause: String,
}

impl JsonError {
    /// An error with this cause.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { path: String::new(), cause: cause.into() }
    }

    pub(crate) fn missing(key: &str) -> Self {
        Self::new(format!("missing key `{key}`"))
    }

    /// The same error, found under `key`.
    pub fn within(self, key: &str) -> Self {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        Self { path: format!("{key}{dot}{}", self.path), ..self }
    }
}

impl Display for JsonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path.as_str() {
            "" => f.write_str(&self.cause),
            path => write!(f, "`{path}`: {}", self.cause),
        }
    }
}

impl std::error::Error for JsonError {}

/// The keys of an object that have not been taken yet.
#[derive(Debug)]
pub struct JsonObject<'a> {
    entries: Vec<(String, &'a RawValue)>,
    /// Keys that were asked for and not found: a misspelt key is one of these.
    absent: Vec<String>,
}

impl<'a> JsonObject<'a> {
    /// Reads one object. A key given twice is an error.
    pub fn parse(text: &'a str) -> Result<Self, JsonError> {
        let Entries(entries) = serde_json::from_str(text).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
            JsonError::new(format!("not a JSON object: {cause} at column {}", error.column().max(1)))
        })?;
        let mut keys: Vec<_> = entries.iter().map(|(key, _)| key).collect();
        keys.sort_unstable();
        match keys.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(JsonError::new(format!("key `{}` is given twice", pair[0]))),
            None => Ok(Self { entries, absent: Vec::new() }),
        }
    }

    /// `null` counts as absent.
    fn take_raw(&mut self, key: &str) -> Option<&'a str> {
        let Some(index) = self.entries.iter().position(|(name, _)| name == key) else {
            self.absent.push(key.to_owned());
            return None;
        };
        Some(self.entries.remove(index).1.get()).filter(|raw| *raw != "null")
    }

    /// Takes a string's content, or a number or boolean as it was written.
    pub fn take_text(&mut self, key: &str) -> Result<Option<Cow<'a, str>>, JsonError> {
        let Some(raw) = self.take_raw(key) else { return Ok(None) };
        match raw.as_bytes()[0] {
            b'{' | b'[' => Err(JsonError::new("expected a single value")),
            b'"' => serde_json::from_str(raw).map(Cow::Owned).map_err(|e| JsonError::new(e.to_string())),
            _ => Ok(Cow::Borrowed(raw)),
        }
        .map(Some)
        .map_err(|error| error.within(key))
    }

    /// Takes a value that may be absent.
    pub fn optional<T: Field>(&mut self, key: &str) -> Result<Option<T>, JsonError> {
        T::read_json(key, self)
    }

    /// Takes a value that must be there.
    pub fn required<T: Field>(&mut self, key: &str) -> Result<T, JsonError> {
        self.optional(key)?.ok_or_else(|| {
            let mut error = JsonError::missing(key);
            if let Some((near, _)) = self.entries.iter().find(|(name, _)| resembles(name, key)) {
                write!(error.cause, " (found `{near}`)").expect("a string takes any text");
            }
            error
        })
    }

    pub(crate) fn take_object<T>(
        &mut self,
        key: &str,
        read: impl FnOnce(&mut JsonObject<'a>) -> Result<T, JsonError>,
    ) -> Result<Option<T>, JsonError> {
        self.take_raw(key).map(|raw| read_whole(raw, read).map_err(|error| error.within(key))).transpose()
    }

    pub(crate) fn take_array<T: Field>(&mut self, key: &str) -> Result<Vec<T>, JsonError> {
        // A list that is left out is empty. A misspelt one is still caught, as an unknown key.
        let Some(raw) = self.take_raw(key) else { return Ok(Vec::new()) };
        let items: Vec<&RawValue> =
            serde_json::from_str(raw).map_err(|_| JsonError::new("expected an array").within(key))?;
        let read_item = |(index, item): (usize, &'a RawValue)| {
            let name = format!("{key}[{index}]");
            if T::IS_SINGLE {
                return Self { entries: vec![(name.clone(), item)], absent: Vec::new() }.required(&name);
            }
            read_whole(item.get(), |entry| entry.required("")).map_err(|error| error.within(&name))
        };
        items.into_iter().enumerate().map(read_item).collect()
    }

    /// Fails if any key was not taken.
    pub fn finish(self) -> Result<(), JsonError> {
        let Some((key, _)) = self.entries.first() else { return Ok(()) };
        Err(JsonError::new(match self.absent.iter().find(|known| resembles(key, known)) {
            Some(known) => format!("unknown key `{key}` (did you mean `{known}`?)"),
            None => format!("unknown key `{key}`"),
        }))
    }
}

fn resembles(written: &str, known: &str) -> bool {
    written.len() <= 2 * known.len() && strsim::jaro_winkler(&written.trim().to_lowercase(), known) > 0.85
}

fn read_whole<'a, T>(
    raw: &'a str,
    read: impl FnOnce(&mut JsonObject<'a>) -> Result<T, JsonError>,
) -> Result<T, JsonError> {
    let mut object = JsonObject::parse(raw)?;
    let value = read(&mut object)?;
    object.finish().map(|()| value)
}

/// An object's entries in their order, repeats included, which a map would hide.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// Adds keys to a JSON object. Keys are trusted; values are escaped.
#[derive(Debug)]
pub struct JsonWriter<'a> {
    out: &'a mut String,
    empty: bool,
}

impl JsonWriter<'_> {
    /// Appends to `out` one object with the keys that `fill` adds.
    pub fn write_object(out: &mut String, fill: impl FnOnce(&mut JsonWriter<'_>)) {
        out.push('{');
        fill(&mut JsonWriter { out, empty: true });
        out.push('}');
    }

    fn key(&mut self, key: &str) {
        let comma = if std::mem::take(&mut self.empty) { "" } else { "," };
        // A bare value in a list has no key.
        if !key.is_empty() {
            self.out.extend([comma, "\"", key, "\":"]);
        }
    }

    /// Adds a number or a boolean.
    pub fn literal(&mut self, key: &str, value: impl Display) {
        self.key(key);
        write!(self.out, "{value}").expect("a string takes any text");
    }

    /// Adds a string.
    pub fn text(&mut self, key: &str, value: impl Display) {
        self.key(key);
        let start = self.out.len();
        write!(self.out, "\"{value}").expect("a string takes any text");
        if self.out[start + 1..].bytes().any(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
            let plain = self.out.split_off(start);
            self.out.push_str(&serde_json::Value::from(&plain[1..]).to_string());
        } else {
            self.out.push('"');
        }
    }

    pub(crate) fn object(&mut self, key: &str, fill: impl FnOnce(&mut JsonWriter<'_>)) {
        self.key(key);
        Self::write_object(self.out, fill);
    }

    pub(crate) fn array<T: Field>(&mut self, key: &str, items: impl Iterator<Item = T>) {
        self.key(key);
        self.out.push('[');
        for (index, item) in items.enumerate() {
            self.out.push_str(if index == 0 { "" } else { "," });
            if T::IS_SINGLE {
                let mut bare = JsonWriter { out: self.out, empty: true };
                item.write_json("", &mut bare);
                bare.out.push_str(if bare.empty { "null" } else { "" });
            } else {
                Self::write_object(self.out, |out| item.write_json("", out));
            }
        }
        self.out.push(']');
    }
}
