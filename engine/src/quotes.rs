//! The resting quotes of a segment, in one slab.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use cedola_protocol::Side;

use crate::instrument::{InstrumentId, Rules};
use crate::participant::{LoginId, ParticipantId};
use crate::pricing::Rank;

/// The most quotes in a segment. It bounds memory, and the size of the record that cancels them all.
pub(crate) const MAX_QUOTES: usize = 2_000_000;

/// The place of a quote in the slab.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    /// The end of a queue. It is a real slot that holds no quote, so that a link can be written
    /// without asking whether there is a neighbour.
    pub(crate) const NONE: Self = Self(0);

    #[inline]
    pub(crate) fn get(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// One value for the bid and one for the ask.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BySide<T>(pub(crate) [T; 2]);

impl<T> BySide<T> {
    /// `own` on `side`, and `other` opposite.
    pub(crate) fn with(side: Side, own: T, other: T) -> Self {
        Self(if side == Side::Buy { [own, other] } else { [other, own] })
    }
}

pub(crate) const SIDES: [Side; 2] = [Side::Buy, Side::Sell];

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, side: Side) -> &T {
        &self.0[usize::from(side != Side::Buy)]
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    #[inline(always)]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self.0[usize::from(side != Side::Buy)]
    }
}

/// The quantities of one side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Size {
    /// Hidden part included. Zero for a side that is not there.
    pub(crate) open: u64,
    pub(crate) displayed: u64,
    /// The most to display.
    pub(crate) show: u64,
}

/// What a trade does to the resting side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AfterTrade {
    KeepsItsPlace(Size),
    /// It displays more of its hidden size, at the back of its level.
    Refills(Size),
    /// It goes, with this much left.
    Leaves(Size),
}

impl Size {
    #[inline]
    pub(crate) fn new(open: u64, show: u64) -> Self {
        Self { open, displayed: open.min(show), show }
    }

    /// Zero unless it has more open, or displays more.
    #[inline(always)]
    pub(crate) fn excess_over(self, other: Self) -> u64 {
        self.open.saturating_sub(other.open) | self.displayed.saturating_sub(other.displayed)
    }

    /// Italy Rules 13.4, 15.3 and 39.5. `qty` is at most what is open.
    #[inline]
    pub(crate) fn after_trade(self, qty: u64, rules: &Rules) -> AfterTrade {
        let (open, displayed) = (self.open - qty, self.displayed.saturating_sub(qty));
        if open < rules.limits.min_quote {
            AfterTrade::Leaves(Self { open, displayed, ..self })
        } else if displayed < rules.min_show {
            AfterTrade::Refills(Self::new(open, self.show))
        } else {
            AfterTrade::KeepsItsPlace(Self { open, displayed, ..self })
        }
    }
}

/// One side of a quote, and its links in the queue at its price.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resting {
    pub(crate) rank: Rank,
    pub(crate) size: Size,
    /// When it took its present place, as a count within its book.
    pub(crate) arrival: u64,
    pub(crate) ahead: Slot,
    pub(crate) behind: Slot,
}

impl Resting {
    #[inline]
    pub(crate) fn is_there(&self) -> bool {
        self.size.open > 0
    }
}

/// How a quote on repo is offered (Italy Rules 39.1, 39.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub(crate) ccp_only: bool,
    pub(crate) named: bool,
}

/// It fills two cache lines exactly.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct RestingQuote {
    pub(crate) owner: ParticipantId,
    pub(crate) instrument: InstrumentId,
    pub(crate) id: u64,
    /// The login that sent it last.
    pub(crate) login: Option<LoginId>,
    pub(crate) marks: Marks,
    /// Whether a side of it has a pending match.
    pub(crate) held: bool,
    pub(crate) sides: BySide<Resting>,
}

const _: () = assert!(size_of::<RestingQuote>() == 128);

impl RestingQuote {
    #[inline]
    fn without_sides(owner: ParticipantId, instrument: InstrumentId, id: u64) -> Self {
        let (rank, size) = Default::default();
        let absent = Resting { rank, size, arrival: 0, ahead: Slot::NONE, behind: Slot::NONE };
        Self {
            owner,
            instrument,
            id,
            login: None,
            marks: Marks::default(),
            held: false,
            sides: BySide([absent; 2]),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Quotes {
    slots: Vec<RestingQuote>,
    free: Vec<Slot>,
}

impl Default for Quotes {
    fn default() -> Self {
        let none = RestingQuote::without_sides(ParticipantId(0), InstrumentId(0), 0);
        Self { slots: vec![none], free: Vec::new() }
    }
}

impl Quotes {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.slots.len() - 1 - self.free.len()
    }

    /// Stores a quote that has no side yet.
    #[inline]
    pub(crate) fn add(&mut self, owner: ParticipantId, instrument: InstrumentId, id: u64) -> Slot {
        let quote = RestingQuote::without_sides(owner, instrument, id);
        if let Some(slot) = self.free.pop() {
            self[slot] = quote;
            return slot;
        }
        self.slots.push(quote);
        // Room to free every slot, so that cancelling never allocates.
        self.free.reserve(self.slots.capacity());
        Slot(self.slots.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn remove(&mut self, slot: Slot) {
        self.free.push(slot);
    }
}

/// As a slice, its address and length stay in registers while quotes are written.
impl Deref for Quotes {
    type Target = [RestingQuote];

    #[inline(always)]
    fn deref(&self) -> &[RestingQuote] {
        &self.slots
    }
}

impl DerefMut for Quotes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [RestingQuote] {
        &mut self.slots
    }
}

impl Index<Slot> for [RestingQuote] {
    type Output = RestingQuote;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &RestingQuote {
        &self[slot.0 as usize]
    }
}

impl IndexMut<Slot> for [RestingQuote] {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut RestingQuote {
        &mut self[slot.0 as usize]
    }
}
