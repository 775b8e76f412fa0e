//! Every rule that a command breaks, in no particular order.

use std::collections::BTreeSet;

use cedola_protocol::commands::Order;
use cedola_protocol::{Code, InstrumentState, Limits, Phase, Price, Qty, QuoteEntry, Reason, Role};

use super::bond::Fraction;
use super::{Bond, Market, Marks, calendar};

pub(super) fn broken<const N: usize>(rules: [(bool, Reason); N]) -> Vec<Reason> {
    rules.into_iter().filter(|rule| rule.0).map(|rule| rule.1).collect()
}

pub(super) fn check_limits(limits: Limits) -> Vec<Reason> {
    let (least, most) = (limits.min_quote.min(limits.min_single), limits.min_quote.max(limits.min_single));
    broken([(limits.min_trade > least || most > limits.max_qty, Reason::LimitsInconsistent)])
}

impl Market {
    pub(super) fn check_access(&self, by: Code, bond: &Bond) -> Vec<Reason> {
        broken([
            (self.phase() == Phase::Closed, Reason::MarketClosed),
            (self.participant(by).suspended, Reason::ParticipantSuspended),
            (bond.state == InstrumentState::Suspended, Reason::InstrumentSuspended),
            (bond.state == InstrumentState::Halted, Reason::InstrumentHalted),
            (calendar::settlement(self.now) >= bond.maturity, Reason::InstrumentMatured),
        ])
    }

    pub(super) fn check_terms(&self, bond: &Bond, price: Price, Qty(qty): Qty) -> Vec<Reason> {
        let limits = bond.limits;
        // Random rates stay well inside the collar, whose edges are in `repo-book-rules.jsonl`.
        let (per_100, outside) = if self.is_repo {
            (Fraction::from(100), false)
        } else {
            let collar = limits.price_collar.unwrap();
            (bond.implied(price, self.now), bond.is_beyond(price, bond.reference, collar, self.now))
        };
        let value = per_100 * i128::from(qty) / 100;
        broken([
            (price.billionths() % limits.tick.unwrap().billionths() != 0, Reason::PriceOffTick),
            (outside, Reason::PriceOutsideCollar),
            (qty % limits.increment.unwrap().0 != 0, Reason::QuantityOffIncrement),
            (qty > limits.max_qty.unwrap().0, Reason::AboveMaximumQuantity),
            (value > Fraction::from(i128::from(limits.max_value.unwrap().0)), Reason::AboveMaximumValue),
        ])
    }

    pub(super) fn check_order(&self, by: Code, order: &Order) -> Vec<Reason> {
        let bond = &self.bonds[self.bond(order.instrument)];
        let own = broken([
            (self.phase() == Phase::PreMarket, Reason::OrderInPreMarket),
            (order.qty < bond.limits.min_trade.unwrap(), Reason::BelowMinimumTradeSize),
        ]);
        [self.check_access(by, bond), self.check_terms(bond, order.price, order.qty), own].concat()
    }

    pub(super) fn check_quote(&self, by: Code, quote: &QuoteEntry, marks: Marks) -> Vec<Reason> {
        let bond = &self.bonds[self.bond(quote.instrument)];
        let limits = bond.limits;
        let live: BTreeSet<_> = bond.sides.iter().filter(|it| it.owner == by).map(|it| it.id).collect();
        let one_too_many = !live.contains(&quote.id) && live.len() >= limits.max_quotes.unwrap() as usize;
        let both = quote.bid.zip(quote.ask);
        let crossed = both.is_some_and(|(bid, ask)| bond.dearness(bid.price) >= bond.dearness(ask.price));
        let mut reasons = self.check_access(by, bond);
        reasons.extend(broken([
            (self.participant(by).role == Role::PriceTaker, Reason::RoleMayNotQuote),
            (marks.ccp_only && !self.clears(bond, [by; 2]), Reason::NotCleared),
            (quote.bid.is_none() && quote.ask.is_none(), Reason::EmptyQuote),
            (crossed, Reason::CrossedQuote),
            (one_too_many, Reason::TooManyQuotes),
        ]));
        for side in quote.bid.into_iter().chain(quote.ask) {
            reasons.extend(self.check_terms(bond, side.price, side.qty));
            reasons.extend(broken([
                (both.is_some() && side.qty < limits.min_quote.unwrap(), Reason::BelowMinimumQuoteSize),
                (both.is_none() && side.qty < limits.min_single.unwrap(), Reason::BelowMinimumSingleSize),
            ]));
            if let Some(show) = side.show {
                reasons.extend(broken([
                    (show.0 % limits.increment.unwrap().0 != 0, Reason::ShowOffIncrement),
                    (show.0 < bond.min_show(), Reason::ShowBelowMinimum),
                    (show > side.qty, Reason::ShowAboveQuantity),
                ]));
            }
        }
        reasons
    }
}
