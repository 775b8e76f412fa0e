//! A request for quote that every dealer answers.

use cedola_protocol::commands::{Rfq, RfqQuote};
use cedola_protocol::events::Listing;
use cedola_protocol::{Code, Date, Group, Leg, Qty, RfqKind, Side};

use crate::curve::Curve;
use crate::member::Member;
use crate::{Error, Tally};

pub(crate) struct Negotiation<'a> {
    pub(crate) id: u64,
    pub(crate) kind: RfqKind,
    /// Each side is the requester's.
    pub(crate) legs: &'a [(&'a Listing, Side, Qty)],
    pub(crate) settlement: Date,
    pub(crate) live_seconds: Option<u32>,
}

impl Negotiation<'_> {
    /// Opens it, has each dealer quote, and names the best of them.
    pub(crate) fn collect(
        &self,
        requester: &mut Member,
        dealers: &mut [Member],
        (curve, random): (&Curve, &mut fastrand::Rng),
        tally: &mut Tally,
    ) -> Result<Code, Error> {
        let Self { id, kind, settlement, live_seconds, .. } = *self;
        let leg = |&(listing, side, qty): &(&Listing, _, _)| Leg {
            instrument: listing.instrument,
            side,
            qty,
            ..Default::default()
        };
        let legs: Vec<_> = self.legs.iter().map(leg).collect();
        let codes: Vec<_> = dealers.iter().map(|dealer| dealer.code).collect();
        let rfq =
            Rfq { id, kind, dealers: Group::new(&codes), legs: Group::new(&legs), ..Default::default() };
        requester.ask(rfq, tally)?;
        let mut best = (i64::MAX, Code::default());
        for dealer in dealers {
            let width = random.i64(3..=20);
            let price = |&(listing, side, _): &(_, _, _)| Some(curve.limit(listing, settlement, side, width));
            let prices: Vec<_> = self.legs.iter().map(price).collect();
            let (to, prices) = (requester.code, Group::new(&prices));
            dealer.ask(RfqQuote { to, id, live_seconds, prices, ..Default::default() }, tally)?;
            best = best.min((width, dealer.code));
        }
        Ok(best.1)
    }
}
