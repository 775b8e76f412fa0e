//! Between clean price and yield, both in billionths.

use super::HUNDRED;
use super::error::{BondError, Worked};
use super::flows::{Flows, STEP, YIELDS};
use super::ratio::Ratio;
use super::yield_table::YieldTable;
use crate::pricing::MAX_BILLIONTHS;

#[derive(Clone, Copy, Debug)]
pub(super) enum Discounting {
    /// A bill, with its years to maturity.
    Simple(Ratio),
    Compound(Option<YieldTable>, Flows),
}

impl Discounting {
    #[inline]
    pub(super) fn yield_at(&self, clean: i64) -> Worked<i64> {
        let rate = match self {
            Self::Simple(years) if clean > 0 && years.over > 0 => {
                let gain = Ratio::new(HUNDRED - clean, years.over * i128::from(clean));
                gain.times(years.under).times(HUNDRED).round_to(STEP).try_into().ok()
            }
            Self::Simple(_) => None,
            Self::Compound(table, flows) => {
                table.as_ref().and_then(|table| table.look_up(clean)).or_else(|| Some(flows.search(clean)))
            }
        };
        rate.filter(|rate| YIELDS.contains(rate)).ok_or(BondError::NoYield)
    }

    /// Exact for a bill, and otherwise to the nearest billionth.
    #[inline]
    pub(super) fn price_at(&self, rate: i64) -> Worked<Ratio> {
        let price = match self {
            Self::Simple(years) => {
                let one = years.under * i128::from(HUNDRED);
                Ratio::new(one, one + years.over * i128::from(rate)).times(HUNDRED)
            }
            Self::Compound(..) if !YIELDS.contains(&rate) => return Err(BondError::NoYield),
            Self::Compound(_, flows) => Ratio::whole((flows.clean(rate) + (1 << 63)) >> 64),
        };
        let is_possible = (1..=price.under.saturating_mul(MAX_BILLIONTHS.into())).contains(&price.over);
        if is_possible { Ok(price) } else { Err(BondError::PriceOutOfRange) }
    }

    /// Macaulay and modified duration in years, and the dirty price, at a yield that has a price.
    pub(super) fn durations(&self, rate: i64) -> (Ratio, Ratio, i128) {
        match self {
            Self::Simple(years) => {
                let grown = years.under * i128::from(HUNDRED) + years.over * i128::from(rate);
                let modified = Ratio::new(years.over, grown).times(HUNDRED);
                (*years, modified, Ratio::new(years.under, grown).times(HUNDRED).times(HUNDRED).round())
            }
            Self::Compound(_, flows) => {
                // A central difference over two steps is right to more than the eight decimals shown.
                let (dirty, fall) = (flows.dirty(rate), flows.dirty(rate - STEP) - flows.dirty(rate + STEP));
                let spare = (128 - dirty.leading_zeros()).saturating_sub(70);
                let modified = Ratio::new(fall >> spare, (dirty >> spare).max(1)).times(HUNDRED / STEP / 2);
                let modified = Ratio::new(modified.times(HUNDRED).round(), HUNDRED);
                let one = HUNDRED * i64::from(flows.compounding());
                (modified.times(one + rate).divided_by(one), modified, dirty >> 64)
            }
        }
    }
}
