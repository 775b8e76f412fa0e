//! Running stored commands again, and holding the result against the stored events.

use cedola_engine::Segment;
use cedola_journal::Record;
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Entry, Frames};
use cedola_protocol::{DecodeError, JsonWriter};

use crate::Error;

/// An engine that follows a journal.
#[derive(Clone, Debug, Default)]
pub struct Replay {
    pub(crate) segment: Segment,
    /// The first record of each stream.
    pub(crate) streams: Vec<u64>,
    events: Frames,
}

impl Replay {
    /// The state after the last record.
    pub fn segment(&self) -> &Segment {
        &self.segment
    }

    /// Applies the next record's command, and fails if it gives other events than are stored.
    #[inline]
    pub fn apply(&mut self, record: &Record<'_>) -> Result<(), Error> {
        let unreadable = |cause| Error::Unreadable { seq: record.seq, cause };
        let entry = Entry::decode(record.payload).map_err(unreadable)?;
        let command = Command::decode(entry.command).map_err(unreadable)?;
        if let Command::Restart(_) = command {
            self.streams.push(record.seq);
        }
        self.events.clear();
        self.segment.apply(&entry.stamp, &command, &mut self.events);
        if self.events.as_bytes() == entry.events.as_bytes() {
            Ok(())
        } else {
            self.compare(record.seq, entry)
        }
    }

    /// An older version's bytes differ, so events are compared on the fields that it knew.
    #[cold]
    fn compare(&self, seq: u64, entry: Entry<'_>) -> Result<(), Error> {
        let (mut stored, mut replayed) = (entry.events, self.events.iter());
        for index in 1.. {
            match (stored.next(), replayed.next()) {
                (None, None) => break,
                (Some(stored), Some(replayed)) if cedola_protocol::record::agrees(stored, replayed) => {}
                (stored, replayed) => {
                    let [stored, replayed] =
                        [stored, replayed].map(|event| describe(event.map(Event::decode)));
                    return Err(Error::Diverged { seq, index, stored, replayed });
                }
            }
        }
        Ok(())
    }
}

fn describe(event: Option<Result<Event<'_>, DecodeError>>) -> String {
    let mut text = String::new();
    match event {
        Some(Ok(event)) => JsonWriter::write_object(&mut text, |out| event.write_json(out)),
        Some(Err(error)) => text = error.to_string(),
        None => text = "nothing".into(),
    }
    text
}
