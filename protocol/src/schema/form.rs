//! A command as a form to fill in, for a front end that should need no code for a new one.

use serde_json::{Map, Value};

use crate::commands::Command;
use crate::schema::{Column, Encoding, GroupInfo, MessageInfo};
use crate::{JsonObject, JsonWriter};

/// One key of a command's JSON form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blank {
    /// The key.
    pub name: String,
    /// What it means.
    pub meaning: String,
    /// What it takes.
    pub takes: Takes,
    /// Whether the command cannot be read without it. A list may be empty.
    pub required: bool,
    /// What it is when left out, unless that is null or an empty list.
    pub default: Option<String>,
}

/// What goes in a [`Blank`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Takes {
    /// True or false.
    Flag,
    /// One of these words, each with its meaning.
    Word(Vec<(&'static str, &'static str)>),
    /// A value of the schema's type with this name.
    Value(&'static str),
    /// Text of many lines.
    Text,
    /// A list, whose entries have these keys.
    List(Vec<Blank>),
}

/// The keys of a command that has no nested block, which is so of all the operator's.
pub fn form(command: &MessageInfo) -> Vec<Blank> {
    let layout = (command.layout)();
    let mut blanks: Vec<_> =
        layout.columns.iter().map(field).chain(layout.groups.iter().map(group)).collect();
    // The schema does not hold JSON's defaults, so the reader is asked what it makes of each absence.
    let filled: Map<_, _> =
        blanks.iter().filter(|it| it.required).map(|it| (it.name.clone(), it.takes.sample())).collect();
    for blank in blanks.iter_mut().filter(|blank| blank.required) {
        let mut others = filled.clone();
        others.remove(&blank.name);
        if let Some(read) = read(command, others) {
            let value = &read[&blank.name];
            let text = value.as_str().map_or_else(|| value.to_string(), String::from);
            blank.default = (!value.is_array()).then_some(text);
            blank.required = false;
        }
    }
    blanks
}

fn field(column: &Column) -> Blank {
    let takes = match column.kind.encoding {
        _ if column.kind.name == <bool as crate::codec::Scalar>::TYPE.name => Takes::Flag,
        Encoding::Words(_, words) => Takes::Word(
            words.iter().filter(|it| it.name != "unknown").map(|it| (it.name, it.doc.trim_ascii())).collect(),
        ),
        _ => Takes::Value(column.kind.name),
    };
    let (name, meaning) = (column.name.clone(), column.doc.clone());
    Blank { name, meaning, takes, required: !column.optional, default: None }
}

fn group(group: &GroupInfo) -> Blank {
    let takes = match &group.columns[..] {
        [only] if only.name == "byte" => Takes::Text,
        columns => Takes::List(columns.iter().map(field).collect()),
    };
    Blank { name: group.name.into(), meaning: group.doc.trim().into(), takes, required: true, default: None }
}

impl Takes {
    fn sample(&self) -> Value {
        match self {
            Self::Flag => true.into(),
            Self::Word(words) => words[0].0.into(),
            Self::Value("Date") => "2000-01-01".into(),
            Self::Value("Timestamp") => "2000-01-01T00:00:00Z".into(),
            Self::Value(_) | Self::Text => "1".into(),
            Self::List(_) => Value::Array(Vec::new()),
        }
    }
}

/// The command with all of its fields, if these are enough.
fn read(command: &MessageInfo, fields: Map<String, Value>) -> Option<Value> {
    let (given, mut whole) = (Value::Object(fields).to_string(), String::new());
    let bytes = Command::json_to_bytes(command.name, &mut JsonObject::parse(&given).ok()?).ok()?;
    let command = Command::decode(&bytes).ok()?;
    JsonWriter::write_object(&mut whole, |out| command.write_json(out));
    serde_json::from_str(&whole).ok()
}
