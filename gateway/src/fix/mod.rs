//! The FIX acceptor: many members' connections on one thread, each a login of one segment or a drop copy.
//!
//! Nothing leaves it, for a member or for a matcher, before the FIX journal has the record that led to it.
//! Orders, reports of trades and blocks of sequence numbers also wait for that record to be on the disk.

mod admission;
mod application;
mod assembly;
mod connection;
mod delivery;
mod desk;
mod ending;
mod input;
mod lane;
mod limits;
mod log;
mod member;
mod operator;
mod output;
mod recovery;
mod sent;

use std::os::fd::BorrowedFd;
use std::path::PathBuf;

pub use application::Application;
pub use assembly::{IdleAcceptor, assemble};
use cedola_fix::application::Translator;
use cedola_protocol::Timestamp;
use connection::Connection;
use crossbeam_channel::{Receiver, Sender};
use desk::Desk;
pub use lane::Interest;
pub use limits::Limits;
pub use log::Keeper;

use crate::accounts::Accounts;
use crate::connections::Connections;
use crate::control::Instruction;
use crate::transport::{Activity, Transport};
use crate::turns::Turns;
use crate::{Notice, Settings};

/// Why the acceptor cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// A setting, a login or a segment is refused.
    #[error(transparent)]
    Refused(#[from] crate::Error),
    /// The FIX journal or a segment's cannot be read or written.
    #[error(transparent)]
    Journal(#[from] cedola_journal::Error),
    /// The FIX journal takes no more records.
    #[error(transparent)]
    Append(#[from] cedola_journal::AppendError),
    /// A folder holds something that makes no sense.
    #[error("{}: {cause}", folder.display())]
    Unusable {
        /// One of the FIX journal's two.
        folder: PathBuf,
        /// What is wrong.
        cause: String,
    },
    /// A segment's record cannot be decoded.
    #[error("segment {segment}, record {seq}: {cause}")]
    Record {
        /// The segment.
        segment: String,
        /// The record.
        seq: u64,
        /// What is wrong.
        cause: cedola_protocol::DecodeError,
    },
}

/// One moment, on each of the acceptor's clocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Now {
    ns: u64,
    wall: Timestamp,
    market: Timestamp,
}

impl Now {
    /// `monotonic_ns` never goes back. Heartbeats and SendingTime go by `wall`.
    pub fn new(monotonic_ns: u64, wall: Timestamp, market: Timestamp) -> Self {
        Self { ns: monotonic_ns, wall, market }
    }
}

/// The FIX acceptor. Call [`Acceptor::poll_input`] and [`Acceptor::poll_output`] in turn. A matcher on the
/// same thread runs between them. After an error, drop it.
#[derive(Debug)]
pub struct Acceptor<A = Translator> {
    settings: Settings,
    transport: Box<dyn Transport>,
    activity: Vec<Activity>,
    connections: Connections<Connection>,
    accounts: Accounts,
    desk: Desk<A>,
    /// The connections that may have input, and those whose output waits for the FIX journal.
    to_read: Turns,
    to_release: Turns,
    /// When the first throttled connection may go on.
    resume_ns: u64,
    sweep_ns: u64,
    /// Once it is stopping, when it gives up on members that have not logged out.
    stop_by_ns: Option<u64>,
    /// The time of the last poll, and whether that gave a matcher a command.
    now: Now,
    has_fed_matchers: bool,
    instructions: Receiver<Instruction>,
    notices: Sender<Notice>,
}

impl<A: Application> Acceptor<A> {
    /// Accepts, reads, and passes requests to the matchers. Says whether there was any work.
    pub fn poll_input(&mut self, now: Now) -> Result<bool, Failure> {
        self.now = now;
        let mut worked = self.follow_instructions();
        worked |= self.hear_authenticator();
        worked |= self.poll_transport();
        worked |= self.read_all();
        self.desk.commit()?;
        self.has_fed_matchers = self.desk.feed_matchers(now);
        Ok(worked || self.has_fed_matchers)
    }

    /// Translates what the segments have released, and sends what may go. Says whether there was any work.
    pub fn poll_output(&mut self, now: Now) -> Result<bool, Failure> {
        self.now = now;
        if now.ns >= self.sweep_ns {
            self.sweep();
        }
        let mut worked = self.desk.follow_segments(now)?;
        if self.stop_by_ns.is_some() {
            self.log_out_when_settled();
        }
        self.desk.commit()?;
        worked |= self.write_all();
        worked |= self.desk.tend_journal()?;
        self.has_fed_matchers = self.desk.feed_matchers(now);
        Ok(worked || self.has_fed_matchers)
    }

    fn poll_transport(&mut self) -> bool {
        self.transport.poll(self.now.ns, &mut self.activity);
        if self.activity.is_empty() {
            return false;
        }
        let mut activity = std::mem::take(&mut self.activity);
        for seen in activity.drain(..) {
            match seen {
                Activity::Opened(socket, peer) => self.welcome(socket, peer),
                Activity::Readable(socket) => self.to_read.join(socket),
                Activity::Writable(socket) => self.desk.to_write.join(socket),
                Activity::Trouble(error) => self.notify(Notice::TransportTrouble(error.to_string())),
            }
        }
        self.activity = activity;
        true
    }

    /// Whether the last poll gave a matcher a command, so that its thread should be woken.
    pub fn has_fed_matchers(&self) -> bool {
        self.has_fed_matchers
    }

    /// Whether the [`Keeper`] has work, so that its thread should be woken.
    pub fn wants_keeper(&self) -> bool {
        self.desk.log.wants_keeper()
    }

    /// What becomes readable when a socket or the operator has work for it.
    pub fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        self.transport.wake_fd()
    }

    /// Call it after polls that found no work. Returns the time by which to poll again, unless
    /// [`Acceptor::wake_fd`] becomes readable, the [`Keeper`] has worked, or a segment in which it shows
    /// [`Interest`] has. Poll it about once a second even so, or it falls behind the other segments.
    pub fn prepare_to_sleep(&mut self) -> u64 {
        let is_idle = self.connections.is_empty() && self.stop_by_ns.is_none() && !self.desk.has_commands();
        let sweep_ns = if is_idle { u64::MAX } else { self.sweep_ns };
        self.transport.prepare_to_sleep().min(sweep_ns).min(self.resume_ns)
    }

    fn notify(&mut self, notice: Notice) {
        self.desk.counters.notices_dropped += u64::from(self.notices.try_send(notice).is_err());
    }
}
