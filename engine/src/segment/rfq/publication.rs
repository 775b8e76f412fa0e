//! Pre-trade publication of executable quotes and orders, and its waivers (BV Europe 6.1).

use cedola_protocol::RfqKind;
use cedola_protocol::events::Executable;

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::pricing::mean;
use crate::rfq::{OpenLeg, Request};
use crate::segment::Segment;
use crate::withheld::Package;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Publicity {
    Full,
    Average,
    Waived,
}

impl Segment {
    pub(in crate::segment) fn has_exempt_party(&self, parties: [ParticipantId; 2]) -> bool {
        parties.iter().any(|&party| self.participant(party).admission.exempt)
    }

    /// What decides whether the legs of a package are deferred together (BV Europe 6.1.4).
    pub(super) fn package_of(&self, request: &Request) -> Option<Package> {
        let legs = || request.legs.iter().map(|leg| (self.instrument(leg.instrument), leg.terms.qty));
        request.is_package().then(|| Package {
            illiquid: legs().any(|(bond, _)| !bond.terms.liquid),
            above_lis: legs()
                .any(|(bond, qty)| bond.given_limits().post_trade_lis.is_some_and(|lis| qty > lis)),
        })
    }

    /// The rulebook has "above" in some places and "equal to or above" in others, and so has this.
    fn publicity(&self, request: &Request, leg: &OpenLeg) -> Publicity {
        let is_liquid = |leg: &OpenLeg| self.instrument(leg.instrument).terms.liquid;
        let limits = |leg: &OpenLeg| self.instrument(leg.instrument).given_limits();
        let against_lis = |leg: &OpenLeg| limits(leg).pre_trade_lis.map(|lis| leg.terms.qty.cmp(&lis));
        let against_ssti = |leg: &OpenLeg| limits(leg).pre_trade_ssti.map(|ssti| leg.terms.qty.cmp(&ssti));
        let waives_all = |part| !is_liquid(part) || against_lis(part).is_some_and(|it| it.is_gt());
        let is_large = against_lis(leg).is_some_and(|it| it.is_ge());
        if !is_liquid(leg)
            || is_large
            || self.instrument(leg.instrument).is_unpublished()
            || (request.is_package() && request.legs.iter().any(waives_all))
        {
            return Publicity::Waived;
        }
        let is_averaged = match request.kind {
            RfqKind::Click => false,
            _ if request.is_package() => {
                request.legs.iter().all(|part| against_ssti(part).is_some_and(|it| it.is_ge()))
            }
            _ => against_ssti(leg).is_some_and(|it| it.is_gt()),
        };
        if is_averaged { Publicity::Average } else { Publicity::Full }
    }

    /// Publishes the quote of the dealer in this place, or else all that are live.
    pub(super) fn publish_quotes(&self, request: &Request, place: Option<usize>, out: &mut Output<'_>) {
        if request.collecting || !self.rfq_rules().is_ok_and(|rules| rules.publish) {
            return;
        }
        let order = request.kind == RfqKind::Click;
        for (index, leg) in request.open_legs() {
            let publicity = self.publicity(request, leg);
            let is_new = |at| place.is_none_or(|place| place == at);
            let shown = request.dealers.iter().enumerate().filter(|&(at, asked)| {
                let counts = publicity == Publicity::Average || (publicity == Publicity::Full && is_new(at));
                counts
                    && self.now < asked.live_until
                    && !self.has_exempt_party([request.requester, asked.dealer])
            });
            let quotes: Vec<_> = shown
                .filter_map(|(at, asked)| {
                    let price = self.traded_price(request, leg, asked.price(index)?).ok()?;
                    Some((is_new(at), price, asked.live_until))
                })
                .collect();
            let side = if order { leg.terms.side } else { leg.terms.side.opposite() };
            let event = Executable { instrument: leg.terms.instrument, side, order, ..Default::default() };
            if publicity == Publicity::Full {
                for &(_, price, live_until) in &quotes {
                    out.emit(Executable { price, qty: Some(leg.terms.qty), live_until, ..event });
                }
            } else if quotes.iter().any(|(is_new, ..)| *is_new) {
                let price = mean(quotes.iter().map(|quote| quote.1.billionths()).sum(), quotes.len() as i64);
                let live_until = quotes.iter().map(|quote| quote.2).min().unwrap_or_default();
                out.emit(Executable { price, averaged: Some(quotes.len() as u8), live_until, ..event });
            }
        }
    }
}
