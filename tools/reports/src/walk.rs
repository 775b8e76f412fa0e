//! Reading a journal in order, with the segment's reference data as it stood at each record.

use std::path::Path;

use cedola_engine::{Segment, Timetable};
use cedola_journal::Reader;
use cedola_protocol::commands::{Clock, Command};
use cedola_protocol::events::{Event, time_of};
use cedola_protocol::record::{Entry, Frames, Messages, Stamp};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Date, Message, Timestamp};
use cedola_venue::Replay;

use crate::{Error, Job};

/// No time zone is further ahead of UTC.
const EARLIEST_ZONE_NS: i64 = 14 * 3_600 * 1_000_000_000;

/// One record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// Its number.
    pub seq: u64,
    /// When its command was applied, and where that came from.
    pub stamp: Stamp,
    /// Its encoded command.
    pub command: &'a [u8],
    /// Its encoded events. What fell due before the command comes first, with an earlier time of its own.
    pub events: Messages<'a>,
    /// The profile, instruments and participants after it. See [`Walk::market`].
    pub market: &'a Segment,
}

/// The id of an encoded message's kind, to compare with [`Message::INFO`] before decoding it.
#[inline]
pub(crate) fn template(message: &[u8]) -> u16 {
    message.get(2..4).map_or(0, |id| u16::from_le_bytes([id[0], id[1]]))
}

impl<'a> Step<'a> {
    /// The participant or operator, even where the stamp has only a login.
    #[inline]
    pub fn sender(&self) -> Option<Code> {
        self.stamp.by.or_else(|| self.market.participant_of(&self.stamp.user?))
    }

    /// Decodes one of its messages, as the kind that it is known to be.
    #[inline]
    pub fn decode<M: Message<'a>>(&self, message: &'a [u8]) -> Result<M, Error> {
        M::decode(message).map_err(Error::unreadable(self.seq))
    }

    /// Its command, if that is an `M`.
    #[inline]
    pub fn command_as<M: Message<'a>>(&self) -> Result<Option<M>, Error> {
        (template(self.command) == M::INFO.id).then(|| self.decode(self.command)).transpose()
    }

    /// Its command.
    pub fn any_command(&self) -> Result<Command<'a>, Error> {
        Command::decode(self.command).map_err(Error::unreadable(self.seq))
    }

    /// Those of its events that are an `M`.
    #[inline]
    pub fn events_as<M: Message<'a>>(&self) -> impl Iterator<Item = Result<M, Error>> + use<'a, M> {
        let unreadable = Error::unreadable(self.seq);
        let wanted = self.events.clone().filter(|event| template(event) == M::INFO.id);
        wanted.map(move |event| M::decode(event).map_err(&unreadable))
    }

    /// Decodes one of its events.
    pub fn any_event(&self, event: &'a [u8]) -> Result<Event<'a>, Error> {
        Event::decode(event).map_err(Error::unreadable(self.seq))
    }

    /// Whether its command has an `accepted`.
    pub fn is_accepted(&self) -> bool {
        self.events.clone().any(|event| template(event) == cedola_protocol::events::Accepted::INFO.id)
    }

    /// The same record with only what happened from `start` and before `end`. A command from outside that
    /// time reads as no command at all.
    fn within(mut self, start: Timestamp, end: Timestamp) -> Self {
        let before = |limit| move |event: &&[u8]| time_of(event).is_ok_and(|at| at < limit);
        let after = |events: &Messages<'a>, limit| {
            let mut rest = events.clone();
            while rest.clone().next().filter(before(limit)).is_some() {
                rest.next();
            }
            rest.as_bytes()
        };
        let (from_start, from_end) = (after(&self.events, start), after(&self.events, end));
        self.events = Messages::new(&from_start[..from_start.len() - from_end.len()]);
        if self.stamp.at >= end {
            self.command = &[];
        }
        self
    }
}

/// A place in a journal.
#[derive(Debug)]
pub struct Walk {
    reader: Reader,
    market: Segment,
    seq: u64,
    now: Timestamp,
    last_record: u64,
    discarded: Frames,
}

impl Walk {
    /// Before a journal's first record.
    pub fn from_start(journal: &Path) -> Result<Self, Error> {
        Self::near(journal, 0)
    }

    /// At the latest snapshot up to record `seq`, or else before the first record.
    pub fn near(journal: &Path, seq: u64) -> Result<Self, Error> {
        let mut reader = Reader::open(journal)?;
        // A bad snapshot only makes the walk longer, and `journal verify` reports it.
        let replay = Replay::resume(&reader.snapshots(), seq, drop)?;
        let (seq, market) = (replay.seq(), replay.segment().clone());
        reader.seek(seq + 1)?;
        Ok(Self {
            reader,
            seq,
            now: market.now(),
            market,
            last_record: u64::MAX,
            discarded: Frames::default(),
        })
    }

