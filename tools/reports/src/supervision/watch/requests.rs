//! The legs of open requests for quote, which a dealer's answer does not repeat.

use cedola_protocol::commands::{Rfq, RfqQuote};
use cedola_protocol::{Code, Leg, Timestamp};
use foldhash::HashMap;

use super::nanoseconds;

/// A request is forgotten when nothing has been heard of it for so long.
const KEPT_SECONDS: u32 = 3_600;

/// By requester and id.
#[derive(Debug, Default)]
pub(super) struct Requests {
    open: HashMap<(Code, u64), (Timestamp, Vec<Leg>)>,
    next_sweep: i64,
}

impl Requests {
    pub(super) fn opened(&mut self, requester: Code, request: &Rfq<'_>, at: Timestamp) {
        let kept = nanoseconds(KEPT_SECONDS);
        if at.0 >= self.next_sweep {
            self.open.retain(|_, (heard, _)| at.0 - heard.0 <= kept);
            self.next_sweep = at.0 + kept / 4;
        }
        self.open.insert((requester, request.id), (at, request.legs.iter().collect()));
    }

    /// Shows `visit` each leg that a quote has a price for.
    pub(super) fn quoted(&mut self, quote: &RfqQuote<'_>, at: Timestamp, mut visit: impl FnMut(Leg)) {
        let Some((heard, legs)) = self.open.get_mut(&(quote.to, quote.id)) else { return };
        *heard = at;
        let mut offered = quote.legs.iter();
        for (&asked, price) in legs.iter().zip(quote.prices.iter()) {
            let leg = offered.next().unwrap_or(asked);
            price.into_iter().for_each(|_| visit(leg));
        }
    }
}
