//! Indicative quotes, axes and inventory quotes (Italy Rules 1, 39.4; BV Italia 9.4; BV Europe 4.4.3).

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::events::Axe;
use cedola_protocol::{Phase, Price, Qty, QuoteSide, Side, Symbol};

use crate::clientele::Clientele;
use crate::floor::Floor;
use crate::instrument::{Instrument, InstrumentId};
use crate::output::Output;
use crate::participant::{LoginId, ParticipantId};
use crate::quotes::{BySide, SIDES};

const LEAST_DEALERS_OF_MID: usize = 3;

/// The instrument, the owner and its id.
pub(crate) type Key = (InstrumentId, ParticipantId, u64);

#[derive(Clone, Debug)]
pub(crate) struct Indication {
    pub(crate) number: u64,
    pub(crate) symbol: Symbol,
    pub(crate) login: Option<LoginId>,
    pub(crate) sides: BySide<Option<QuoteSide>>,
    pub(crate) named: bool,
    pub(crate) min_qty: Option<Qty>,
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
            min_qty: self.min_qty.filter(|_| is_there),
            ..Default::default()
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Indications {
    pub(crate) last_number: u64,
    pub(crate) all: BTreeMap<Key, Indication>,
    /// The instruments whose mid has yet to follow. It is empty between commands.
    pub(crate) changed: BTreeSet<InstrumentId>,
}

impl Indications {
    /// Replaces or withdraws one, and tells those whom it is or was an axe for.
    pub(crate) fn set(&mut self, key: Key, new: Option<Indication>, floor: &Floor, out: &mut Output<'_>) {
        let is_seen = floor.period.phase != Phase::PreMarket;
        self.changed.insert(key.0);
        if let Some(old) = self.all.remove(&key).filter(|_| is_seen) {
            let stays = |to| new.as_ref().is_some_and(|new| new.to.binary_search(to).is_ok());
            old.to.iter().filter(|to| !stays(to)).for_each(|&to| out.emit(old.tell(key.1, to, false, floor)));
        }
        if let Some(new) = new {
            new.to.iter().filter(|_| is_seen).for_each(|&to| out.emit(new.tell(key.1, to, true, floor)));
            self.all.insert(key, new);
        }
    }

    /// Shows what was entered in the pre-market.
    pub(crate) fn reveal(&mut self, floor: &Floor, out: &mut Output<'_>) {
        for (&(instrument, owner, _), it) in &self.all {
            it.to.iter().for_each(|&to| out.emit(it.tell(owner, to, true, floor)));
            self.changed.insert(instrument);
        }
    }

    /// Takes some requesters off the axes of some owners. One that is left with none goes.
    pub(crate) fn leave_out(
        &mut self,
        is_owner: impl Fn(ParticipantId) -> bool,
        requesters: &BTreeSet<ParticipantId>,
        floor: &Floor,
        out: &mut Output<'_>,
    ) {
        let is_hit = |it: &Indication| it.to.iter().any(|to| requesters.contains(to));
        let hit = self.all.iter().filter(|(key, it)| is_owner(key.1) && is_hit(it));
        for (key, mut it) in hit.map(|(&key, it)| (key, it.clone())).collect::<Vec<_>>() {
            it.to.retain(|to| !requesters.contains(to));
            self.set(key, (!it.to.is_empty()).then_some(it), floor, out);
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

    pub(crate) fn of(
        &self,
        instrument: InstrumentId,
        owner: ParticipantId,
    ) -> impl Iterator<Item = (&Key, &Indication)> {
        self.all.range((instrument, owner, 0)..=(instrument, owner, u64::MAX))
    }

    fn on(&self, id: InstrumentId) -> impl Iterator<Item = (&Key, &Indication)> {
        self.all.range((id, ParticipantId(0), 0)..=(id, ParticipantId(u32::MAX), u64::MAX))
    }

    /// Halfway between the median bid and the median ask. Each dealer that has both counts once, with its best.
    pub(crate) fn mid(&self, instrument: &Instrument) -> Option<Price> {
        let mut dealers = BTreeMap::<_, BySide<Option<Price>>>::new();
        for (&(_, owner, _), it) in self.on(instrument.id) {
            let best = dealers.entry(owner).or_default();
            for side in SIDES {
                let prices = best[side].into_iter().chain(it.sides[side].map(|offer| offer.price));
                best[side] = prices.max_by_key(|&price| instrument.rules.ranking.rank(side, price));
            }
        }
        dealers.retain(|_, best| best.0.iter().all(Option::is_some));
        let count = Some(dealers.len()).filter(|&count| count >= LEAST_DEALERS_OF_MID)?;
        let twice_median = |side| {
            let mut prices: Vec<_> =
                dealers.values().filter_map(|best| best[side]).map(Price::billionths).collect();
            prices.sort_unstable();
            prices[(count - 1) / 2] + prices[count / 2]
        };
        Some(Price::from_billionths((twice_median(Side::Buy) + twice_median(Side::Sell)) / 4))
    }

    /// What others show to `viewer` on one side: the best first, and of equals the older.
    pub(crate) fn page(
        &self,
        instrument: &Instrument,
        side: Side,
        viewer: ParticipantId,
        clientele: &Clientele,
    ) -> Vec<(ParticipantId, QuoteSide, &Indication)> {
        let seen = self.on(instrument.id).filter(|((_, owner, _), it)| {
            *owner != viewer
                && clientele.serves(*owner, viewer)
                && (it.to.is_empty() || it.to.binary_search(&viewer).is_ok())
        });
        let mut page: Vec<_> =
            seen.filter_map(|(&(_, owner, _), it)| Some((owner, it.sides[side]?, it))).collect();
        page.sort_by_key(|(_, offer, it)| {
            (std::cmp::Reverse(instrument.rules.ranking.rank(side, offer.price)), it.number)
        });
        page
    }
}
