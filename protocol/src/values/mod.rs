//! The values that messages are made of.

mod blocks;
mod decimal;
mod entries;
mod flags;
mod integers;
mod member_words;
mod reason;
mod repo_words;
mod rfq_words;
mod text;
mod time;
mod trade_words;
mod words;

pub use blocks::{DayStatistics, Level, Limits, PolledQuote, QuoteEntry, QuoteSide, ShortCodes, TradeNumber};
pub use decimal::{Cash, Percent, Price};
pub use entries::{Interest, Leg, NamedSide, Piece, Pledge, Rung, SavedLeg, Share, ValuedShare};
pub use flags::{Supplement, TradeFlags};
pub use integers::Qty;
pub use member_words::{AlertKind, Category, CodeKind, Scope, Standing};
pub use reason::Reason;
pub use repo_words::{CollateralStage, Ground, MatchStage, RepoForm};
pub use rfq_words::{RfqKind, RfqStage};
pub use text::{Class, Code, Currency, Label, Lei, Note, Symbol, Term, User};
pub use time::{Date, Timestamp};
pub use trade_words::{DisputeStage, Method, RegistrationStage, Reply, Topic, TradeCause};
pub use words::{Band, CancelReason, Capacity, InstrumentState, Phase, Quoting, Role, Side, TimeInForce};

/// Why text is not a value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` {cause}")]
pub struct ParseError {
    text: String,
    cause: String,
}

impl ParseError {
    pub(crate) fn new(text: &str, cause: impl Into<String>) -> Self {
        const SHOWN: usize = 60;
        let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
        let text = text.chars().take(SHOWN).flat_map(printable).chain(more.chars()).collect();
        Self { text, cause: cause.into() }
    }
}

fn printable(character: char) -> Vec<char> {
    if character.is_control() { character.escape_default().collect() } else { vec![character] }
}
