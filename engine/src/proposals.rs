//! Trades that two participants are negotiating (Italy Rules 17; Domestic 4.8).

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::events::Registration;
use cedola_protocol::{Price, Qty, RegistrationStage, Side, Symbol, Timestamp};

use crate::instrument::InstrumentId;
use crate::matching::Floor;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, SIDES};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Proposal {
    pub(crate) instrument: InstrumentId,
    pub(crate) symbol: Symbol,
    pub(crate) parties: BySide<ParticipantId>,
    pub(crate) ids: BySide<u64>,
    pub(crate) price: Price,
    pub(crate) qty: Qty,
    pub(crate) proposer: Side,
    pub(crate) turn: Side,
    /// `None` from best, where neither party is named.
    pub(crate) agreed_at: Option<Timestamp>,
    pub(crate) expires: Timestamp,
}

/// The open proposals, by number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proposals {
    pub(crate) last_number: u64,
    open: BTreeMap<u64, Proposal>,
    by_expiry: BTreeSet<(Timestamp, u64)>,
}

impl Proposals {
    pub(crate) fn get(&self, number: u64) -> Option<&Proposal> {
        self.open.get(&number)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u64, &Proposal)> {
        self.open.iter().map(|(&number, proposal)| (number, proposal))
    }

    pub(crate) fn first_to_expire(&self) -> Option<(Timestamp, u64)> {
        self.by_expiry.first().copied()
    }

    pub(crate) fn insert(&mut self, number: u64, proposal: Proposal) {
        self.remove(number);
        self.open.insert(number, proposal);
        self.by_expiry.insert((proposal.expires, number));
    }

    fn remove(&mut self, number: u64) -> Option<Proposal> {
        self.open.remove(&number).inspect(|old| {
            self.by_expiry.remove(&(old.expires, number));
        })
    }
}

impl Floor {
    /// Opens a proposal or gives it new terms, and tells both parties.
    pub(crate) fn propose(&mut self, number: u64, proposal: Proposal, out: &mut Output<'_>) {
        self.proposals.insert(number, proposal);
        let stage = |side| {
            if side == proposal.turn { RegistrationStage::YourTurn } else { RegistrationStage::Waiting }
        };
        self.tell_parties(number, &proposal, stage, out);
    }

    pub(crate) fn end_proposal(&mut self, number: u64, stage: RegistrationStage, out: &mut Output<'_>) {
        if let Some(proposal) = self.proposals.remove(number) {
            self.tell_parties(number, &proposal, |_| stage, out);
        }
    }

    pub(crate) fn cancel_proposals(&mut self, which: impl Fn(&Proposal) -> bool, out: &mut Output<'_>) {
        let numbers: Vec<_> =
            self.proposals.iter().filter(|(_, proposal)| which(proposal)).map(|(number, _)| number).collect();
        numbers.into_iter().for_each(|number| self.end_proposal(number, RegistrationStage::Cancelled, out));
    }

    fn tell_parties(
        &self,
        number: u64,
        proposal: &Proposal,
        stage: impl Fn(Side) -> RegistrationStage,
        out: &mut Output<'_>,
    ) {
        let Proposal { symbol: instrument, parties, ids, price, qty, agreed_at, expires, .. } = *proposal;
        for side in SIDES {
            out.emit(Registration {
                participant: self.code(parties[side]),
                instrument,
                registration: number,
                id: ids[side],
                stage: stage(side),
                side,
                price,
                qty,
                counterparty: agreed_at.map(|_| self.code(parties[side.opposite()])),
                agreed_at,
                expires,
                ..Default::default()
            });
        }
    }
}
