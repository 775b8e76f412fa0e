//! Publishing withheld trades, and suspending publication (Italy Rules 24.5, 26.4; BV Europe 6.1).

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::SetPublication;
use cedola_protocol::events::{
    AggregatePublished, Levels, MidPrice, PricePublished, PublicationChanged, TradePublished,
};
use cedola_protocol::state::WithheldTrade;
use cedola_protocol::{Class, Reason, Supplement, Symbol, Timestamp};

use super::{Echo, Segment};
use crate::instrument::{Instrument, InstrumentId};
use crate::output::Output;
use crate::refusal::{Checked, require};
use crate::register::Registered;
use crate::statistics::sum_up;

/// An instrument or a class; with neither, the segment.
pub(super) type Reach = (Option<Symbol>, Option<Class>);

/// The trades that are summed up together, by instrument, time, flag and least number.
type Aggregates = BTreeMap<(InstrumentId, Timestamp, Supplement, u32), Vec<WithheldTrade>>;

fn price_of(trade: &WithheldTrade) -> PricePublished {
    let WithheldTrade { instrument, trade, price, traded_at, method, flags, .. } = *trade;
    PricePublished { instrument, trade, price, traded_at, method, flags, ..Default::default() }
}

impl Instrument {
    pub(super) fn announce_unpublished(&self, out: &mut Output<'_>) {
        if self.is_unpublished() {
            out.emit(PublicationChanged { instrument: self.symbol(), suspended: true, ..Default::default() });
        }
    }
}

impl Segment {
    pub(super) fn set_publication(&mut self, set: &SetPublication, out: &mut Output<'_>) {
        if Echo::of(set.instrument).answer(self.store_publication(set), out).is_none() {
            return;
        }
        for id in self.follow_publication() {
            let it = self.instrument(id);
            let (instrument, suspended) = (it.symbol(), it.is_unpublished());
            out.emit(PublicationChanged { instrument, suspended, ..Default::default() });
            if it.supplied_mid.is_some() {
                let price = it.supplied_mid.filter(|_| !suspended);
                out.emit(MidPrice { instrument, price, ..Default::default() });
            }
            if self.floor.period.is_public() && !it.book.is_empty() {
                if suspended {
                    out.emit(Levels { instrument, ..Default::default() });
                }
                self.book(id, out).instrument.book.republish();
            }
        }
        self.publish_due(out);
    }

    pub(super) fn store_publication(&mut self, set: &SetPublication) -> Checked {
        let reach = match (set.instrument, set.class, set.all) {
            (Some(symbol), None, false) => {
                (Some(self.instrument(self.find_instrument(&symbol)?).symbol()), None)
            }
            (None, Some(class), false) => {
                (None, Some(self.profile()?.class(class).ok_or(Reason::UnknownClass)?.class))
            }
            (None, None, true) => (None, None),
            _ => return Err(Reason::AmbiguousTarget.into()),
        };
        match set.suspended {
            true => require(self.unpublished.insert(reach), Reason::AlreadySuspended),
            false => require(self.unpublished.remove(&reach), Reason::NotSuspended),
        }
    }

    pub(super) fn is_unpublished(&self, id: InstrumentId) -> bool {
        let it = self.instrument(id);
        let reaches = [(Some(it.symbol()), None), (None, Some(it.rules.class.class)), (None, None)];
        reaches.iter().any(|reach| self.unpublished.contains(reach))
    }

    /// Marks the instruments that are not published, and gives those for which that is a change.
    pub(super) fn follow_publication(&mut self) -> Vec<InstrumentId> {
        let has_changed =
            |&id: &InstrumentId| self.is_unpublished(id) != self.instrument(id).is_unpublished();
        let changed: Vec<_> = self.all_instruments().filter(has_changed).collect();
        for id in &changed {
            let it = &mut self.instruments[id.0 as usize];
            it.set_unpublished(!it.is_unpublished());
        }
        let held: Vec<_> = self.floor.withheld.trades.iter().map(|(_, &trade)| trade).collect();
        held.into_iter().for_each(|trade| self.watch_withheld(trade));
        changed
    }

    fn instrument_of(&self, trade: &WithheldTrade) -> InstrumentId {
        self.find_instrument(&trade.instrument).expect("an instrument is never forgotten")
    }

    pub(super) fn watch_withheld(&mut self, trade: WithheldTrade) {
        let InstrumentId(place) = self.instrument_of(&trade);
        self.floor.withheld.watch(trade, &self.instruments[place as usize]);
    }

