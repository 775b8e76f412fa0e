//! The folder in which replies arrive. All segments share it: whichever finds a reply passes it to its owner.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cedola_protocol::Timestamp;

use super::ledger::origin;
use super::reply::{Fault, Reply};
use super::staging::{list, make};
use crate::Error;
use crate::files::WholeFile;

/// The most replies that one poll reads from a folder.
pub(super) const MAX_REPLIES: usize = 500;
/// Leaves room in a file's name for a number and for `.cause.txt`.
const MAX_NAME_BYTES: usize = 200;

/// The folders under `DIR/settlement`.
#[derive(Debug)]
pub(super) struct Folders(pub(super) PathBuf);

impl Folders {
    pub(super) fn outbox(&self) -> PathBuf {
        self.0.join("outbox")
    }

    pub(super) fn inbox(&self) -> PathBuf {
        self.0.join("inbox")
    }

    pub(super) fn staged(&self, tag: &str) -> PathBuf {
        self.0.join("work").join(tag).join("staged")
    }

    /// The replies to one segment that it has yet to take in.
    pub(super) fn claimed(&self, tag: &str) -> PathBuf {
        self.0.join("work").join(tag).join("replies")
    }

    pub(super) fn file_away(&self, reply: &Path, today: jiff::civil::Date) -> Result<(), Error> {
        shift(reply, &free_name(&self.0.join(format!("read/{today}")), reply)?)
    }

    /// Gives the warning. The cause is written first, so that no file is ever there without one.
    pub(super) fn set_aside(&self, reply: &Path, cause: &str) -> Result<String, Error> {
        let to = free_name(&self.0.join("set-aside"), reply)?;
        let mut note = WholeFile::create(with_suffix(&to, ".cause.txt"))?;
        note.buffer.extend(format!("{cause}\n").bytes());
        note.finish()?;
        shift(reply, &to)?;
        Ok(format!("the reply {} is set aside: {cause}", to.display()))
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Where a file can go in `folder` without replacing another.
fn free_name(folder: &Path, file: &Path) -> Result<PathBuf, Error> {
    make(folder)?;
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let name = String::from_iter(name.char_indices().take_while(|it| it.0 < MAX_NAME_BYTES).map(|it| it.1));
    let mut path = folder.join(&name);
    for number in 2_u64.. {
        if path.symlink_metadata().is_err() {
            break;
        }
        path = folder.join(format!("{name}.{number}"));
    }
    Ok(path)
}

/// Its sender, or another segment, may have moved it first.
fn shift(from: &Path, to: &Path) -> Result<(), Error> {
    match fs::rename(from, to) {
        Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Error::io("move", from)(cause)),
        _ => Ok(()),
    }
}

pub(super) fn unknown(reply: &Reply) -> String {
    format!("no instruction has the reference `{}`", reply.reference)
}

/// A file's length and time.
type Version = (u64, Option<SystemTime>);

/// The files that are not whole, and since when each has been as it is.
#[derive(Debug, Default)]
pub(super) struct Inbox(BTreeMap<PathBuf, (Version, Timestamp)>);

impl Inbox {
    /// Passes each whole reply to its segment, and sets aside what is none.
    pub(super) fn sort(
        &mut self,
        folders: &Folders,
        now: Timestamp,
        patience_seconds: u32,
        warnings: &mut Vec<String>,
    ) -> Result<(), Error> {
        let (paths, mut left) = (list(&folders.inbox())?, MAX_REPLIES);
        self.0.retain(|path, _| paths.binary_search(path).is_ok());
        for path in paths.iter().filter(|path| !is_temporary(path)) {
            let Some(file) = path.symlink_metadata().ok().filter(|it| !it.is_dir()) else { continue };
            let version = (file.len(), file.modified().ok());
            let since = self.0.get(path).filter(|it| it.0 == version).map(|it| it.1);
            let is_overdue =
                now.0.saturating_sub(since.unwrap_or(now).0) / 1_000_000_000 >= patience_seconds.into();
            if since.is_some() && !is_overdue {
                continue;
            }
            let not_a_file = || Err(Fault::Refused("it is not a regular file".into()));
            let cause = match if file.is_file() { Reply::read(path) } else { not_a_file() } {
                Ok(reply) => match origin(&reply.reference).map(|(tag, _)| folders.claimed(tag)) {
                    Some(owner) if owner.is_dir() => shift(path, &free_name(&owner, path)?).map(|()| None)?,
                    _ => Some(unknown(&reply)),
                },
                Err(Fault::Broken(_)) if !is_overdue => {
                    self.0.insert(path.clone(), (version, now));
                    None
                }
                Err(Fault::Broken(cause) | Fault::Refused(cause)) => Some(cause),
            };
            if let Some(cause) = cause {
                warnings.push(folders.set_aside(path, &cause)?);
                self.0.remove(path);
            }
            left -= 1;
            if left == 0 {
                break;
            }
        }
        Ok(())
    }
}

/// The names under which programs write a file before they rename it.
fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.starts_with('.') || [".part", ".filepart", ".tmp"].iter().any(|end| name.ends_with(end))
}
