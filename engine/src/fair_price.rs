//! The unilateral test by basis point value (BV Italia 12; BV Europe 4.8).

use cedola_protocol::events::ValuePollResult;
use cedola_protocol::{Percent, Price, Quoting};
use jiff::ToSpan;

use crate::bond::Calculator;
use crate::calendar::shift;
use crate::instrument::Instrument;
use crate::pricing::mean;
use crate::profile::BpvRules;
use crate::refusal::Checked;
use crate::register::Registered;

pub(crate) const VALUES: usize = 5;
const TICK: i64 = Price::SCALE / 100;

/// At least one, or a trade at the fair value itself would fail.
fn whole_ticks(bpv: Price, multiple: u8) -> u32 {
    let ticks = (i128::from(bpv.billionths()) * i128::from(multiple) + i128::from(Price::SCALE / 2))
        / i128::from(Price::SCALE);
    ticks.clamp(1, u32::MAX.into()) as u32
}

/// `bond` is for the trade's own day of settlement, and `values` are [`VALUES`] in the instrument's quoting.
pub(crate) fn test(
    instrument: &Instrument,
    bond: &Calculator,
    trade: &Registered,
    values: impl Iterator<Item = Price>,
    rules: BpvRules,
) -> Checked<ValuePollResult> {
    let clean = |quoted: Price| match instrument.rules.class.quoting {
        Quoting::Yield => bond.price_at(Percent::from_billionths(quoted.billionths())),
        _ => Ok(quoted),
    };
    let mut prices = values.map(clean).collect::<Result<Vec<_>, _>>()?;
    prices.sort_unstable();
    let (sum, count) = (prices[1..VALUES - 1].iter().map(|it| it.billionths()).sum(), VALUES as i64 - 2);
    let (price, fair) = (clean(trade.price)?, mean(sum, count));
    let mut bpv = bond.risk(bond.yield_at(fair)?)?.bpv;
    bpv.rescale(9);
    let bpv = Price::from_billionths(bpv.mantissa().clamp(0, i64::MAX.into()) as i64);
    let is_short =
        instrument.terms.maturity <= shift(trade.settlement, i32::from(rules.short_months).months());
    let multiple = if is_short { rules.short } else { rules.long }.get();
    let ticks = whole_ticks(bpv, multiple);
    let cancelled = (price.billionths() * count - sum).abs() >= i64::from(ticks) * TICK * count;
    Ok(ValuePollResult { price, fair, bpv, multiple, ticks, cancelled, ..Default::default() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_of_the_rulebooks_gives_61_ticks() {
        let ticks = |bpv: &str, multiple| whole_ticks(bpv.parse().unwrap(), multiple);
        assert_eq!(ticks("8.71191", 7), 61);
        assert_eq!([ticks("2.049999", 10), ticks("2.05", 10), ticks("0.01", 10)], [20, 21, 1]);
    }
}
