//! The book of one instrument: price levels, each a queue in time order (Italy Rules 13.7).
//!
//! Only prices that are quoted take room, so no price can size anything. Levels lie in a vector with
//! the best last, because that is where quotes come and go.

use std::hint::select_unpredictable;

use cedola_protocol::Side;

use crate::pricing::Rank;
use crate::quotes::{BySide, Quotes, Resting, Size, Slot};

/// How many levels of each side are public (Italy Rules 24.1, 26.1).
pub(crate) const PUBLIC_LEVELS: usize = 5;

/// Each side starts with this many levels of [`PriceLevel::PADDING`]. The best so many can then always
/// be read as an array, which takes no loop and no bounds check, and nearly every quote is among them.
const TOP_LEVELS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PriceLevel {
    pub(crate) rank: Rank,
    pub(crate) displayed: u64,
    first: Slot,
    last: Slot,
}

impl PriceLevel {
    const PADDING: Self = Self { rank: Rank::WORST, displayed: 0, first: Slot::NONE, last: Slot::NONE };

    /// The quotes of this level, in order of priority.
    pub(crate) fn queue(&self, side: Side, quotes: &Quotes) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.first.get(), move |&slot| quotes[slot].sides[side].behind.get())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Book {
    levels: BySide<Vec<PriceLevel>>,
    arrivals: u64,
    /// Whether a public level may have changed since the last publication.
    pub(crate) touched: bool,
}

impl Default for Book {
    fn default() -> Self {
        let padding = || vec![PriceLevel::PADDING; TOP_LEVELS];
        Self { levels: BySide([padding(), padding()]), arrivals: 0, touched: false }
    }
}

impl Book {
    pub(crate) fn is_empty(&self) -> bool {
        self.depth(Side::Buy) + self.depth(Side::Sell) == 0
    }

    /// The number of levels on one side.
    #[inline]
    pub(crate) fn depth(&self, side: Side) -> usize {
        self.levels[side].len() - TOP_LEVELS
    }

    /// The levels of one side, best first.
    #[inline]
    pub(crate) fn levels(&self, side: Side) -> impl Iterator<Item = &PriceLevel> {
        self.levels[side][TOP_LEVELS..].iter().rev()
    }

    /// The best `N` levels of one side, best last, with padding for those that it lacks.
    #[inline(always)]
    pub(crate) fn top<const N: usize>(&self, side: Side) -> &[PriceLevel; N] {
        const { assert!(N <= TOP_LEVELS) };
        self.levels[side].last_chunk().expect("the padding is never removed")
    }

    /// The quote that has priority on one side, or the next behind `passed`.
    #[inline]
    pub(crate) fn next(&self, quotes: &Quotes, side: Side, passed: Option<Slot>) -> Option<Slot> {
        let Some(passed) = passed else { return self.top::<1>(side)[0].first.get() };
        let (Resting { rank, behind, .. }, levels) = (quotes[passed].sides[side], &self.levels[side]);
        behind.get().or_else(|| levels[levels.partition_point(|level| level.rank < rank) - 1].first.get())
    }

    /// The quote that has priority opposite `side`, if it is within `limit`.
    #[inline(always)]
    pub(crate) fn meets(&self, side: Side, limit: Rank) -> Option<Slot> {
        let [level] = self.top(side.opposite());
        limit.reaches(level.rank).then_some(level.first)
    }

    /// The index of the best level that is no better than `rank`, where something is about to change.
    #[inline(always)]
    fn touch(&mut self, side: Side, rank: Rank) -> usize {
        let (levels, top) = (&self.levels[side], self.top::<TOP_LEVELS>(side));
        // In a shallow book the first is padding, and its cache line is best left alone.
        if levels.len() >= 2 * TOP_LEVELS && !rank.is_at_least(top[0].rank) {
            return levels.partition_point(|level| rank.is_at_least(level.rank)) - 1;
        }
        // Which quarter, and then where in it. The three reads of a step do not wait for each other.
        let mut index = 0;
        for step in [TOP_LEVELS / 4, TOP_LEVELS / 16] {
            let passes = |steps: usize| usize::from(rank.is_at_least(top[index + steps * step].rank));
            index += step * (passes(1) + passes(2) + passes(3));
        }
        self.touched |= index >= TOP_LEVELS - PUBLIC_LEVELS;
        self.levels[side].len() - TOP_LEVELS + index
    }

    /// Puts a side that is not in the book at the back of its level.
    #[inline(always)]
    pub(crate) fn place(&mut self, quotes: &mut Quotes, slot: Slot, side: Side, rank: Rank, size: Size) {
        let index = self.touch(side, rank);
        let level = &mut self.levels[side][index];
        let ahead = if level.rank == rank {
            level.displayed += size.displayed;
            let ahead = std::mem::replace(&mut level.last, slot);
            quotes[ahead].sides[side].behind = slot;
            ahead
        } else {
            let level = PriceLevel { rank, displayed: size.displayed, first: slot, last: slot };
            self.levels[side].insert(index + 1, level);
            Slot::NONE
        };
        self.arrivals += 1;
        quotes[slot].sides[side] = Resting { rank, size, arrival: self.arrivals, ahead, behind: Slot::NONE };
    }

    /// Puts a side that is not in the book where its earlier arrival entitles it to be.
    pub(crate) fn put_back(&mut self, quotes: &mut Quotes, slot: Slot, side: Side, resting: Resting) {
        let Resting { rank, size, arrival, .. } = resting;
        self.place(quotes, slot, side, rank, size);
        self.count_from(arrival);
        let (index, last) = (self.touch(side, rank), quotes[slot].sides[side].ahead);
        let (mut ahead, mut behind) = (last, Slot::NONE);
        while ahead != Slot::NONE && quotes[ahead].sides[side].arrival > arrival {
            (ahead, behind) = (quotes[ahead].sides[side].ahead, ahead);
        }
        quotes[slot].sides[side] = Resting { ahead, behind, ..resting };
        if behind != Slot::NONE {
            let level = &mut self.levels[side][index];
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

    /// Changes the quantities of a side that keeps its place.
    #[inline(always)]
    pub(crate) fn resize(&mut self, quotes: &mut Quotes, slot: Slot, side: Side, size: Size) {
        let resting = &mut quotes[slot].sides[side];
        let before = std::mem::replace(&mut resting.size, size);
        if before.displayed != size.displayed {
            let index = self.touch(side, resting.rank);
            let level = &mut self.levels[side][index];
            level.displayed = level.displayed - before.displayed + size.displayed;
        }
    }

    /// Takes a side out of the book.
    #[inline(always)]
    pub(crate) fn withdraw(&mut self, quotes: &mut Quotes, slot: Slot, side: Side) {
        let resting = &mut quotes[slot].sides[side];
        let size = std::mem::take(&mut resting.size);
        let (ahead, behind) = (resting.ahead, resting.behind);
        let index = self.touch(side, resting.rank);
        // The neighbours are the same only if there are none.
        if ahead == behind {
            self.levels[side].remove(index);
            return;
        }
        let level = &mut self.levels[side][index];
        level.displayed -= size.displayed;
        level.first = select_unpredictable(ahead == Slot::NONE, behind, level.first);
        level.last = select_unpredictable(behind == Slot::NONE, ahead, level.last);
        quotes[ahead].sides[side].behind = behind;
        quotes[behind].sides[side].ahead = ahead;
    }
}
