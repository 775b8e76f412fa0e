//! The unilateral test of a repo (Italy Provisions 17.3).

use cedola_protocol::events::RatePollResult;
use cedola_protocol::{Cash, Price, Side};

use crate::agenda::later;
use crate::calendar::days_between;
use crate::profile::FairRateRules;
use crate::register::{Register, Registered};

/// The last other trade on the same terms that is large and recent enough to give the fair value.
pub(crate) fn earlier_trade<'a>(
    register: &'a Register,
    trade: &Registered,
    rules: &FairRateRules,
) -> Option<&'a Registered> {
    let before = register.before(trade.number).iter().rev();
    let dates = |it: &Registered| (it.instrument, it.settlement, it.last_day());
    before.take_while(|other| trade.at <= later(other.at, rules.look_back_seconds)).find(|it| {
        dates(it) == dates(trade) && it.qty.0 >= rules.least_qty && !it.cancelled && !it.awaits_ccp
    })
}

/// Holds a trade against the mean of `rates`, exactly. A seller pays the rate, so a high one is against it.
pub(crate) fn test(
    trade: &Registered,
    asked_by: Side,
    rates: &[Price],
    rules: &FairRateRules,
) -> RatePollResult {
    let (count, sum) = (rates.len() as i64, rates.iter().map(|rate| rate.billionths()).sum::<i64>());
    let above = trade.price.billionths() * count - sum;
    let against = if asked_by == Side::Sell { above } else { -above };
    let tolerance = i64::from(rules.tolerance_bp) * Price::SCALE / 100;
    let funding = trade.funding.unwrap_or_default();
    let is_short = days_between(trade.settlement, funding.end) <= rules.short_days.into();
    let least_loss = i64::from(if is_short { rules.short_loss } else { rules.long_loss }) * Cash::SCALE;
    let loss = funding.cost_of(trade.settlement, against.max(0), count);
    let mean = |sum: i64| Price::from_billionths((sum + sum.signum() * (count / 2)) / count);
    RatePollResult {
        price: trade.price,
        asked_by,
        fair: mean(sum),
        against: mean(against),
        tolerance: Price::from_billionths(tolerance),
        loss,
        least_loss: Cash::from_cents(least_loss),
        cancelled: against > tolerance * count && loss.cents() > least_loss,
        ..Default::default()
    }
}
