//! Trade registration, from scratch and from best (Italy Rules 17, 43; Domestic 4.8; BV Europe 4.6.3, 4.7.3).

use cedola_protocol::commands::{Register, ReplyToRegistration};
use cedola_protocol::record::Stamp;
use cedola_protocol::{Method, Price, Qty, QuoteSide, Reason, RegistrationStage, Reply, ShortCodes, Side};

use super::{Echo, Segment};
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::{RegistrationRules, Right};
use crate::proposals::Proposal;
use crate::quotes::{BySide, SIDES};
use crate::refusal::{Checked, require};
use crate::repo::Access;
use crate::trade::{Deal, Party};

/// For each proposer.
const MAX_OPEN_PROPOSALS: usize = 100;

impl Segment {
    fn registration_rules(&self) -> Checked<RegistrationRules> {
        Ok(self.profile()?.registration.ok_or(Reason::NoRegistration)?)
    }

    pub(super) fn register(&mut self, stamp: &Stamp, register: &Register, out: &mut Output<'_>) {
        let Register { request, instrument, id, .. } = *register;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_proposal(sender.participant, register));
        if let Some(proposal) = (Echo { request, instrument: Some(instrument), id }).answer(checked, out) {
            self.floor.proposals.last_number += 1;
            self.floor.propose(self.floor.proposals.last_number, proposal, out);
        }
    }

    fn check_proposal(&self, proposer: ParticipantId, register: &Register) -> Checked<Proposal> {
        let Register { instrument: symbol, id, side, price, qty, .. } = *register;
        let rules = self.registration_rules()?;
        let instrument = self.check_trading_hours(proposer, &symbol, None)?;
        let (it, may_order) = (self.instrument(instrument), self.participant(proposer).may_order);
        if !may_order {
            let may_ask = self.has_right(proposer, Right::Request) && register.counterparty.is_some();
            require(
                may_ask,
                if self.profile()?.rfq.is_some() {
                    Reason::RoleMayNotRegister
                } else {
                    Reason::RoleMayNotOrder
                },
            )?;
        }
        let (start, end) = self.agree_dates(instrument, register.start, register.end)?.start_and_end();
        let named = register.counterparty.and_then(|code| self.find_participant(&code).ok());
        let parties = [proposer, named.unwrap_or(proposer)];
        self.check_terms_for(parties, &register.codes, instrument, side, price, qty)?;
        let (other, other_id, agreed_at) = match register.counterparty {
            Some(_) => {
                let other = named.filter(|&other| self.participant(other).may_trade());
                require(other != Some(proposer), Reason::OwnCounterparty)?;
                let agreed_at = register.agreed_at.unwrap_or(self.now);
                require(agreed_at <= self.now, Reason::AgreedInFuture)?;
                let other = other.ok_or(Reason::CounterpartyCannotTrade)?;
                self.check_roles(proposer, other)?;
                self.check_credit(instrument, [proposer, other], qty)?;
                (other, 0, Some(agreed_at))
            }
            None => {
                require(register.agreed_at.is_none(), Reason::AgreedInFuture)?;
                let (quotes, opposite) = (&self.floor.quotes, side.opposite());
                let queue = it.book.levels(opposite).flat_map(|level| level.queue(opposite, quotes));
                let mut open = queue.map(|slot| &quotes[slot]).filter(|quote| {
                    quote.owner != proposer && self.floor.access(it, proposer, quote, qty.0) != Access::Barred
                });
                let best = open.next().ok_or(Reason::NoBestQuote)?;
                (best.owner, best.id, None)
            }
        };
        let open = self.floor.proposals.open.numbers(|open| open.parties[open.proposer] == proposer);
        require(open.len() < MAX_OPEN_PROPOSALS, Reason::TooManyRegistrations)?;
        Ok(Proposal {
            instrument,
            symbol,
            parties: BySide::with(side, proposer, other),
            ids: BySide::with(side, id, other_id),
            price,
            qty,
            proposer: side,
            turn: side.opposite(),
            agreed_at,
            // Italy Provisions 16.4.
            named: agreed_at.is_some()
                || (it.contract.is_some() && !self.floor.clears(it, [proposer, other])),
            start,
            end,
            expires: self.after_seconds(rules.live_seconds.get()),
        })
    }

    /// Two who send orders, or one who only requests with one who provides (Italy Rules 38).
    fn check_roles(&self, proposer: ParticipantId, other: ParticipantId) -> Checked {
        let provides = |provider, client| {
            let is_client = self.has_right(client, Right::Request) && !self.participant(client).may_order;
            is_client && self.has_right(provider, Right::Provide)
        };
        let are_peers = [proposer, other].iter().all(|&party| self.participant(party).may_order);
        if are_peers {
            return Ok(());
        }
        let pair =
            [(proposer, other), (other, proposer)].into_iter().find(|&(one, next)| provides(one, next));
        let (provider, client) = pair.ok_or(Reason::RoleMayNotRegister)?;
        require(self.clientele.serves(provider, client), Reason::NotServed)
    }

    fn check_credit(&self, instrument: InstrumentId, parties: [ParticipantId; 2], qty: Qty) -> Checked {
        require(self.floor.has_credit(self.instrument(instrument), parties, qty.0), Reason::NoCredit)
    }

    /// The price limits and the Large in Scale floor, and the sender's own.
    fn check_terms_for(
        &self,
        parties @ [sender, _]: [ParticipantId; 2],
        codes: &ShortCodes,
        instrument: InstrumentId,
        side: Side,
        price: Price,
        qty: Qty,
    ) -> Checked {
        let it = self.instrument(instrument);
        let (rules, given) = (&it.rules, QuoteSide::new(price, qty));
        let least = match self.registration_rules()?.exempt_waiver && self.has_exempt_party(parties) {
            true => it.given_limits().min_registration.map_or(rules.limits.min_trade, |least| least.0),
            false => rules.min_registration,
        };
        rules.check_offer(side, given, (least, Reason::BelowMinimumRegistrationSize))?;
        self.participant(sender).screen(codes, rules, [&Some(given), &None])
    }

    pub(super) fn reply(&mut self, stamp: &Stamp, reply: &ReplyToRegistration, out: &mut Output<'_>) {
        let ReplyToRegistration { request, registration: number, .. } = *reply;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_reply(sender.participant, reply));
        let instrument = checked.as_ref().ok().map(|proposal| proposal.symbol);
        let Some(proposal) = (Echo { request, instrument, id: 0 }).answer(checked, out) else { return };
        match reply.reply {
            Reply::Accept => self.accept_proposal(number, &proposal, out),
            Reply::Counter => self.floor.propose(number, proposal, out),
            _ => self.floor.end_proposal(number, RegistrationStage::Rejected, out),
        }
    }

    /// The proposal as the reply leaves it.
    fn check_reply(&self, sender: ParticipantId, reply: &ReplyToRegistration) -> Checked<Proposal> {
        let proposal =
            *self.floor.proposals.open.get(reply.registration).ok_or(Reason::UnknownRegistration)?;
        let side = SIDES
            .into_iter()
            .find(|&side| proposal.parties[side] == sender)
            .ok_or(Reason::UnknownRegistration)?;
        let (price, qty) = (reply.price.unwrap_or(proposal.price), reply.qty.unwrap_or(proposal.qty));
        let is_changed = (price, qty) != (proposal.price, proposal.qty);
        require(is_changed == (reply.reply == Reply::Counter), Reason::UnexpectedTerms)?;
        if reply.reply == Reply::Reject {
            return Ok(proposal);
        }
        require(side == proposal.turn, Reason::NotYourTurn)?;
        let rules = self.registration_rules()?;
        // The limits may have changed since the other party's turn.
        let instrument = self.check_trading_hours(sender, &proposal.symbol, None)?;
        self.check_roles(sender, proposal.parties[side.opposite()])?;
        self.agree_dates(instrument, proposal.start, proposal.end)?;
        self.check_credit(instrument, proposal.parties.0, qty)?;
        self.check_terms_for(
            [sender, proposal.parties[side.opposite()]],
            &reply.codes,
            instrument,
            side,
            price,
            qty,
        )?;
        let expires = self.after_seconds(rules.live_seconds.get());
        Ok(Proposal { price, qty, turn: side.opposite(), expires, ..proposal })
    }

    /// A registered trade neither takes from the book nor touches the circuit breaker.
    fn accept_proposal(&mut self, number: u64, proposal: &Proposal, out: &mut Output<'_>) {
        let Proposal { instrument, parties, ids, price, qty: Qty(qty), proposer, agreed_at, .. } = *proposal;
        let allowed_ns =
            self.registration_rules().map_or(0, |rules| i64::from(rules.late_after_seconds) * 1_000_000_000);
        let late = agreed_at.is_some_and(|agreed_at| self.now.0.saturating_sub(agreed_at.0) > allowed_ns);
        let method = if agreed_at.is_some() { Method::FromScratch } else { Method::FromBest };
        let party = |side| Party { owner: parties[side], id: ids[side], is_quote: false, open: qty };
        let (taker, maker) = (party(proposer), party(proposer.opposite()));
        self.floor.end_proposal(number, RegistrationStage::Accepted, out);
        let dates =
            &self.agree_dates(instrument, proposal.start, proposal.end).expect("the reply has passed");
        let deal = Deal::new(taker, proposer, maker, price, qty, method);
        self.book(instrument, out).conclude(Deal { late, dates, ..deal });
    }
}
