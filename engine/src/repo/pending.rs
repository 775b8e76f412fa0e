//! Bilateral matches that wait for an answer (Italy Rules 41.2, 41.4; Italy Provisions 16).

use std::collections::BTreeSet;

use cedola_protocol::events::MatchNews;
use cedola_protocol::{Date, Ground, MatchStage, Price, Qty, Side, Symbol, Timestamp};

use crate::agenda::Agenda;
use crate::floor::Floor;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::Slot;

/// In a segment. Beyond it, bilateral quotes are passed over.
const MAX_PENDING: usize = 200_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PendingMatch {
    pub(crate) instrument: InstrumentId,
    pub(crate) symbol: Symbol,
    pub(crate) taker: ParticipantId,
    pub(crate) order_id: u64,
    /// The order's.
    pub(crate) side: Side,
    pub(crate) maker: ParticipantId,
    pub(crate) quote_id: u64,
    pub(crate) price: Price,
    pub(crate) qty: Qty,
    pub(crate) trade_date: Date,
    pub(crate) dates: [Date; 2],
    /// None after a restart, until the clock has moved.
    pub(crate) expires: Option<Timestamp>,
    /// The quote and its place in time, until it is replaced or cancelled.
    pub(crate) source: Option<(Slot, u64)>,
}

/// How a match ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending {
    pub(crate) stage: MatchStage,
    pub(crate) refusal: Option<(ParticipantId, Ground)>,
}

impl From<MatchStage> for Ending {
    fn from(stage: MatchStage) -> Self {
        Self { stage, refusal: None }
    }
}

impl Ending {
    pub(crate) fn gives_back(self) -> bool {
        matches!(self.stage, MatchStage::Refused | MatchStage::Cancelled)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Matches {
    pub(crate) last_number: u64,
    pub(crate) open: Agenda<PendingMatch>,
    /// The taker, its order's id, the maker and the number.
    by_order: BTreeSet<(ParticipantId, u64, ParticipantId, u64)>,
}

impl Matches {
    pub(crate) fn has_room(&self) -> bool {
        self.open.len() < MAX_PENDING
    }

    pub(crate) fn of_order(&self, taker: ParticipantId, id: u64, maker: ParticipantId) -> Vec<u64> {
        self.by_order.range((taker, id, maker, 0)..=(taker, id, maker, u64::MAX)).map(|key| key.3).collect()
    }

    /// Whether a restart has stopped their clocks. Those that it has stopped come first.
    pub(crate) fn are_paused(&self) -> bool {
        self.open.first_deadline() == Some(Timestamp::UNSET)
    }

    pub(crate) fn set_expiry(&mut self, number: u64, expires: Option<Timestamp>) {
        if let Some(&pending) = self.open.get(number) {
            let deadline = expires.unwrap_or(Timestamp::UNSET);
            self.open.insert(number, PendingMatch { expires, ..pending }, Some(deadline));
        }
    }
}

impl Floor {
    pub(crate) fn add_match(&mut self, number: u64, pending: PendingMatch) {
        let PendingMatch { taker, order_id, maker, qty, expires, .. } = pending;
        self.credit.exposure_mut([taker, maker]).pending += u128::from(qty.0);
        self.matches.by_order.insert((taker, order_id, maker, number));
        self.matches.open.insert(number, pending, Some(expires.unwrap_or(Timestamp::UNSET)));
        self.wake_at(expires);
    }

    pub(super) fn remove_match(&mut self, number: u64) -> PendingMatch {
        let pending = self.matches.open.remove(number).expect("the match was found before");
        self.matches.by_order.remove(&(pending.taker, pending.order_id, pending.maker, number));
        self.credit.exposure_mut([pending.taker, pending.maker]).pending -= u128::from(pending.qty.0);
        pending
    }

    /// Tells the maker and then the taker.
    pub(crate) fn tell_match(&self, number: u64, it: &PendingMatch, ending: Ending, out: &mut Output<'_>) {
        for (party, other, side) in [(it.maker, it.taker, it.side.opposite()), (it.taker, it.maker, it.side)]
        {
            let is_maker = party == it.maker;
            out.emit(MatchNews {
                participant: self.code(party),
                instrument: it.symbol,
                number,
                stage: ending.stage,
                counterparty: self.code(other),
                id: it.order_id,
                quote_id: is_maker.then_some(it.quote_id),
                side,
                price: it.price,
                qty: it.qty,
                start: it.dates[0],
                end: it.dates[1],
                expires: it.expires,
                refused_by: ending.refusal.map(|(by, _)| self.code(by)),
                reason: ending.refusal.map(|(_, ground)| ground),
                returned: is_maker && ending.gives_back() && it.source.is_some(),
                ..Default::default()
            });
        }
    }
}
