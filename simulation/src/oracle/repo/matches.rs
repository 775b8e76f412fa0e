//! Pending matches, from their opening to their one end.

use std::collections::BTreeMap;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, MatchNews, Trade};
use cedola_protocol::{MatchStage, Method, Phase, Side, Timestamp};

use super::PENDING_NS;
use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

#[derive(Debug)]
struct Pending {
    /// As its maker was first told.
    terms: MatchNews,
    /// None from a restart until the clock moves.
    expires: Option<Timestamp>,
    has_restarted: bool,
}

#[derive(Debug, Default)]
pub(super) struct Matches {
    open: BTreeMap<u64, Pending>,
    last_number: u64,
    /// What the maker has been told, and the taker must be next.
    untold: Option<MatchNews>,
    /// The match whose trade must come next.
    accepted: Option<MatchNews>,
    is_closed: bool,
    restarted_at: Timestamp,
}

impl Rule for Matches {
    fn invariant(&self) -> Invariant {
        Invariant::MatchesEndOnce
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::MatchNews(it) if it.quote_id.is_some() => {
                ensure(self.untold.replace(it).is_none(), "the taker was not told")?;
                return if it.stage == MatchStage::Pending {
                    self.wait(record, it)
                } else {
                    self.end(record, it, tally)
                };
            }
            Event::MatchNews(it) => {
                let (participant, counterparty, side) = (it.counterparty, it.participant, it.side.opposite());
                let told =
                    self.untold.take().map(|told| MatchNews { quote_id: None, returned: false, ..told });
                return ensure(
                    told == Some(MatchNews { participant, counterparty, side, ..it }),
                    "the maker was told otherwise",
                );
            }
            Event::Trade(it) if it.method == Method::Book && !it.ccp => return self.trade(&it),
            Event::StreamStarted(_) => {
                self.restarted_at = record.now;
                self.open.values_mut().for_each(|it| (it.expires, it.has_restarted) = (None, true));
            }
            Event::PhaseChanged(it) => self.is_closed = it.phase == Phase::Closed,
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        ensure(self.untold.is_none() && self.accepted.is_none(), "a taker's news or a trade is missing")?;
        // A clock that a restart has stopped starts again with the first later time.
        let is_waiting =
            |it: &Pending| it.expires.map_or(record.now <= self.restarted_at, |at| record.now < at);
        ensure(self.open.values().all(is_waiting), "a match has not ended")
    }
}

impl Matches {
    fn wait(&mut self, record: &Record<'_>, it: MatchNews) -> Verdict {
        let expires = (!record.is_restart()).then_some(Timestamp(record.now.0 + PENDING_NS));
        ensure(it.expires == expires, "the parties do not get their time to answer")?;
        if let Some(pending) = self.open.get_mut(&it.number) {
            let was_paused = std::mem::replace(&mut pending.expires, expires).is_none();
            return ensure(was_paused && is_same(&pending.terms, &it), "it is not the match that was kept");
        }
        self.last_number += 1;
        self.open.insert(it.number, Pending { terms: it, expires, has_restarted: false });
        ensure(it.number == self.last_number, "it does not have the next number")
    }

    fn end(&mut self, record: &Record<'_>, it: MatchNews, tally: &mut Tally) -> Verdict {
        let pending = self.open.remove(&it.number).filter(|own| is_same(&own.terms, &it));
        let pending = pending.ok_or("no such match is pending")?;
        let answer = match record.command {
            Command::Answer(answer) if answer.id == it.id => Some((record.sender, answer.to, answer.accept)),
            _ => None,
        };
        let (maker, taker) = (it.participant, it.counterparty);
        let (case, has_cause) = match it.stage {
            MatchStage::Accepted => (Case::MatchAccepted, answer == Some((maker, taker, true))),
            MatchStage::TimedOut => (Case::MatchTimedOut, pending.expires == Some(it.at)),
            MatchStage::Refused => (
                Case::MatchRefused,
                [Some((maker, taker, false)), Some((taker, maker, false))].contains(&answer),
            ),
            _ => (Case::MatchCancelled, true),
        };
        tally.note(case);
        if matches!(it.stage, MatchStage::Accepted | MatchStage::TimedOut) {
            tally.note_if(Case::MatchAcrossStart, pending.has_restarted);
            tally.note_if(Case::MatchAfterClose, self.is_closed);
            ensure(self.accepted.replace(it).is_none(), "the match before has no trade")?;
        }
        ensure(has_cause, "neither an answer nor its time has come")
    }

    fn trade(&mut self, it: &Trade) -> Verdict {
        let own = self.accepted.take().ok_or("no match was accepted")?;
        let parties = if own.side == Side::Buy { [it.buyer, it.seller] } else { [it.seller, it.buyer] };
        let holds = parties == [own.participant, own.counterparty]
            && (it.instrument, it.price, it.qty) == (own.instrument, own.price, own.qty)
            && (it.settlement, it.end) == (own.start, Some(own.end));
        ensure(holds, "these are not the terms of its match")
    }
}

fn is_same(one: &MatchNews, other: &MatchNews) -> bool {
    let terms = |it: &MatchNews| {
        (
            it.participant,
            it.counterparty,
            it.instrument,
            it.id,
            it.quote_id,
            it.side,
            it.price,
            it.qty,
            it.start,
            it.end,
        )
    };
    terms(one) == terms(other)
}
