//! The fair market value from a poll (Italy Provisions 8.2.d and e; Domestic 4.10.2).

use std::cmp::Reverse;

use cedola_protocol::events::PollResult;
use cedola_protocol::{PolledQuote, Price, Quoting, Side};

/// The numbers of the test, and whether it cancels a trade at `price` that the party on side `asked_by`
/// disputes. There are at least three `quotes`, and none is crossed.
pub(crate) fn test(quotes: &[PolledQuote], quoting: Quoting, price: Price, asked_by: Side) -> PollResult {
    // In yield a lower number is a higher price, and it is quoted to one more decimal.
    let (sign, step) =
        if quoting == Quoting::Yield { (-1, Price::SCALE / 1_000) } else { (1, Price::SCALE / 100) };
    let height = |price: Price| sign * price.billionths();
    let sides = |index: usize| (height(quotes[index].bid), height(quotes[index].ask));
    // Of equal bids or equal asks the tighter quote goes. If one quote has both extremes, it goes alone.
    let highest_bid = (0..quotes.len()).min_by_key(|&index| (Reverse(sides(index).0), sides(index).1));
    let lowest_ask = (0..quotes.len()).min_by_key(|&index| (sides(index).1, Reverse(sides(index).0)));
    let is_kept = |index: &usize| ![highest_bid, lowest_ask].contains(&Some(*index));
    let kept: Vec<_> = (0..quotes.len()).filter(is_kept).map(|index| quotes[index]).collect();

    let mean = |side: fn(&PolledQuote) -> Price| {
        let sum: i64 = kept.iter().map(|quote| side(quote).billionths()).sum();
        let truncated = sum / (kept.len() as i64 * (step / 10));
        (truncated + 5 * truncated.signum()) / 10 * step
    };
    let (fair_bid, fair_ask) = (mean(|quote| quote.bid), mean(|quote| quote.ask));
    let half_spread = (fair_ask - fair_bid) / 2;
    let [fair_bid, fair_ask, sale_limit, purchase_limit] =
        [fair_bid, fair_ask, fair_bid - half_spread, fair_ask + half_spread].map(Price::from_billionths);
    PollResult {
        price,
        asked_by,
        polled: quotes.len() as u8,
        highest_bid: quotes[highest_bid.unwrap_or(0)].bid,
        lowest_ask: quotes[lowest_ask.unwrap_or(0)].ask,
        counted: kept.len() as u8,
        fair_bid,
        fair_ask,
        sale_limit,
        purchase_limit,
        cancelled: match asked_by {
            Side::Buy => height(price) > height(purchase_limit),
            _ => height(price) < height(sale_limit),
        },
        ..Default::default()
    }
}
