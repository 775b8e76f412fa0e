//! Replaying a whole journal against its stored events and snapshots.

use cedola_journal::Reader;
use crossbeam_channel::{Receiver, Sender};

use crate::{Error, Replay};

/// Small enough to stay in the processor's cache on its way between the two threads.
const BATCH_BYTES: usize = 128 << 10;
const BATCHES: usize = 8;

/// The payloads of consecutive records.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

/// Reading and checksumming take as long as the engine does, so they have a thread of their own.
fn read_ahead(mut reader: Reader, empty: Receiver<Batch>, full: Sender<Batch>) -> Result<(), Error> {
    for mut batch in empty {
        batch.bytes.clear();
        batch.ends.clear();
        let mut more = Ok(true);
        while matches!(more, Ok(true)) && batch.bytes.len() < BATCH_BYTES {
            more = reader.next().map(|record| {
                record
                    .inspect(|record| {
                        batch.bytes.extend_from_slice(record.payload);
                        batch.ends.push(batch.bytes.len());
                    })
                    .is_some()
            });
        }
        // The records before any damage are replayed first, since a difference among them comes first.
        if full.send(batch).is_err() || !more? {
            break;
        }
    }
    Ok(())
}

impl Replay {
    /// Runs every command from the first, and fails at the first event or snapshot that differs.
    /// `progress` hears now and then how many records are done.
    pub fn audit(mut reader: Reader, mut progress: impl FnMut(u64)) -> Result<Self, Error> {
        reader.seek(1)?;
        let (mut replay, snapshots) = (Self::default(), reader.snapshots());
        let mut unchecked = snapshots.list()?.into_iter().peekable();
        std::thread::scope(|scope| {
            let ((give_back, empty), (full, batches)) =
                (crossbeam_channel::bounded(BATCHES), crossbeam_channel::bounded(BATCHES));
            (0..BATCHES).for_each(|_| drop(give_back.send(Batch::default())));
            let reading = std::thread::Builder::new()
                .name("reader".into())
                .spawn_scoped(scope, || read_ahead(reader, empty, full));
            let reading = reading.map_err(Error::io("start a thread"))?;
            for batch in batches {
                let mut start = 0;
                for &end in &batch.ends {
                    replay.apply_payload(
                        replay.seq + 1,
                        &batch.bytes[std::mem::replace(&mut start, end)..end],
                    )?;
                    if unchecked.next_if_eq(&replay.seq).is_some() {
                        replay.check_snapshot(&snapshots)?;
                    }
                }
                progress(replay.seq);
                let _ = give_back.send(batch);
            }
            reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        Ok(replay)
    }
}
