//! A witness that no crash touches. It copies each record as it is written and each message as it
//! leaves, and works out for itself what streams hold and what must survive.

mod bondvision;
mod cases;
mod corrections;
#[cfg(test)]
mod doctor;
mod membership;
mod privacy;
mod quantities;
mod register;
mod replay;
mod repo;
mod requests;
mod rule;
mod streams;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use bondvision::{europe_rules, gcm_rules, italia_rules};
use cedola_journal::{Durability, Journal, Reader};
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::schema::Route;
use cedola_protocol::{CancelReason, Phase, User};
pub(crate) use privacy::check_recipient;
use register::{Intent, Register, intent};
pub(crate) use replay::check_replay;
pub(crate) use repo::repo_rules;
pub(crate) use rule::{Rules, common_rules};
pub(crate) use streams::Channel;
use streams::Streams;

use crate::failure::{Checked, Invariant};
use crate::{Case, Tally};

#[derive(Debug)]
struct Witnessed {
    payload: Vec<u8>,
    /// The last record that must survive a power cut once anything of this one has left.
    binds: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Oracle {
    pub(crate) durability: Durability,
    pub(crate) tally: Tally,
    pub(crate) digest: u32,
    // These three forget what a power cut has taken.
    records: Vec<Witnessed>,
    pub(crate) streams: Streams,
    register: Register,
    // These two do not.
    sent: BTreeMap<(Channel, u64, u64), Vec<u8>>,
    ever_applied: BTreeSet<Intent>,
    /// The last record of which anything has left.
    last_sent: u64,
    /// The last record that no power cut may take.
    promised: u64,
    /// What has happened since the journal was last compared.
    power_was_cut: bool,
    start_is_unseen: bool,
    /// Whether the last record was a restart that pulled quotes.
    pulled_quotes: bool,
}

impl Oracle {
    pub(crate) fn new(durability: Durability, rules: fn() -> Rules) -> Self {
        Self { durability, register: Register::new(rules), ..Self::default() }
    }

    fn len(&self) -> u64 {
        self.records.len() as u64
    }

    /// Copies the records up to `written`. `reader` is behind the last one that it has.
    pub(crate) fn follow(&mut self, reader: &mut Reader, written: u64) -> Checked {
        while self.len() < written {
            let missing = Invariant::Durable.broken("a written record cannot be read");
            self.witness(reader.next()?.ok_or(missing)?.payload)?;
        }
        self.start_is_unseen = false;
        Ok(())
    }

    fn witness(&mut self, payload: &[u8]) -> Checked {
        let (seq, entry) = (self.len() + 1, Entry::decode(payload)?);
        self.streams.take(seq, &entry)?;
        self.ever_applied.extend(self.register.take(seq, &entry, &mut self.tally)?);
        let command = Command::decode(entry.command)?;
        let events = entry.events.map(Event::decode).collect::<Result<Vec<_>, _>>()?;
        self.count(&command, &events);
        // Trades and the operator are named here, so that the promise does not rest on the schema's marks.
        let lasts = |event: &Event<'_>| {
            event.info().lasting
                || matches!(event, Event::Fill(_) | Event::FillChanged(_) | Event::DisputeNews(_))
                || matches!(event, Event::MatchNews(_) | Event::CreditLine(_) | Event::CollateralAllocated(_))
                || matches!(event, Event::SplitMade(_) | Event::Service(_))
        };
        let binding = match self.durability {
            _ if matches!(command, Command::Restart(_)) => true,
            Durability::Process => false,
            Durability::Trades => {
                command.info().lasting
                    || (command.info().route == Route::FromOperator
                        && !matches!(command, Command::SupplyMid(_)))
                    || events.iter().any(lasts)
            }
            _ => true,
        };
        let binds = if binding { seq } else { self.records.last().map_or(0, |last| last.binds) };
        self.records.push(Witnessed { payload: payload.into(), binds });
        self.digest = crc32c::crc32c_append(self.digest, payload);
        Ok(())
    }

