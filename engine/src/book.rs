//! The book of one instrument: price levels, each a queue in time order (Italy Rules 13.7).

use std::hint::select_unpredictable;

use cedola_protocol::{Price, Side};

use crate::instrument::Offer;
use crate::levels::{PriceLevel, PriceLevels};
use crate::pricing::{Rank, Ranking};
use crate::quotes::{BySide, Quotes, Resting, RestingQuote, Size, Slot};

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(crate) struct Book {
    arrivals: u64,
    sides: BySide<PriceLevels>,
}

impl Book {
    pub(crate) fn is_empty(&self) -> bool {
        self.depth(Side::Buy) + self.depth(Side::Sell) == 0
    }

    /// The number of levels on one side.
    #[inline]
    pub(crate) fn depth(&self, side: Side) -> usize {
        self.sides[side].depth()
    }

    /// The levels of one side, best first.
    #[inline]
    pub(crate) fn levels(&self, side: Side) -> impl Iterator<Item = &PriceLevel> {
        self.sides[side].best_first()
    }

    #[inline(always)]
    pub(crate) fn side(&self, side: Side) -> &PriceLevels {
        &self.sides[side]
    }

    /// Has the public levels published again.
    pub(crate) fn republish(&mut self) {
        self.sides[Side::Buy].touched = true;
    }

    /// Whether a public level may have changed since this was last asked.
    #[inline(always)]
    pub(crate) fn take_touched(&mut self) -> bool {
        let [bids, asks] = &mut self.sides.0;
        std::mem::take(&mut bids.touched) | std::mem::take(&mut asks.touched)
    }

    /// The quote that has priority on one side, or the next behind `passed`.
    #[inline]
    pub(crate) fn next(&self, quotes: &Quotes, side: Side, passed: Option<Slot>) -> Option<Slot> {
        let Some(passed) = passed else { return self.sides[side].best().first.get() };
        let Resting { rank, behind, .. } = quotes[passed].sides[side];
        behind.get().or_else(|| self.sides[side].behind(rank).first.get())
    }

    /// Whether the best quote opposite `side` is within `limit`.
    #[inline(always)]
    pub(crate) fn meets(&self, side: Side, limit: Rank) -> bool {
        limit.reaches(self.sides[side.opposite()].best().rank)
    }

    /// The level of a side that is in the book, which is about to change.
    #[inline(always)]
    fn level_of(&mut self, side: Side, rank: Rank) -> &mut PriceLevel {
        self.sides[side].touch(rank, Price::default)
    }

    /// Puts a side that is not in the book at the back of its level.
    #[inline(always)]
    pub(crate) fn place(
        &mut self,
        quotes: &mut [RestingQuote],
        slot: Slot,
        side: Side,
        offer: Offer,
        ranking: &Ranking,
    ) {
        let Offer { rank, size } = offer;
        let level = self.sides[side].touch(rank, || ranking.price(side, rank));
        let ahead = std::mem::replace(&mut level.last, slot);
        level.first = select_unpredictable(ahead == Slot::NONE, slot, level.first);
        level.shown.qty.0 += size.displayed;
        self.arrivals += 1;
        quotes[ahead].sides[side].behind = slot;
        quotes[slot].sides[side] = Resting { rank, size, arrival: self.arrivals, ahead, behind: Slot::NONE };
    }

    /// Puts a side that is not in the book where its earlier arrival entitles it to be.
    pub(crate) fn put_back(
        &mut self,
        quotes: &mut [RestingQuote],
        slot: Slot,
        side: Side,
        resting: Resting,
        ranking: &Ranking,
    ) {
        let Resting { rank, size, arrival, .. } = resting;
        self.place(quotes, slot, side, Offer { rank, size }, ranking);
        self.count_from(arrival);
        let last = quotes[slot].sides[side].ahead;
        let (mut ahead, mut behind) = (last, Slot::NONE);
        while ahead != Slot::NONE && quotes[ahead].sides[side].arrival > arrival {
            (ahead, behind) = (quotes[ahead].sides[side].ahead, ahead);
        }
        quotes[slot].sides[side] = Resting { ahead, behind, ..resting };
        if behind != Slot::NONE {
            let level = self.level_of(side, rank);
            (level.first, level.last) = (if ahead == Slot::NONE { slot } else { level.first }, last);
            quotes[last].sides[side].behind = Slot::NONE;
            quotes[ahead].sides[side].behind = slot;
            quotes[behind].sides[side].ahead = slot;
        }
    }

    /// Makes whatever arrives next younger than this.
    pub(crate) fn count_from(&mut self, arrival: u64) {
        self.arrivals = self.arrivals.max(arrival);
    }

    /// Amends a side that keeps its place, or withdraws it and returns what must enter in its stead.
    #[inline(always)]
    pub(crate) fn make_way(
        &mut self,
        quotes: &mut [RestingQuote],
        slot: Slot,
        side: Side,
        offer: Option<Offer>,
    ) -> Option<Offer> {
        let old = &quotes[slot].sides[side];
        if let Some(Offer { rank, size }) = offer
            // One branch, which is seldom taken, and not three that are each a guess.
            && (rank.bits() ^ old.rank.bits()) | size.excess_over(old.size) == 0
        {
            self.resize(quotes, slot, side, size);
            return None;
        }
        if old.is_there() {
            self.withdraw(quotes, slot, side);
        }
        offer
    }

    /// Changes the quantities of a side that keeps its place.
    #[inline(always)]
    pub(crate) fn resize(&mut self, quotes: &mut [RestingQuote], slot: Slot, side: Side, size: Size) {
        let resting = &mut quotes[slot].sides[side];
        let before = std::mem::replace(&mut resting.size, size);
        if before.displayed != size.displayed {
            let displayed = &mut self.level_of(side, resting.rank).shown.qty.0;
            *displayed = *displayed - before.displayed + size.displayed;
        }
    }

    /// Takes a side out of the book.
    #[inline(always)]
    pub(crate) fn withdraw(&mut self, quotes: &mut [RestingQuote], slot: Slot, side: Side) {
        let resting = &mut quotes[slot].sides[side];
        let size = std::mem::take(&mut resting.size);
        let Resting { rank, ahead, behind, .. } = *resting;
        let level = self.level_of(side, rank);
        // The neighbours are the same only if there are none.
        if ahead == behind {
            return self.sides[side].remove(rank);
        }
        level.shown.qty.0 -= size.displayed;
        level.first = select_unpredictable(ahead == Slot::NONE, behind, level.first);
        level.last = select_unpredictable(behind == Slot::NONE, ahead, level.last);
        quotes[ahead].sides[side].behind = behind;
        quotes[behind].sides[side].ahead = ahead;
    }
}
