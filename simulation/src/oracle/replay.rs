//! Holding the journal that a run leaves against one engine that never stopped.

use cedola_journal::{FakeDisk, Reader};
use cedola_venue::Replay;

use crate::failure::{Checked, Invariant};

/// The journal must be closed, so that its last snapshot is the live engine's last state. Returns the
/// number of snapshots.
pub(crate) fn check_replay(disk: &FakeDisk) -> Checked<u64> {
    cedola_journal::verify_on(disk.clone()).map_err(|error| Invariant::Durable.broken(error))?;
    let (mut reader, mut replay) = (Reader::on(disk.clone())?, Replay::default());
    let snapshots = reader.snapshots();
    let taken = snapshots.list()?;
    let differs = |error| Invariant::ReplayAgrees.broken(error);
    while let Some(record) = reader.next()? {
        replay.apply(&record).map_err(differs)?;
        if taken.contains(&record.seq) {
            replay.check_snapshot(&snapshots).map_err(differs)?;
        }
    }
    Invariant::ReplayAgrees.require(taken.last() == Some(&replay.seq()), || {
        format!("the journal ends at record {}, and its snapshots are {taken:?}", replay.seq())
    })?;
    Ok(taken.len() as u64)
}
