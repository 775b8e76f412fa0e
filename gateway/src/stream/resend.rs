//! Reading one login's messages again, from any number.

use std::ops::ControlFlow;

use cedola_journal::Journal;

use super::audience::Audience;
use super::index::{Bookmark, LoginStream};
use super::walker::{LargeRecords, ReadError, Walker};

/// A jump can mean opening and reading a file, so it is charged as this many events.
const JUMP_COST: usize = 128;
/// A bookmark that is at most this many records ahead is walked to, which keeps a file's read buffer.
const NEAR_RECORDS: u64 = 8;

/// A reader that is behind the end of its stream.
#[derive(Debug)]
pub(crate) struct Resend {
    walker: Walker,
    /// The number of the next message of this login that the walker will meet.
    number: u64,
}

impl Resend {
    pub(crate) fn at(journal: &Journal, bookmark: Bookmark) -> Self {
        Self { walker: Walker::at(journal, bookmark.place), number: bookmark.number }
    }

    /// A reader that will soon reach message `number`.
    pub(crate) fn before(journal: &Journal, login: &LoginStream, number: u64) -> Self {
        Self::at(journal, login.around(number).0)
    }

    /// Passes the login's messages to `send`, from number `wanted` on, until its stream ends, `send`
    /// breaks or `budget` is spent.
    pub(crate) fn read(
        &mut self,
        login: &LoginStream,
        wanted: u64,
        shared: &mut LargeRecords,
        mut budget: usize,
        mut send: impl FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<(), ReadError> {
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue() && budget > 0 && self.number <= login.len {
            let (bookmark, following) = login.around(self.number.max(wanted));
            if bookmark.number >= self.number
                && bookmark.place.record.seq() > self.walker.seq() + NEAR_RECORDS
            {
                self.walker.seek(bookmark.place);
                self.number = bookmark.number;
                budget = budget.saturating_sub(JUMP_COST).max(1);
            }
            let (run_end, budget_before) = (following.unwrap_or(login.len + 1), budget);
            self.walker.walk(u64::MAX, shared, &mut budget, |found, _| {
                let audience = Audience::of(found.event, found.sender);
                if audience.is_some_and(|audience| audience.includes(login.user, login.participant)) {
                    if self.number >= wanted {
                        flow = send(found.event);
                    }
                    self.number += 1;
                }
                if self.number == run_end { ControlFlow::Break(()) } else { flow }
            })?;
            assert!(budget < budget_before, "the index counts only messages that are in the journal");
        }
        Ok(())
    }
}
