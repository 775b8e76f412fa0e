//! What is public of a book (Italy Rules 24.1, 26.1; Italy Provisions 7).

use cedola_protocol::events::Levels;
use cedola_protocol::{Group, Level, Qty, Side};

use crate::book::PUBLIC_LEVELS;
use crate::instrument::Instrument;
use crate::matching::Matching;
use crate::schedule::Period;

impl Instrument {
    /// The five best levels of one side, best first. Those beyond its depth mean nothing.
    #[inline(always)]
    pub(crate) fn best_levels(&self, side: Side) -> [Level; PUBLIC_LEVELS] {
        let (top, ranking) = (self.book.top::<PUBLIC_LEVELS>(side), self.rules.ranking);
        std::array::from_fn(|place| {
            let level = &top[PUBLIC_LEVELS - 1 - place];
            Level { price: ranking.price(side, level.rank), qty: Qty(level.displayed) }
        })
    }

    /// How many bids and asks anyone may see: none while the book is not public.
    #[inline(always)]
    pub(crate) fn public_depth(&self, period: &Period) -> [usize; 2] {
        let most = if period.is_public() { PUBLIC_LEVELS } else { 0 };
        [self.book.depth(Side::Buy).min(most), self.book.depth(Side::Sell).min(most)]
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
        if std::mem::take(&mut self.instrument.book.touched) && tell {
            match self.instrument.public_depth(&self.floor.period) {
                // The usual case. With its lengths known, the event is written without a loop.
                [PUBLIC_LEVELS, PUBLIC_LEVELS] => self.emit_levels([PUBLIC_LEVELS; 2]),
                depth => self.emit_levels(depth),
            }
        }
    }

    #[inline(always)]
    fn emit_levels(&mut self, depth: [usize; 2]) {
        let (bids, asks) = (self.instrument.best_levels(Side::Buy), self.instrument.best_levels(Side::Sell));
        let (bids, asks) = (Group::new(&bids[..depth[0]]), Group::new(&asks[..depth[1]]));
        self.out.emit(Levels { instrument: self.instrument.symbol(), bids, asks, ..Default::default() });
    }
}
