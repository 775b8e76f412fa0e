//! `report settlement-status`: where the instructions that a venue has sent stand on a day.

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::Serialize;

use super::deal::Deal;
use super::ledger::Instruction;
use super::progress::{Procedure, State};
use super::store::{self, Stored};
use crate::files::{Table, row};
use crate::{Error, Job, Written};

const COLUMNS: [&str; 21] = [
    "reference",
    "trade",
    "leg",
    "participant",
    "direction",
    "counterparty",
    "security",
    "nominal",
    "currency",
    "cash",
    "settlement_date",
    "state",
    "matched",
    "settled",
    "settled_cash",
    "remaining",
    "settled_on",
    "reasons",
    "recycled_until",
    "grace_until",
    "due",
];

/// An instruction as it stands on a day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Standing {
    /// Its `TxId`.
    pub reference: String,
    /// The trade's number.
    pub trade: u64,
    /// `outright`, `opening` or `closing`.
    pub leg: &'static str,
    /// Whose it is.
    pub participant: String,
    /// `deliver` or `receive`.
    pub direction: &'static str,
    /// The other participant, or the central counterparty.
    pub counterparty: String,
    /// The ISIN, or a tri-party basket.
    pub security: String,
    /// The nominal; for a basket, the cash that it must cover.
    pub nominal: u64,
    /// The currency.
    pub currency: String,
    /// The cash, if it is known.
    pub cash: Option<Decimal>,
    /// The day on which it should settle.
    pub settlement_date: Date,
    /// Where it stands.
    pub state: State,
    /// Whether it has been matched.
    pub matched: bool,
    /// The nominal that has settled.
    pub settled: Decimal,
    /// The cash that has been confirmed.
    pub settled_cash: Decimal,
    /// The nominal that has not settled.
    pub remaining: Decimal,
    /// The day on which the last part settled.
    pub settled_on: Option<Date>,
    /// The settlement service's latest reason codes and words.
    pub reasons: String,
    /// The last day on which it is recycled.
    pub recycled_until: Date,
    /// If it clears: the last day before a buy-in or a sell-out.
    pub grace_until: Option<Date>,
    /// Which of those is due.
    pub due: Option<Procedure>,
}

impl Standing {
    fn new(deal: &Deal, it: &Instruction, job: &Job) -> Self {
        let (movement, progress, day) = (&it.movement, &it.progress, job.date.to_jiff());
        Self {
            reference: it.reference.clone(),
            trade: deal.trade,
            leg: movement.leg.as_str(),
            participant: deal.party(movement.is_buyer).code.clone(),
            direction: movement.direction(),
            counterparty: deal.counterparty(movement.is_buyer, &job.settings.venue.ccp_name).into(),
            security: movement.isin.as_ref().or(deal.basket.as_ref()).unwrap_or(&deal.instrument).clone(),
            nominal: movement.nominal,
            currency: deal.currency.clone(),
            cash: movement.cash,
            settlement_date: movement.date,
            state: it.state(day),
            matched: progress.matched,
            settled: progress.settled,
            settled_cash: progress.settled_cash,
            remaining: it.remaining(),
            settled_on: progress.settled_on,
            reasons: progress.reasons.clone(),
            recycled_until: it.recycled_until,
            grace_until: it.grace_until,
            due: it.procedure(day),
        }
    }

    /// Whether it should have settled, or never will, and is still owed.
    pub fn is_fail(&self) -> bool {
        matches!(self.state, State::Failed | State::Expired | State::Rejected | State::Cancelled)
    }

    fn write(&self, table: &mut Table) -> Result<(), Error> {
        let day = cedola_protocol::Date::from_jiff;
        table.row(&row![
            self.reference,
            self.trade,
            self.leg,
            self.participant,
            self.direction,
            self.counterparty,
            self.security,
            self.nominal,
            self.currency,
            self.cash,
            day(self.settlement_date),
            self.state.as_str(),
            self.matched,
            self.settled,
            self.settled_cash,
            self.remaining,
            self.settled_on.map(day),
            self.reasons,
            day(self.recycled_until),
            self.grace_until.map(day),
            self.due.map(Procedure::as_str),
        ])
    }
}

/// The instructions that were open on the job's date, or were settled or withdrawn on it, by trade.
///
/// It reads the venue's control journal, as far as that had come by the end of the date, and writes nothing.
pub fn status(job: &Job) -> Result<Vec<Standing>, Error> {
    let Some(venue) = &job.venue else { return Ok(Vec::new()) };
    let day = job.date.to_jiff();
    let accounts = Stored::read(&store::folder(venue, &job.segment), day)?.accounts;
    let is_current = |it: &&Instruction| {
        !matches!(it.state(day), State::Settled | State::Withdrawn) || it.progress.ended_on == Some(day)
    };
    let all = accounts.values().flat_map(|account| {
        account.instructions.iter().filter(is_current).map(|it| Standing::new(&account.deal, it, job))
    });
    Ok(all.filter(|it| job.participant.is_none_or(|code| code.to_str() == it.participant)).collect())
}

pub(crate) fn write_status(job: &Job) -> Result<Written, Error> {
    let (all, mut written) = (status(job)?, Written::default());
    if job.venue.is_none() {
        written
            .notes
            .push("The journal is in no venue's folder, so nothing is known of its settlement.".into());
    } else if all.is_empty() {
        written.notes.push(format!("No instruction was open on {}.", job.date));
    }
    let mut write = |name, title, is_listed: fn(&Standing) -> bool| {
        let title = format!("{title}: {}, {}", job.segment, job.date);
        let mut table = Table::with_page(&job.out, name, &title, &COLUMNS)?;
        all.iter().filter(|it| is_listed(it)).try_for_each(|it| it.write(&mut table))?;
        table.finish(&mut written)
    };
    write("settlement-status", "Settlement instructions", |_| true)?;
    write("settlement-fails", "Settlement fails", Standing::is_fail)?;
    write("buy-ins", "Due for buy-in or sell-out", |it| it.due.is_some())?;
    Ok(written)
}
