//! A segment's tally, for people and for programs.

use cedola_members::Tally;
use cedola_protocol::RfqKind;
use serde_json::{Map, Value, json};

use crate::console::grouped;

/// What is not 0, after the trades.
pub(super) fn line(tally: &Tally) -> String {
    let clicks = tally.requests.get(&RfqKind::Click).copied().unwrap_or(0);
    let others = [
        (tally.cancelled, "cancelled"),
        (tally.requests.values().sum::<u64>() - clicks, "RFQs"),
        (clicks, "clicks"),
        (tally.last_looks - clicks.min(tally.last_looks), "last looks"),
        (tally.splits, "splits"),
        (tally.matches_accepted + tally.matches_refused, "bilateral"),
        (tally.cleared, "cleared"),
        (tally.allocations, "allocated"),
        (tally.quotes, "quotes"),
    ];
    let counts = [(tally.trades, "trades")].into_iter().chain(others.into_iter().filter(|it| it.0 > 0));
    counts.map(|(count, noun)| format!("{} {noun}", grouped(count))).collect::<Vec<_>>().join(", ")
}

pub(super) fn to_json(tally: &Tally) -> Value {
    let requests: Map<_, _> =
        tally.requests.iter().map(|(kind, &count)| (kind.to_string(), count.into())).collect();
    json!({
        "quotes": tally.quotes, "trades": tally.trades, "cancelled": tally.cancelled, "rejected": tally.rejected,
        "requests": requests, "rfq_trades": tally.rfq_trades,
        "last_looks": tally.last_looks, "not_honoured": tally.not_honoured, "splits": tally.splits,
        "matches_accepted": tally.matches_accepted, "matches_refused": tally.matches_refused,
        "cleared": tally.cleared, "allocations": tally.allocations,
    })
}
