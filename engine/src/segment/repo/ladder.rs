//! The book as one dealer can trade it. Quantities are summed by rate, so no anonymous quote stands out.

use cedola_protocol::commands::AskLadder;
use cedola_protocol::events::Ladder;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Group, Level, Qty, Reason, Rung, Side};

use crate::instrument::Instrument;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, SIDES};
use crate::refusal::require;
use crate::repo::Access;
use crate::segment::{Echo, Segment};

impl Segment {
    pub(in crate::segment) fn ladder(&mut self, stamp: &Stamp, ask: &AskLadder, out: &mut Output<'_>) {
        let AskLadder { request, instrument, .. } = *ask;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            self.repo_rules()?;
            let (id, asker) = (self.find_instrument(&instrument)?, self.participant(sender.participant));
            asker.check_standing()?;
            require(asker.may_order, Reason::RoleMayNotOrder)
                .map(|()| (sender.participant, self.instrument(id)))
        });
        match checked {
            Ok((asker, book)) => {
                let depth = BySide(book.public_depth(&self.floor.period));
                let [bids, asks] = SIDES.map(|side| self.rungs(asker, book, side, depth[side]));
                let names: Vec<_> = self.floor.named_sides(book).collect();
                let (bids, asks, names) = (Group::new(&bids), Group::new(&asks), Group::new(&names));
                out.emit(Ladder { request, instrument, bids, asks, names, ..Default::default() });
            }
            Err(refusal) => Echo { request, instrument: Some(instrument), id: 0 }.reject(refusal, out),
        }
    }

    fn rungs(&self, asker: ParticipantId, instrument: &Instrument, side: Side, depth: usize) -> Vec<Rung> {
        let (floor, rules) = (&self.floor, &instrument.rules);
        let levels = instrument.book.levels(side).take(depth).map(|level| {
            let Level { price, qty } = level.shown;
            let mut rung = Rung { price, qty, ..Default::default() };
            for quote in level.queue(side, &floor.quotes).map(|slot| &floor.quotes[slot]) {
                let displayed = quote.sides[side].size.displayed;
                let access = |qty| floor.access(instrument, asker, quote, qty);
                let Qty(part) = match access(displayed) {
                    _ if quote.owner == asker => &mut rung.own,
                    Access::Firm => &mut rung.firm,
                    Access::Bilateral => &mut rung.bilateral,
                    Access::Barred if access(rules.limits.min_trade) == Access::Bilateral => {
                        &mut rung.limited
                    }
                    Access::Barred => continue,
                };
                *part += displayed;
            }
            rung
        });
        levels.collect()
    }
}
