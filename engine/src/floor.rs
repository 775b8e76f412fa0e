//! What all the books of a segment share.

use std::collections::VecDeque;

use cedola_protocol::state::SavedAllocation;
use cedola_protocol::{Code, Timestamp};

use crate::agenda::Agenda;
use crate::instrument::InstrumentId;
use crate::participant::{Participant, ParticipantId};
use crate::profile::RepoRules;
use crate::proposals::Proposals;
use crate::quotes::{Quotes, Size, Slot};
use crate::register::Register;
use crate::repo::{Credit, Matches};
use crate::schedule::Period;
use crate::withheld::Withheld;

#[derive(Clone, Debug)]
pub(crate) struct Floor {
    pub(crate) period: Period,
    /// When time alone next changes anything.
    pub(crate) due: Timestamp,
    pub(crate) participants: Vec<Participant>,
    pub(crate) quotes: Quotes,
    /// The number of the last trade.
    pub(crate) trades: u64,
    pub(crate) register: Register,
    pub(crate) withheld: Withheld,
    pub(crate) proposals: Proposals,
    pub(crate) matches: Matches,
    pub(crate) credit: Credit,
    /// By trade. One that was missed stays after its trade is cancelled, for the operator to disclose.
    pub(crate) allocations: Agenda<SavedAllocation>,
    pub(crate) dynamic_window_ns: i64,
    /// How long a halt is expected to last.
    pub(crate) halt_ns: i64,
    pub(crate) has_ccp: bool,
    pub(crate) repo: RepoRules,
    /// Room for the dry run of a fill-or-kill order.
    pub(crate) refills: VecDeque<Size>,
}

impl Default for Floor {
    fn default() -> Self {
        let (participants, quotes, register, proposals, matches, credit, allocations, repo) =
            Default::default();
        let period = Period::before_time();
        Self {
            period,
            due: period.until,
            participants,
            quotes,
            trades: 0,
            register,
            withheld: Withheld::default(),
            proposals,
            matches,
            credit,
            allocations,
            dynamic_window_ns: 0,
            halt_ns: 0,
            has_ccp: false,
            repo,
            refills: VecDeque::with_capacity(256),
        }
    }
}

impl Floor {
    #[inline]
    pub(crate) fn code(&self, participant: ParticipantId) -> Code {
        self.participants[participant.0 as usize].admission.code
    }

    /// Gives a slot to a new quote, which has no side yet.
    #[inline]
    pub(crate) fn add_quote(&mut self, owner: ParticipantId, instrument: InstrumentId, id: u64) -> Slot {
        let slot = self.quotes.add(owner, instrument, id);
        self.participants[owner.0 as usize].add_quote(instrument, id, slot);
        slot
    }

    /// For a deadline that a quote or an order sets, since nothing works `due` out again after those.
    pub(crate) fn wake_at(&mut self, deadline: Option<Timestamp>) {
        self.due = deadline.map_or(self.due, |at| at.min(self.due));
    }
}
