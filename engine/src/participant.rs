//! Participants, their logins, and the index of each one's quotes.

use std::collections::BTreeMap;

use cedola_protocol::commands::{AdmitParticipant, Apply};
use cedola_protocol::events::ParticipantState;
use cedola_protocol::{Class, CodeKind, Qty, Role, Side, User};
use foldhash::HashMap;

use crate::instrument::InstrumentId;
use crate::profile::{Profile, Right};
use crate::quotes::Slot;

/// A participant's place in the order of admission.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

/// What every quote reads comes first, so that it shares a cache line. The flags follow from the rest.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Participant {
    /// In every class.
    pub(crate) may_quote: bool,
    pub(crate) may_order: bool,
    /// Whether its standing keeps it from trading.
    pub(crate) is_barred: bool,
    /// Whether it has short codes or limits of its own to be held to.
    pub(crate) is_screened: bool,
    /// For each instrument, up to the last one ever quoted.
    presence: Vec<Presence>,
    /// Its hasher has a random seed, so that no choice of ids slows it. Its order is never seen.
    quotes: HashMap<(InstrumentId, u64), Slot>,
    /// With its role and its clearing as they are now.
    pub(crate) admission: AdmitParticipant,
    pub(crate) membership: ParticipantState,
    /// The only classes in which it has its role, and its role in the others.
    pub(crate) limited: Option<(Vec<Class>, Role)>,
    /// Unless it was admitted at once.
    pub(crate) application: Option<Box<Apply>>,
    /// Each with whether it may still be used.
    pub(crate) short_codes: BTreeMap<(CodeKind, u32), bool>,
    /// What it may still trade today, though it is barred.
    pub(crate) closing_out: BTreeMap<(InstrumentId, Side), Qty>,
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
    pub(crate) fn new(admission: AdmitParticipant, profile: &Profile) -> Self {
        let AdmitParticipant { code: participant, role, ccp, .. } = admission;
        let membership = ParticipantState { participant, role, ccp, ..Default::default() };
        let (may_quote, may_order, is_barred, is_screened) = Default::default();
        let (presence, quotes, application, short_codes, closing_out) = Default::default();
        let mut new = Self {
            may_quote,
            may_order,
            is_barred,
            is_screened,
            presence,
            quotes,
            admission: AdmitParticipant { note: None, ..admission },
            membership,
            limited: None,
            application,
            short_codes,
            closing_out,
        };
        new.refresh(profile);
        new
    }

    /// Call it after any change of its membership or of the profile.
    pub(crate) fn refresh(&mut self, profile: &Profile) {
        (self.admission.role, self.admission.ccp) = (self.membership.role, self.membership.ccp);
        let rights = profile.rights(self.membership.role).unwrap_or_default();
        let elsewhere =
            self.limited.as_ref().map_or(rights, |(_, role)| profile.rights(*role).unwrap_or_default());
        self.may_quote = rights.contains(&Right::Quote)
            && elsewhere.contains(&Right::Quote)
            && !self.membership.maker_suspended;
        self.may_order = rights.contains(&Right::Order);
        (self.is_barred, self.is_screened) = (!self.may_trade(), self.needs_screening());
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
