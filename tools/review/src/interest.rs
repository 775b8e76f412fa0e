//! What stands beside a book, or in its place: indications and open requests for quote.

use cedola_protocol::record::Frames;
use cedola_protocol::state::{Saved, SavedRfq, SavedRfqDealer};
use cedola_protocol::{Code, Date, Price, RfqKind, Side, Symbol, Timestamp, User};
use serde::Serialize;

/// One side of an indicative quote, an axe or an inventory quote.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Indicated {
    /// Whether its owner would buy or sell.
    pub side: Side,
    /// The price.
    pub price: Price,
    /// Its owner.
    pub participant: Code,
    /// The login that sent it last.
    pub login: Option<User>,
    /// Its id.
    pub id: u64,
    /// The quantity, or 0 if it states none.
    pub qty: u64,
    /// The least that a click may be for.
    pub min_qty: Option<u64>,
    /// Whether it shows its owner's name.
    pub named: bool,
    /// The only requesters that see it, unless there is none.
    pub to: Vec<Code>,
}

/// A leg of a request for quote, or a click, that has not traded.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Requested {
    /// The requester.
    pub requester: Code,
    /// The request's id.
    pub id: u64,
    /// What the request is made of.
    pub kind: RfqKind,
    /// The leg, counted from 0.
    pub leg: usize,
    /// Whether the requester buys or sells.
    pub side: Side,
    /// The quantity.
    pub qty: u64,
    /// The day on which it would settle, or a repo start.
    pub start: Option<Date>,
    /// The day on which a repo would end.
    pub end: Option<Date>,
    /// When the request lapses.
    pub expires: Timestamp,
    /// Whether its quotes are yields, even if the bond trades in price.
    pub in_yield: bool,
    /// Whether its quotes are still indicative.
    pub collecting: bool,
    /// The dealers that were asked and have not declined, in the order asked.
    pub dealers: Vec<Asked>,
}

impl Requested {
    /// Where one of its dealers stands: `silent`, `indicative`, `live`, `lapsed` or `last look`.
    pub fn state_of(&self, asked: &Asked, now: Timestamp) -> &'static str {
        match asked.live_until {
            _ if asked.last_look_until.is_some() => "last look",
            None => "silent",
            Some(until) if until <= now => "lapsed",
            Some(_) if self.collecting => "indicative",
            Some(_) => "live",
        }
    }
}

/// A dealer's part in one leg.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Asked {
    /// The dealer.
    pub dealer: Code,
    /// Its quote, if it has one.
    pub price: Option<Price>,
    /// When that lapses, or has lapsed.
    pub live_until: Option<Timestamp>,
    /// When its answer to a last look is due.
    pub last_look_until: Option<Timestamp>,
}

fn open_legs(request: &SavedRfq<'_>, instrument: Symbol) -> Vec<Requested> {
    let SavedRfq { requester, id, kind, expires, in_yield, collecting, .. } = *request;
    let legs =
        request.legs.iter().enumerate().filter(|(_, it)| !it.traded && it.leg.instrument == instrument);
    legs.map(|(leg, saved)| {
        let (side, qty, start, end) = (saved.leg.side, saved.leg.qty.0, saved.leg.start, saved.leg.end);
        let dealers = Vec::new();
        Requested { requester, id, kind, leg, side, qty, start, end, expires, in_yield, collecting, dealers }
    })
    .collect()
}

fn asked(saved: &SavedRfqDealer<'_>, leg: usize) -> Asked {
    let price = saved.prices.iter().nth(leg).flatten();
    let last_look_until =
        saved.look_until.filter(|_| saved.look_legs.iter().any(|it| usize::from(it) == leg));
    Asked { dealer: saved.dealer, price, live_until: price.map(|_| saved.live_until), last_look_until }
}

/// Those of one instrument in a segment's saved state, oldest first.
pub(crate) fn on(instrument: Symbol, state: &Frames) -> (Vec<Indicated>, Vec<Requested>) {
    let (mut indications, mut requests, mut first_leg) = (Vec::new(), Vec::<Requested>::new(), 0);
    for saved in state.iter().flat_map(Saved::decode) {
        match saved {
            Saved::SavedRfq(request) => {
                first_leg = requests.len();
                requests.extend(open_legs(&request, instrument));
            }
            Saved::SavedRfqDealer(dealer) => {
                requests[first_leg..].iter_mut().for_each(|it| it.dealers.push(asked(&dealer, it.leg)));
            }
            Saved::SavedIndication(it) if it.instrument == instrument => {
                for (side, offer) in [(Side::Buy, it.bid), (Side::Sell, it.ask)] {
                    let (participant, login, id, named) = (it.participant, it.login, it.id, it.named);
                    let (min_qty, to) = (it.min_qty.map(|qty| qty.0), it.to.iter().collect());
                    let Some((price, qty)) = offer.map(|offer| (offer.price, offer.qty.0)) else { continue };
                    let side = Indicated { side, price, participant, login, id, qty, min_qty, named, to };
                    indications.push((it.number, side));
                }
            }
            _ => {}
        }
    }
    indications.sort_by_key(|&(number, _)| number);
    (indications.into_iter().map(|(_, side)| side).collect(), requests)
}
