//! What needs the operator's attention.

use cedola_protocol::events::Alert;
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
        alerts.extend(self.disputes.iter().filter_map(|(_, dispute)| disputes::alert_for(dispute, self.now)));
        alerts.extend(
            self.floor.allocations.iter().filter_map(|(_, allocation)| self.late_collateral(allocation)),
        );
        alerts.extend(self.unconfirmed_trades());
        alerts
    }

    /// Those whose day has closed.
    pub(super) fn unconfirmed_trades(&self) -> impl Iterator<Item = Alert> {
        let trades = if self.repo_rules().is_ok() { self.floor.register.all() } else { &[] };
        trades
            .iter()
            .filter(|it| it.awaits_ccp && !it.cancelled && it.trade_date < self.floor.period.trade_date)
            .map(|it| Alert {
                kind: AlertKind::ClearingUnconfirmed,
                trade: Some(it.number),
                ..Default::default()
            })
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
