//! Refused repo matches, late allocations and late registrations.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, MatchNews};
use cedola_protocol::{
    Code, CollateralStage, Ground, MatchStage, RegistrationStage, Side, Symbol, Timestamp, TradeCause,
};
use serde::Serialize;

use super::{Now, Pattern, Records};

/// The matches that one participant refused to another on one ground.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Refusals {
    /// Who refused.
    pub participant: Code,
    /// Why.
    pub ground: Ground,
    /// The other party.
    pub counterparty: Code,
    /// How many.
    pub refusals: u64,
    /// Their quantities.
    pub volume: u128,
    /// All the bilateral matches of the two that were accepted or refused, by either.
    pub matches: u64,
    /// The refusals' records.
    pub records: Records,
}

/// A trade whose collateral or registration was late.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Late {
    /// Which of the two.
    pub kind: Pattern,
    /// The trade's number.
    pub trade: u64,
    /// The instrument.
    pub instrument: Symbol,
    /// The seller.
    pub seller: Code,
    /// The buyer.
    pub buyer: Option<Code>,
    /// When a registered trade was agreed.
    pub agreed_at: Option<Timestamp>,
    /// When an allocation was due.
    pub due: Option<Timestamp>,
    /// When it was registered or allocated.
    pub done_at: Option<Timestamp>,
    /// Whether it was cancelled for want of an allocation.
    pub cancelled: bool,
    /// The records that show it.
    pub records: Records,
}

#[derive(Debug, Default)]
pub(super) struct Duties {
    refusals: BTreeMap<(Code, &'static str, Code), Refusals>,
    matches: BTreeMap<(Code, Code), u64>,
    late: BTreeMap<(u64, Pattern), Late>,
    /// That of the registration which was accepted last. Its trade follows.
    agreed_at: Option<Timestamp>,
}

impl Duties {
    pub(super) fn take(&mut self, event: &Event<'_>, now: &mut Now<'_>) {
        match *event {
            Event::MatchNews(ref news) => self.matched(news, now.seq),
            Event::Registration(news) if news.stage == RegistrationStage::Accepted => {
                self.agreed_at = news.agreed_at
            }
            Event::Trade(trade) if trade.late => {
                let (key, agreed_at) = ((trade.trade, Pattern::LateRegistration), self.agreed_at);
                let late =
                    self.enter(key, (trade.seller, Some(trade.buyer), trade.instrument), trade.at, now);
                (late.agreed_at, late.done_at) = (agreed_at, Some(trade.at));
            }
            Event::CollateralNews(news) if news.stage == CollateralStage::Breach => {
                let key = (news.trade, Pattern::LateAllocation);
                // Each party is told, and told again after a restart.
                if news.side == Side::Sell && !self.late.contains_key(&key) {
                    self.enter(key, (news.participant, None, news.instrument), news.at, now).due =
                        Some(news.due);
                }
            }
            Event::CollateralAllocated(news) if news.late => {
                if let Some(late) = self.overdue(news.trade, now.seq) {
                    late.done_at = Some(news.at);
                    late.buyer = late.buyer.or((news.side == Side::Buy).then_some(news.participant));
                }
            }
            Event::TradeCancelled(news) if news.cause == TradeCause::NotAllocated => {
                if let Some(late) = self.overdue(news.trade, now.seq) {
                    (late.cancelled, late.buyer) = (true, Some(news.buyer));
                }
            }
            _ => {}
        }
    }

    fn enter(
        &mut self,
        (trade, kind): (u64, Pattern),
        (seller, buyer, instrument): (Code, Option<Code>, Symbol),
        at: Timestamp,
        now: &mut Now<'_>,
    ) -> &mut Late {
        now.alerts
            .raise((kind, seller, buyer, Some(instrument)), at, &[now.seq], || format!("trade {trade}"));
        let (agreed_at, due, done_at, cancelled, records) = Default::default();
        let late =
            Late { kind, trade, instrument, seller, buyer, agreed_at, due, done_at, cancelled, records };
        let late = self.late.entry((trade, kind)).or_insert(late);
        late.records.add(now.seq);
        late
    }

    fn overdue(&mut self, trade: u64, seq: u64) -> Option<&mut Late> {
        let late = self.late.get_mut(&(trade, Pattern::LateAllocation))?;
        late.records.add(seq);
        Some(late)
    }

    fn matched(&mut self, news: &MatchNews, seq: u64) {
        let MatchNews { participant, counterparty, stage, .. } = *news;
        if matches!(stage, MatchStage::Accepted | MatchStage::TimedOut | MatchStage::Refused) {
            *self.matches.entry((participant, counterparty)).or_default() += 1;
        }
        if stage == MatchStage::Refused && news.refused_by == Some(participant) {
            let (ground, records) = (news.reason.unwrap_or(Ground::Unknown), Records::default());
            let none =
                Refusals { participant, ground, counterparty, refusals: 0, volume: 0, matches: 0, records };
            let row = self.refusals.entry((participant, ground.as_str(), counterparty)).or_insert(none);
            row.refusals += 1;
            row.volume += u128::from(news.qty.0);
            row.records.add(seq);
        }
    }

    pub(super) fn refusals(&self) -> Vec<Refusals> {
        let whole = |row: &Refusals| Refusals {
            matches: self.matches[&(row.participant, row.counterparty)],
            ..row.clone()
        };
        self.refusals.values().map(whole).collect()
    }

    pub(super) fn late(&self) -> Vec<Late> {
        self.late.values().cloned().collect()
    }
}
