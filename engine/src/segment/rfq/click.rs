//! Click to trade (BV Europe 4.6.2): a request that opens with its price, and with the dealer's last look.

use cedola_protocol::commands::Click;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Group, Leg, Qty, Reason, RfqKind};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::Right;
use crate::refusal::{Checked, Refusal, require};
use crate::rfq::{Asked, LastLook, Request};
use crate::segment::{Echo, Segment};

impl Segment {
    pub(in crate::segment) fn click(&mut self, stamp: &Stamp, click: &Click, out: &mut Output<'_>) {
        let Click { request, instrument, id, .. } = *click;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_click(sender.participant, click));
        let Some(request) = (Echo { request, instrument: Some(instrument), id }).answer(checked, out) else {
            return;
        };
        self.announce_request(&request, out);
        request.tell_quote(&self.floor, &request.dealers[0], out);
        request.tell_look(&self.floor, &request.dealers[0], out);
        self.publish_quotes(&request, None, out);
        self.requests.add(request);
    }

    fn check_click(&self, requester: ParticipantId, click: &Click) -> Checked<Request> {
        let Click { id, codes, instrument, side, price, qty, start, .. } = *click;
        let until =
            self.after_seconds(self.rfq_rules()?.click_seconds.ok_or(Reason::NotOnThisSegment)?.get());
        require(self.has_right(requester, Right::Request), Reason::RoleMayNotRequest)?;
        let mut request =
            Request { requester, id, kind: RfqKind::Click, expires: until, codes, ..Default::default() };
        let leg = self.check_leg(&request, Leg { instrument, side, qty, start, end: None })?;
        request.legs.push(leg);
        let dealer = self.check_dealers(&request, Group::new(&[click.dealer]))?[0];

        let mut shown = self.indications.page(
            self.instrument(leg.instrument),
            side.opposite(),
            requester,
            &self.clientele,
        );
        shown.retain(|(owner, offer, it)| *owner == dealer && it.named && offer.price == price);
        let nearest = shown.iter().map(|(_, offer, it)| {
            let most = if offer.qty.0 == 0 { qty } else { offer.qty };
            (qty.min(most).max(it.min_qty.unwrap_or(Qty(0))).0, it.login)
        });
        let (nearest, login) =
            nearest.min_by_key(|(it, _)| it.abs_diff(qty.0)).ok_or(Reason::NoInventoryQuote)?;
        if nearest != qty.0 {
            return Err(Refusal::qty(Reason::OutsideSizeRange, qty.0, nearest));
        }
        let look = Some(LastLook { until, legs: vec![0] });
        request.dealers.push(Asked { dealer, prices: vec![Some(price)], live_until: until, login, look });
        self.check_taking(&request, &request.dealers[0], &[0], &codes)?;
        self.check_room_for_request(&request).map(|()| request)
    }
}
