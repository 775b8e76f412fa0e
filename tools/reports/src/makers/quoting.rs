//! One participant's two-sided quotes on one bond, and the time for which the tightest counted.

use cedola_protocol::{QuoteSide, Side};
use foldhash::HashMap;

use super::day::Quoted;

#[derive(Clone, Copy, Debug)]
struct Size {
    open: u64,
    displayed: u64,
    show: u64,
}

/// A quote with one side never gets its other back, so only those with two are kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct TwoSided {
    spread: i64,
    sizes: [Size; 2],
}

impl TwoSided {
    #[inline]
    pub(super) fn of(bid: &Option<QuoteSide>, ask: &Option<QuoteSide>) -> Option<Self> {
        let (bid, ask) = (bid.as_ref()?, ask.as_ref()?);
        let size = |side: &QuoteSide| {
            let show = side.show.unwrap_or(side.qty).0;
            Size { open: side.qty.0, displayed: show, show }
        };
        // In yield, the bid is the higher number.
        let spread = ask.price.billionths().saturating_sub(bid.price.billionths()).saturating_abs();
        Some(Self { spread, sizes: [size(bid), size(ask)] })
    }

    /// What is left after a trade. The side refills if it then displays less than `least`.
    pub(super) fn after_fill(mut self, side: Side, qty: u64, least: impl FnOnce() -> u64) -> Option<Self> {
        let size = &mut self.sizes[usize::from(side == Side::Sell)];
        (size.open, size.displayed) = (size.open.saturating_sub(qty), size.displayed.saturating_sub(qty));
        if size.displayed < size.open && size.displayed < least() {
            size.displayed = size.open.min(size.show);
        }
        (size.open > 0).then_some(self)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Quoting {
    maxima: [i64; 2],
    size_percent: u32,
    quotes: HashMap<u64, TwoSided>,
    /// The spreads that may count, tightest first, each with its number of quotes.
    spreads: Vec<(i64, u32)>,
    since: i64,
    quoted: [Quoted; 2],
}

impl Quoting {
    pub(super) fn new(maxima: [i64; 2], size_percent: u32) -> Self {
        let (quotes, spreads, since, quoted) = Default::default();
        Self { maxima, size_percent, quotes, spreads, since, quoted }
    }

    pub(super) fn get(&self, id: u64) -> Option<TwoSided> {
        self.quotes.get(&id).copied()
    }

    /// The totals up to `now`, given whether time has counted since the last change.
    #[inline]
    pub(super) fn quoted(&self, now: i64, counts: bool) -> [Quoted; 2] {
        let mut quoted = self.quoted;
        if counts && let Some(&(spread, _)) = self.spreads.first() {
            let ns = (now - self.since).max(0);
            for (total, maximum) in quoted.iter_mut().zip(self.maxima) {
                if spread <= maximum {
                    total.add(Quoted { ns, weighted: i128::from(spread) * i128::from(ns) });
                }
            }
        }
        quoted
    }

    #[inline]
    pub(super) fn advance(&mut self, now: i64, counts: bool) {
        (self.quoted, self.since) = (self.quoted(now, counts), now.max(self.since));
    }

    /// Enters, replaces or removes a quote.
    #[inline]
    pub(super) fn set(&mut self, id: u64, quote: Option<TwoSided>, now: i64, counts: bool) {
        let old = match quote {
            Some(quote) => self.quotes.insert(id, quote),
            None => self.quotes.remove(&id),
        };
        let (old, new) = (self.valid_spread(old), self.valid_spread(quote));
        if old == new {
            return;
        }
        self.advance(now, counts);
        if let Some(Ok(place)) = old.map(|spread| self.place(spread)) {
            self.spreads[place].1 -= 1;
            if self.spreads[place].1 == 0 {
                self.spreads.remove(place);
            }
        }
        if let Some(spread) = new {
            match self.place(spread) {
                Ok(place) => self.spreads[place].1 += 1,
                Err(place) => self.spreads.insert(place, (spread, 1)),
            }
        }
    }

    #[inline]
    fn place(&self, spread: i64) -> Result<usize, usize> {
        self.spreads.binary_search_by_key(&spread, |it| it.0)
    }

    #[inline]
    fn valid_spread(&self, quote: Option<TwoSided>) -> Option<i64> {
        let TwoSided { spread, sizes: [bid, ask] } = quote?;
        let (smaller, larger) = (bid.displayed.min(ask.displayed), bid.displayed.max(ask.displayed));
        let is_comparable = u128::from(smaller) * 100 >= u128::from(larger) * u128::from(self.size_percent);
        (is_comparable && spread <= self.maxima[0].max(self.maxima[1])).then_some(spread)
    }
}
