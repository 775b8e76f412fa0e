//! What is public of a book (Italy Rules 24.1, 26.1; Italy Provisions 7).

use cedola_protocol::events::{Levels, MemberLevels, Names};
use cedola_protocol::{Group, Level, NamedSide, Qty, Side};

use crate::floor::Floor;
use crate::instrument::Instrument;
use crate::levels::PUBLIC_LEVELS;
use crate::matching::Matching;
use crate::output::Output;
use crate::quotes::SIDES;
use crate::schedule::Period;

impl Instrument {
    /// The five best levels of one side, best first. Those beyond its depth mean nothing.
    #[inline(always)]
    pub(crate) fn best_levels(&self, side: Side) -> [Level; PUBLIC_LEVELS] {
        let top = self.book.side(side).top();
        std::array::from_fn(|place| top[PUBLIC_LEVELS - 1 - place].shown)
    }

    /// Apart from the quote that caused it, so that its ten levels have the registers to themselves.
    #[inline(never)]
    fn publish(&self, out: &mut Output<'_>) {
        match SIDES.map(|side| self.book.depth(side).min(PUBLIC_LEVELS)) {
            // The usual case. With its lengths known, the event is written without a loop.
            [PUBLIC_LEVELS, PUBLIC_LEVELS] => self.emit_levels([PUBLIC_LEVELS; 2], out),
            depth => self.emit_levels(depth, out),
        }
    }

    #[inline(always)]
    fn emit_levels(&self, depth: [usize; 2], out: &mut Output<'_>) {
        let (bids, asks) = (self.best_levels(Side::Buy), self.best_levels(Side::Sell));
        let (bids, asks) = (Group::new(&bids[..depth[0]]), Group::new(&asks[..depth[1]]));
        out.emit(Levels { instrument: self.symbol(), bids, asks, ..Default::default() });
    }

    /// How many bids and asks anyone may see: none while the book is not public.
    #[inline(always)]
    pub(crate) fn public_depth(&self, period: &Period) -> [usize; 2] {
        let most = if period.is_public() { PUBLIC_LEVELS } else { 0 };
        [self.book.depth(Side::Buy).min(most), self.book.depth(Side::Sell).min(most)]
    }
}

impl Floor {
    /// The first named bids and asks of the public levels.
    pub(crate) fn named_sides(&self, instrument: &Instrument) -> impl Iterator<Item = NamedSide> {
        SIDES.into_iter().zip(instrument.public_depth(&self.period)).flat_map(move |(side, depth)| {
            let queue = instrument
                .book
                .levels(side)
                .take(depth)
                .flat_map(move |level| level.queue(side, &self.quotes));
            let named = queue.map(|slot| &self.quotes[slot]).filter(|quote| quote.marks.named);
            named.take(Names::MAX_OF_SIDE).map(move |quote| NamedSide {
                participant: self.code(quote.owner),
                side,
                price: instrument.rules.ranking.price(side, quote.sides[side].rank),
                qty: Qty(quote.sides[side].size.displayed),
                ccp_only: quote.marks.ccp_only,
            })
        })
    }
}

impl Matching<'_, '_> {
    /// After a command: crosses what the mid price now allows, and tells the feed, if `tell`, what has
    /// changed in public.
    #[inline(always)]
    pub(crate) fn finish(&mut self, tell: bool) {
        if !self.instrument.mid_orders.is_empty() {
            self.cross_stored_orders();
        }
        if self.instrument.book.take_touched() && tell {
            if self.instrument.named == 0 { self.publish_levels() } else { self.publish_unusually() }
        }
    }

    #[inline(always)]
    fn publish_levels(&mut self) {
        if self.floor.period.is_public() {
            self.instrument.publish(self.out);
        } else {
            self.out.emit(Levels { instrument: self.instrument.symbol(), ..Default::default() });
        }
    }

    /// With names, or to the members alone.
    #[cold]
    #[inline(never)]
    fn publish_unusually(&mut self) {
        if !self.instrument.is_unpublished() {
            self.publish_levels();
            return self.emit_names();
        }
        let (depth, levels) = (
            self.instrument.public_depth(&self.floor.period),
            SIDES.map(|side| self.instrument.best_levels(side)),
        );
        let [bids, asks] = [0, 1].map(|side| Group::new(&levels[side][..depth[side]]));
        self.out.emit(MemberLevels {
            instrument: self.instrument.symbol(),
            bids,
            asks,
            ..Default::default()
        });
    }

    fn emit_names(&mut self) {
        let (mut names, mut count) = ([NamedSide::default(); 2 * Names::MAX_OF_SIDE], 0);
        for (place, name) in self.floor.named_sides(self.instrument).enumerate() {
            (names[place], count) = (name, place + 1);
        }
        for (part, names) in (0..).zip(names[..count].chunks(Names::MAX_IN_PART)) {
            let (instrument, names) = (self.instrument.symbol(), Group::new(names));
            self.out.emit(Names { instrument, part, names, ..Default::default() });
        }
    }
}
