//! The unilateral test (Italy Provisions 8.2, 17.3; Domestic 4.10.2).

use cedola_protocol::commands::Poll;
use cedola_protocol::events::{PollResult, RatePollResult};
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{DisputeStage, PolledQuote, Reason, Side, TradeCause};

use super::Segment;
use crate::output::Output;
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::register::Registered;
use crate::{fair_rate, fair_value};

const POLL_SIZES: std::ops::RangeInclusive<u64> = 3..=5;

enum Verdict {
    Cash(PollResult),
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
                Verdict::Repo(it) => {
                    out.emit(RatePollResult { participant, instrument, trade: number, ..it })
                }
            }
        }
        let (Verdict::Cash(PollResult { cancelled, .. }) | Verdict::Repo(RatePollResult { cancelled, .. })) =
            verdict;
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
        let verdict = if trade.funding.is_none() {
            let quoting = self.instrument(trade.instrument).rules.class.quoting;
            Verdict::Cash(fair_value::test(&self.check_quotes(poll, &trade)?, quoting, trade.price, asked_by))
        } else if let Some(earlier) = fair_rate::earlier_trade(&self.floor.register, &trade, rules) {
            let result = fair_rate::test(&trade, asked_by, &[earlier.price], rules);
            Verdict::Repo(RatePollResult { from_trade: Some(earlier.number), ..result })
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

    fn check_quotes(&self, poll: &Poll<'_>, trade: &Registered) -> Checked<Vec<PolledQuote>> {
        let count = poll.quotes.len() as u64;
        let nearest = count.clamp(*POLL_SIZES.start(), *POLL_SIZES.end());
        require_qty(POLL_SIZES.contains(&count), Reason::PollSize, count, nearest)?;
        let rules = &self.instrument(trade.instrument).rules;
        let mut left_out = Vec::from(trade.parties.0.map(|party| self.floor.code(party)));
        for quote in poll.quotes.iter() {
            rules.check_possible(quote.bid).and(rules.check_possible(quote.ask))?;
            if rules.ranking.rank(Side::Buy, quote.ask) < rules.ranking.rank(Side::Buy, quote.bid) {
                return Err(Refusal::price(Reason::CrossedQuote, quote.bid, quote.ask));
            }
            require(quote.by.is_none_or(|bank| !left_out.contains(&bank)), Reason::PartyPolled)?;
            left_out.extend(quote.by);
        }
        Ok(poll.quotes.iter().collect())
    }
}
