//! The operator's commands as forms, so that a page needs no code for a new one.

use cedola_protocol::Message;
use cedola_protocol::commands::Command;
use cedola_protocol::events::Rejected;
use cedola_protocol::schema::{Blank, MessageInfo, Route, Takes, form};
use serde_json::{Map, Value, json};

pub(super) fn operators_commands() -> impl Iterator<Item = &'static MessageInfo> {
    Command::ALL.iter().copied().filter(|info| info.route == Route::FromOperator)
}

/// Each of the operator's commands with its fields, each reason for a refusal, and the kinds of reference data.
pub fn schema() -> Value {
    let command =
        |info: &MessageInfo| json!({ "op": info.name, "doc": info.meaning(), "fields": fields(&form(info)) });
    let reasons = form(Rejected::INFO).into_iter().flat_map(|blank| match blank.takes {
        Takes::Word(words) if blank.name == "reason" => words,
        _ => Vec::new(),
    });
    json!({
        "commands": Vec::from_iter(operators_commands().map(command)),
        "reasons": Map::from_iter(reasons.map(|(name, meaning)| (name.into(), meaning.into()))),
        "load_kinds": cedola_reference::Kind::ALL,
    })
}

fn fields(blanks: &[Blank]) -> Value {
    let field = |Blank { name, meaning, required, default, takes, .. }: &Blank| {
        let takes = match takes {
            Takes::Flag => json!({ "kind": "flag" }),
            Takes::Word(words) => json!({ "kind": "word", "words": words }),
            Takes::Value(name) => json!({ "kind": "value", "type": name }),
            Takes::List(keys) => json!({ "kind": "list", "fields": fields(keys) }),
            _ => json!({ "kind": "text" }),
        };
        json!({ "name": name, "meaning": meaning, "required": required, "default": default, "takes": takes })
    };
    blanks.iter().map(field).collect()
}
