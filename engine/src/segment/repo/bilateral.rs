//! Credit lines, and the ways in which a pending match ends (Italy Rules 41.2 to 41.4).

use cedola_protocol::commands::{Answer, SetCredit};
use cedola_protocol::events::CreditLine;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Ground, MatchStage, Method, Phase, Reason, Timestamp};

use crate::agenda::later;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require};
use crate::repo::{Ending, PendingMatch};
use crate::segment::{Echo, Segment};
use crate::trade::{Dates, Deal, Party};

impl Segment {
    /// It is taken in any phase, and leaves what is pending or open as it is.
    pub(in crate::segment) fn set_credit(&mut self, stamp: &Stamp, set: &SetCredit, out: &mut Output<'_>) {
        let SetCredit { request, counterparty, limit, blocked, .. } = *set;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            self.repo_rules()?;
            let other = self.find_participant(&counterparty)?;
            require(other != sender.participant, Reason::OwnCounterparty)
                .map(|()| [sender.participant, other])
        });
        let Some(pair) = (Echo { request, ..Echo::default() }).answer(checked, out) else { return };
        let participant = self.floor.code(pair[0]);
        let line = CreditLine { participant, counterparty, limit, blocked, ..Default::default() };
        if blocked || limit.is_some() {
            self.floor.credit.lines.insert(pair, line);
        } else {
            self.floor.credit.lines.remove(&pair);
        }
        out.emit(line);
    }

    /// It is taken after the close too, which a pending match outlives.
    pub(in crate::segment) fn answer(&mut self, stamp: &Stamp, answer: &Answer, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, answer.request, out) else { return };
        if let Some(look) = sender.ok().and_then(|sender| self.find_look(sender.participant, answer)) {
            return self.answer_look(look, answer, out);
        }
        let checked = sender.and_then(|sender| self.check_answer(sender.participant, answer));
        let echo = Echo { request: answer.request, instrument: None, id: answer.id };
        if let Some((numbers, ending)) = echo.answer(checked, out) {
            self.end_matches(&numbers, ending, out);
        }
    }

    /// If each of the two has an order with this id, the answer is to the other's.
    fn check_answer(&self, sender: ParticipantId, answer: &Answer) -> Checked<(Vec<u64>, Ending)> {
        let other = self.find_participant(&answer.to)?;
        let [as_maker, as_taker] = [(other, sender), (sender, other)].map(|(taker, maker)| {
            let mut numbers = self.floor.matches.of_order(taker, answer.id, maker);
            numbers.retain(|&number| answer.number.is_none_or(|only| only == number));
            numbers
        });
        require(!as_maker.is_empty() || !as_taker.is_empty(), Reason::UnknownMatch)?;
        let ending = match (answer.accept, answer.reason) {
            (true, None) => {
                require(!as_maker.is_empty(), Reason::NotYourTurn).map(|()| MatchStage::Accepted)?.into()
            }
            (false, Some(ground @ (Ground::Credit | Ground::Documentation))) => {
                Ending { stage: MatchStage::Refused, refusal: Some((sender, ground)) }
            }
            _ => return Err(Reason::GroundNeeded.into()),
        };
        Ok((if as_maker.is_empty() { as_taker } else { as_maker }, ending))
    }

    pub(in crate::segment) fn end_matches(&mut self, numbers: &[u64], ending: Ending, out: &mut Output<'_>) {
        let books: Vec<_> = numbers.iter().map(|&number| self.end_match(number, ending, out)).collect();
        // A quote that is back in the book may cross one that came while it was away.
        if self.floor.period.phase == Phase::Open {
            books.into_iter().flatten().for_each(|id| self.book(id, out).uncross());
        }
    }

    /// Returns the instrument if the quantity went back to a quote.
    fn end_match(&mut self, number: u64, ending: Ending, out: &mut Output<'_>) -> Option<InstrumentId> {
        let PendingMatch { instrument, trade_date, dates, .. } = *self.floor.matches.open.get(number)?;
        let contract = self.instrument(instrument).contract.as_ref()?;
        // After the close the contract has rolled on, and a new holiday or profile can spoil the dates.
        let terms = self.terms_for(contract, trade_date, dates);
        let is_void = terms.fault.is_some() || trade_date < self.today();
        let ending = if is_void && !ending.gives_back() { MatchStage::Cancelled.into() } else { ending };
        let mut book = self.book(instrument, out);
        let it = book.end_match(number, ending);
        if !ending.gives_back() {
            let (qty, left) = (it.qty.0, book.left_of_quote(&it));
            let taker = Party { owner: it.taker, id: it.order_id, is_quote: false, open: qty };
            let maker = Party { owner: it.maker, id: it.quote_id, is_quote: true, open: left + qty };
            let deal = Deal::new(taker, it.side, maker, it.price, qty, Method::Book);
            let is_withheld =
                book.conclude(Deal { dates: &Dates::Repo(Box::new(terms)), bilateral: true, ..deal });
            // After the close the next day has its reference rate already.
            if trade_date == book.floor.period.trade_date && !is_withheld {
                book.instrument.next_reference = Some(it.price);
            }
        }
        book.release(&it);
        it.source.filter(|_| ending.gives_back()).map(|_| instrument)
    }

    pub(in crate::segment) fn cancel_matches(
        &mut self,
        which: impl Fn(&Self, &PendingMatch) -> bool,
        out: &mut Output<'_>,
    ) {
        let numbers = self.floor.matches.open.numbers(|pending| which(self, pending));
        self.end_matches(&numbers, MatchStage::Cancelled.into(), out);
    }

    /// A restart stops the clocks, since nobody could answer, and the next time to be known starts them afresh.
    /// A match from an earlier day gets no time: it can only be cancelled.
    pub(in crate::segment) fn restart_matches(&mut self, from: Option<Timestamp>) -> Vec<u64> {
        let numbers = self.floor.matches.open.numbers(|pending| from.is_none() || pending.expires.is_none());
        let day = from.zip(self.profile.as_ref()).map(|(from, profile)| profile.schedule.date_at(from));
        for &number in &numbers {
            let is_stale = self.floor.matches.open.get(number).is_some_and(|it| Some(it.trade_date) < day);
            let seconds = if is_stale { 0 } else { self.floor.repo.pending_seconds.get() };
            self.floor.matches.set_expiry(number, from.map(|from| later(from, seconds)));
        }
        numbers
    }

    pub(in crate::segment) fn announce_matches(&self, numbers: &[u64], out: &mut Output<'_>) {
        for (number, pending) in numbers.iter().filter_map(|&it| Some((it, self.floor.matches.open.get(it)?)))
        {
            self.floor.tell_match(number, pending, MatchStage::Pending.into(), out);
        }
    }
}
