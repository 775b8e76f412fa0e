//! Results kept for later reports.
//!
//! Each is sealed with the journal's identity, the record that completed it and the settings. One whose seal
//! does not hold is worked out again, so the store can only save time.

use std::path::PathBuf;

use cedola_journal::Reader;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Job;
use crate::files::file_part;

/// Raise it whenever the same records would give another result.
const VERSION: u32 = 1;

#[derive(Debug)]
pub(super) struct Store {
    folder: Option<PathBuf>,
    journal: PathBuf,
    settings: String,
    last_record: u64,
}

impl Store {
    pub(super) fn new(job: &Job, last_record: u64) -> Self {
        let folder = match &job.venue {
            Some(venue) => Some(venue.join("cache/market-making").join(file_part(&job.segment))),
            // The store has everybody's figures, so it stays out of a folder that is for one participant.
            None => job.participant.is_none().then(|| job.out.join(".market-making")),
        };
        let settings = format!("{VERSION} {:?}", job.settings.market_making);
        Self { folder, journal: job.journal.clone(), settings, last_record }
    }

    pub(super) fn load<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let text = std::fs::read_to_string(self.folder.as_ref()?.join(name)).ok()?;
        let (head, body) = text.split_once('\n')?;
        let seq = head.split(' ').next()?.parse().ok().filter(|&seq| seq <= self.last_record)?;
        (self.seal(name, seq, body)? == head).then(|| serde_json::from_str(body).ok())?
    }

    /// Keeps a result that no record after `seq` can change. A folder that cannot be written is no error.
    /// The seal shows up a torn file, so there is no waiting for the disk.
    pub(super) fn save(&self, name: &str, seq: u64, result: &impl Serialize) -> Option<()> {
        let (folder, body) = (self.folder.as_ref()?, serde_json::to_string(result).ok()?);
        let head = self.seal(name, seq, &body)?;
        std::fs::create_dir_all(folder).ok()?;
        let file = tempfile::NamedTempFile::new_in(folder).ok()?;
        std::fs::write(&file, format!("{head}\n{body}")).ok()?;
        file.persist(folder.join(name)).ok().map(drop)
    }

    fn seal(&self, name: &str, seq: u64, body: &str) -> Option<String> {
        let mut reader = Reader::open(&self.journal).ok()?;
        let id = reader.journal_id().to_le_bytes();
        reader.seek(seq).ok()?;
        let record = reader.next().ok()??;
        let parts = [&id, record.payload, self.settings.as_bytes(), name.as_bytes(), body.as_bytes()];
        let fnv = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
        Some(format!("{seq} {:016x}", parts.into_iter().flatten().fold(0xcbf2_9ce4_8422_2325, fnv)))
    }
}
