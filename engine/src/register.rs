//! The register of trades that can still change (Italy Rules 15.4). The journal keeps them all.

use cedola_protocol::events::TradePublished;
use cedola_protocol::{Cash, Date, Method, Price, Qty, Side, Timestamp};

use crate::bond::Funding;
use crate::instrument::InstrumentId;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, SIDES};

/// The room that each day begins with, so that a trade seldom has to allocate. Untouched room costs no memory.
const ROOM: usize = 1 << 16;
/// So much of it, a busy day's trades, is written to beforehand: a page fault takes longer than ten trades.
const WARM_ROOM: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registered {
    pub(crate) number: u64,
    pub(crate) at: Timestamp,
    pub(crate) instrument: InstrumentId,
    pub(crate) parties: BySide<ParticipantId>,
    pub(crate) ids: BySide<u64>,
    pub(crate) price: Price,
    pub(crate) qty: Qty,
    pub(crate) trade_date: Date,
    pub(crate) settlement: Date,
    pub(crate) method: Method,
    pub(crate) ccp: bool,
    pub(crate) cancelled: bool,
    pub(crate) awaits_ccp: bool,
    /// Whether its dates are not its contract's own.
    pub(crate) bespoke: bool,
    /// Whether a trade below the minimum size has completed it.
    pub(crate) completed: bool,
    /// Whether it is deferred, and not yet published in full.
    pub(crate) withheld: bool,
    /// A repo's.
    pub(crate) funding: Option<Funding>,
}

impl Registered {
    pub(crate) fn side_of(&self, participant: ParticipantId) -> Option<Side> {
        SIDES.into_iter().find(|&side| self.parties[side] == participant)
    }

    /// The day on which it settles, or a repo ends.
    pub(crate) fn last_day(&self) -> Date {
        self.funding.map_or(self.settlement, |funding| funding.end)
    }

    pub(crate) fn end_cash(&self) -> Option<Cash> {
        self.funding.map(|funding| funding.end_cash(self.settlement, self.price))
    }

    /// A rate for other dates would spoil its contract's statistics (Italy Rules 46.3).
    pub(crate) fn is_publishable(&self) -> bool {
        !self.awaits_ccp && !self.bespoke
    }

    pub(crate) fn is_public(&self) -> bool {
        self.is_publishable() && !self.withheld
    }

    /// As the statistics know it.
    pub(crate) fn published(&self) -> TradePublished {
        let Self { number: trade, price, qty, at: traded_at, method, ccp, .. } = *self;
        TradePublished { trade, price, qty, traded_at, method, ccp, ..Default::default() }
    }
}

/// In order of number, which is also the order in time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Register(Vec<Registered>);

impl Register {
    pub(crate) fn make_room(&mut self, warm: bool) {
        let len = self.0.len();
        self.0.reserve(ROOM);
        self.0.resize(len + if warm { WARM_ROOM } else { 0 }, Registered::default());
        self.0.truncate(len);
    }

    #[inline]
    pub(crate) fn add(&mut self, trade: Registered) {
        self.0.push(trade);
    }

    pub(crate) fn all(&self) -> &[Registered] {
        &self.0
    }

    /// The trades from this number on.
    pub(crate) fn from(&self, number: u64) -> &[Registered] {
        &self.0[self.0.partition_point(|trade| trade.number < number)..]
    }

    /// The trades with a lower number.
    pub(crate) fn before(&self, number: u64) -> &[Registered] {
        &self.0[..self.0.len() - self.from(number).len()]
    }

    pub(crate) fn get(&self, number: u64) -> Option<&Registered> {
        self.from(number).first().filter(|trade| trade.number == number)
    }

    /// # Panics
    /// If the register lacks it.
    pub(crate) fn change(&mut self, number: u64) -> &mut Registered {
        let index = self.0.binary_search_by_key(&number, |trade| trade.number);
        &mut self.0[index.expect("the trade was found before")]
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&Registered) -> bool) {
        self.0.retain(keep);
    }
}
