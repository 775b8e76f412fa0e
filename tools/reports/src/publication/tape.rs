//! From public events to rows.

use cedola_protocol::events::{
    AggregatePublished, Event, Executable, Levels, PricePublished, TradeCorrected, TradePublished,
};
use cedola_protocol::{Message, Price, Quoting, Symbol, Timestamp, TradeFlags};

use super::{BookRow, ExecutableRow, Row, TradeRow};
use crate::walk::template;
use crate::{Error, Settings, Step};

const RARE: [u16; 5] = [
    TradePublished::INFO.id,
    TradeCorrected::INFO.id,
    PricePublished::INFO.id,
    AggregatePublished::INFO.id,
    Executable::INFO.id,
];

/// Makes the tape's rows. Each record gives its own, so it may start anywhere in a journal.
#[derive(Clone, Debug)]
pub struct Tape {
    venue: String,
}

fn codes(flags: TradeFlags) -> Vec<String> {
    let named = [(flags.lrgs, "LRGS"), (flags.ilqd, "ILQD"), (flags.size, "SIZE"), (flags.tpac, "TPAC")];
    let set = named.into_iter().filter_map(|(is_set, code)| is_set.then_some(code));
    set.chain(flags.supplement.map(|it| it.as_str())).map(str::to_uppercase).collect()
}

/// An amendment cancels the old report, and makes a new one (RTS 2, article 7.2 and 7.3).
fn corrected(row: TradeRow, cancelled: bool, old_price: Option<Price>) -> Vec<TradeRow> {
    let marked = |price, flag: &str| TradeRow {
        price,
        flags: [&row.flags[..], &[flag.into()]].concat(),
        ..row.clone()
    };
    match old_price {
        Some(old) => vec![marked(old, "CANC"), marked(row.price, "AMND")],
        None if cancelled => vec![marked(row.price, "CANC")],
        None => vec![row],
    }
}

impl Tape {
    /// The tape of the venue that these settings name.
    pub fn new(settings: &Settings) -> Self {
        Self { venue: settings.venue.mic.clone() }
    }

    /// Gives `row` all that a record made public, in order.
    #[inline]
    pub fn take<'a>(&self, step: &Step<'a>, mut row: impl FnMut(Row<'a>)) -> Result<(), Error> {
        for event in step.events.clone() {
            if template(event) == Levels::INFO.id {
                let Levels { at, instrument, bids, asks, .. } = step.decode(event)?;
                row(Row::Book(BookRow { published_at: at, instrument, bids, asks }));
            } else if RARE.contains(&template(event)) {
                self.rare_rows(step, step.any_event(event)?).into_iter().for_each(&mut row);
            }
        }
        Ok(())
    }

    #[cold]
    fn rare_rows(&self, step: &Step<'_>, event: Event<'_>) -> Vec<Row<'static>> {
        let base = |at, instrument, price| self.trade_row(step, at, instrument, price);
        let one = |row, trade, traded_at, method| TradeRow {
            trade: Some(trade),
            traded_at: Some(traded_at),
            method: Some(method),
            ..row
        };
        let rows = match event {
            Event::TradePublished(it) => {
                let row = one(base(it.at, it.instrument, it.price), it.trade, it.traded_at, it.method);
                vec![TradeRow {
                    notional: Some(it.qty.0),
                    cleared: Some(it.ccp),
                    flags: codes(it.flags),
                    ..row
                }]
            }
            Event::TradeCorrected(it) => {
                let row = one(base(it.at, it.instrument, it.price), it.trade, it.traded_at, it.method);
                corrected(TradeRow { notional: Some(it.qty.0), ..row }, it.cancelled, it.old_price)
            }
            Event::PricePublished(it) => {
                let row = one(base(it.at, it.instrument, it.price), it.trade, it.traded_at, it.method);
                corrected(TradeRow { flags: codes(it.flags), ..row }, it.cancelled, it.old_price)
            }
            Event::AggregatePublished(it) => vec![TradeRow {
                notional: Some(it.qty.0),
                flags: vec![it.supplement.as_str().to_uppercase()],
                trades: Some(it.trades),
                first_day: Some(it.first_day),
                last_day: Some(it.last_day),
                ..base(it.at, it.instrument, it.price)
            }],
            Event::Executable(Executable {
                at,
                instrument,
                side,
                price,
                qty,
                averaged,
                order,
                live_until,
                ..
            }) => {
                let qty = qty.map(|qty| qty.0);
                let row = ExecutableRow {
                    published_at: at,
                    instrument,
                    side,
                    price,
                    qty,
                    averaged,
                    order,
                    live_until,
                };
                return vec![Row::Executable(row)];
            }
            _ => Vec::new(),
        };
        rows.into_iter().map(|row| Row::Trade(Box::new(row))).collect()
    }

    fn trade_row(
        &self,
        step: &Step<'_>,
        published_at: Timestamp,
        instrument: Symbol,
        price: Price,
    ) -> TradeRow {
        let listing = step.market.listing(&instrument).unwrap_or_default();
        TradeRow {
            published_at,
            instrument_type: if listing.form.is_some() { "OTHR" } else { "ISIN" },
            instrument,
            price,
            price_notation: if listing.quoting == Quoting::Price { "PERC" } else { "YIEL" },
            currency: listing.currency,
            venue: self.venue.clone(),
            ..TradeRow::default()
        }
    }
}
