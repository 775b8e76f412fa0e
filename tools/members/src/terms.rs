//! Made-up quotes, sides and sizes that keep to an instrument's limits.

use cedola_protocol::client::Market;
use cedola_protocol::events::{Listing, PhaseChanged};
use cedola_protocol::{Date, InstrumentState, Price, Qty, QuoteEntry, QuoteSide, Side, Timestamp};
use fastrand::Rng;

use crate::curve::Curve;

pub(crate) const QUOTES_PER_STEP: usize = 4;
/// A maker has one quote on each instrument. Orders have higher ids.
pub(crate) const QUOTE_ID: u64 = 1;
/// An instrument is left alone this long before its cut-off or the close, so that what is begun can end.
const LAST_CALL_NS: i64 = 60_000_000_000;

/// The bonds or contracts on which there is time to negotiate. `now` is the market's time.
pub(crate) fn tradable<'a>(market: &'a Market, day: &PhaseChanged, now: Timestamp) -> Vec<&'a Listing> {
    let trades = |listing: &&Listing| {
        listing.state == InstrumentState::Trading
            && (listing.form.is_some() || listing.maturity > day.settlement)
            && listing.cut_off.unwrap_or(day.until).0.saturating_sub(now.0) > LAST_CALL_NS
    };
    market.instruments().map(|it| &it.listing).filter(trades).collect()
}

/// Quotes for the instruments after the `next`, which moves on.
pub(crate) fn next_quotes(
    next: &mut usize,
    listings: &[&Listing],
    settlement: Date,
    curve: &Curve,
    random: &mut Rng,
) -> [QuoteEntry; QUOTES_PER_STEP] {
    std::array::from_fn(|_| {
        *next += 1;
        let listing = listings[*next % listings.len()];
        let (bid, ask) = curve.two_way(listing, settlement, random.i64(3..=12));
        let [bid, ask] = [bid, ask].map(|price| Some(quote_side(listing, price, random)));
        QuoteEntry { instrument: listing.instrument, id: QUOTE_ID, bid, ask }
    })
}

/// One side in five hides most of its size.
fn quote_side(listing: &Listing, price: Price, random: &mut Rng) -> QuoteSide {
    let shown = size(listing, random.u64(0..=16));
    match random.u8(0..5) {
        0 => QuoteSide::new(price, Qty(4 * shown.0)).showing(shown),
        _ => QuoteSide::new(price, shown),
    }
}

pub(crate) fn any_side(random: &mut Rng) -> Side {
    if random.bool() { Side::Buy } else { Side::Sell }
}

/// The least size of a quote, and so many increments more.
pub(crate) fn size(listing: &Listing, increments: u64) -> Qty {
    on_increment(listing, listing.limits.min_quote, increments)
}

pub(crate) fn on_increment(listing: &Listing, least: Option<Qty>, increments: u64) -> Qty {
    let increment = listing.limits.increment.map_or(1, |increment| increment.0);
    Qty((least.map_or(1, |least| least.0).div_ceil(increment) + increments) * increment)
}
