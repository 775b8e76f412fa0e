//! Who is speaking: logins, request numbers, connections and restarts.

use cedola_protocol::commands::{Disconnect, OpenLogin, Ping};
use cedola_protocol::events::{Connected, LoginOpened, Pong, Repeated, StreamStarted};
use cedola_protocol::record::Stamp;
use cedola_protocol::{CancelReason, CollateralStage, Reason, User};

use super::{Echo, Segment};
use crate::output::Output;
use crate::participant::{Login, LoginId, ParticipantId};
use crate::refusal::{Checked, require};
use crate::schedule::Period;

const MAX_LOGINS: usize = 50_000;

/// The participant behind a request, and its login unless it comes from a scenario.
#[derive(Clone, Copy)]
pub(super) struct Sender {
    pub(super) participant: ParticipantId,
    pub(super) login: Option<LoginId>,
}

impl Segment {
    /// Finds the sender of a request, and uses up its number. A repeat is answered here, and gives `None`.
    #[inline(always)]
    pub(super) fn receive(
        &mut self,
        stamp: &Stamp,
        request: u64,
        out: &mut Output<'_>,
    ) -> Option<Checked<Sender>> {
        let Some(user) = &stamp.user else {
            let participant = self.find_participant(&stamp.by.unwrap_or_default());
            return Some(participant.map(|participant| Sender { participant, login: None }));
        };
        let id = match self
            .find_login(user)
            .and_then(|id| require(request > 0, Reason::MissingRequestNumber).map(|()| id))
        {
            Ok(id) => id,
            Err(refusal) => return Some(Err(refusal)),
        };
        let login = &mut self.logins[id.0 as usize];
        if request <= login.last_request {
            out.emit(Repeated { request, last_request: login.last_request, ..Default::default() });
            return None;
        }
        login.last_request = request;
        Some(Ok(Sender { participant: login.participant, login: Some(id) }))
    }

    #[inline(always)]
    pub(super) fn find_login(&self, user: &User) -> Checked<LoginId> {
        Ok(LoginId(self.login_ids.find(user, &self.logins, |login| &login.user).ok_or(Reason::UnknownLogin)?))
    }

    fn last_request(&self, stamp: &Stamp) -> u64 {
        self.find_login(&stamp.user.unwrap_or_default())
            .map_or(0, |id| self.logins[id.0 as usize].last_request)
    }

    pub(super) fn ping(&self, stamp: &Stamp, ping: &Ping, out: &mut Output<'_>) {
        out.emit(Pong { token: ping.token, last_request: self.last_request(stamp), ..Default::default() });
    }

    pub(super) fn connect(&self, stamp: &Stamp, out: &mut Output<'_>) {
        out.emit(Connected { last_request: self.last_request(stamp), ..Default::default() });
    }

    pub(super) fn disconnect(&mut self, stamp: &Stamp, disconnect: &Disconnect, out: &mut Output<'_>) {
        match self.find_login(&stamp.user.unwrap_or_default()) {
            Ok(id) if disconnect.cancel => {
                let owner = self.logins[id.0 as usize].participant;
                self.cancel_all_of(owner, |_, login| login == Some(id), CancelReason::Disconnect, out);
            }
            Ok(_) => {}
            Err(refusal) => out.emit(refusal.to_event()),
        }
    }

    pub(super) fn open_login(&mut self, open: &OpenLogin, out: &mut Output<'_>) {
        if let Some(participant) = Echo::default().answer(self.check_login(open), out) {
            let login = self.add_login(open.login, participant, 0);
            self.announce(&login, out);
        }
    }

    pub(super) fn check_login(&self, open: &OpenLogin) -> Checked<ParticipantId> {
        require(self.login_ids.get(&open.login).is_none(), Reason::DuplicateLogin)?;
        require(self.logins.len() < MAX_LOGINS, Reason::TooManyLogins)?;
        self.find_participant(&open.participant)
    }

    pub(super) fn add_login(&mut self, user: User, participant: ParticipantId, last_request: u64) -> Login {
        let login = Login { user, participant, last_request };
        self.login_ids.insert(user, self.logins.len() as u32);
        self.logins.push(login);
        login
    }

    fn announce(&self, login: &Login, out: &mut Output<'_>) {
        let participant = self.participant(login.participant).admission.code;
        out.emit(LoginOpened {
            login: login.user,
            participant,
            last_request: login.last_request,
            ..Default::default()
        });
    }

    /// Nobody has watched the resting quotes since the venue stopped, so they go before they can trade.
    pub(super) fn restart(&mut self, out: &mut Output<'_>) {
        self.stream = self.stream.saturating_add(1);
        out.emit(StreamStarted { stream: self.stream, ..Default::default() });
        self.logins.iter().for_each(|login| self.announce(login, out));
        self.cancel_every_book(CancelReason::Restart, out);
        self.floor.register.make_room(self.is_warm);
        if self.floor.period != Period::before_time() {
            out.emit(self.floor.period.to_event());
        }
        self.announce_hours(out);
        self.floor.participants.iter().for_each(|participant| out.emit(participant.membership));
        self.floor
            .participants
            .iter()
            .filter(|it| it.limited.is_some())
            .for_each(|it| it.announce_classes(out));
        for instrument in &self.instruments {
            out.emit(instrument.listing());
            instrument.tally.publish(instrument.symbol(), out);
            instrument.announce_unpublished(out);
        }
        self.floor.credit.lines.values().for_each(|&line| out.emit(line));
        self.announce_services(out);
        let paused = self.restart_matches(None);
        self.announce_matches(&paused, out);
        for (_, allocation) in
            self.floor.allocations.iter().filter(|(trade, _)| self.standing_trade(*trade).is_ok())
        {
            let stage = if allocation.breached { CollateralStage::Breach } else { CollateralStage::Due };
            self.tell_allocation(allocation, stage, out);
        }
        for change in &self.announced {
            out.emit(super::listings::limits_notice(change, change.effective.unwrap_or_default()));
        }
    }
}
