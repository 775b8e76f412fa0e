//! Trades as CSV.

use std::collections::BTreeSet;

use cedola_engine::Segment;
use cedola_protocol::Message;
use cedola_protocol::events::{Trade, TradeCancelled};
use cedola_protocol::record::Frames;
use cedola_review::{csv_cell, csv_text};
use serde_json::Value;

use crate::json::{event_value, read};
use crate::{Board, Error, Viewer};

/// The most trades in a supervisor's file.
const MAX_TRADES: usize = 100_000;
const FIRM: &str = "trade,at,instrument,side,qty,price,yield_pct,accrued,cash,settlement,end,end_cash,counterparty,method,id,cancelled,cause";
const REGISTER: &str = "trade,at,instrument,buyer,seller,qty,price,yield_pct,accrued,cash,settlement,end,end_cash,ccp,method,cancelled";
/// The columns that hold names, which a spreadsheet must not take for formulas.
const NAMES: [&str; 4] = ["instrument", "counterparty", "buyer", "seller"];

impl Board {
    /// A trader's `fills`, or for a supervisor the last 100,000 trades that can still change. Oldest first.
    pub fn blotter_csv(&self, segment: &str, viewer: Viewer) -> Result<String, Error> {
        let followed = self.followed(segment)?;
        match viewer {
            Viewer::Public => Err(Error::Forbidden("a blotter is for traders and supervisors".into())),
            Viewer::Trader(firm) => {
                let fills = followed.seen_by(viewer)?.fills(firm);
                Ok(sheet(FIRM, fills.iter().map(|fill| read(fill))))
            }
            Viewer::Supervisor => Ok(register(&followed.read(|replica, _| last_trades(replica))?)),
        }
    }
}

fn last_trades(replica: &Segment) -> Frames {
    let numbers: Vec<_> = replica.registered_trades().rev().take(MAX_TRADES).map(|it| it.trade).collect();
    let mut events = Frames::default();
    replica.restate_trades(numbers.into_iter().rev(), &mut events);
    events
}

fn register(events: &Frames) -> String {
    let cancelled: BTreeSet<_> =
        events.iter().filter_map(|it| Some(TradeCancelled::decode(it).ok()?.trade)).collect();
    let rows = events.iter().filter_map(|it| Trade::decode(it).ok()).map(|trade| {
        let mut row = event_value(&trade.into());
        row["cancelled"] = cancelled.contains(&trade.trade).into();
        row
    });
    sheet(REGISTER, rows)
}

fn sheet(heading: &str, rows: impl Iterator<Item = Value>) -> String {
    let line = |row: Value| {
        let cell = |column| match &row[column] {
            Value::Null => String::new(),
            Value::String(name) if NAMES.contains(&column) => csv_cell(csv_text(name)),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        heading.split(',').map(cell).collect::<Vec<_>>().join(",")
    };
    [heading.to_owned()].into_iter().chain(rows.map(line)).map(|line| line + "\r\n").collect()
}