    /// Call it after any change of the profile or its calendar.
    pub(super) fn share_deferrals(&mut self) {
        self.floor.withheld.rules = self.profile.as_ref().map(|it| (it.regimes.clone(), it.schedule.clone()));
    }

    /// Takes each step that is due. The full details make any step that is left pointless.
    pub(super) fn publish_due(&mut self, out: &mut Output<'_>) {
        let (mut aggregates, mut instruments, now) = (Aggregates::new(), BTreeSet::new(), self.now);
        while let Some(mut it) =
            self.floor.withheld.trades.due(now).and_then(|due| self.floor.withheld.trades.remove(due))
        {
            let (id, is_due) = (self.instrument_of(&it), |at: &mut Timestamp| *at <= now);
            if it.full_at.take_if(is_due).is_some() {
                self.publish_in_full(id, it, out);
                instruments.insert(id);
                continue;
            }
            if it.price_at.take_if(is_due).is_some() {
                let flag = if it.aggregate_at.is_some() { Supplement::Volw } else { Supplement::Volo };
                (it.priced, it.flags.supplement) = (true, Some(flag));
                out.emit(price_of(&it));
            }
            if let Some(at) = it.aggregate_at.take_if(is_due) {
                let flag = match it.full_at {
                    _ if it.priced => Supplement::Coaf,
                    None => Supplement::Idaf,
                    Some(_) if it.weekly => Supplement::Fwaf,
                    Some(_) => Supplement::Datf,
                };
                it.flags.supplement = it.flags.supplement.or(Some(flag));
                aggregates.entry((id, at, flag, it.min_trades)).or_default().push(it);
            }
            self.watch_withheld(it);
        }
        for ((.., supplement, least), trades) in aggregates {
            let sums = sum_up(trades.iter().map(|it| (it.price, it.qty)));
            let Some(sums) = sums.filter(|sums| sums.trades >= least.into()) else { continue };
            let days = || trades.iter().map(|it| it.trade_date);
            out.emit(AggregatePublished {
                instrument: trades[0].instrument,
                first_day: days().min().unwrap_or_default(),
                last_day: days().max().unwrap_or_default(),
                trades: sums.trades,
                price: sums.average,
                qty: sums.volume,
                supplement,
                ..Default::default()
            });
        }
        if !instruments.is_empty() {
            self.recount(&instruments, out);
        }
    }

    fn publish_in_full(&mut self, id: InstrumentId, it: WithheldTrade, out: &mut Output<'_>) {
        let WithheldTrade { instrument, trade, price, qty, traded_at, method, ccp, mut flags, .. } = it;
        flags.supplement = flags.supplement.map(|before| match before {
            Supplement::Fwaf => Supplement::Fulj,
            Supplement::Datf => Supplement::Fula,
            _ => Supplement::Fulv,
        });
        let published = TradePublished {
            instrument,
            trade,
            price,
            qty,
            traded_at,
            method,
            flags,
            ccp,
            ..Default::default()
        };
        out.emit(published);
        let bond = &mut self.instruments[id.0 as usize];
        // Its own day's close has passed it by, so it becomes the reference price at the next.
        if it.sets_reference
            && trade <= bond.traded_from
            && bond.tally.statistics(instrument).last_at <= traded_at
        {
            bond.base_reference = price;
        }
        match self.floor.register.get(trade) {
            Some(_) => self.floor.register.change(trade).withheld = false,
            None => bond.tally.retire(&published),
        }
    }

    /// The public hears of a correction only if it has the price already.
    pub(super) fn correct_withheld(&mut self, trade: &Registered, out: &mut Output<'_>) {
        let Some(before) = self.floor.withheld.trades.remove(trade.number) else { return };
        let (after, cancelled) = (WithheldTrade { price: trade.price, ..before }, trade.cancelled);
        if before.priced {
            out.emit(PricePublished {
                cancelled,
                old_price: (!cancelled).then_some(before.price),
                ..price_of(&after)
            });
        }
        if !cancelled {
            self.watch_withheld(after);
        }
    }

    /// The operator's reference price is not replaced by that of an older trade.
    pub(super) fn keep_reference(&mut self, id: InstrumentId) {
        let (symbol, trades) = (self.instrument(id).symbol(), &mut self.floor.withheld.trades);
        for number in trades.numbers(|it| it.instrument == symbol) {
            trades.get_mut(number).into_iter().for_each(|it| it.sets_reference = false);
        }
    }
}
