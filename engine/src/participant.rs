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
    /// For each instrument, up to the last one ever quoted.
    presence: Vec<Presence>,
}

/// A participant's quotes on one instrument.
#[derive(Clone, Copy, Debug)]
struct Presence {
    count: u32,
    /// The quote added last, or [`Slot::NONE`] once that has gone. Most makers keep one quote on a
    /// bond, and this finds it without a hash or its cache misses.
    newest: Slot,
    newest_id: u64,
}

impl Participant {
    pub(crate) fn new(admission: AdmitParticipant, rights: &[Right]) -> Self {
        let (quotes, presence) = Default::default();
        let mut new =
            Self { admission, may_quote: false, may_order: false, suspended: false, quotes, presence };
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

    #[inline(always)]
    pub(crate) fn quote(&self, instrument: InstrumentId, id: u64) -> Option<Slot> {
        let presence = self.presence.get(instrument.0 as usize)?;
        if presence.newest_id == id {
            return presence.newest.get();
        }
        self.quotes.get(&(instrument, id)).copied()
    }

    #[inline]
    pub(crate) fn quote_count(&self, instrument: InstrumentId) -> u32 {
        self.presence.get(instrument.0 as usize).map_or(0, |presence| presence.count)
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
        if index >= self.presence.len() {
            self.presence.resize(index + 1, Presence { count: 0, newest: Slot::NONE, newest_id: 0 });
        }
        self.presence[index] =
            Presence { count: self.presence[index].count + 1, newest: slot, newest_id: id };
        self.quotes.insert((instrument, id), slot);
    }

    /// Forgets a quote, and says whether it was known.
    #[inline]
    pub(crate) fn remove_quote(&mut self, instrument: InstrumentId, id: u64) -> bool {
        let known = self.quotes.remove(&(instrument, id)).is_some();
        let presence = &mut self.presence[instrument.0 as usize];
        presence.count -= u32::from(known);
        if presence.newest_id == id {
            presence.newest = Slot::NONE;
        }
        known
    }
}
