//! The lines of the statements.

use std::collections::BTreeMap;

use cedola_protocol::events::Trade;
use cedola_protocol::{Cash, Code, Currency, Date, Method, Price, Qty, Side, Symbol, Timestamp};
use rust_decimal::Decimal;

use super::ledger::Ledger;
use super::schedule::{Party, bounded, cents, days};
use crate::Job;
use crate::lists::months;

/// What a line is for. It tells a participant's lines of one month apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Item {
    Trade(u64, Side),
    Minimum(usize),
    Cap(usize),
    Fixed(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    /// For the statement's own month.
    Charge,
    /// Takes back a line of an earlier month.
    Reversal,
    /// A line of an earlier month as it is now.
    Restatement,
}

/// One side of a trade.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Traded {
    pub(super) trade: u64,
    pub(super) instrument: Symbol,
    pub(super) method: Method,
    pub(super) side: Side,
    pub(super) party: Party,
    pub(super) price: Price,
    pub(super) qty: Qty,
    pub(super) cash: Option<Cash>,
    pub(super) days: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) item: Item,
    /// The trade's date, or the month's last.
    pub(super) date: Date,
    pub(super) traded: Option<Traded>,
    pub(super) currency: Currency,
    /// The charge's place in the schedule, and the fee. None if the schedule has no charge for it.
    pub(super) fee: Option<(usize, Decimal)>,
}

pub(super) type Statements = BTreeMap<Code, Vec<(Entry, Line)>>;

/// A month is charged as it stood at its end, so a statement that has gone out never changes. What happens to its
/// trades later is put right in the month in which it happens, with all that it does to tiers, minimums and caps.
pub(super) fn statements(job: &Job, ledger: &Ledger) -> Statements {
    let month = months(job.date, 0, 1);
    let mut statements: Statements = ledger.members.keys().map(|&code| (code, Vec::new())).collect();
    let mut add = |code, entry, line| statements.entry(code).or_default().push((entry, line));
    for ((code, _), line) in trading(job, ledger, month, ledger.end) {
        add(code, Entry::Charge, line);
    }
    for (&code, &role) in &ledger.members {
        for (index, charge) in job.settings.fees.charges.iter().enumerate() {
            if let Some(amount) = charge.monthly.filter(|_| charge.binds(&job.segment, role, month.0)) {
                let (currency, fee) = (charge.currency(), Some((index, cents(amount))));
                add(
                    code,
                    Entry::Charge,
                    Line { item: Item::Fixed(index), date: month.1, traded: None, currency, fee },
                );
            }
        }
    }
    for earlier in ledger.changed_months() {
        let [old, new] = [ledger.start, ledger.end].map(|time| trading(job, ledger, earlier, time));
        for (entry, lines, others) in [(Entry::Reversal, &old, &new), (Entry::Restatement, &new, &old)] {
            for (&(code, _), &line) in lines.iter().filter(|&(key, line)| others.get(key) != Some(line)) {
                add(code, entry, line);
            }
        }
    }
    statements
}

/// What a month's trades cost, as they stood just before `time`.
fn trading(job: &Job, ledger: &Ledger, month: (Date, Date), time: Timestamp) -> BTreeMap<(Code, Item), Line> {
    let (schedule, mut lines) = (&job.settings.fees, BTreeMap::new());
    let mut sums = BTreeMap::<(Code, usize), (u128, Decimal)>::new();
    for (it, fact) in ledger.standing(month, time) {
        for (side, code) in [(Side::Buy, it.buyer), (Side::Sell, it.seller)] {
            let fee = schedule.on_trade(&job.segment, (&it, fact), side).map(|(index, charge)| {
                let (volume, fees) = sums.entry((code, index)).or_default();
                let fee = charge.fee(&it, *volume);
                (*volume, *fees) = (*volume + u128::from(it.qty.0), *fees + fee);
                (index, fee)
            });
            let Trade { trade, instrument, method, price, qty, cash, .. } = it;
            let (item, party, days) = (Item::Trade(trade, side), Party::of(&it, side), days(&it));
            let traded = Some(Traded { trade, instrument, method, side, party, price, qty, cash, days });
            lines.insert((code, item), Line { item, date: fact.date, traded, currency: fact.currency, fee });
        }
    }
    for ((code, index), (_, fees)) in sums {
        let charge = &schedule.charges[index];
        let more = cents(bounded(fees, charge.minimum, charge.cap) - fees);
        if !more.is_zero() {
            let item = if more > Decimal::ZERO { Item::Minimum(index) } else { Item::Cap(index) };
            let (currency, fee) = (charge.currency(), Some((index, more)));
            lines.insert((code, item), Line { item, date: month.1, traded: None, currency, fee });
        }
    }
    lines
}
