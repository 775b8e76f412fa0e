//! Becoming a participant (Italy Rules 5, 6, 20; Italy Provisions 4, 5; Domestic 3.1, 3.2).

use cedola_protocol::commands::{AdmitParticipant, Apply, Decide};
use cedola_protocol::events::{ParticipantState, PrivateNotice};
use cedola_protocol::{Category, Code, LongText, Qty, Reason, Role, Standing};
use jiff::ToSpan;

use super::{Echo, Segment};
use crate::calendar::shift;
use crate::output::Output;
use crate::participant::{Participant, ParticipantId};
use crate::refusal::{Checked, require, require_qty};

const MAX_PARTICIPANTS: usize = 10_000;

impl Segment {
    /// Admits at once a participant that was checked elsewhere.
    pub(super) fn admit_participant(&mut self, admission: &AdmitParticipant, out: &mut Output<'_>) {
        let checked = self
            .check_new_participant(admission)
            .and_then(|new| self.check_clearing(admission.ccp).map(|()| new));
        if let Some(participant) = Echo::default().answer(checked, out) {
            out.emit(participant.membership);
            let id = ParticipantId(self.floor.participants.len() as u32);
            self.add_participant(participant);
            self.announce_unserved(self.is_client(id).then_some(id).into_iter(), out);
        }
    }

    fn check_new_participant(&self, admission: &AdmitParticipant) -> Checked<Participant> {
        self.profile()?;
        self.check_room_for(&admission.code)?;
        self.check_identity(admission)
    }

    pub(super) fn check_room_for(&self, code: &Code) -> Checked {
        require(!self.participant_ids.contains_key(code), Reason::DuplicateParticipant)?;
        require(self.floor.participants.len() < MAX_PARTICIPANTS, Reason::TooManyParticipants)
    }

    fn check_identity(&self, admission: &AdmitParticipant) -> Checked<Participant> {
        let profile = self.profile()?;
        require(admission.lei.is_none_or(|code| lei::parse(&code.to_str()).is_ok()), Reason::InvalidLei)?;
        require(profile.rights(admission.role).is_some(), Reason::RoleNotInSegment)?;
        Ok(Participant::new(*admission, profile))
    }

    pub(super) fn check_clearing(&self, ccp: bool) -> Checked {
        require(ccp || !self.profile()?.requires_ccp(), Reason::CcpRequired)
    }

    pub(super) fn add_participant(&mut self, participant: Participant) {
        self.participant_ids
            .insert(participant.admission.code, ParticipantId(self.floor.participants.len() as u32));
        self.floor.participants.push(participant);
    }

    pub(super) fn apply_for_membership(&mut self, apply: &Apply, out: &mut Output<'_>) {
        let Apply { participant: code, role, lei, mifid, settlement_account, clearing_member, .. } = *apply;
        let admission = AdmitParticipant {
            code,
            role,
            lei,
            ccp: clearing_member.is_some(),
            mifid,
            exempt: apply.category == Category::PublicBody,
            ..Default::default()
        };
        let known = self.find_participant(&code).ok();
        let checked = match known {
            Some(id) if self.participant(id).membership.standing != Standing::Admitted => {
                self.check_identity(&admission)
            }
            _ => self.check_new_participant(&admission),
        };
        let Some(mut applicant) = Echo::default().answer(checked, out) else { return };
        let profile = self.profile().expect("the checks needed it");
        let decide_by =
            profile.schedule.calendar.business_days_after(self.today(), profile.admission.reply_days);
        let membership = ParticipantState {
            standing: Standing::Applicant,
            capital: Some(apply.capital),
            decide_by: apply.complete.then_some(decide_by),
            settlement_account,
            clearing_member,
            ..applicant.membership
        };
        let id = known.unwrap_or(ParticipantId(self.floor.participants.len() as u32));
        if known.is_none() {
            // It joins as an applicant, so that nobody is told of it as of a participant that has left.
            applicant.membership = membership;
            self.add_participant(applicant);
        }
        let participant = &mut self.floor.participants[id.0 as usize];
        (participant.admission, participant.application) =
            (admission, Some(Box::new(Apply { note: None, ..*apply })));
        self.change_membership(id, |old| *old = membership, out);
    }

    pub(super) fn decide(&mut self, decide: &Decide, out: &mut Output<'_>) {
        let checked = self.find_participant(&decide.participant).and_then(|id| {
            let applicant = self.participant(id);
            let application = applicant
                .application
                .as_deref()
                .filter(|_| applicant.membership.standing == Standing::Applicant);
            let application = application.ok_or(Reason::NotAnApplicant)?;
            if decide.admit { self.check_application(application).map(|()| id) } else { Ok(id) }
        });
        let Some(id) = Echo::default().answer(checked, out) else { return };
        let review_by = decide.admit.then(|| shift(self.today(), 1.year()));
        let standing = if decide.admit { Standing::Admitted } else { Standing::Refused };
        self.change_membership(
            id,
            |it| (it.standing, it.decide_by, it.review_by) = (standing, None, review_by),
            out,
        );
        if let Some(text) = decide.note.as_ref().map(|note| note.to_str()).as_deref().and_then(LongText::new)
        {
            out.emit(PrivateNotice { participant: decide.participant, text, ..Default::default() });
        }
    }

    fn check_application(&self, application: &Apply) -> Checked {
        require(application.complete, Reason::ApplicationIncomplete)?;
        let Apply { role, category, capital, turnover, .. } = *application;
        self.check_fitness(role, Some(category), Some(capital), turnover)?;
        self.check_dealer(role, application)?;
        require(application.lei.is_some(), Reason::InvalidLei)?;
        require(application.settlement_account.is_some(), Reason::NoSettlementAccount)?;
        self.check_clearing(application.clearing_member.is_some())?;
        require(application.tested, Reason::NotTested)
    }

    /// BV Italia 7.1; BV Europe 3.1.4.
    pub(super) fn check_dealer(&self, role: Role, application: &Apply) -> Checked {
        let (rules, Apply { category, recognised, .. }) = (&self.profile()?.admission, *application);
        if role != Role::Dealer {
            return Ok(());
        }
        let is_allowed = rules.dealer_categories.as_ref().is_none_or(|allowed| allowed.contains(&category));
        require(is_allowed, Reason::CategoryNotAllowed)?;
        let is_primary = matches!(category, Category::PrimaryDealer | Category::EuropeanPrimaryDealer);
        require(recognised || is_primary || !rules.dealers_recognised, Reason::NotRecognised)
    }

    /// Holds whatever is known of someone against what a role asks.
    pub(super) fn check_fitness(
        &self,
        role: Role,
        category: Option<Category>,
        capital: Option<Qty>,
        turnover: Option<Qty>,
    ) -> Checked {
        let rules = &self.profile()?.admission;
        let is_public = category == Some(Category::PublicBody);
        let is_allowed = category.is_none_or(|category| rules.categories.contains(&category));
        require(is_allowed && !(is_public && role == Role::MarketMaker), Reason::CategoryNotAllowed)?;
        let reaches = |figure: Option<Qty>, least, reason| match figure {
            Some(Qty(figure)) if !is_public => require_qty(figure >= least, reason, figure, least),
            _ => Ok(()),
        };
        reaches(capital, rules.capital_for(role), Reason::CapitalTooLow)?;
        reaches(turnover, rules.turnover_for(role), Reason::TurnoverTooLow)
    }
}
