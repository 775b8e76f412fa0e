//! Trades that two participants are negotiating (Italy Rules 17, 43; Domestic 4.8).

use cedola_protocol::events::Registration;
use cedola_protocol::{Date, Price, Qty, RegistrationStage, Side, Symbol, Timestamp};

use crate::agenda::Agenda;
use crate::floor::Floor;
use crate::instrument::InstrumentId;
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
    /// `None` from best.
    pub(crate) agreed_at: Option<Timestamp>,
    /// Whether the parties know each other.
    pub(crate) named: bool,
    /// A repo's, or a bespoke value date.
    pub(crate) start: Option<Date>,
    pub(crate) end: Option<Date>,
    pub(crate) expires: Timestamp,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Proposals {
    pub(crate) last_number: u64,
    pub(crate) open: Agenda<Proposal>,
}

impl Floor {
    /// Opens a proposal or gives it new terms, and tells both parties.
    pub(crate) fn propose(&mut self, number: u64, proposal: Proposal, out: &mut Output<'_>) {
        self.proposals.open.insert(number, proposal, Some(proposal.expires));
        let stage = |side| {
            if side == proposal.turn { RegistrationStage::YourTurn } else { RegistrationStage::Waiting }
        };
        self.tell_parties(number, &proposal, stage, out);
    }

    pub(crate) fn end_proposal(&mut self, number: u64, stage: RegistrationStage, out: &mut Output<'_>) {
        if let Some(proposal) = self.proposals.open.remove(number) {
            self.tell_parties(number, &proposal, |_| stage, out);
        }
    }

    pub(crate) fn cancel_proposals(&mut self, which: impl Fn(&Proposal) -> bool, out: &mut Output<'_>) {
        let numbers = self.proposals.open.numbers(which);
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
                start: proposal.start,
                end: proposal.end,
                counterparty: proposal.named.then(|| self.code(parties[side.opposite()])),
                agreed_at,
                expires,
                ..Default::default()
            });
        }
    }
}