    /// Just after record `seq`.
    pub fn after(journal: &Path, seq: u64) -> Result<Self, Error> {
        let mut walk = Self::near(journal, seq)?;
        walk.stop_at(seq);
        while walk.next()?.is_some() {}
        walk.stop_at(u64::MAX);
        Ok(walk)
    }

    /// At the latest snapshot that is before `day` in any time zone.
    pub fn before(job: &Job, day: Date) -> Result<Self, Error> {
        let midnight =
            jiff::tz::TimeZone::UTC.to_timestamp(day.to_jiff().into()).map(|it| it.as_nanosecond());
        let earliest = midnight.unwrap_or(i128::MAX).saturating_sub(EARLIEST_ZONE_NS.into());
        let mut reader = Reader::open(&job.journal)?;
        reader.seek_time(earliest.clamp(1, i64::MAX.into()) as i64)?;
        let before = reader.next()?.map_or(u64::MAX, |record| record.seq - 1);
        let mut walk = Self::near(&job.journal, before.min(job.last_record))?;
        walk.stop_at(job.last_record);
        Ok(walk)
    }

    /// Reads no record after this one, until it is given a later one.
    pub fn stop_at(&mut self, last_record: u64) {
        self.last_record = last_record;
    }

    /// The last record read.
    pub fn seq(&self) -> u64 {
        self.seq
    }

    /// That record's time.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// The profile, calendar, instruments, participants, allocations and exemptions after that record.
    ///
    /// It is an engine that hears nothing from members, so its books, trades, halts and reference prices mean
    /// nothing. Those are in the stored events.
    pub fn market(&self) -> &Segment {
        &self.market
    }

    /// The segment's days and hours.
    pub fn timetable(&self) -> Result<Timetable, Error> {
        self.market.timetable().ok_or_else(|| Error::Refused("the journal has no profile".into()))
    }

    /// The next record, or `None` at the end. A later call sees what has been appended since.
    #[allow(clippy::should_implement_trait, reason = "a step borrows from the walk")]
    #[inline]
    pub fn next(&mut self) -> Result<Option<Step<'_>>, Error> {
        if self.seq >= self.last_record {
            return Ok(None);
        }
        let Some(record) = self.reader.next()? else { return Ok(None) };
        let (seq, unreadable) = (record.seq, Error::unreadable(record.seq));
        let Entry { stamp, command, events, .. } = Entry::decode(record.payload).map_err(&unreadable)?;
        (self.seq, self.now) = (seq, stamp.at);
        if Command::identify(command).map_err(&unreadable)?.route != Route::FromMember {
            self.discarded.clear();
            self.market.apply(&stamp, &Command::decode(command).map_err(&unreadable)?, &mut self.discarded);
        } else if self.market.next_due().is_some_and(|due| due <= stamp.at) {
            self.discarded.clear();
            self.market.apply(&stamp, &Clock::default().into(), &mut self.discarded);
        }
        Ok(Some(Step { seq, stamp, command, events, market: &self.market }))
    }

    /// Shows `visit` what happened on the days from `first` to `last`, on the segment's own clock, and `after`
    /// the rest of the record that ended them. Says whether the journal has anything of those days.
    ///
    /// A day's last events, such as its close, may be in a record of a later day. `visit` gets those too, in a
    /// step with an empty command.
    pub fn days(
        &mut self,
        (first, last): (Date, Date),
        mut visit: impl FnMut(&Step<'_>) -> Result<(), Error>,
        after: impl FnOnce(&Step<'_>) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        let (mut bounds, mut has_begun, mut has_any) = (None, false, false);
        while let Some(step) = self.next()? {
            if !has_begun && (bounds.is_none() || step.stamp.at == Timestamp::UNSET) {
                bounds = step.market.timetable().map(|it| (it.start_of(first), it.end_of(last)));
            }
            let Some((start, end)) = bounds.filter(|&(start, _)| step.stamp.at >= start) else { continue };
            if has_begun && step.stamp.at < end {
                visit(&step)?;
                has_any = true;
                continue;
            }
            let part = step.clone().within(start, end);
            (has_begun, has_any) =
                (true, has_any || !part.command.is_empty() || !part.events.as_bytes().is_empty());
            visit(&part)?;
            if step.stamp.at >= end {
                after(&step.within(end, Timestamp(i64::MAX)))?;
                break;
            }
        }
        Ok(has_any)
    }
}
