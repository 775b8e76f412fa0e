//! What a quoted number means as a price. All of it is exact, in whole billionths.

use cedola_protocol::{Percent, Price, Quoting, Reason, Side};

use crate::quotes::BySide;
use crate::refusal::{Checked, require};

/// The greatest price, yield or percentage: small enough that no product below overflows.
pub(crate) const MAX_BILLIONTHS: i64 = 1_000_000 * Price::SCALE;
const HUNDRED: i128 = 100 * Price::SCALE as i128;
/// A simple ACT/360 yield `y` discounts 100 to `100 * YEAR / (YEAR + y * days)`.
const YEAR: i128 = 360 * HUNDRED;

/// The mean of so many prices whose billionths add up to `sum`, with a half rounded away from zero.
pub(crate) fn mean(sum: i64, count: i64) -> Price {
    Price::from_billionths((sum + sum.signum() * (count / 2)) / count)
}

/// A price as one side of a book orders it: the higher the rank, the better the price.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(i64);

impl Rank {
    /// Worse than any possible price, and reached by none.
    pub(crate) const WORST: Self = Self(-2 * MAX_BILLIONTHS);

    #[inline(always)]
    pub(crate) fn bits(self) -> u64 {
        self.0 as u64
    }

    #[inline(always)]
    pub(crate) fn is_at_least(self, other: Self) -> bool {
        self.0 >= other.0
    }

    /// Whether a side at this rank trades with an opposite side at that one.
    #[inline]
    pub(crate) fn reaches(self, opposite: Self) -> bool {
        self.0 + opposite.0 >= 0
    }
}

/// For each side, 1 if a higher quoted number is better, and -1 if a lower one is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranking(BySide<i64>);

impl Ranking {
    /// The rank of a price that is within [`Pricing::possible`].
    #[inline]
    pub(crate) fn rank(self, side: Side, price: Price) -> Rank {
        Rank(price.billionths() * self.0[side])
    }

    #[inline]
    pub(crate) fn price(self, side: Side, rank: Rank) -> Price {
        Price::from_billionths(rank.0 * self.0[side])
    }
}

/// The quoted numbers from `least` to `most`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PriceRange {
    pub(crate) least: Price,
    pub(crate) most: Price,
}

impl PriceRange {
    #[inline]
    pub(crate) fn contains(&self, price: Price) -> bool {
        (self.least.billionths()..=self.most.billionths()).contains(&price.billionths())
    }

    pub(crate) fn clamp(self, price: Price) -> Price {
        price.min(self.most).max(self.least)
    }
}

/// How an instrument's quoted numbers turn into prices today.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pricing {
    Price,
    /// With the days from settlement to maturity, at least one.
    Yield {
        days: i32,
    },
    /// A repo rate, which implies no price: a width is in percentage points, and a quantity is its own value.
    Rate,
}

impl Pricing {
    pub(crate) fn new(quoting: Quoting, days_to_maturity: i32) -> Self {
        match quoting {
            Quoting::Yield => Self::Yield { days: days_to_maturity.max(1) },
            Quoting::Rate => Self::Rate,
            _ => Self::Price,
        }
    }

    pub(crate) fn ranking(self) -> Ranking {
        Ranking(BySide(if self == Self::Price { [1, -1] } else { [-1, 1] }))
    }

    /// What a unit costs its buyer at a possible number: the price that it implies, or a repo's rate negated.
    pub(crate) fn cost(self, quoted: Price) -> i128 {
        let quoted = i128::from(quoted.billionths());
        match self {
            Self::Price => quoted,
            Self::Yield { days } => HUNDRED * YEAR / (YEAR + quoted * i128::from(days)).max(1),
            Self::Rate => -quoted,
        }
    }

    /// Every number that implies a positive price.
    pub(crate) fn possible(self) -> PriceRange {
        self.range(i128::MIN, i128::MAX)
    }

    /// The numbers whose price is at most `width` percent from the price of `centre`.
    pub(crate) fn band(self, centre: Price, width: Percent) -> PriceRange {
        let (centre, width) = (i128::from(centre.billionths()), i128::from(width.billionths()));
        match self {
            Self::Price => self.range(centre - centre * width / HUNDRED, centre + centre * width / HUNDRED),
            Self::Rate => self.range(centre - width, centre + width),
            // A price is inversely proportional to its discount, `YEAR + yield * days`.
            Self::Yield { days } => {
                let days = i128::from(days);
                let scaled = (YEAR + centre * days).max(1) * HUNDRED;
                let least = divide_up(scaled, HUNDRED + width);
                let most = if width < HUNDRED { scaled / (HUNDRED - width) } else { i128::MAX };
                self.range(divide_up(least - YEAR, days), (most - YEAR).div_euclid(days))
            }
        }
    }

    /// Whether [`Pricing::band`] holds a possible `price`. Each trade asks twice, so a price is spared the division.
    #[inline]
    pub(crate) fn is_in_band(self, price: Price, centre: Price, width: Percent) -> bool {
        let [at, from, most] = [price.billionths(), centre.billionths(), width.billionths()].map(i128::from);
        match self {
            Self::Price => (at - from).abs() * HUNDRED <= from * most,
            _ => self.band(centre, width).contains(price),
        }
    }

    fn range(self, least: i128, most: i128) -> PriceRange {
        let (lowest, greatest) = match self {
            Self::Price => (1, MAX_BILLIONTHS.into()),
            Self::Yield { days } => (divide_up(1 - YEAR, days.into()), MAX_BILLIONTHS.into()),
            Self::Rate => (-HUNDRED, HUNDRED),
        };
        let price = |billionths: i128| Price::from_billionths(billionths.clamp(lowest, greatest) as i64);
        PriceRange { least: price(least), most: price(most) }
    }

    /// Whether the price of `ask` is from 0 to `most` points above that of `bid`.
    pub(crate) fn is_within(self, bid: Price, ask: Price, most: Price) -> bool {
        let price = |quoted: Price| match self {
            Self::Price => i128::from(quoted.billionths()),
            Self::Rate => -i128::from(quoted.billionths()),
            Self::Yield { days } => {
                HUNDRED * YEAR / (YEAR + i128::from(quoted.billionths()) * i128::from(days)).max(1)
            }
        };
        (0..=i128::from(most.billionths())).contains(&(price(ask) - price(bid)))
    }

    /// The greatest quantity whose value, quantity times price over 100, is within `max_value` at a
    /// possible `price`.
    pub(crate) fn qty_worth(self, max_value: u64, price: Price) -> u64 {
        let (max_value, price) = (i128::from(max_value), i128::from(price.billionths()));
        let qty = match self {
            Self::Price => max_value * HUNDRED / price,
            Self::Rate => max_value,
            Self::Yield { days } => max_value.saturating_mul(YEAR + price * i128::from(days)) / YEAR,
        };
        qty.try_into().unwrap_or(u64::MAX)
    }
}

/// Refuses a number that no instrument could ever have had as its price.
pub(crate) fn check_magnitude(price: Price) -> Checked {
    require((-MAX_BILLIONTHS..=MAX_BILLIONTHS).contains(&price.billionths()), Reason::PriceOutOfRange)
}

fn divide_up(dividend: i128, divisor: i128) -> i128 {
    -(-dividend).div_euclid(divisor)
}
