//! Order entry: many members' connections on one thread, each joined to one segment.

mod admission;
mod assembly;
mod connection;
mod ending;
mod input;
mod lane;
mod operator;
mod output;

use std::os::fd::BorrowedFd;

pub use assembly::{IdleGateway, Parts, assemble};
use connection::Connection;
use crossbeam_channel::{Receiver, Sender};
use lane::Lane;

use crate::accounts::Accounts;
use crate::connections::Connections;
use crate::control::Instruction;
use crate::transport::{Activity, Transport};
use crate::turns::Turns;
use crate::{Counters, Notice, Settings};

/// The order entry gateway. Call [`OrderEntry::poll_input`] and [`OrderEntry::poll_output`] in turn, with
/// a time that never goes back. A matcher on the same thread runs between them.
///
/// Once a member has logged in, its requests and their answers cost no allocation and no lock.
#[derive(Debug)]
pub struct OrderEntry {
    settings: Settings,
    transport: Box<dyn Transport>,
    activity: Vec<Activity>,
    connections: Connections<Connection>,
    lanes: Vec<Lane>,
    accounts: Accounts,
    /// The connections that may have input, that have output, and that are behind their streams.
    to_read: Turns,
    to_write: Turns,
    to_resend: Turns,
    /// When the first throttled connection may go on.
    resume_ns: u64,
    /// When deadlines and heartbeats are next looked at.
    sweep_ns: u64,
    /// Once it is stopping, when it gives up on members that have not read everything.
    stop_by_ns: Option<u64>,
    instructions: Receiver<Instruction>,
    notices: Sender<Notice>,
    counters: Counters,
}

impl OrderEntry {
    /// Accepts, reads, and passes requests to the matchers. Says whether there was any work.
    pub fn poll_input(&mut self, now_ns: u64) -> bool {
        let mut worked = self.follow_instructions(now_ns);
        worked |= self.hear_authenticator(now_ns);
        worked |= self.poll_transport(now_ns);
        worked |= self.read_all(now_ns);
        worked
    }

    /// Sends what the journals have released. Says whether there was any work.
    pub fn poll_output(&mut self, now_ns: u64) -> bool {
        let events = self.fan_out(now_ns);
        let mut worked = self.write_all(now_ns) || events > 0;
        // All that follows is behind the live answers, which have left by now.
        worked |= self.resend_some(events, now_ns);
        if now_ns >= self.sweep_ns {
            self.sweep(now_ns);
        }
        if self.stop_by_ns.is_some() {
            self.end_finished_sessions(now_ns);
        }
        worked |= self.write_all(now_ns);
        self.lanes.iter_mut().fold(worked, |worked, lane| lane.intake.pass_on_presences(now_ns) || worked)
    }

    fn poll_transport(&mut self, now_ns: u64) -> bool {
        self.transport.poll(now_ns, &mut self.activity);
        if self.activity.is_empty() {
            return false;
        }
        let mut activity = std::mem::take(&mut self.activity);
        for seen in activity.drain(..) {
            match seen {
                Activity::Opened(socket, peer) => self.welcome(socket, peer, now_ns),
                Activity::Readable(socket) => self.to_read.join(socket),
                Activity::Writable(socket) => self.to_write.join(socket),
                Activity::Trouble(error) => self.notify(Notice::TransportTrouble(error.to_string())),
            }
        }
        self.activity = activity;
        true
    }

    /// What becomes readable when a socket or the operator has work for it.
    pub fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        self.transport.wake_fd()
    }

    /// Call it after polls that found no work. Returns the time by which to poll again, unless
    /// [`OrderEntry::wake_fd`] becomes readable, a journal releases a record or a matcher takes a command.
    pub fn prepare_to_sleep(&mut self) -> u64 {
        let sweep_ns = if self.connections.is_empty() { u64::MAX } else { self.sweep_ns };
        self.transport.prepare_to_sleep().min(sweep_ns).min(self.resume_ns)
    }

    fn notify(&mut self, notice: Notice) {
        self.counters.notices_dropped += u64::from(self.notices.try_send(notice).is_err());
    }
}
