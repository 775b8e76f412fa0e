//! The records that stand out on a timeline.

use cedola_protocol::events::Event;
use cedola_protocol::schema::{MessageInfo, Route};
use cedola_protocol::{Symbol, Timestamp};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MarkKind {
    Trade,
    /// Of a trade.
    Cancellation,
    Halt,
    Suspension,
    Restart,
    Operator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub(crate) seq: u64,
    /// Its record's time.
    pub(crate) at: Timestamp,
    pub(crate) kind: MarkKind,
    pub(crate) instrument: Option<Symbol>,
}

impl Mark {
    /// One that names no instrument may concern any.
    pub(crate) fn concerns(&self, instrument: Option<Symbol>) -> bool {
        instrument.zip(self.instrument).is_none_or(|(wanted, own)| wanted == own)
    }
}

impl MarkKind {
    pub(crate) fn of_command(info: &MessageInfo) -> Option<Self> {
        match info.name {
            "restart" => Some(Self::Restart),
            // A participant's suspension has no event of this name.
            "suspend" => Some(Self::Suspension),
            // Supplied mid prices are the operator's in name only, and are not lasting.
            _ => (info.route == Route::FromOperator && info.lasting).then_some(Self::Operator),
        }
    }

    pub(crate) fn of_event(event: &Event<'_>) -> Option<(Self, Symbol)> {
        match event {
            Event::Trade(it) => Some((Self::Trade, it.instrument)),
            Event::TradeCancelled(it) => Some((Self::Cancellation, it.instrument)),
            Event::Halted(it) => Some((Self::Halt, it.instrument)),
            Event::Suspended(it) => Some((Self::Suspension, it.instrument)),
            _ => None,
        }
    }
}
