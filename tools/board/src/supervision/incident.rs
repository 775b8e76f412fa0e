//! What a Major Market Incident would cancel: the command is tried on a copy of the engine.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Clock, Command};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::state::Saved;
use cedola_protocol::{JsonObject, Timestamp};
use serde_json::{Value, json};

use super::{Params, optional, parse, required, unavailable};
use crate::json::event_value;
use crate::refusal::explain;
use crate::{Board, Error};

impl Board {
    pub(super) fn incident(&self, segment: &str, params: &Params) -> Result<Value, Error> {
        let command = incident_command(params)?;
        let mut engine = self.followed(segment)?.read(|replica, _| replica.clone())?;
        let (mut stamp, mut events, mut state) = (Stamp::default(), Frames::default(), Frames::default());
        stamp.at = self.now().max(engine.now());
        // What falls due by itself is not the incident's doing.
        engine.apply(&stamp, &Clock::default().into(), &mut events);
        events.clear();
        engine.save(&mut state);
        engine.apply(&stamp, &Command::decode(&command).map_err(unavailable)?, &mut events);

        let trade = |bytes| match Saved::decode(bytes) {
            Ok(Saved::SavedTrade(saved)) => Some((saved.trade, saved)),
            _ => None,
        };
        let trades: BTreeMap<_, _> = state.iter().filter_map(trade).collect();
        let (mut rows, mut declared) = (Vec::new(), Value::Null);
        for event in events.iter().flat_map(Event::decode) {
            match event {
                Event::Rejected(it) => return Err(Error::Invalid(explain(&it))),
                Event::IncidentDeclared(_) => declared = event_value(&event),
                Event::TradeCancelled(it) => {
                    let mut row = event_value(&event);
                    if let Some(trade) = trades.get(&it.trade) {
                        (row["at"], row["settlement"]) = (json!(trade.traded_at), json!(trade.settlement));
                        (row["method"], row["ccp"]) = (trade.method.as_str().into(), trade.ccp.into());
                    }
                    row["event"] = "trade".into();
                    rows.push(row);
                }
                _ => {}
            }
        }
        Ok(json!({ "rows": rows, "declared": declared }))
    }
}

fn incident_command(params: &Params) -> Result<Vec<u8>, Error> {
    let numbers = |name: &str| -> Result<Vec<Value>, Error> {
        let list = params.get(name).map_or("", String::as_str).split(',');
        list.filter(|text| !text.trim().is_empty())
            .map(|text| Ok(json!({ "trade": parse::<u64>(name, text)? })))
            .collect()
    };
    let fields = json!({
        "from": required::<Timestamp>(params, "from")?,
        "until": optional::<Timestamp>(params, "until")?,
        "additions": numbers("additions")?,
        "exceptions": numbers("exceptions")?,
    });
    JsonObject::parse(&fields.to_string())
        .and_then(|mut fields| Command::json_to_bytes("incident", &mut fields))
        .map_err(|cause| Error::Invalid(cause.to_string()))
}
