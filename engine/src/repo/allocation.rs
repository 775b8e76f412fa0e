//! The clock of a general collateral trade that has no securities yet (Italy Provisions 18.3).

use cedola_protocol::events::CollateralNews;
use cedola_protocol::state::SavedAllocation;
use cedola_protocol::{CollateralStage, Phase, Side, Symbol, Timestamp};

use crate::agenda::later;
use crate::floor::Floor;
use crate::output::Output;
use crate::quotes::SIDES;
use crate::register::Registered;

impl Floor {
    pub(crate) fn await_collateral(
        &mut self,
        trade: &Registered,
        symbol: Symbol,
        cut_off: Option<Timestamp>,
        out: &mut Output<'_>,
    ) {
        // One that is after the close never comes.
        let cut_off = cut_off.filter(|&at| at < self.period.until);
        // A pending match can become a trade too late for its cut-off. It then gets as long again.
        let is_late = self.period.phase == Phase::Closed || cut_off.unwrap_or(self.period.until) <= out.now;
        let cut_off = if is_late { Some(later(out.now, self.repo.pending_seconds.get())) } else { cut_off };
        let due =
            later(out.now, self.repo.allocation.seconds.get()).min(cut_off.unwrap_or(self.period.until));
        let allocation = SavedAllocation { trade: trade.number, due, cut_off, ..Default::default() };
        self.watch_allocation(allocation, out.now);
        self.tell_allocation(trade, symbol, &allocation, CollateralStage::Due, out);
    }

    /// Keeps it until the next of its reminders, its deadline and its cut-off.
    pub(crate) fn watch_allocation(&mut self, allocation: SavedAllocation, now: Timestamp) {
        let before = |seconds: &u32| Timestamp(allocation.due.0 - i64::from(*seconds) * 1_000_000_000);
        let reminders = self.repo.allocation.reminder_seconds.iter().map(before);
        let next = reminders.chain([allocation.due]).chain(allocation.cut_off).filter(|&at| at > now).min();
        self.allocations.insert(allocation.trade, allocation, next);
        self.wake_at(next);
    }

    pub(crate) fn tell_allocation(
        &self,
        trade: &Registered,
        instrument: Symbol,
        allocation: &SavedAllocation,
        stage: CollateralStage,
        out: &mut Output<'_>,
    ) {
        for side in SIDES.into_iter().filter(|&side| side == Side::Sell || stage != CollateralStage::Reminder)
        {
            out.emit(CollateralNews {
                participant: self.code(trade.parties[side]),
                instrument,
                trade: trade.number,
                stage,
                side,
                due: allocation.due,
                cut_off: allocation.cut_off,
                most: self.repo.allocation.most_securities(trade.qty.0),
                counterparty: (allocation.disclosed || !trade.ccp)
                    .then(|| self.code(trade.parties[side.opposite()])),
                ..Default::default()
            });
        }
    }
}
