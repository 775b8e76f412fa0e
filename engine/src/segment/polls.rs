//! The unilateral test (Italy Provisions 8.2, 17.3; Domestic 4.10.2; BV Italia 12; BV Europe 4.8, 4.9).

use std::collections::BTreeSet;

use cedola_protocol::commands::Poll;
use cedola_protocol::events::{PollResult, RatePollResult, ValuePollResult};
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{Code, DisputeStage, PolledQuote, Price, Reason, Side, Symbol, TradeCause};

use super::Segment;
use crate::fair_rate::ComparableRepo;
use crate::output::Output;
use crate::profile::BpvRules;
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::register::Registered;
use crate::{fair_price, fair_rate, fair_value};

const POLL_SIZES: std::ops::RangeInclusive<u64> = 3..=5;

enum Verdict {
    Cash(PollResult),
    Value(ValuePollResult),
    Repo(RatePollResult),
}

impl Segment {
    /// By running the test, the operator says that the parties have not agreed.
    pub(super) fn poll(&mut self, poll: &Poll<'_>, out: &mut Output<'_>) {
        let checked = self.check_poll(poll);
        let echo = self.echo_trade(0, self.floor.register.get(poll.trade));
        let Some((trade, dispute, verdict)) = echo.answer(checked, out) else { return };
        let (instrument, number) = (self.instrument(trade.instrument).symbol(), trade.number);
        for participant in trade.parties.0.map(|party| self.floor.code(party)) {
            match verdict {
                Verdict::Cash(it) => out.emit(PollResult { participant, instrument, trade: number, ..it }),
                Verdict::Value(it) => {
                    out.emit(ValuePollResult { participant, instrument, trade: number, ..it })
                }
                Verdict::Repo(it) => {
                    out.emit(RatePollResult { participant, instrument, trade: number, ..it })
                }
            }
        }
        let (Verdict::Cash(PollResult { cancelled, .. })
        | Verdict::Value(ValuePollResult { cancelled, .. })
        | Verdict::Repo(RatePollResult { cancelled, .. })) = verdict;
        if cancelled {
            self.cancel_trades(&[number], TradeCause::OffFairValue, out);
        } else {
            let decided = SavedDispute { open: false, tested: true, in_time: None, ..dispute };
            self.move_dispute(&trade, decided, DisputeStage::Stands, out);
        }
    }

    fn check_poll(&self, poll: &Poll<'_>) -> Checked<(Registered, SavedDispute, Verdict)> {
        let (trade, dispute) = self.disputed_trade(poll.trade)?;
        let (asked_by, rules) =
            (dispute.in_time.ok_or(Reason::OutsideDisputeWindow)?, &self.floor.repo.fair_value);
        let by_value = self.profile()?.disputes.bpv.filter(|_| trade.funding.is_none());
        let has_values = !poll.values.is_empty() || !poll.polled.is_empty();
        require(by_value.is_some() || !has_values, Reason::UnexpectedTerms)?;
        require(poll.fair_rate.is_none() || rules.interdealer, Reason::UnexpectedTerms)?;
        let verdict = if let Some(rules) = by_value {
            Verdict::Value(self.test_by_value(poll, &trade, rules)?)
        } else if trade.funding.is_none() {
            let quoting = self.instrument(trade.instrument).rules.class.quoting;
            Verdict::Cash(fair_value::test(&self.check_quotes(poll, &trade)?, quoting, trade.price, asked_by))
        } else if let Some((from_trade, rate)) = self.earlier_rate(poll, &trade) {
            self.instrument(trade.instrument).rules.check_possible(rate)?;
            Verdict::Repo(RatePollResult { from_trade, ..fair_rate::test(&trade, asked_by, &[rate], rules) })
        } else {
            let quotes = self.check_quotes(poll, &trade)?.into_iter();
            let rates: Vec<_> =
                quotes.map(|it| if asked_by == Side::Sell { it.bid } else { it.ask }).collect();
            Verdict::Repo(RatePollResult {
                polled: rates.len() as u8,
                ..fair_rate::test(&trade, asked_by, &rates, rules)
            })
        };
        Ok((trade, dispute, verdict))
    }

