//! Saving and restoring what waits for somebody's answer, and the credit lines that bound it.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::record::Frames;
use cedola_protocol::state::{Saved, SavedMatch, SavedRegistration};
use cedola_protocol::{Reason, Timestamp};

use super::restore::{check_terms, is_possible};
use crate::instrument::InstrumentId;
use crate::limits::MAX_QTY;
use crate::proposals::Proposal;
use crate::quotes::BySide;
use crate::refusal::Checked;
use crate::repo::PendingMatch;
use crate::segment::Segment;

/// For each book that a refusal could return a quote to, every arrival that still matters, in order. A
/// snapshot holds only their order, so that equal states give equal bytes.
pub(super) struct Places(BTreeMap<InstrumentId, Vec<u64>>);

impl Places {
    pub(super) fn of(&self, instrument: InstrumentId, arrival: u64) -> Option<u64> {
        Some(self.0.get(&instrument)?.partition_point(|&earlier| earlier < arrival) as u64 + 1)
    }
}

impl Segment {
    pub(super) fn places(&self) -> Places {
        let mut books = BTreeMap::<_, BTreeSet<_>>::new();
        for (_, pending) in self.floor.matches.open.iter() {
            let Some((_, place)) = pending.source else { continue };
            let sides =
                || self.sides_by_arrival(self.instrument(pending.instrument)).iter().map(|it| it.0).collect();
            books.entry(pending.instrument).or_insert_with(sides).insert(place);
        }
        Places(books.into_iter().map(|(id, arrivals)| (id, Vec::from_iter(arrivals))).collect())
    }

    pub(super) fn save_negotiations(&self, places: &Places, out: &mut Frames) {
        let floor = &self.floor;
        floor.credit.lines.values().for_each(|line| out.push(line));
        floor.proposals.open.iter().for_each(|(number, it)| out.push(&self.describe_proposal(number, it)));
        floor.matches.open.iter().for_each(|(number, it)| out.push(&self.describe_match(number, it, places)));
        floor.allocations.iter().for_each(|(_, allocation)| out.push(allocation));
        self.save_requests(out);
    }

    pub(super) fn restore_negotiation(&mut self, saved: &Saved<'_>) -> Checked {
        match *saved {
            Saved::CreditLine(line) => {
                let BySide(pair) = self.find_parties(&line.participant, &line.counterparty)?;
                self.floor.credit.lines.insert(pair, line);
            }
            Saved::SavedRegistration(saved) => self.restore_proposal(&saved)?,
            Saved::SavedMatch(saved) => self.restore_match(&saved)?,
            Saved::SavedAllocation(allocation) => {
                let is_repo =
                    self.floor.register.get(allocation.trade).is_some_and(|it| it.funding.is_some());
                is_possible(is_repo && (Timestamp::UNSET..=Timestamp::MAX).contains(&allocation.due))?;
                self.floor.watch_allocation(allocation, self.now);
            }
            _ => self.restore_rfq_part(saved)?,
        }
        Ok(())
    }

    fn describe_proposal(&self, registration: u64, proposal: &Proposal) -> SavedRegistration {
        let Proposal {
            symbol: instrument,
            price,
            qty,
            proposer,
            turn,
            agreed_at,
            expires,
            named,
            start,
            end,
            ..
        } = *proposal;
        let ([buyer, seller], [buyer_id, seller_id]) =
            (proposal.parties.0.map(|party| self.floor.code(party)), proposal.ids.0);
        SavedRegistration {
            registration,
            instrument,
            buyer,
            seller,
            buyer_id,
            seller_id,
            price,
            qty,
            proposer,
            turn,
            agreed_at,
            expires,
            named,
            start,
            end,
            ..Default::default()
        }
    }

    fn restore_proposal(&mut self, saved: &SavedRegistration) -> Checked {
        let SavedRegistration { instrument: symbol, price, qty, proposer, turn, agreed_at, expires, .. } =
            *saved;
        let SavedRegistration { registration: number, named, start, end, .. } = *saved;
        let (instrument, parties) =
            (self.find_instrument(&symbol)?, self.find_parties(&saved.buyer, &saved.seller)?);
        check_terms(price, qty)?;
        is_possible(number <= self.floor.proposals.last_number && expires > self.now)?;
        let ids = BySide([saved.buyer_id, saved.seller_id]);
        let proposal = Proposal {
            instrument,
            symbol,
            parties,
            ids,
            price,
            qty,
            proposer,
            turn,
            agreed_at,
            named,
            start,
            end,
            expires,
        };
        self.floor.proposals.open.insert(number, proposal, Some(expires));
        Ok(())
    }

    fn describe_match(&self, number: u64, pending: &PendingMatch, places: &Places) -> SavedMatch {
        let PendingMatch {
            symbol: instrument,
            order_id,
            side,
            quote_id,
            price,
            qty,
            trade_date,
            expires,
            ..
        } = *pending;
        SavedMatch {
            number,
            instrument,
            taker: self.floor.code(pending.taker),
            order_id,
            side,
            maker: self.floor.code(pending.maker),
            quote_id,
            price,
            qty,
            trade_date,
            start: pending.dates[0],
            end: pending.dates[1],
            expires,
            place: pending.source.and_then(|(_, arrival)| places.of(pending.instrument, arrival)),
            ..Default::default()
        }
    }

    fn restore_match(&mut self, saved: &SavedMatch) -> Checked {
        let SavedMatch {
            number,
            instrument: symbol,
            order_id,
            side,
            quote_id,
            price,
            qty,
            trade_date,
            expires,
            ..
        } = *saved;
        let (instrument, BySide([taker, maker])) =
            (self.find_instrument(&symbol)?, self.find_parties(&saved.taker, &saved.maker)?);
        let is_new =
            number <= self.floor.matches.last_number && self.floor.matches.open.get(number).is_none();
        check_terms(price, qty).and(self.check_price(instrument, price))?;
        is_possible(
            is_new
                && self.instrument(instrument).contract.is_some()
                && expires.is_none_or(|at| at > self.now),
        )?;
        let mut source = None;
        if let Some(place) = saved.place {
            let slot = self.participant(maker).quote(instrument, quote_id).ok_or(Reason::InvalidState)?;
            let (book, floor) = (&mut self.instruments[instrument.0 as usize], &mut self.floor);
            let resting = floor.side(book, slot, side.opposite()).ok_or(Reason::InvalidState)?;
            let whole = resting.size.open + floor.reserved(book, slot, side.opposite()).0 + qty.0;
            // The refusal of an earlier match can have put the side ahead of this one's place.
            is_possible(place < 1 << 62 && whole <= MAX_QTY)?;
            book.book.count_from(place);
            book.hold_mut(floor, slot, side.opposite()).matches.push(number);
            source = Some((slot, place));
        }
        let dates = [saved.start, saved.end];
        let pending = PendingMatch {
            instrument,
            symbol,
            taker,
            order_id,
            side,
            maker,
            quote_id,
            price,
            qty,
            trade_date,
            dates,
            expires,
            source,
        };
        self.floor.add_match(number, pending);
        Ok(())
    }
}
