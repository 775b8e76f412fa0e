//! Roles that hold in some classes only (Domestic 4.4, 4.11.1).

use cedola_protocol::commands::LimitRole;
use cedola_protocol::events::RoleLimited;
use cedola_protocol::{CancelReason, Class, Code, Group, Reason, Role};

use super::{Echo, Segment};
use crate::instrument::Instrument;
use crate::output::Output;
use crate::participant::{Participant, ParticipantId};
use crate::profile::{Right, is_same};
use crate::refusal::{Checked, require};

impl Participant {
    pub(crate) fn role_in(&self, class: Class) -> Role {
        match &self.limited {
            Some((classes, elsewhere)) if !classes.iter().any(|&it| is_same(it, class)) => *elsewhere,
            _ => self.membership.role,
        }
    }

    pub(super) fn announce_classes(&self, out: &mut Output<'_>) {
        let (classes, elsewhere) = self
            .limited
            .as_ref()
            .map_or((&[][..], self.membership.role), |(classes, role)| (&classes[..], *role));
        let (participant, classes) = (self.admission.code, Group::new(classes));
        out.emit(RoleLimited { participant, elsewhere, classes, ..Default::default() });
    }
}

impl Segment {
    /// An admitted participant's role in one of the segment's classes.
    pub fn role_in(&self, participant: &Code, class: Class) -> Option<Role> {
        let class = self.profile.as_ref()?.class(class)?.class;
        Some(self.participant(self.find_member(participant).ok()?).role_in(class))
    }

    pub(super) fn limit_role(&mut self, limit: &LimitRole<'_>, out: &mut Output<'_>) {
        let checked = self.find_member(&limit.participant).and_then(|id| {
            let profile = self.profile()?;
            let mut classes = limit.classes.iter();
            require(classes.all(|class| profile.class(class).is_some()), Reason::UnknownClass)?;
            if !limit.classes.is_empty() {
                let role = self.participant(id).membership.role;
                let rights = profile.rights(limit.elsewhere).ok_or(Reason::RoleNotInSegment)?;
                let is_lesser = ![role, Role::MarketMaker].contains(&limit.elsewhere)
                    && rights.contains(&Right::Order)
                    && rights.iter().all(|&right| self.has_right(id, right));
                require(
                    is_lesser && profile.repo.is_none() && profile.rfq.is_none(),
                    Reason::NotALesserRole,
                )?;
            }
            Ok(id)
        });
        if let Some(id) = Echo::default().answer(checked, out) {
            self.store_classes(id, limit);
            self.participant(id).announce_classes(out);
            self.cancel_quotes_beyond_role(id, out);
        }
    }

    pub(super) fn store_classes(&mut self, id: ParticipantId, limit: &LimitRole<'_>) {
        let mut classes: Vec<_> = limit.classes.iter().collect();
        classes.sort_unstable();
        classes.dedup();
        let member = &mut self.floor.participants[id.0 as usize];
        member.limited = (!classes.is_empty()).then_some((classes, limit.elsewhere));
        self.profile.iter().for_each(|profile| member.refresh(profile));
    }

    /// For a participant that may not quote everywhere.
    #[cold]
    #[inline(never)]
    pub(super) fn check_quoting(&self, owner: &Participant, class: Class) -> Checked {
        require(!owner.membership.maker_suspended, Reason::MakerStatusSuspended)?;
        let rights = self.profile()?.rights(owner.role_in(class)).unwrap_or_default();
        require(rights.contains(&Right::Quote), Reason::RoleMayNotQuote)
    }

    pub(super) fn cancel_quotes_beyond_role(&mut self, id: ParticipantId, out: &mut Output<'_>) {
        let is_barred =
            |it: &Instrument| self.check_quoting(self.participant(id), it.rules.class.class).is_err();
        let barred: Vec<_> = self.instruments.iter().map(is_barred).collect();
        self.cancel_quotes_of(
            id,
            |instrument, _| barred[instrument.0 as usize],
            CancelReason::Membership,
            out,
        );
    }
}