    fn count(&mut self, command: &Command<'_>, events: &[Event<'_>]) {
        let (tally, is_tick) = (&mut self.tally, matches!(command, Command::Clock(_)));
        let pulled_quotes = std::mem::take(&mut self.pulled_quotes);
        tally.note(Case::Record);
        tally.note_if(Case::OperatorCommand, command.info().route == Route::FromOperator);
        for event in events {
            cases::of(command, event).into_iter().for_each(|case| tally.note(case));
            match event {
                Event::Trade(_) => {
                    tally.note(Case::Trade);
                    tally.note_if(Case::TradeOnTime, is_tick);
                }
                Event::PhaseChanged(changed) if !matches!(command, Command::Restart(_)) => {
                    tally.note(Case::PhaseChange);
                    tally.note_if(Case::StartAcrossOpen, pulled_quotes && changed.phase == Phase::Open);
                }
                Event::Cancelled(it) => self.pulled_quotes = it.reason == CancelReason::Restart,
                Event::Halted(_) => tally.note(Case::Halt),
                Event::Repeated(_) => tally.note(Case::Repeat),
                _ => {}
            }
        }
    }

    pub(crate) fn note_power_cut(&mut self) {
        self.power_was_cut = true;
        self.tally.note(match self.durability {
            Durability::Process => Case::CutInProcess,
            Durability::Trades => Case::CutInTrades,
            _ => Case::CutInAll,
        });
    }

    /// A clean close promises every record.
    pub(crate) fn note_close(&mut self) {
        self.promised = self.len();
    }

    /// Holds a journal that has just been opened against the copy, and forgets what was rightly lost.
    /// Returns the number of records. A start is expected to follow.
    pub(crate) fn compare(&mut self, journal: &Journal) -> Checked<u64> {
        let (mut tail, mut found) = (journal.tail(1), 0);
        while let Some(record) = tail.next().map_err(|error| Invariant::Durable.broken(error))? {
            found += 1;
            match self.records.get(found as usize - 1) {
                None if self.start_is_unseen => self.witness(record.payload)?,
                copy => Invariant::Durable
                    .require(copy.is_some_and(|it| it.payload == record.payload), || {
                        format!("record {found} is not what was written")
                    })?,
            }
        }
        let owed = if std::mem::take(&mut self.power_was_cut) { self.promised } else { self.len() };
        Invariant::Durable.require(found >= owed, || {
            format!("`{}` owes {owed} records, and the journal has {found}", self.durability)
        })?;
        self.start_is_unseen = true;
        if found < self.len() {
            self.forget_after(found)?;
        }
        Ok(found)
    }

    fn forget_after(&mut self, last: u64) -> Checked {
        self.tally.add(Case::LostRecord, self.len() - last);
        self.tally.note_if(Case::LostAnswer, self.last_sent > last);
        self.last_sent = self.last_sent.min(last);
        self.records.truncate(last as usize);
        (self.streams, self.register) = (Streams::default(), Register::new(self.register.make_rules));
        for (seq, record) in (1..).zip(&self.records) {
            let entry = Entry::decode(&record.payload)?;
            self.streams.take(seq, &entry)?;
            self.register.take(seq, &entry, &mut Tally::default())?;
        }
        Ok(())
    }

    /// Checks an event as it leaves the venue.
    pub(crate) fn leaves(&mut self, journal: &Journal, place: (Channel, u64, u64), event: &[u8]) -> Checked {
        let (channel, stream, seq) = place;
        let stored = self.streams.get(channel, stream, seq).filter(|stored| stored.event == event);
        let wrong = || format!("{place:?} leaves as {:?}", Event::decode(event));
        let record = stored.ok_or_else(|| Invariant::WholeStreams.broken(wrong()))?.record;
        let first_meaning = self.sent.entry(place).or_insert_with(|| event.into());
        Invariant::WholeStreams.require(first_meaning == event, || wrong() + ", its second meaning")?;
        let binds = self.records[record as usize - 1].binds;
        let (released, flushed) = (journal.released(), journal.flushed());
        Invariant::ReleasedFirst.require(record <= released && binds <= flushed, || {
            format!(
                "record {record}, which binds {binds}, leaves with {released} released and {flushed} flushed"
            )
        })?;
        (self.last_sent, self.promised) = (self.last_sent.max(record), self.promised.max(binds));
        self.tally.note_if(Case::OldStreamEvent, stream < self.streams.current);
        self.digest = crc32c::crc32c_append(self.digest, event);
        Ok(())
    }

    /// Checks an event as a client gives it to its user.
    pub(crate) fn arrives(&self, place: (Channel, u64, u64), event: &[u8]) -> Checked {
        let sent = self.sent(place);
        Invariant::WholeStreams.require(sent == Some(event), || {
            format!(
                "{place:?} left as {:?}, and arrives as {:?}",
                sent.map(Event::decode),
                Event::decode(event)
            )
        })
    }

    pub(crate) fn sent(&self, place: (Channel, u64, u64)) -> Option<&[u8]> {
        self.sent.get(&place).map(Vec::as_slice)
    }

    /// Whether the journal holds this encoded request as applied.
    pub(crate) fn has_applied(&self, user: User, request: &[u8]) -> bool {
        self.register.applied.contains(&intent(user, request))
    }

    /// How many different requests of a login were ever applied, even if a power cut then took them.
    pub(crate) fn count_applied(&self, user: User) -> usize {
        self.ever_applied.iter().filter(|(sender, _)| *sender == user).count()
    }
}
