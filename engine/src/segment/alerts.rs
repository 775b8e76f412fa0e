//! What needs the operator's attention.

use cedola_protocol::events::Alert;
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{AlertKind, Date};
use jiff::ToSpan;

use super::{Segment, disputes};
use crate::calendar::shift;

impl Segment {
    /// All that needs the operator now.
    pub fn alerts(&self) -> Vec<Alert> {
        let (mut alerts, today) = (Vec::from_iter(self.few_participants()), self.today());
        for member in self.floor.participants.iter().map(|participant| &participant.membership) {
            let passed = |day: Option<Date>| day.filter(|&day| day < today);
            let deadlines = [
                (AlertKind::ApplicationOverdue, passed(member.decide_by)),
                (AlertKind::ReviewOverdue, passed(member.review_by)),
                (AlertKind::CapitalShort, member.recapitalise_by),
                (
                    AlertKind::MayBeExcluded,
                    member.suspended_on.map(|day| shift(day, 2.months())).filter(|&day| day <= today),
                ),
            ];
            let participant = Some(member.participant);
            let due = deadlines.into_iter().filter(|(_, due)| due.is_some());
            alerts.extend(due.map(|(kind, due)| Alert { kind, participant, due, ..Default::default() }));
        }
        let is_overdue = |dispute: &&SavedDispute| dispute.open && dispute.decide_by <= self.now;
        alerts.extend(self.disputes.iter().filter(is_overdue).map(disputes::overdue));
        alerts
    }

    /// Italy Rules 11.7.
    pub(super) fn few_participants(&self) -> Option<Alert> {
        let count =
            self.floor.participants.iter().filter(|participant| participant.may_trade()).count() as u64;
        (count < self.profile.as_ref()?.admission.least_participants.into()).then(|| Alert {
            kind: AlertKind::FewParticipants,
            count: Some(count),
            ..Default::default()
        })
    }
}
