//! A supervisor's commands, and its changes to members' logins.

use cedola_protocol::events::Rejected;
use cedola_protocol::{Code, Message, Reason, User};
use cedola_venue::{Action, Login};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::schema::operators_commands;
use super::{read_body, reason};
use crate::{Board, Error};

/// The journal has the rest.
const MAX_LOGGED_CHARACTERS: usize = 500;
const MAX_EVENTS: usize = 1_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Order {
    segment: Option<String>,
    #[serde(default)]
    reason: String,
    command: Map<String, Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LoginChange {
    action: Change,
    user: User,
    segment: Option<String>,
    participant: Option<Code>,
    #[serde(default)]
    reason: String,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    Add,
    Rotate,
    Revoke,
}

impl Board {
    /// Gives an operator's command, `{segment?, reason, command}`, and waits for its record to be released.
    ///
    /// With no segment it reaches all that it concerns. The reason becomes the command's `note`, if it has one.
    pub fn order(&self, by: Code, body: &Value) -> Result<Value, Error> {
        let Order { segment, reason: why, mut command } = read_body(body)?;
        let (why, segment) = (reason(&why)?.to_string(), segment.filter(|name| !name.is_empty()));
        segment.as_deref().map(|name| self.desk().dossier(name)).transpose()?;
        let op = command.get("op").and_then(Value::as_str).unwrap_or_default();
        let info = operators_commands().find(|info| info.name == op);
        let info = info.ok_or_else(|| Error::Invalid(format!("`{op}` is not an operator's command")))?;
        if let Some(key) = ["at", "by", "user"].into_iter().find(|&key| command.contains_key(key)) {
            return Err(Error::Invalid(format!("the venue sets `{key}`; leave it out")));
        }
        if info.field_names().iter().any(|name| name == "note")
            && command
                .insert("note".into(), why.as_str().into())
                .is_some_and(|note| !note.is_null() && note != why)
        {
            return Err(Error::Invalid("the reason is journaled as the `note`; leave that out".into()));
        }

        let line = Value::Object(command).to_string();
        let shown = format!("{line:.MAX_LOGGED_CHARACTERS$}");
        let answer = self.desk().operator.perform(by, Action::Command { segment: segment.clone(), line });
        let answer = answer.map_err(Error::from).map(outcome);
        let accepted = answer.as_ref().is_ok_and(|answer| answer["accepted"] == true);
        tracing::info!(target: "console", %by, segment, op = info.name, reason = why, command = shown, accepted, "operator's command");
        answer
    }

    /// Adds, rotates or revokes a member's login, and gives any new password.
    pub fn logins(&self, by: Code, body: &Value) -> Result<Value, Error> {
        let LoginChange { action, user, segment, participant, reason: why } = read_body(body)?;
        let why = reason(&why)?.to_string();
        let (name, action) = match (action, segment, participant) {
            (Change::Add, Some(segment), Some(participant)) => {
                ("add", Action::AddLogin(Login::new(user, segment, participant, "")))
            }
            (Change::Add, ..) => {
                return Err(Error::Invalid("a new login needs a `segment` and a `participant`".into()));
            }
            (Change::Rotate, ..) => ("rotate", Action::RotateLogin(user)),
            (Change::Revoke, ..) => ("revoke", Action::RevokeLogin(user)),
        };
        let password = self.desk().operator.perform(by, action).map_err(Error::from);
        tracing::info!(target: "console", %by, action = name, login = %user, reason = why, accepted = password.is_ok(), "change of login");
        password.map(|password| if password.is_null() { json!({}) } else { json!({ "password": password }) })
    }
}

fn outcome(events: Value) -> Value {
    let events = events.as_array().map_or(&[][..], Vec::as_slice);
    let refusal = events.iter().find(|event| event["event"] == Rejected::INFO.name);
    let shown = &events[..events.len().min(MAX_EVENTS)];
    let mut answer = json!({ "accepted": refusal.is_none(), "events": shown, "event_count": events.len() });
    if let Some(reason) = refusal.and_then(|event| Reason::deserialize(&event["reason"]).ok()) {
        (answer["reason"], answer["explanation"]) = (reason.as_str().into(), reason.meaning().into());
    }
    answer
}
