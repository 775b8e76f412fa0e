//! A trader's commands.

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, subject_of};
use cedola_protocol::record::Frames;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, JsonObject};
use serde_json::{Value, json};

use crate::json::{event_value, without_nulls};
use crate::refusal::explain;
use crate::{Board, Error, Trader, Viewer};

/// What says who is behind a command. It comes from the login alone.
const ORIGIN: [&str; 10] = [
    "by",
    "user",
    "at",
    "request",
    "trader",
    "decision_maker",
    "algorithm",
    "client",
    "capacity",
    "market_making",
];

impl Board {
    /// Gives a segment a member's command, written as a scenario line without a sender, time or request number.
    /// Returns once its record is released, with the events of that record which the trader may see.
    ///
    /// `inquire`, `depth`, `ladder` and `page` are answered by the replica, and make no record.
    pub fn send(&self, segment: &str, trader: &Trader, json: &str) -> Result<Value, Error> {
        let (followed, firm) = (self.followed(segment)?, trader.participant);
        let bytes = encode(json)?;
        let command = Command::decode(&bytes).map_err(|cause| Error::Invalid(cause.to_string()))?;
        if command.info().route != Route::FromMember {
            return Err(Error::Forbidden(format!("`{}` is not a member's command", command.info().name)));
        }
        let mut tables = followed.seen_by(Viewer::Trader(firm))?;
        if let Some(events) = tables.consult(firm, &command) {
            return Ok(answer(None, &events, firm));
        }
        let near = tables.position();
        drop(tables);
        let (seq, events) = self.door().send(segment, trader, bytes, near)?;
        Ok(answer(Some(seq), &events, firm))
    }

    /// Journals a `disconnect` wherever the trader has connected, which pulls the quotes that it sent last.
    pub fn leave(&self, trader: &Trader) {
        self.door().leave(trader);
    }
}

fn encode(json: &str) -> Result<Vec<u8>, Error> {
    let mut object = JsonObject::parse(json)?;
    let op = object.take_text("op")?.ok_or_else(|| Error::Invalid("missing key `op`".into()))?;
    for key in ORIGIN {
        if object.take_text(key)?.is_some() {
            return Err(Error::Invalid(format!("`{key}` comes from your login, and cannot be sent")));
        }
    }
    let bytes = Command::json_to_bytes(&op, &mut object)?;
    object.finish()?;
    Ok(bytes)
}

/// Whether a gateway would put the event in the stream of the login that sent the command.
fn is_for(event: &[u8], firm: Code) -> bool {
    Event::identify(event).is_ok_and(|info| match info.route {
        Route::ToSender | Route::ToEveryone | Route::ToMembers => true,
        Route::ToParticipant => subject_of(event) == Ok(firm),
        _ => false,
    })
}

/// A message of many quotes is accepted only if all of them are; its events say which were.
fn answer(seq: Option<u64>, events: &Frames, firm: Code) -> Value {
    let seen: Vec<_> =
        events.iter().filter(|it| is_for(it, firm)).filter_map(|it| Event::decode(it).ok()).collect();
    let rejected = seen.iter().find_map(|event| match event {
        Event::Rejected(rejected) => Some(rejected),
        _ => None,
    });
    without_nulls(json!({
        "accepted": rejected.is_none(),
        "reason": rejected.map(|it| it.reason.as_str()),
        "explanation": rejected.map(explain),
        "seq": seq,
        "events": seen.iter().map(event_value).collect::<Vec<_>>(),
    }))
}
