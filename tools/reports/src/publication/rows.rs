//! The rows of the tape, as plain data.

use cedola_protocol::{Currency, Date, Group, Level, Method, Price, Side, Symbol, Timestamp};
use serde::ser::{Serialize, Serializer};

/// One row of the tape.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Row<'a> {
    /// A trade, a correction or an aggregate.
    Trade(Box<TradeRow>),
    /// The five best levels of a book.
    Book(BookRow<'a>),
    /// An executable quote or order.
    Executable(ExecutableRow),
}

impl Row<'_> {
    /// When it became public.
    pub fn published_at(&self) -> Timestamp {
        match self {
            Self::Trade(it) => it.published_at,
            Self::Book(it) => it.published_at,
            Self::Executable(it) => it.published_at,
        }
    }
}

/// The fields of RTS 2, Annex II, table 2 that apply to bonds.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct TradeRow {
    /// When it became public.
    pub published_at: Timestamp,
    /// When it traded. An aggregate has none.
    pub traded_at: Option<Timestamp>,
    /// `ISIN`, or `OTHR` for a repo contract.
    pub instrument_type: &'static str,
    /// The instrument.
    pub instrument: Symbol,
    /// The price; for an aggregate, the weighted mean.
    pub price: Price,
    /// `PERC` for a price, and `YIEL` for a yield or a repo rate.
    pub price_notation: &'static str,
    /// The nominal, unless it is omitted.
    pub notional: Option<u64>,
    /// Its currency.
    pub currency: Currency,
    /// The venue's market identifier code.
    pub venue: String,
    /// The trade's number in its segment. An aggregate has none.
    pub trade: Option<u64>,
    /// Whether it is to be cleared. Only the full details say.
    pub cleared: Option<bool>,
    /// How it was made.
    pub method: Option<Method>,
    /// The flags of table 3, such as `LRGS`.
    pub flags: Vec<String>,
    /// The number of trades in an aggregate.
    pub trades: Option<u64>,
    /// An aggregate's first trading day.
    pub first_day: Option<Date>,
    /// Its last.
    pub last_day: Option<Date>,
}

/// The five best levels of a book, whole.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct BookRow<'a> {
    /// When they became public.
    pub published_at: Timestamp,
    /// The instrument.
    pub instrument: Symbol,
    /// The bids, best first; serialised as pairs of price and quantity.
    #[serde(serialize_with = "pairs")]
    pub bids: Group<'a, Level>,
    /// The asks.
    #[serde(serialize_with = "pairs")]
    pub asks: Group<'a, Level>,
}

fn pairs<S: Serializer>(levels: &Group<'_, Level>, out: S) -> Result<S::Ok, S::Error> {
    levels.iter().map(|level| (level.price, level.qty.0)).collect::<Vec<_>>().serialize(out)
}

/// An executable quote or order, or an average of quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct ExecutableRow {
    /// When it became public.
    pub published_at: Timestamp,
    /// The instrument.
    pub instrument: Symbol,
    /// Whether its owner would buy or sell.
    pub side: Side,
    /// The price.
    pub price: Price,
    /// The quantity. An average has none.
    pub qty: Option<u64>,
    /// The number of quotes in an average.
    pub averaged: Option<u8>,
    /// Whether it is a client's order.
    pub order: bool,
    /// When it lapses at the latest.
    pub live_until: Timestamp,
}
