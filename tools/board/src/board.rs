//! Starting a board, and reading its tables.

use std::path::Path;
use std::sync::Arc;

use cedola_protocol::{Code, Timestamp};
use cedola_venue::{MemberDoor, Operator};
use serde::Serialize;

use crate::follower::{Followed, Follower};
use crate::supervision::Desk;
use crate::tables::kind_of;
use crate::{Cursor, Error};

/// Who is looking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viewer {
    /// Anyone. Prices and trades are 15 minutes old.
    Public,
    /// A trader of this participant.
    Trader(Code),
    /// A supervisor or an auditor.
    Supervisor,
}

/// A segment that a viewer may look at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SegmentInfo {
    /// Its name.
    pub name: String,
    /// `cash`, `repo`, `bondvision` or `gcm`.
    pub kind: &'static str,
}

/// What the console shows of a running venue, and its way in. It is cheap to clone.
///
/// Any call may wait for the replica to catch up, so make it on a thread that may block.
#[derive(Clone, Debug)]
pub struct Board(pub(crate) Arc<Shared>);

#[derive(Debug)]
pub(crate) struct Shared {
    follower: Follower,
    segments: Arc<[Followed]>,
    operator: Operator,
    door: MemberDoor,
    pub(crate) ops: Desk,
}

impl Board {
    /// Begins to follow the venue in `folder`. It returns before any snapshot has been read.
    pub fn start(
        folder: &Path,
        operator: &Operator,
        door: MemberDoor,
        reports: &cedola_reports::Settings,
    ) -> Result<Self, Error> {
        let segments = operator.journals().map(|(name, _, journal)| Followed::new(name, journal, operator));
        let segments: Arc<[Followed]> = segments.collect::<Result<_, _>>()?;
        let (follower, ops) =
            (Follower::start(Arc::clone(&segments))?, Desk::new(folder, operator, reports)?);
        Ok(Self(Arc::new(Shared { follower, segments, operator: operator.clone(), door, ops })))
    }

    /// Ends its threads.
    pub fn stop(&self) {
        self.0.follower.stop();
        self.0.ops.stop();
    }

    /// The market's time.
    pub fn now(&self) -> Timestamp {
        self.0.operator.now()
    }

    /// The segments; for a trader, those that know its firm.
    pub fn segments(&self, viewer: Viewer) -> Vec<SegmentInfo> {
        let describe = |followed: &Followed| {
            // One whose replica has failed is still listed, and says why when it is opened.
            let tables = followed.current().unwrap_or_else(|_| followed.as_it_is());
            let kind = kind_of(tables.replica());
            tables.admit(viewer).ok().map(|()| SegmentInfo { name: followed.name.clone(), kind })
        };
        self.0.segments.iter().filter_map(describe).collect()
    }

    /// The rows that have changed since `cursor`, as the JSON of one message of a stream. A new cursor, or one
    /// that has missed more removals than are kept, gets `reset` and every row.
    ///
    /// A cursor belongs to one segment and one viewer.
    pub fn changes(&self, segment: &str, viewer: Viewer, cursor: &mut Cursor) -> Result<String, Error> {
        let followed = self.followed(segment)?;
        let mut tables = if cursor.is_new() { followed.seen_by(viewer)? } else { followed.recent()? };
        tables.changes(viewer, cursor, self.now())
    }

    /// One whole table as JSON, with every record that has been released.
    pub fn table(&self, segment: &str, viewer: Viewer, table: &str) -> Result<String, Error> {
        self.followed(segment)?.seen_by(viewer)?.whole(viewer, table, self.now())
    }

    pub(crate) fn followed(&self, segment: &str) -> Result<&Followed, Error> {
        let found = self.0.segments.iter().find(|it| it.name == segment);
        found.ok_or_else(|| Error::NotFound(format!("there is no segment `{segment}`")))
    }

    pub(crate) fn door(&self) -> &MemberDoor {
        &self.0.door
    }
}
