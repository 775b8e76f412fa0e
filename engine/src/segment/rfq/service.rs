//! A dealer takes clients on, or lets them go.

use std::collections::BTreeSet;

use cedola_protocol::commands::Serve;
use cedola_protocol::events::Service;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Reason, Standing};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::Right;
use crate::refusal::{Checked, require};
use crate::segment::{Echo, Segment};

impl Segment {
    /// It is taken in any phase. Whatever the dealer has open with a client that it lets go ends.
    pub(in crate::segment) fn serve(&mut self, stamp: &Stamp, serve: &Serve, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, serve.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_serve(sender.participant, serve));
        let Some((dealer, client)) =
            (Echo { request: serve.request, ..Echo::default() }).answer(checked, out)
        else {
            return;
        };
        let before: Vec<_> = self.clients().map(|it| (it, self.clientele.serves(dealer, it))).collect();
        self.clientele.0.insert((dealer, client), serve.serves);
        out.emit(self.service(dealer, dealer, client, serve.serves));
        let changed = before.into_iter().filter(|&(it, served)| self.clientele.serves(dealer, it) != served);
        let changed: BTreeSet<_> = changed.map(|(it, _)| it).filter(|&it| it != dealer).collect();
        changed.iter().for_each(|&it| out.emit(self.service(it, dealer, Some(it), serve.serves)));
        if !serve.serves {
            self.requests.leave(dealer, |requester| changed.contains(&requester), &self.floor, out);
            self.indications.leave_out(|owner| owner == dealer, &changed, &self.floor, out);
            // Two who both send orders register as equals, and not as dealer and client.
            let clients: BTreeSet<_> =
                changed.iter().filter(|&&it| !self.participant(it).may_order).collect();
            let is_hit =
                |parties: [_; 2]| parties.contains(&dealer) && parties.iter().any(|it| clients.contains(it));
            self.floor.cancel_proposals(|proposal| is_hit(proposal.parties.0), out);
        }
    }

    fn check_serve(
        &self,
        dealer: ParticipantId,
        serve: &Serve,
    ) -> Checked<(ParticipantId, Option<ParticipantId>)> {
        self.rfq_rules()?;
        self.participant(dealer).check_standing()?;
        require(self.has_right(dealer, Right::Provide), Reason::RoleMayNotProvide)?;
        let client = serve.counterparty.map(|code| self.check_addressee(dealer, &code, Right::Request));
        Ok((dealer, client.transpose()?))
    }

    pub(in crate::segment) fn is_client(&self, id: ParticipantId) -> bool {
        self.participant(id).membership.standing == Standing::Admitted && self.has_right(id, Right::Request)
    }

    fn clients(&self) -> impl Iterator<Item = ParticipantId> + Clone {
        self.all_participants().filter(|&it| self.is_client(it))
    }

    pub(in crate::segment) fn service(
        &self,
        to: ParticipantId,
        dealer: ParticipantId,
        client: Option<ParticipantId>,
        serves: bool,
    ) -> Service {
        let code = |it| self.floor.code(it);
        Service {
            participant: code(to),
            dealer: code(dealer),
            client: client.map(code),
            serves,
            ..Default::default()
        }
    }

    /// Each dealer hears what it has said, and each client who does not serve it.
    pub(in crate::segment) fn announce_services(&self, out: &mut Output<'_>) {
        for (&(dealer, client), &serves) in &self.clientele.0 {
            out.emit(self.service(dealer, dealer, client, serves));
        }
        self.announce_unserved(self.clients(), out);
    }

    pub(in crate::segment) fn announce_unserved(
        &self,
        clients: impl Iterator<Item = ParticipantId> + Clone,
        out: &mut Output<'_>,
    ) {
        for dealer in self.clientele.0.keys().map(|&(dealer, _)| dealer).collect::<BTreeSet<_>>() {
            let refused = clients.clone().filter(|&it| it != dealer && !self.clientele.serves(dealer, it));
            refused.for_each(|it| out.emit(self.service(it, dealer, Some(it), false)));
        }
    }
}
