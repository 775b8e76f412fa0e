//! Who may trade with whom: clearing, blocks and exposure limits (Italy Rules 39.2, 41.3, 41.5).

use std::collections::BTreeMap;

use cedola_protocol::Qty;
use cedola_protocol::events::CreditLine;

use crate::floor::Floor;
use crate::instrument::Instrument;
use crate::participant::ParticipantId;
use crate::quotes::RestingQuote;
use crate::register::Registered;

/// What one participant can do with another's quote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Firm,
    Bilateral,
    Barred,
}

type Pair = [ParticipantId; 2];

/// Gross quantities. They are wide enough for every trade that could ever be open.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exposure {
    pub(crate) pending: u128,
    pub(crate) open: u128,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Credit {
    /// By who sets it, and for whom.
    pub(crate) lines: BTreeMap<Pair, CreditLine>,
    /// By the two parties, the earlier first.
    exposures: BTreeMap<Pair, Exposure>,
}

fn in_order([one, other]: Pair) -> Pair {
    [one.min(other), one.max(other)]
}

impl Credit {
    pub(crate) fn exposure(&self, parties: Pair) -> Exposure {
        self.exposures.get(&in_order(parties)).copied().unwrap_or_default()
    }

    pub(crate) fn exposure_mut(&mut self, parties: Pair) -> &mut Exposure {
        self.exposures.entry(in_order(parties)).or_default()
    }

    /// Whether the lines of both leave room for so much more.
    pub(crate) fn allows(&self, [one, other]: Pair, qty: u64) -> bool {
        let has_room = |Qty(limit)| {
            let Exposure { pending, open } = self.exposure([one, other]);
            pending + open + u128::from(qty) <= limit.into()
        };
        let mut lines = [[one, other], [other, one]].into_iter().filter_map(|pair| self.lines.get(&pair));
        lines.all(|line| !line.blocked && line.limit.is_none_or(has_room))
    }
}

impl Floor {
    /// Whether a trade between the two goes through the central counterparty.
    #[inline]
    pub(crate) fn clears(&self, instrument: &Instrument, parties: Pair) -> bool {
        let is_member = |party: &ParticipantId| self.participants[party.0 as usize].admission.ccp;
        self.has_ccp && instrument.terms.ccp && parties.iter().all(is_member)
    }

    /// Lines bind bilateral trades only: in a cleared one neither party is exposed to the other.
    pub(crate) fn has_credit(&self, instrument: &Instrument, parties: Pair, qty: u64) -> bool {
        self.clears(instrument, parties) || self.credit.allows(parties, qty)
    }

    #[inline]
    pub(crate) fn access(
        &self,
        instrument: &Instrument,
        taker: ParticipantId,
        quote: &RestingQuote,
        qty: u64,
    ) -> Access {
        let parties = [taker, quote.owner];
        if instrument.contract.is_none() || self.clears(instrument, parties) {
            Access::Firm
        } else if !quote.marks.ccp_only && self.credit.allows(parties, qty) {
            Access::Bilateral
        } else {
            Access::Barred
        }
    }

    /// A repo stops counting on the day that it ends.
    pub(crate) fn expose(&mut self, trade: &Registered) {
        let is_open = trade.funding.is_some_and(|funding| funding.end > self.period.trade_date);
        if is_open && !trade.ccp && !trade.cancelled {
            self.credit.exposure_mut(trade.parties.0).open += u128::from(trade.qty.0);
        }
    }

    pub(crate) fn recount_exposures(&mut self) {
        self.credit.exposures.values_mut().for_each(|exposure| exposure.open = 0);
        let register = std::mem::take(&mut self.register);
        register.all().iter().for_each(|trade| self.expose(trade));
        self.register = register;
    }
}
