//! The price levels of one side of a book.
//!
//! Only prices that are quoted take room, so no price can size anything. Levels lie in a vector with the best
//! last, because that is where quotes come and go.

use cedola_protocol::{Level, Price, Qty, Side};

use crate::pricing::Rank;
use crate::quotes::{Quotes, Slot};

/// How many levels of each side are public (Italy Rules 24.1, 26.1).
pub(crate) const PUBLIC_LEVELS: usize = 5;
/// So many neighbouring ticks never share a hint.
const HINTS: usize = 128;

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct PriceLevel {
    /// Its price and what it displays, ready to be published.
    pub(crate) shown: Level,
    pub(crate) rank: Rank,
    pub(crate) first: Slot,
    pub(crate) last: Slot,
}

impl PriceLevel {
    const fn empty(rank: Rank, price: Price) -> Self {
        Self { shown: Level { price, qty: Qty(0) }, rank, first: Slot::NONE, last: Slot::NONE }
    }

    /// The quotes of this level, in order of priority.
    pub(crate) fn queue(&self, side: Side, quotes: &Quotes) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.first.get(), move |&slot| quotes[slot].sides[side].behind.get())
    }
}

#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct PriceLevels {
    /// It starts with [`PUBLIC_LEVELS`] of padding, so the best so many can always be read as an array.
    levels: Vec<PriceLevel>,
    /// The low bits that are zero in every rank so far. What is above them counts ticks, times an odd number.
    zeros: u32,
    /// Whether a public level may have changed since the last publication.
    pub(crate) touched: bool,
    /// Where a rank was last seen. A hint is checked before it is believed, so a wrong one costs only a search,
    /// as does a level beyond the first 250.
    hints: [u8; HINTS],
}

impl Default for PriceLevels {
    fn default() -> Self {
        let levels = vec![PriceLevel::empty(Rank::WORST, Price::default()); PUBLIC_LEVELS];
        Self { levels, zeros: u64::BITS - 1, touched: false, hints: [0; HINTS] }
    }
}

impl PriceLevels {
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.levels.len() - PUBLIC_LEVELS
    }

    pub(crate) fn best_first(&self) -> impl Iterator<Item = &PriceLevel> {
        self.levels[PUBLIC_LEVELS..].iter().rev()
    }

    /// The public levels, best last, with padding for those that it lacks.
    #[inline(always)]
    pub(crate) fn top(&self) -> &[PriceLevel; PUBLIC_LEVELS] {
        let top = &self.levels[self.depth()..];
        top.try_into().expect("the padding is never removed")
    }

    /// The best level, or padding.
    #[inline(always)]
    pub(crate) fn best(&self) -> &PriceLevel {
        &self.levels[self.levels.len().wrapping_sub(1)]
    }

    /// The best level that is worse than `rank`, or padding.
    pub(crate) fn behind(&self, rank: Rank) -> &PriceLevel {
        &self.levels[self.search(rank) - 1]
    }

    /// The level of a rank, which is about to change. If there is none, it is made, with the price given.
    #[inline(always)]
    pub(crate) fn touch(&mut self, rank: Rank, price: impl FnOnce() -> Price) -> &mut PriceLevel {
        let mut index = usize::from(*self.hint(rank));
        if self.levels.get(index).is_none_or(|level| level.rank != rank) {
            index = self.find_or_make(rank, price());
        }
        self.touched |= index + PUBLIC_LEVELS >= self.levels.len();
        &mut self.levels[index]
    }

    #[inline(never)]
    fn find_or_make(&mut self, rank: Rank, price: Price) -> usize {
        let index = self.search(rank);
        if self.levels.get(index).is_none_or(|level| level.rank != rank) {
            self.zeros = self.zeros.min(rank.bits().trailing_zeros());
            self.levels.insert(index, PriceLevel::empty(rank, price));
            self.follow_move(index + 1);
        }
        *self.hint(rank) = index as u8;
        index
    }

    /// Removes the level of a rank, which has been touched.
    #[inline(never)]
    pub(crate) fn remove(&mut self, rank: Rank) {
        let hint = usize::from(*self.hint(rank));
        let index = if self.levels[hint].rank == rank { hint } else { self.search(rank) };
        self.levels.remove(index);
        self.follow_move(index);
    }

    /// The levels from `index` on have moved. Deep in a book, their hints are left to be mended when they are used.
    #[inline(always)]
    fn follow_move(&mut self, index: usize) {
        for index in index.max(self.levels.len().saturating_sub(HINTS / 4))..self.levels.len() {
            *self.hint(self.levels[index].rank) = index as u8;
        }
    }

    /// The index of the worst level that is at least as good as `rank`.
    #[inline(always)]
    fn search(&self, rank: Rank) -> usize {
        self.levels.partition_point(|level| !level.rank.is_at_least(rank))
    }

    #[inline(always)]
    fn hint(&mut self, rank: Rank) -> &mut u8 {
        &mut self.hints[(rank.bits() >> self.zeros) as usize % HINTS]
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::pricing::Pricing;

    /// Deeper than a hint can count, with ticks that share hints, and with a tick that gets finer.
    #[test]
    fn hints_never_change_which_levels_there_are() {
        let (mut rng, ranking) = (fastrand::Rng::with_seed(1), Pricing::Rate.ranking());
        let (mut levels, mut model) = (PriceLevels::default(), BTreeSet::new());
        for step in 0..20_000 {
            let price = Price::from_billionths(rng.i64(-400..400) * if step < 10_000 { 1_000 } else { 125 });
            let rank = ranking.rank(Side::Buy, price);
            levels.touched = false;
            assert_eq!(levels.touch(rank, || price).shown.price, price);
            assert_eq!(levels.touched, model.range(..price).count() < PUBLIC_LEVELS);
            model.insert(price);
            if rng.bool() {
                levels.remove(rank);
                model.remove(&price);
            }
            assert!(step % 50 > 0 || levels.best_first().map(|level| &level.shown.price).eq(&model));
        }
        assert!(levels.depth() > 256);
    }
}
