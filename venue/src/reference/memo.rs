//! The holidays and thresholds that a segment's files gave at its last start.
//!
//! The engine cannot tell a row that is new from one that the operator has since taken back. With this, a
//! start applies only the first kind. Replays do not need it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::{Error, write_private};

const FILE: &str = "started-with.txt";

#[derive(Debug, Default)]
pub(crate) struct Memo {
    path: PathBuf,
    before: BTreeSet<String>,
    now: BTreeSet<String>,
}

impl Memo {
    /// The memo in a journal's folder. A journal that is new has been given nothing, whatever lies there.
    pub(crate) fn load(journal: &Path, is_new: bool) -> Result<Self, Error> {
        let path = journal.join(FILE);
        let text = match std::fs::read_to_string(&path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => String::new(),
            read => read.map_err(Error::io(format!("read {}", path.display())))?,
        };
        let before = text.lines().filter(|_| !is_new).map(String::from).collect();
        Ok(Self { path, before, now: BTreeSet::new() })
    }

    /// Notes that the files give this, and says whether they did not at the last start.
    pub(super) fn is_news(&mut self, fact: String) -> bool {
        let is_news = !self.before.contains(&fact);
        self.now.insert(fact);
        is_news
    }

    /// Call it once the journal has the rows on disk.
    pub(crate) fn save(&self) -> Result<(), Error> {
        if self.now == self.before {
            return Ok(());
        }
        write_private(&self.path, &self.now.iter().flat_map(|fact| [fact, "\n"]).collect::<String>())
    }
}
