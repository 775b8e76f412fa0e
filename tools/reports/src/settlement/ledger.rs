//! Trades and their instructions. The report and the outbox both follow a journal with it, so they agree.

use std::collections::{BTreeMap, BTreeSet};

use cedola_engine::{Instructing, Segment, Timetable};
use cedola_protocol::events::{
    CollateralAllocated, DisputeNews, Event, SplitMade, Trade, TradeAmended, TradeCancelled, TradeCleared,
};
use cedola_protocol::{DisputeStage, Message, Side};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::Settings;
use super::deal::{Deal, agent_of};
use super::movement::Movement;
use super::progress::Progress;
use crate::walk::template;
use crate::{Error, Step};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Instruction {
    pub(super) reference: String,
    pub(super) replaces: Option<String>,
    pub(super) movement: Movement,
    pub(super) recycled_until: Date,
    /// The last day before a buy-in or sell-out, if it clears.
    pub(super) grace_until: Option<Date>,
    pub(super) withdrawn: bool,
    pub(super) progress: Progress,
}

/// A trade, with every instruction that it has had.
#[derive(Debug)]
pub(super) struct Account {
    pub(super) deal: Deal,
    pub(super) instructions: Vec<Instruction>,
}

/// A trade's number, and the place of one of its instructions.
pub(super) type Place = (u64, usize);

/// A message that is due.
#[derive(Clone, Copy, Debug)]
pub(super) enum Letter {
    Instruct(Place),
    Withdraw(Place),
}

/// What some records have brought about.
#[derive(Debug, Default)]
pub(super) struct Changes {
    pub(super) deals: BTreeSet<u64>,
    pub(super) letters: Vec<Letter>,
    pub(super) warnings: Vec<String>,
}

pub(super) type Accounts = BTreeMap<u64, Account>;

#[derive(Debug)]
pub(super) struct Ledger {
    pub(super) accounts: Accounts,
    /// Those of them that have come into dispute since it was made, and are undecided.
    pub(super) disputed: BTreeSet<u64>,
    tag: String,
    settings: Settings,
    /// The profile's text, and what it says.
    profile: (String, toml::Table),
}

impl Ledger {
    pub(super) fn new(tag: String, settings: &Settings, accounts: Accounts) -> Self {
        Self {
            accounts,
            disputed: BTreeSet::new(),
            tag,
            settings: settings.clone(),
            profile: Default::default(),
        }
    }

    /// Takes in a record's changes to known trades and, with `enter`, its new trades.
    #[inline]
    pub(super) fn take(&mut self, step: &Step<'_>, enter: bool, changes: &mut Changes) -> Result<(), Error> {
        const KINDS: [u16; 7] = [
            DisputeNews::INFO.id,
            Trade::INFO.id,
            TradeCancelled::INFO.id,
            TradeAmended::INFO.id,
            TradeCleared::INFO.id,
            CollateralAllocated::INFO.id,
            SplitMade::INFO.id,
        ];
        for event in step.events.clone().filter(|event| KINDS.contains(&template(event))) {
            self.apply(step, &step.any_event(event)?, enter, changes)?;
        }
        Ok(())
    }

    #[cold]
    fn apply(
        &mut self,
        step: &Step<'_>,
        event: &Event<'_>,
        enter: bool,
        changes: &mut Changes,
    ) -> Result<(), Error> {
        let unlisted = || Error::Unreadable { seq: step.seq, cause: "its trade has no instrument".into() };
        // Both parties are told of an allocation or a split, and once is enough.
        let number = match event {
            Event::Trade(trade) if enter => {
                let mut deal = Deal::new(trade, step.market).ok_or_else(unlisted)?;
                let profile = self.profile(step.market);
                deal.agent = deal.basket.as_ref().and_then(|basket| agent_of(profile, basket));
                self.accounts.insert(trade.trade, Account { deal, instructions: Vec::new() });
                trade.trade
            }
            Event::DisputeNews(news) => {
                if matches!(news.stage, DisputeStage::Withdrawn | DisputeStage::Stands) {
                    self.disputed.remove(&news.trade);
                } else if self.accounts.get(&news.trade).is_some_and(|it| !it.deal.cancelled) {
                    self.disputed.insert(news.trade);
                }
                return Ok(());
            }
            &Event::TradeCancelled(TradeCancelled { trade, .. })
            | &Event::TradeAmended(TradeAmended { trade, .. }) => {
                self.disputed.remove(&trade);
                trade
            }
            Event::TradeCleared(news) => news.trade,
            Event::CollateralAllocated(news) if news.side == Side::Buy => news.trade,
            Event::SplitMade(news) if news.side == Side::Buy => news.trade,
            _ => return Ok(()),
        };
        let Some(account) = self.accounts.get_mut(&number) else {
            if step.market.post_trade().instructs != Instructing::Members {
                let advice = "has changed after it was forgotten: correct its settlement by hand";
                changes.warnings.push(format!("trade {number} {advice}"));
            }
            return Ok(());
        };
        account.deal.change(event);
        changes.deals.insert(number);
        account.instruct(&self.tag, &self.settings, &step.market.timetable().ok_or_else(unlisted)?, changes);
        Ok(())
    }

