//! Participants, their logins, and the index of each one's quotes.

use cedola_protocol::User;
use cedola_protocol::commands::AdmitParticipant;
use cedola_protocol::events::ParticipantState;
use foldhash::HashMap;

use crate::instrument::InstrumentId;
use crate::profile::Right;
use crate::quotes::Slot;

/// A participant's place in the order of admission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ParticipantId(pub(crate) u32);

/// A login's place in the order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LoginId(pub(crate) u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Login {
    pub(crate) user: User,
    pub(crate) participant: ParticipantId,
    pub(crate) last_request: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Participant {
    pub(crate) admission: AdmitParticipant,
    pub(crate) may_quote: bool,
    pub(crate) may_order: bool,
    pub(crate) suspended: bool,
    /// Its hasher has a random seed, so that no choice of ids slows it. Its order is never seen.
    quotes: HashMap<(InstrumentId, u64), Slot>,
    /// The number of quotes on each instrument, up to the last one ever quoted.
    quote_counts: Vec<u32>,
}

impl Participant {
    pub(crate) fn new(admission: AdmitParticipant, rights: &[Right]) -> Self {
        let (quotes, quote_counts) = Default::default();
        let mut new =
            Self { admission, may_quote: false, may_order: false, suspended: false, quotes, quote_counts };
        new.set_rights(rights);
        new
    }

    pub(crate) fn set_rights(&mut self, rights: &[Right]) {
        self.may_quote = rights.contains(&Right::Quote);
        self.may_order = rights.contains(&Right::Order);
    }

    pub(crate) fn state(&self) -> ParticipantState {
        let AdmitParticipant { code, role, .. } = self.admission;
        ParticipantState { participant: code, role, suspended: self.suspended, ..Default::default() }
    }

    #[inline]
    pub(crate) fn quote(&self, instrument: InstrumentId, id: u64) -> Option<Slot> {
        self.quotes.get(&(instrument, id)).copied()
    }

    #[inline]
    pub(crate) fn quote_count(&self, instrument: InstrumentId) -> u32 {
        self.quote_counts.get(instrument.0 as usize).copied().unwrap_or(0)
    }

    /// Its quotes, by instrument in the order of listing and then by id.
    pub(crate) fn quotes_in_order(&self) -> Vec<Slot> {
        let mut quotes: Vec<_> = self.quotes.iter().collect();
        quotes.sort_unstable_by_key(|&(key, _)| key);
        quotes.into_iter().map(|(_, &slot)| slot).collect()
    }

    #[inline]
    pub(crate) fn add_quote(&mut self, instrument: InstrumentId, id: u64, slot: Slot) {
        let index = instrument.0 as usize;
        if index >= self.quote_counts.len() {
            self.quote_counts.resize(index + 1, 0);
        }
        self.quote_counts[index] += 1;
        self.quotes.insert((instrument, id), slot);
    }

    /// Forgets a quote, and says whether it was known.
    #[inline]
    pub(crate) fn remove_quote(&mut self, instrument: InstrumentId, id: u64) -> bool {
        let known = self.quotes.remove(&(instrument, id)).is_some();
        self.quote_counts[instrument.0 as usize] -= u32::from(known);
        known
    }
}
