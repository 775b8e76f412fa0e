//! An engine and its journal: every command goes through the one and into the other.

use cedola_engine::Segment;
use cedola_journal::{AppendError, Journal, Preparer, Snapshots, Writer};
use cedola_protocol::commands::Command;
use cedola_protocol::record::{Frames, Stamp};

use crate::{Error, Replay};

/// Enough for the events of any message of many quotes, so that only a mass cancellation makes it grow.
const EVENT_BYTES: usize = 256 << 10;

/// Applies commands to a segment and journals each with its events.
#[derive(Debug)]
pub struct Recorder {
    segment: Segment,
    /// The first record of each stream.
    streams: Vec<u64>,
    writer: Writer,
    snapshots: Snapshots,
    /// The stamp and the command of the last record.
    head: Frames,
    events: Frames,
    lasting: bool,
    unwritten: bool,
}

impl Recorder {
    /// `replay` must have taken all of the journal's records.
    pub fn new(replay: Replay, writer: Writer, journal: &Journal) -> Self {
        let (Replay { mut segment, streams, .. }, snapshots) = (replay, journal.snapshots());
        segment.keep_warm();
        let (head, events) =
            (Frames::with_capacity(2 * Frames::MAX_MESSAGE_LEN), Frames::with_capacity(EVENT_BYTES));
        Self { segment, streams, writer, snapshots, head, events, lasting: false, unwritten: false }
    }

    /// The engine.
    pub fn segment(&self) -> &Segment {
        &self.segment
    }

    /// The events of the last command.
    pub fn events(&self) -> &Frames {
        &self.events
    }

    pub(crate) fn streams(&self) -> &[u64] {
        &self.streams
    }

    pub(crate) fn writer(&self) -> &Writer {
        &self.writer
    }

    /// Whether the last record still waits for room in the journal.
    pub(crate) fn is_waiting(&self) -> bool {
        self.unwritten
    }

    /// Runs the engine, and makes a record for [`Recorder::write`]. `spent_ns` says how long it took.
    #[inline]
    pub(crate) fn apply(
        &mut self,
        stamp: Stamp,
        bytes: &[u8],
        spent_ns: impl FnOnce() -> u32,
    ) -> Result<(), Error> {
        debug_assert!(!self.unwritten);
        let command = Command::decode(bytes)
            .map_err(|cause| Error::Unreadable { seq: self.writer.next_seq(), cause })?;
        if let Command::Restart(_) = command {
            self.streams.push(self.writer.next_seq());
        }
        self.events.clear();
        self.segment.apply(&stamp, &command, &mut self.events);
        self.head.clear();
        self.head.push(&Stamp { at: self.segment.now(), match_ns: spent_ns(), ..stamp });
        self.head.push_encoded(bytes);
        self.lasting = command.info().lasting || self.events.is_lasting();
        self.unwritten = true;
        Ok(())
    }

    /// Journals the last record. False means that the preparer has yet to make room: try again, and
    /// apply nothing until then.
    #[inline]
    pub(crate) fn write(&mut self) -> Result<bool, Error> {
        if self.unwritten {
            let parts = [self.head.as_bytes(), self.events.as_bytes()];
            match self.writer.append(self.segment.now().0, &parts, self.lasting) {
                Ok(_) => self.unwritten = false,
                Err(AppendError::NotReady) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(!self.unwritten)
    }

    /// Applies and journals an encoded command, for a caller that polls no other stage. Returns the
    /// record's sequence number.
    pub fn record(&mut self, stamp: Stamp, command: &[u8], preparer: &mut Preparer) -> Result<u64, Error> {
        self.apply(stamp, command, || 0)?;
        while !self.write()? {
            preparer.poll()?;
        }
        while self.writer.wants_room() && preparer.poll()? {}
        Ok(self.writer.next_seq() - 1)
    }

    /// Puts every record on the disk, closes the journal and takes a snapshot. Stop any
    /// [`Snapshotter`](crate::Snapshotter) first.
    pub fn close(self) -> Result<(), Error> {
        let seq = self.writer.next_seq() - 1;
        self.writer.close()?;
        // A command that found no room is in the engine's state, and not in the journal.
        if seq == 0 || self.unwritten {
            return Ok(());
        }
        let state = crate::replay::save(&self.segment, &self.streams);
        self.snapshots.write(seq, self.segment.now().0, state.as_bytes()).map_err(Error::NoSnapshot)
    }
}
