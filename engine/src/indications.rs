//! Indicative quotes and axes: the Indicative Best Page (Italy Rules 1, 39.4).

use std::collections::BTreeMap;

use cedola_protocol::events::Axe;
use cedola_protocol::{QuoteSide, Side, Symbol};

use crate::floor::Floor;
use crate::instrument::{Instrument, InstrumentId};
use crate::output::Output;
use crate::participant::{LoginId, ParticipantId};
use crate::quotes::BySide;

/// The instrument, the owner and its id.
pub(crate) type Key = (InstrumentId, ParticipantId, u64);

#[derive(Clone, Debug)]
pub(crate) struct Indication {
    pub(crate) number: u64,
    pub(crate) symbol: Symbol,
    pub(crate) login: Option<LoginId>,
    pub(crate) sides: BySide<Option<QuoteSide>>,
    pub(crate) named: bool,
    /// An axe's requesters, in order. With none, every requester sees it.
    pub(crate) to: Vec<ParticipantId>,
}

impl Indication {
    fn tell(&self, owner: ParticipantId, to: ParticipantId, is_there: bool, floor: &Floor) -> Axe {
        let [bid, ask] = self.sides.0.map(|side| side.filter(|_| is_there));
        let (participant, dealer) = (floor.code(to), self.named.then(|| floor.code(owner)));
        Axe {
            participant,
            instrument: self.symbol,
            number: self.number,
            dealer,
            bid,
            ask,
            ..Default::default()
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Indications {
    pub(crate) last_number: u64,
    pub(crate) all: BTreeMap<Key, Indication>,
}

impl Indications {
    /// Replaces or withdraws one, and tells those whom it is or was an axe for.
    pub(crate) fn set(&mut self, key: Key, new: Option<Indication>, floor: &Floor, out: &mut Output<'_>) {
        if let Some(old) = self.all.remove(&key) {
            let stays = |to| new.as_ref().is_some_and(|new| new.to.binary_search(to).is_ok());
            old.to.iter().filter(|to| !stays(to)).for_each(|&to| out.emit(old.tell(key.1, to, false, floor)));
        }
        if let Some(new) = new {
            new.to.iter().for_each(|&to| out.emit(new.tell(key.1, to, true, floor)));
            self.all.insert(key, new);
        }
    }

    pub(crate) fn cancel(
        &mut self,
        which: impl Fn(&Key, &Indication) -> bool,
        floor: &Floor,
        out: &mut Output<'_>,
    ) {
        let keys: Vec<_> = self.all.iter().filter(|(key, it)| which(key, it)).map(|(&key, _)| key).collect();
        keys.into_iter().for_each(|key| self.set(key, None, floor, out));
    }

    pub(crate) fn count(&self, instrument: InstrumentId, owner: ParticipantId) -> usize {
        self.all.range((instrument, owner, 0)..=(instrument, owner, u64::MAX)).count()
    }

    /// What others show to `viewer` on one side: the best first, and of equals the older.
    pub(crate) fn page(
        &self,
        instrument: &Instrument,
        side: Side,
        viewer: ParticipantId,
    ) -> Vec<(ParticipantId, QuoteSide, &Indication)> {
        let all = (instrument.id, ParticipantId(0), 0)..=(instrument.id, ParticipantId(u32::MAX), u64::MAX);
        let seen = self.all.range(all).filter(|((_, owner, _), it)| {
            *owner != viewer && (it.to.is_empty() || it.to.binary_search(&viewer).is_ok())
        });
        let mut page: Vec<_> =
            seen.filter_map(|(&(_, owner, _), it)| Some((owner, it.sides[side]?, it))).collect();
        page.sort_by_key(|(_, offer, it)| {
            (std::cmp::Reverse(instrument.rules.ranking.rank(side, offer.price)), it.number)
        });
        page
    }
}
