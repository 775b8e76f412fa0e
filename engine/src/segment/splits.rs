//! Sharing a trade out among the client's sub-accounts (BV Italia 8, 11.4; BV Europe 4.3.1).
//!
//! The engine keeps nothing of a split: the last one in the journal stands.

use std::collections::BTreeSet;

use cedola_protocol::commands::Split;
use cedola_protocol::events::SplitMade;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Cash, Group, Label, Phase, Reason, Share, ValuedShare};

use super::Segment;
use crate::agenda::later;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::Right;
use crate::quotes::SIDES;
use crate::refusal::{Checked, require, require_qty};
use crate::register::Registered;

/// Each share's cash is what it adds to the rounded cash of those so far, so no cent is lost or made.
fn apportion(shares: Group<'_, Share>, whole: u64, cash: Option<Cash>) -> Vec<ValuedShare> {
    let cents_of = |cash: Cash, qty: u64| {
        (2 * i128::from(cash.cents()) * i128::from(qty) + i128::from(whole)).div_euclid(2 * i128::from(whole))
    };
    let value = |before: &mut u64, Share { account, qty }| {
        let from = std::mem::replace(before, *before + qty.0);
        let cash = cash.map(|cash| Cash::from_cents((cents_of(cash, *before) - cents_of(cash, from)) as i64));
        Some(ValuedShare { account, qty, cash })
    };
    shares.iter().scan(0, value).collect()
}

impl Segment {
    /// A suspended client keeps its rights over its trades (BV Europe 3.5.5).
    pub(super) fn split(&mut self, stamp: &Stamp, split: &Split<'_>, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, split.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_split(sender.participant, split));
        let Some(trade) = self.echo_trade(split.request, checked.as_ref().ok()).answer(checked, out) else {
            return;
        };
        let valued = || self.valuer_on(trade.instrument, trade.settlement).value(trade.price, trade.qty).cash;
        let shares =
            apportion(split.shares, trade.qty.0, trade.funding.map(|it| it.start_cash).or_else(valued));
        for side in SIDES {
            out.emit(SplitMade {
                participant: self.floor.code(trade.parties[side]),
                instrument: self.instrument(trade.instrument).symbol(),
                trade: trade.number,
                side,
                price: trade.price,
                shares: Group::new(&shares),
                ..Default::default()
            });
        }
    }

    fn check_split(&self, sender: ParticipantId, split: &Split<'_>) -> Checked<Registered> {
        let rules = self.profile()?.splits.ok_or(Reason::NotOnThisSegment)?;
        // Somebody else's trade looks like none at all.
        self.floor
            .register
            .get(split.trade)
            .and_then(|trade| trade.side_of(sender))
            .ok_or(Reason::UnknownTrade)?;
        let trade = self.standing_trade(split.trade)?;
        require(self.has_right(sender, Right::Request), Reason::NotTheClient)?;
        let just_closed = self.closed.is_some_and(|(_, at)| self.now < later(at, rules.after_close_seconds));
        require(self.floor.period.phase == Phase::Open || just_closed, Reason::MarketClosed)?;
        require(self.today() <= trade.settlement, Reason::StartPassed)?;

        let (count, most) = (split.shares.len() as u64, Split::MAX_SHARES as u64);
        require_qty((1..=most).contains(&count), Reason::ShareCount, count, most)?;
        let accounts: BTreeSet<_> = split.shares.iter().map(|share| share.account).collect();
        // The wire lets any bytes through, and these go on to the dealer.
        let is_name = |account: &Label| account.to_str().parse().is_ok_and(|read: Label| read == *account);
        require(accounts.iter().all(is_name), Reason::InvalidAccount)?;
        require(accounts.len() == split.shares.len(), Reason::DuplicateAccount)?;
        let sum = split.shares.iter().map(|share| share.qty.0).fold(0, u64::saturating_add);
        let adds_up = sum == trade.qty.0 && split.shares.iter().all(|share| share.qty.0 > 0);
        require_qty(adds_up, Reason::AmountsDoNotAddUp, sum.min(u64::MAX - 1), trade.qty.0).map(|()| trade)
    }
}
