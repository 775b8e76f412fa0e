//! The book of one instrument: price levels, each a queue in time order (Italy Rules 13.7).
//!
//! Only prices that are quoted take room, so no price can size anything. Levels lie in a vector with
//! the best last, because that is where quotes come and go.

use cedola_protocol::Side;

use crate::pricing::Rank;
use crate::quotes::{BySide, Quotes, Resting, Size, Slot};

/// How many levels of each side are public (Italy Rules 24.1, 26.1).
pub(crate) const PUBLIC_LEVELS: usize = 5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PriceLevel {
    pub(crate) rank: Rank,
    pub(crate) displayed: u64,
    first: Slot,
    last: Slot,
}

impl PriceLevel {
    /// The quotes of this level, in order of priority.
    pub(crate) fn queue(&self, side: Side, quotes: &Quotes) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.first.get(), move |&slot| quotes[slot].sides[side].behind.get())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Book {
    levels: BySide<Vec<PriceLevel>>,
    arrivals: u64,
    /// Whether a public level may have changed since the last publication.
    pub(crate) touched: bool,
}

impl Book {
    pub(crate) fn is_empty(&self) -> bool {
        self.levels.0.iter().all(Vec::is_empty)
    }

    /// The levels of one side, best first.
    #[inline]
    pub(crate) fn levels(&self, side: Side) -> impl ExactSizeIterator<Item = &PriceLevel> {
        self.levels[side].iter().rev()
    }

    /// The quote that has priority on one side, and its rank.
    #[inline]
    pub(crate) fn best(&self, side: Side) -> Option<(Slot, Rank)> {
        self.levels[side].last().map(|level| (level.first, level.rank))
    }

    /// The index that the level at `rank` has or would have, which is about to change.
    #[inline(always)]
    fn touch(&mut self, side: Side, rank: Rank) -> usize {
        let levels = &self.levels[side];
        let index = levels.partition_point(|level| level.rank < rank);
        self.touched |= levels.len().checked_sub(PUBLIC_LEVELS).is_none_or(|last| levels[last].rank <= rank);
        index
    }

    /// Puts a side that is not in the book at the back of its level.
    #[inline]
    pub(crate) fn place(&mut self, quotes: &mut Quotes, slot: Slot, side: Side, rank: Rank, size: Size) {
        let index = self.touch(side, rank);
        let levels = &mut self.levels[side];
        let ahead = match levels.get_mut(index).filter(|level| level.rank == rank) {
            Some(level) => {
                level.displayed += size.displayed;
                quotes[level.last].sides[side].behind = slot;
                std::mem::replace(&mut level.last, slot)
            }
            None => {
                levels.insert(index, PriceLevel { rank, displayed: size.displayed, first: slot, last: slot });
                Slot::NONE
            }
        };
        self.arrivals += 1;
        quotes[slot].sides[side] = Resting { rank, size, arrival: self.arrivals, ahead, behind: Slot::NONE };
    }

    /// Changes the quantities of a side that keeps its place.
    #[inline]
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
    #[inline]
    pub(crate) fn withdraw(&mut self, quotes: &mut Quotes, slot: Slot, side: Side) {
        let resting = &mut quotes[slot].sides[side];
        let size = std::mem::take(&mut resting.size);
        let (ahead, behind) = (resting.ahead, resting.behind);
        let index = self.touch(side, resting.rank);
        if ahead == Slot::NONE && behind == Slot::NONE {
            self.levels[side].remove(index);
            return;
        }
        let level = &mut self.levels[side][index];
        level.displayed -= size.displayed;
        match ahead.get() {
            Some(ahead) => quotes[ahead].sides[side].behind = behind,
            None => level.first = behind,
        }
        match behind.get() {
            Some(behind) => quotes[behind].sides[side].ahead = ahead,
            None => level.last = ahead,
        }
    }
}
