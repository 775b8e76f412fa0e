//! One bond or repo contract: its limits, its resting sides and its trades.

use cedola_protocol::{
    Class, Code, DayStatistics, InstrumentState, Level, Limits, Percent, Price, Qty, Side, Symbol, Timestamp,
};
use jiff::civil::Date;

use super::calendar;
use super::mid_price::Stored;

pub(super) type Fraction = num_rational::Ratio<i128>;

/// A quote's bid or ask, or an order while it trades.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct QuotedSide {
    pub(crate) owner: Code,
    pub(crate) id: u64,
    pub(crate) side: Side,
    pub(crate) price: Price,
    pub(crate) open: u64,
    pub(crate) show: Option<u64>,
    pub(crate) displayed: u64,
    /// Counts up through the whole run, so it gives both the place in the queue and the age.
    pub(super) place: u64,
    pub(super) is_quote: bool,
    pub(super) ccp_only: bool,
    pub(super) named: bool,
    /// Out of the book, but kept while a match on it is pending.
    pub(super) hidden: bool,
}

impl QuotedSide {
    pub(super) fn name(&self) -> (Code, u64, Side) {
        (self.owner, self.id, self.side)
    }

    pub(super) fn full_display(&self) -> u64 {
        self.show.unwrap_or(self.open).min(self.open)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PastTrade {
    pub(super) at: Timestamp,
    pub(super) price: Price,
    pub(super) qty: u64,
    pub(super) in_book: bool,
    pub(super) number: u64,
    pub(super) parties: [Code; 2],
    pub(super) ccp: bool,
}

/// A repo for one day.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contract {
    /// Business days from the trade to the start.
    pub(super) start_days: usize,
    pub(super) ccp: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Bond {
    pub(crate) isin: Symbol,
    pub(crate) class: Class,
    /// Or in rate: a lower number is dearer.
    pub(crate) in_yield: bool,
    pub(super) contract: Option<Contract>,
    pub(crate) limits: Limits,
    pub(crate) state: InstrumentState,
    pub(crate) reference: Price,
    pub(crate) sides: Vec<QuotedSide>,
    /// Mid-price orders, oldest first.
    pub(super) stored: Vec<Stored>,
    pub(super) liquid: bool,
    pub(super) maturity: Date,
    pub(super) next_reference: Option<Price>,
    pub(super) trades: Vec<PastTrade>,
}

impl Bond {
    /// A number that rises with what the buyer pays.
    pub(super) fn dearness(&self, price: Price) -> i64 {
        if self.in_yield { -price.billionths() } else { price.billionths() }
    }

    pub(super) fn crosses(&self, one: &QuotedSide, other: &QuotedSide) -> bool {
        let (bid, ask) = if one.side == Side::Buy { (one, other) } else { (other, one) };
        self.dearness(bid.price) >= self.dearness(ask.price)
    }

    /// The least that a side displays.
    pub(crate) fn min_show(&self) -> u64 {
        if self.contract.is_some() { self.limits.min_trade } else { self.limits.min_quote }.unwrap().0
    }

    /// When a trade settles and, if it is a repo, when it ends.
    pub(super) fn dates(&self, traded: Timestamp) -> (Date, Option<Date>) {
        let Some(Contract { start_days, .. }) = self.contract else {
            return (calendar::settlement(traded), None);
        };
        let after = |days| calendar::trading_day(calendar::day(traded), 1, days);
        (after(start_days), Some(after(start_days + 1)))
    }

    /// One side of the book, in priority order.
    pub(super) fn queue(&self, side: Side) -> Vec<QuotedSide> {
        let mut queue: Vec<_> =
            self.sides.iter().copied().filter(|it| it.side == side && !it.hidden).collect();
        let sign = if side == Side::Buy { -1 } else { 1 };
        queue.sort_by_key(|it| (sign * self.dearness(it.price), it.place));
        queue
    }

    pub(super) fn best_five(&self, side: Side) -> Vec<Level> {
        let level = |sides: &[QuotedSide]| Level {
            price: sides[0].price,
            qty: Qty(sides.iter().map(|it| it.displayed).sum()),
        };
        self.queue(side).chunk_by(|a, b| a.price == b.price).take(5).map(level).collect()
    }

    pub(super) fn find(&self, named: &QuotedSide) -> Option<QuotedSide> {
        self.sides.iter().copied().find(|it| it.name() == named.name())
    }

    /// Takes out the resting side that has this one's name, if there is one.
    pub(super) fn remove(&mut self, named: &QuotedSide) {
        self.sides.retain(|it| it.name() != named.name());
    }

    /// The price per 100 that a quoted number stands for on this day.
    pub(super) fn implied(&self, quoted: Price, now: Timestamp) -> Fraction {
        let number = fraction(quoted.billionths());
        if !self.in_yield {
            return number;
        }
        let days = i128::from((self.maturity - calendar::settlement(now)).get_days());
        Fraction::from(100) / (number / 100 * days / 360 + 1)
    }

    /// Whether `price` is more than `width` percent away from `from`.
    pub(super) fn is_beyond(&self, price: Price, from: Price, width: Percent, now: Timestamp) -> bool {
        let (price, from) = (self.implied(price, now), self.implied(from, now));
        price.max(from) - price.min(from) > from * fraction(width.billionths()) / 100
    }

    pub(super) fn statistics(&self, day: Date) -> Option<DayStatistics> {
        let trades = || self.trades.iter().filter(|trade| calendar::day(trade.at) == day);
        let (min, max) = (trades().map(|it| it.price).min()?, trades().map(|it| it.price).max()?);
        let volume: u64 = trades().map(|it| it.qty).sum();
        let sum = trades().map(|it| i128::from(it.price.billionths()) * i128::from(it.qty)).sum();
        let average = Fraction::new(sum, volume.into()).round().to_integer();
        let average = Price::from_billionths(average.try_into().unwrap());
        Some(DayStatistics { trades: trades().count() as u64, min, max, average, volume: Qty(volume) })
    }
}

pub(super) fn fraction(billionths: i64) -> Fraction {
    Fraction::new(billionths.into(), 1_000_000_000)
}
