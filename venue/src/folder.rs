//! A venue's folder: the lock that keeps a second process out, and the note of where the first listens.

use std::fs::{File, TryLockError};
use std::net::{SocketAddr, SocketAddrV4};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::credentials::write_private;
use crate::{Attachment, Error};

const LOCK_FILE: &str = "venue.lock";
const ADDRESS_FILE: &str = "running.json";

/// Where a running venue listens.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Addresses {
    /// Order entry, for every segment.
    pub binary: SocketAddr,
    /// FIX, for every segment and for drop copies.
    pub fix: SocketAddr,
    /// The web console, once it has started.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub http: Option<SocketAddr>,
    /// The operator's port.
    pub operator: SocketAddr,
    /// Each segment's market data.
    pub feeds: Vec<FeedAddresses>,
    /// What the bypass got, if the transport is `xdp`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub xdp: Option<Attachment>,
}

/// Where one segment's market data is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FeedAddresses {
    /// The segment.
    pub segment: String,
    /// Where live packets go.
    pub destination: SocketAddrV4,
    /// Where re-requests and snapshot requests go.
    pub requests: SocketAddrV4,
}

/// Held while a venue runs. The kernel lets go of it however the process ends.
#[derive(Debug)]
pub(crate) struct FolderLock {
    folder: PathBuf,
    _file: File,
}

impl FolderLock {
    pub(crate) fn take(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(LOCK_FILE);
        let failed = || Error::io(format!("lock {}", path.display()));
        let file = File::options().create(true).append(true).open(&path).map_err(failed())?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Err(Error::AlreadyRunning { folder: folder.into() }),
            Err(TryLockError::Error(cause)) => return Err(failed()(cause)),
        }
        let lock = Self { folder: folder.into(), _file: file };
        lock.withdraw();
        Ok(lock)
    }

    pub(crate) fn publish(&self, addresses: &Addresses) -> Result<(), Error> {
        write_private(&self.folder.join(ADDRESS_FILE), &format!("{}\n", serde_json::json!(addresses)))
    }

    fn withdraw(&self) {
        let _ = std::fs::remove_file(self.folder.join(ADDRESS_FILE));
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        self.withdraw();
    }
}

/// The addresses of the venue that runs from `folder`.
pub(crate) fn running(folder: &Path) -> Result<Addresses, Error> {
    // A killed venue leaves its addresses behind, and a credential must not go to whoever has them now.
    let is_locked = |file: File| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
    let text = std::fs::read_to_string(folder.join(ADDRESS_FILE)).ok();
    let text = text.filter(|_| File::open(folder.join(LOCK_FILE)).is_ok_and(is_locked));
    let addresses = text.and_then(|text| serde_json::from_str(&text).ok());
    addresses.ok_or_else(|| Error::Refused(format!("no venue is running in {}", folder.display())))
}
