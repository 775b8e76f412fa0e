//! Running stored commands again, and holding the result against the stored events.

use cedola_engine::Segment;
use cedola_journal::Error::{BadSnapshot, Io};
use cedola_journal::{Record, Snapshots};
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Entry, Frames, Messages, agrees};
use cedola_protocol::state::{Saved, SavedStream};
use cedola_protocol::{Code, DecodeError, JsonWriter};

use crate::Error;

/// An engine that follows a journal.
#[derive(Clone, Debug, Default)]
pub struct Replay {
    pub(crate) segment: Segment,
    /// The first record of each stream.
    pub(crate) streams: Vec<u64>,
    pub(crate) seq: u64,
    pub(crate) bytes_since_snapshot: u64,
    events: Frames,
}

impl Replay {
    /// The state in the latest usable snapshot up to record `most`, or else the empty one. Go on from the
    /// record after [`Replay::seq`]. `warn` hears of each snapshot that is passed over.
    pub fn resume(snapshots: &Snapshots, most: u64, mut warn: impl FnMut(Error)) -> Result<Self, Error> {
        for seq in snapshots.list()?.into_iter().rev().filter(|&seq| seq <= most) {
            match snapshots
                .read(seq)
                .map_err(Error::from)
                .and_then(|state| Self::restore(snapshots, seq, &state))
            {
                Err(error @ (Error::BadState { .. } | Error::Journal(BadSnapshot { .. } | Io { .. }))) => {
                    warn(error)
                }
                restored => return restored,
            }
        }
        Ok(Self::default())
    }

    fn restore(snapshots: &Snapshots, seq: u64, state: &[u8]) -> Result<Self, Error> {
        let bad = |cause: String| Error::BadState { file: snapshots.path(seq), cause };
        let mut replay = Self { seq, ..Self::default() };
        for message in Messages::new(state) {
            match Saved::decode_known(message) {
                Ok(Saved::SavedStream(stream)) => replay.streams.push(stream.first_record),
                Ok(saved) => replay.segment.restore(&saved).map_err(|error| bad(error.to_string()))?,
                Err(cause @ DecodeError::LaterVersion(_)) => {
                    return Err(Error::LaterState { file: snapshots.path(seq), cause });
                }
                Err(cause) => return Err(bad(cause.to_string())),
            }
        }
        Ok(replay)
    }

    pub(crate) fn save(&self) -> Frames {
        save(&self.segment, &self.streams)
    }

    /// Fails unless the snapshot after the last record holds the present state.
    pub fn check_snapshot(&self, snapshots: &Snapshots) -> Result<(), Error> {
        let (state, replayed) = (snapshots.read_at(self.seq, self.segment.now().0)?, self.save());
        if state == replayed.as_bytes() {
            return Ok(());
        }
        // Saved again, so that both are in this version of the schema.
        let stored = Self::restore(snapshots, self.seq, &state)?.save();
        let Some((_, pair)) = first_difference(stored.iter(), replayed.iter()) else { return Ok(()) };
        let [stored, replayed] = pair.map(|saved| describe(saved.map(Saved::decode), Saved::write_json));
        Err(Error::StateDiverged { file: snapshots.path(self.seq), stored, replayed })
    }

    /// The last record that it has taken; 0 if there is none.
    pub fn seq(&self) -> u64 {
        self.seq
    }

    /// The state after the last record.
    pub fn segment(&self) -> &Segment {
        &self.segment
    }

    /// See [`Segment::consult`].
    pub fn consult(&mut self, by: Code, question: &Command<'_>, events: &mut Frames) -> bool {
        self.segment.consult(by, question, events)
    }

    /// Applies the next record's command, and fails if it gives other events than are stored.
    #[inline]
    pub fn apply(&mut self, record: &Record<'_>) -> Result<(), Error> {
        self.apply_payload(record.seq, record.payload)
    }

    #[inline]
    pub(crate) fn apply_payload(&mut self, seq: u64, payload: &[u8]) -> Result<(), Error> {
        let unreadable = |cause| Error::Unreadable { seq, cause };
        let entry = Entry::decode(payload).map_err(unreadable)?;
        let command = Command::decode(entry.command).map_err(unreadable)?;
        if let Command::Restart(_) = command {
            self.streams.push(seq);
        }
        self.seq = seq;
        self.bytes_since_snapshot += payload.len() as u64;
        self.events.clear();
        self.segment.apply(&entry.stamp, &command, &mut self.events);
        if self.events.as_bytes() == entry.events.as_bytes() { Ok(()) } else { self.compare(seq, entry) }
    }

    #[cold]
    fn compare(&self, seq: u64, entry: Entry<'_>) -> Result<(), Error> {
        let Some((index, pair)) = first_difference(entry.events, self.events.iter()) else { return Ok(()) };
        let [stored, replayed] = pair.map(|event| describe(event.map(Event::decode), Event::write_json));
        Err(Error::Diverged { seq, index, stored, replayed })
    }
}

/// A snapshot's state.
pub(crate) fn save(segment: &Segment, streams: &[u64]) -> Frames {
    let mut state = Frames::default();
    streams.iter().for_each(|&first_record| state.push(&SavedStream { first_record, ..Default::default() }));
    segment.save(&mut state);
    state
}

/// Its place, from 1, and the two messages. An older version's are compared on the fields that it knew.
fn first_difference<'a>(
    mut stored: Messages<'a>,
    mut replayed: Messages<'a>,
) -> Option<(usize, [Option<&'a [u8]>; 2])> {
    let pairs =
        std::iter::repeat_with(|| [stored.next(), replayed.next()]).take_while(|pair| *pair != [None, None]);
    (1..)
        .zip(pairs)
        .find(|(_, pair)| !matches!(pair, [Some(stored), Some(replayed)] if agrees(stored, replayed)))
}

fn describe<M>(
    message: Option<Result<M, DecodeError>>,
    write: impl FnOnce(&M, &mut JsonWriter<'_>),
) -> String {
    let mut text = String::new();
    match message {
        Some(Ok(message)) => JsonWriter::write_object(&mut text, |out| write(&message, out)),
        Some(Err(error)) => text = error.to_string(),
        None => text = "nothing".into(),
    }
    text
}
