//! The unilateral test of a repo (Italy Provisions 17.3; BV Europe 4.9).

use cedola_protocol::commands::ListContract;
use cedola_protocol::events::RatePollResult;
use cedola_protocol::{Cash, Price, Side};

use crate::agenda::later;
use crate::calendar::days_between;
use crate::instrument::InstrumentId;
use crate::pricing::mean;
use crate::profile::FairRateRules;
use crate::register::Registered;

/// What a trade of another segment must be like, to give a repo its fair value (BV Europe 4.9.4).
#[derive(Clone, Copy, Debug)]
pub struct ComparableRepo {
    pub(crate) trade: Registered,
    pub(crate) contract: ListContract,
    pub(crate) rules: FairRateRules,
}

/// The last of `before` with the same contract and dates that is large and recent enough to give the fair value.
pub(crate) fn earlier_trade<'a>(
    before: &'a [Registered],
    is_same_contract: impl Fn(InstrumentId) -> bool,
    trade: &Registered,
    rules: &FairRateRules,
) -> Option<&'a Registered> {
    let dates = |it: &Registered| (it.settlement, it.last_day());
    let recent = before.iter().rev().take_while(|other| trade.at <= later(other.at, rules.look_back_seconds));
    let mut firm = recent.filter(|it| it.qty.0 >= rules.least_qty && !it.cancelled && !it.awaits_ccp);
    firm.find(|it| dates(it) == dates(trade) && is_same_contract(it.instrument))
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
    RatePollResult {
        price: trade.price,
        asked_by,
        fair: mean(sum, count),
        against: mean(against, count),
        tolerance: Price::from_billionths(tolerance),
        loss,
        least_loss: Cash::from_cents(least_loss),
        cancelled: against > tolerance * count && (least_loss == 0 || loss.cents() > least_loss),
        ..Default::default()
    }
}