    fn profile(&mut self, market: &Segment) -> &toml::Table {
        let text = market.profile_text().unwrap_or_default();
        if self.profile.0 != text {
            self.profile = (text.into(), text.parse().unwrap_or_default());
        }
        &self.profile.1
    }
}

impl Account {
    pub(super) fn standing(&self) -> impl Iterator<Item = &Instruction> {
        self.instructions.iter().filter(|it| !it.withdrawn)
    }

    /// Withdraws the instructions that no longer fit the trade, and then gives those that it lacks.
    fn instruct(&mut self, tag: &str, settings: &Settings, days: &Timetable, changes: &mut Changes) {
        let (trade, cancelled) = (self.deal.trade, self.deal.cancelled);
        let is_due = !cancelled && self.deal.unsent().is_none();
        let mut wanted = if is_due { Movement::all_of(&self.deal) } else { Vec::new() };
        let is_stale = |it: &Instruction| !it.withdrawn && !wanted.contains(&it.movement);
        let mut stale =
            Vec::from_iter((0..self.instructions.len()).filter(|&at| is_stale(&self.instructions[at])));
        wanted.retain(|movement| self.standing().all(|it| it.movement != *movement));

        // Another instruction for a leg that has begun to settle would deliver twice.
        let mut begun =
            Vec::from_iter(self.instructions.iter().filter(|it| it.has_begun()).map(|it| it.movement.leg));
        begun.retain(|&leg| stale.iter().any(|&at| self.instructions[at].movement.leg == leg));
        if !begun.is_empty() {
            let advice = "has changed after it began to settle: its parties must make good the difference";
            changes.warnings.push(format!("trade {trade} {advice}"));
        }
        wanted.retain(|movement| !begun.contains(&movement.leg));
        stale.retain(|&at| {
            let it = &self.instructions[at];
            !it.is_settled() && (cancelled || !begun.contains(&it.movement.leg))
        });

        for &at in &stale {
            self.instructions[at].withdrawn = true;
            changes.letters.push(Letter::Withdraw((trade, at)));
        }
        self.deal.revision += u32::from(!wanted.is_empty());
        for movement in wanted {
            let is_like = |it: &&Instruction| {
                (it.movement.leg, it.movement.is_buyer) == (movement.leg, movement.is_buyer)
            };
            let earlier = stale.iter().map(|&at| &self.instructions[at]).filter(is_like);
            let earlier = earlier.min_by_key(|it| it.movement.part != movement.part);
            let after = |count| {
                days.settlement_days_after(cedola_protocol::Date::from_jiff(movement.date), count).to_jiff()
            };
            changes.letters.push(Letter::Instruct((trade, self.instructions.len())));
            self.instructions.push(Instruction {
                reference: format!("{tag}-{trade}-{}-{}", movement.name(), self.deal.revision),
                replaces: earlier.map(|it| it.reference.clone()),
                recycled_until: after(settings.recycle_days(movement.isin.as_deref())),
                grace_until: self.deal.ccp.then(|| after(settings.buy_in_days)),
                withdrawn: false,
                progress: Progress::default(),
                movement,
            });
        }
    }

    /// What its standing instructions lack.
    pub(super) fn gaps(&self, is_buyer: bool) -> Vec<String> {
        let (deal, mut gaps) = (&self.deal, Vec::new());
        if self.standing().any(|it| it.movement.cash.is_none()) {
            let cause = deal.unvalued.as_deref().unwrap_or("unvalued");
            gaps.push(format!(
                "trade {} has no cash amount ({cause}): its instructions are on hold",
                deal.trade
            ));
        }
        if self.standing().next().is_some() {
            gaps.extend(deal.party(is_buyer).gaps());
        }
        gaps
    }
}

/// The tag and the trade's number in a reference.
pub(super) fn origin(reference: &str) -> Option<(&str, u64)> {
    let mut parts = reference.split('-');
    Some((parts.next().filter(|tag| super::has_shape(tag, 8, 0, 0))?, parts.next()?.parse().ok()?))
}
