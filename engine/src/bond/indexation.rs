//! The coefficient of an inflation linker.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, Price};
use jiff::ToSpan;

use super::conventions::Conventions;
use super::error::{BondError, Worked};
use super::rates::Rates;
use super::ratio::Ratio;

/// Five decimals. Truncating to six first, as issuers describe it, rounds every number the same way.
const SCALE: i64 = 100_000;

/// The reference index on `day` over the base. It is 1 for a bond that is not linked.
pub(super) fn coefficient(
    terms: &ListInstrument,
    conventions: &Conventions,
    rates: &Rates,
    day: Date,
) -> Worked<Ratio> {
    if !conventions.is_linked() {
        return Ok(Ratio::whole(1));
    }
    let index = terms.index.or(conventions.index);
    let index = index.ok_or(BondError::TermsIncomplete("neither the bond nor its class names an index"))?;
    let reference = |day: Date| {
        let (day, lag) = (day.to_jiff(), i64::from(conventions.index_lag_months));
        let value = |months_before: i64| {
            let month = Date::from_jiff(day.first_of_month().saturating_sub(months_before.months()));
            let value = rates.index(index, month).map(Price::billionths).filter(|&value| value > 0);
            value.ok_or(BondError::MissingIndex(month))
        };
        let earlier = value(lag)?;
        let rise = if day.day() == 1 { 0 } else { value(lag - 1)? - earlier };
        let part = Ratio::new(day.day() - 1, day.days_in_month()).times(rise);
        Ok(Ratio::whole(earlier).plus(part).round_to(Price::SCALE / SCALE))
    };
    let now = reference(day)?;
    let base = match (terms.base_index, terms.accrual_start) {
        (Some(base), _) => base.billionths().into(),
        (None, Some(start)) => reference(start)?,
        (None, None) => 0,
    };
    if base <= 0 {
        return Err(BondError::TermsIncomplete("a linker needs a base index above 0, or an accrual start"));
    }
    Ok(Ratio::new(Ratio::new(now, base).times(SCALE).round(), SCALE))
}