    fn earlier_rate(&self, poll: &Poll<'_>, trade: &Registered) -> Option<(Option<u64>, Price)> {
        let (before, rules) = (self.floor.register.before(trade.number), &self.floor.repo.fair_value);
        if rules.interdealer {
            return poll.fair_rate.map(|rate| (poll.source_trade, rate));
        }
        let earlier = fair_rate::earlier_trade(before, |id| id == trade.instrument, trade, rules)?;
        Some((Some(earlier.number), earlier.price))
    }

    /// What to look for in the interdealer segment, if that gives this trade its fair value.
    pub fn comparable_repo(&self, trade: u64) -> Option<ComparableRepo> {
        let (trade, rules) = (self.standing_trade(trade).ok()?, self.floor.repo.fair_value);
        let contract = self.instrument(trade.instrument).contract.as_ref()?.given;
        rules.interdealer.then_some(ComparableRepo { trade, contract, rules })
    }

    /// The number and the rate of this segment's last trade that is like another's, and no later.
    pub fn last_comparable_trade(&self, like: &ComparableRepo) -> Option<(u64, Price)> {
        let (ComparableRepo { trade, contract, rules }, all) = (like, self.floor.register.all());
        let name = |basket: Option<Symbol>| basket.map(|it| it.to_str().to_ascii_uppercase());
        let is_same = |id| {
            let own = self.instrument(id).contract.as_ref().map(|it| it.given);
            own.is_some_and(|it| {
                (it.isin, it.form, name(it.basket)) == (contract.isin, contract.form, name(contract.basket))
            })
        };
        let before = &all[..all.partition_point(|it| it.at <= trade.at)];
        fair_rate::earlier_trade(before, is_same, trade, rules).map(|it| (it.number, it.price))
    }

    fn test_by_value(
        &self,
        poll: &Poll<'_>,
        trade: &Registered,
        rules: BpvRules,
    ) -> Checked<ValuePollResult> {
        let (count, wanted) = (poll.values.len() as u64, fair_price::VALUES as u64);
        require_qty(count == wanted && poll.polled.len() as u64 <= wanted, Reason::PollSize, count, wanted)?;
        require(poll.quotes.is_empty(), Reason::UnexpectedTerms)?;
        self.check_polled(poll.polled.iter(), trade)?;
        let instrument = self.instrument(trade.instrument);
        poll.values.iter().try_for_each(|value| instrument.rules.check_possible(value))?;
        let bond = self.valuer_on(trade.instrument, trade.settlement).calculator()?;
        fair_price::test(instrument, &bond, trade, poll.values.iter(), rules)
    }

    /// Each once, and neither party.
    fn check_polled(&self, mut banks: impl Iterator<Item = Code>, trade: &Registered) -> Checked {
        let mut left_out = BTreeSet::from(trade.parties.0.map(|party| self.floor.code(party)));
        require(banks.all(|bank| left_out.insert(bank)), Reason::PartyPolled)
    }

    fn check_quotes(&self, poll: &Poll<'_>, trade: &Registered) -> Checked<Vec<PolledQuote>> {
        let count = poll.quotes.len() as u64;
        let nearest = count.clamp(*POLL_SIZES.start(), *POLL_SIZES.end());
        require_qty(POLL_SIZES.contains(&count), Reason::PollSize, count, nearest)?;
        let rules = &self.instrument(trade.instrument).rules;
        for quote in poll.quotes.iter() {
            rules.check_possible(quote.bid).and(rules.check_possible(quote.ask))?;
            if rules.ranking.rank(Side::Buy, quote.ask) < rules.ranking.rank(Side::Buy, quote.bid) {
                return Err(Refusal::price(Reason::CrossedQuote, quote.bid, quote.ask));
            }
        }
        self.check_polled(poll.quotes.iter().filter_map(|quote| quote.by), trade)?;
        Ok(poll.quotes.iter().collect())
    }
}
