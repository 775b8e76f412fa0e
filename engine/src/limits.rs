//! The limits in force on an instrument.

use std::num::NonZeroU64;

use cedola_protocol::{Limits, Percent, Price, Qty, Reason};

use crate::pricing::MAX_BILLIONTHS;
use crate::refusal::{Checked, require};

/// The greatest quantity. Even a full book of them at one price adds up within 64 bits.
const MAX_QTY: u64 = 1_000_000_000_000;

/// [`Limits`] that are complete and consistent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TradingLimits {
    pub(crate) tick: NonZeroU64,
    pub(crate) increment: NonZeroU64,
    pub(crate) min_quote: u64,
    pub(crate) min_single: u64,
    pub(crate) min_trade: u64,
    pub(crate) max_qty: u64,
    pub(crate) max_value: u64,
    pub(crate) max_quotes: u32,
    pub(crate) price_collar: Percent,
    pub(crate) static_band: Percent,
    pub(crate) dynamic_band: Percent,
}

impl TradingLimits {
    pub(crate) fn new(given: &Limits) -> Checked<Self> {
        let out_of_range = Reason::LimitOutOfRange;
        let positive = |qty: Option<Qty>| qty.and_then(|qty| NonZeroU64::new(qty.0)).ok_or(out_of_range);
        let in_range = |billionths: &i64| (0..=MAX_BILLIONTHS).contains(billionths);
        let percent =
            |given: Option<Percent>| given.filter(|p| in_range(&p.billionths())).ok_or(out_of_range);
        let tick = given.tick.map(Price::billionths).filter(in_range).map(|tick| Qty(tick as u64));
        let limits = Self {
            tick: positive(tick)?,
            increment: positive(given.increment)?,
            min_quote: positive(given.min_quote)?.get(),
            min_single: positive(given.min_single)?.get(),
            min_trade: positive(given.min_trade)?.get(),
            max_qty: positive(given.max_qty)?.get().min(MAX_QTY),
            max_value: positive(given.max_value)?.get(),
            max_quotes: given.max_quotes.filter(|&count| count > 0).ok_or(out_of_range)?,
            price_collar: percent(given.price_collar)?,
            static_band: percent(given.static_band)?,
            dynamic_band: percent(given.dynamic_band)?,
        };
        let Self { min_quote, min_single, min_trade, max_qty, .. } = limits;
        let in_order = min_trade <= min_quote.min(min_single) && min_quote.max(min_single) <= max_qty;
        require(in_order, Reason::LimitsInconsistent)?;
        Ok(limits)
    }
}
