//! What the replies have said of an instruction, and where that leaves it on a day.

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::ledger::Instruction;
use super::reply::{News, Reply};

/// The most replies to one instruction that are remembered, to know a repetition by.
const MAX_REMEMBERED: usize = 1_000;
/// The reasons which say that it is the other side that lacks securities or cash.
const NOT_ITS_FAULT: [&str; 2] = ["CLAC", "CMON"];

/// Where an instruction stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum State {
    /// It is in the outbox, or has left it, and nothing has been heard.
    #[default]
    Sent,
    /// The settlement service has taken it.
    Accepted,
    /// The service has found nothing to match it.
    Unmatched,
    /// It is matched, and waits for its day.
    Matched,
    /// Some of it has settled, and its day is not over.
    PartlySettled,
    /// All of it has settled.
    Settled,
    /// It did not settle in full on its day, and is being recycled.
    Failed,
    /// Its recycling is over.
    Expired,
    /// The service has refused it.
    Rejected,
    /// The service has cancelled it, though the venue did not ask.
    Cancelled,
    /// The venue has asked for its cancellation.
    Withdrawing,
    /// The service has cancelled it at the venue's request.
    Withdrawn,
}

impl State {
    /// Its name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Sent => "sent",
            Self::Accepted => "accepted",
            Self::Unmatched => "unmatched",
            Self::Matched => "matched",
            Self::PartlySettled => "partly_settled",
            Self::Settled => "settled",
            Self::Failed => "failed",
            Self::Expired => "expired",
            Self::Rejected => "rejected",
            Self::Cancelled => "cancelled",
            Self::Withdrawing => "withdrawing",
            Self::Withdrawn => "withdrawn",
        }
    }
}

/// What a central counterparty does about a fail (Italy Rules 23.5, 45.6; Domestic 5.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Procedure {
    /// It buys what the participant has not delivered.
    BuyIn,
    /// It sells what the participant has not paid for.
    SellOut,
}

impl Procedure {
    /// Its name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::BuyIn => "buy_in",
            Self::SellOut => "sell_out",
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Progress {
    /// What the advices come to.
    advised: State,
    pub(super) matched: bool,
    pub(super) reasons: String,
    pub(super) settled: Decimal,
    pub(super) settled_cash: Decimal,
    pub(super) settled_on: Option<Date>,
    /// The day of the last reply that could end it.
    pub(super) ended_on: Option<Date>,
    replies: Vec<u64>,
}

impl Instruction {
    pub(super) fn has_begun(&self) -> bool {
        !self.progress.settled.is_zero()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.remaining().is_zero()
    }

    pub(super) fn remaining(&self) -> Decimal {
        (Decimal::from(self.movement.nominal) - self.progress.settled).normalize()
    }

    pub(super) fn state(&self, day: Date) -> State {
        match self.progress.advised {
            _ if self.is_settled() => State::Settled,
            State::Cancelled | State::Rejected if self.withdrawn => State::Withdrawn,
            _ if self.withdrawn => State::Withdrawing,
            ended @ (State::Cancelled | State::Rejected) => ended,
            _ if day > self.recycled_until => State::Expired,
            advised if day > self.movement.date || advised == State::Failed => State::Failed,
            _ if self.has_begun() => State::PartlySettled,
            _ if self.progress.matched => State::Matched,
            advised => advised,
        }
    }

    pub(super) fn procedure(&self, day: Date) -> Option<Procedure> {
        let has_reason = |code: &str| self.progress.reasons.split(' ').any(|reason| reason == code);
        let is_owed = match self.state(day) {
            State::Failed | State::Expired | State::Rejected => true,
            // The end of recycling settles nothing. A buy-in does, and so does a cancellation before then.
            State::Cancelled => self.progress.ended_on >= Some(self.recycled_until) && !has_reason("BYIY"),
            _ => false,
        };
        let is_due = is_owed && day > self.grace_until? && !NOT_ITS_FAULT.into_iter().any(has_reason);
        is_due.then_some(if self.movement.delivers() { Procedure::BuyIn } else { Procedure::SellOut })
    }

    /// Takes a reply in, and gives what the operator should hear of it; or says why it cannot be so.
    pub(super) fn hear(&mut self, reply: &Reply, today: Date) -> Result<Option<String>, String> {
        if self.progress.replies.contains(&reply.digest) {
            return Err(format!("it repeats an earlier reply to {}", self.reference));
        }
        let warning = match &reply.news {
            News::Advice { processing, matching, settling, reasons } => {
                self.advise([processing, matching, settling].map(Option::as_deref), reasons, today)
            }
            News::Settled { nominal, cash, isin, delivers, on } => {
                self.check(*nominal, isin.as_deref(), *delivers)?;
                self.settle(*nominal, *cash, on.unwrap_or(today), today)
            }
        };
        if self.progress.replies.len() == MAX_REMEMBERED {
            self.progress.replies.remove(0);
        }
        self.progress.replies.push(reply.digest);
        Ok(warning.map(|warning| format!("instruction {} {warning}", self.reference)))
    }

    /// Advices may come out of order, so none undoes a match, a settlement or an end.
    fn advise(&mut self, statuses: [Option<&str>; 3], reasons: &str, today: Date) -> Option<String> {
        if self.is_settled() || matches!(self.progress.advised, State::Cancelled | State::Rejected) {
            return None;
        }
        let it = &mut self.progress;
        it.matched |= statuses[1] == Some("Mtchd");
        it.advised = match statuses {
            [Some("Rjctd"), ..] => State::Rejected,
            [Some("Canc"), ..] => State::Cancelled,
            [.., Some("Flng")] => State::Failed,
            [_, Some("Umtchd"), _] => State::Unmatched,
            _ if it.advised == State::Sent => State::Accepted,
            _ => it.advised,
        };
        let has_ended = matches!(it.advised, State::Cancelled | State::Rejected);
        if !reasons.is_empty() || has_ended || (it.matched && it.advised == State::Unmatched) {
            it.reasons = reasons.into();
        }
        it.ended_on = has_ended.then_some(today);
        (has_ended && !self.withdrawn)
            .then(|| format!("was {} by the service ({reasons})", it.advised.as_str()))
    }

    fn check(&self, nominal: Decimal, isin: Option<&str>, delivers: bool) -> Result<(), String> {
        let (reference, remaining) = (&self.reference, self.remaining());
        match isin.zip(self.movement.isin.as_deref()) {
            Some((given, own)) if given != own => {
                Err(format!("it is in {given}, but {reference} is in {own}"))
            }
            _ if delivers != self.movement.delivers() => {
                Err(format!("it goes the other way than {reference}"))
            }
            _ if nominal.is_zero() || nominal > remaining => {
                Err(format!("it settles {nominal}, but {remaining} of {reference} is left"))
            }
            _ => Ok(()),
        }
    }

    fn settle(&mut self, nominal: Decimal, cash: Option<Decimal>, on: Date, today: Date) -> Option<String> {
        let it = &mut self.progress;
        it.settled += nominal;
        it.settled_cash = it.settled_cash.saturating_add(cash.unwrap_or_default());
        (it.matched, it.settled_on, it.ended_on) = (true, it.settled_on.max(Some(on)), Some(today));
        let paid = it.settled_cash;
        if self.is_settled() {
            self.progress.reasons.clear();
        }
        match self.movement.cash {
            _ if self.withdrawn => {
                Some("has settled although it was withdrawn: its parties must undo that".into())
            }
            Some(due) if self.is_settled() && cash.is_some() && paid != due.abs() => {
                Some(format!("has settled for {paid}, and not for {due}"))
            }
            _ => None,
        }
    }
}
