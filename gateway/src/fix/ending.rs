//! How connections end: for a fault, at a deadline, or because the venue stops.

use std::fmt::Display;

use cedola_fix::session::End;

use super::connection::State;
use super::lane::{Act, Lane};
use super::{Acceptor, Application, Connection, Failure};
use crate::settings::{SWEEP_MS, after};
use crate::transport::SocketId;
use crate::{Ending, Notice};

/// Why a connection ends.
pub(super) struct Cause {
    text: String,
    is_routine: bool,
    /// Whether the member is there to read a Logout, and has not been sent one.
    is_news: bool,
}

impl Cause {
    pub(super) fn fault(text: impl Display) -> Self {
        Self { text: text.to_string(), is_routine: false, is_news: false }
    }

    pub(super) fn of_session(end: &End) -> Self {
        Self {
            text: end.to_string(),
            is_routine: matches!(end, End::MemberLogout | End::VenueLogout),
            is_news: false,
        }
    }
}

impl From<Ending> for Cause {
    fn from(ending: Ending) -> Self {
        let is_news = matches!(ending, Ending::Revoked | Ending::Stopping);
        Self { text: ending.to_string(), is_routine: ending.is_routine(), is_news }
    }
}

impl<A: Application> Acceptor<A> {
    /// Takes no more logons. Each member is sent all that its requests led to and a Logout, for as long as
    /// the stop limit allows. Calling it again does nothing.
    pub fn begin_stop(&mut self, now_ns: u64) {
        if self.stop_by_ns.is_some() {
            return;
        }
        self.stop_by_ns = Some(after(now_ns, self.settings.stop_limit_ms));
        for socket in self.connections.sockets() {
            if self.connections.get(socket).is_some_and(|connection| connection.serving().is_none()) {
                self.end(socket, Ending::Stopping);
            }
        }
    }

    /// Whether it is stopping and has done all that it can, so that it is time to [`Acceptor::close`] it.
    pub fn is_stopped(&self) -> bool {
        let is_done = |stop_by_ns| self.now.ns >= stop_by_ns || self.is_settled();
        self.connections.is_empty() && self.stop_by_ns.is_some_and(is_done)
    }

    /// Puts the FIX journal on the disk. Without this, the next start skips the numbers that were reserved.
    pub fn close(self) -> Result<(), Failure> {
        self.desk.close()
    }

    fn is_settled(&self) -> bool {
        self.desk.lanes.iter().all(Lane::is_settled) && !self.desk.log.is_blocked()
    }

    #[cold]
    pub(super) fn log_out_when_settled(&mut self) {
        self.desk.lanes.iter_mut().for_each(|lane| lane.is_due = true);
        let out_of_time = self.stop_by_ns.is_some_and(|stop_by_ns| self.now.ns >= stop_by_ns);
        let is_settled = self.is_settled();
        for socket in self.connections.sockets() {
            let Some(Connection { state: State::Serving(serving), .. }) = self.connections.get(socket) else {
                continue;
            };
            if out_of_time {
                self.end(socket, Ending::Stopping);
            } else if is_settled && !std::mem::replace(&mut serving.is_logging_out, true) {
                let member = &mut self.desk.members[serving.member];
                let mut store = member.ledger.with(&mut self.desk.log, false);
                member.session.logout(&Ending::Stopping.to_string(), self.now.wall, &mut store);
                self.desk.to_write.join(socket);
            }
        }
    }

    #[cold]
    pub(super) fn sweep(&mut self) {
        self.sweep_ns = after(self.now.ns, SWEEP_MS);
        self.desk.lanes.iter_mut().for_each(|lane| lane.is_due = true);
        for socket in self.connections.sockets() {
            let Some(Connection { state, opened_ns, stalled_ns, .. }) = self.connections.get(socket) else {
                continue;
            };
            let is_past = |since_ns, limit_ms| self.now.ns >= after(since_ns, limit_ms);
            let (login_ms, stall_ms) = (self.settings.login_deadline_ms, self.settings.stall_limit_ms);
            match state {
                State::Greeting if is_past(*opened_ns, login_ms) => {
                    self.end(socket, Ending::NoLogin(login_ms))
                }
                State::LoggingOn(_) => self.advance_attempt(socket),
                State::Serving(_) if stalled_ns.is_some_and(|since_ns| is_past(since_ns, stall_ms)) => {
                    self.end(socket, Ending::Stalled(stall_ms));
                }
                // Its timers run in its turn, once it has been given what its socket holds.
                State::Serving(serving) if self.desk.members[serving.member].is_due(self.now.wall) => {
                    self.to_read.join(socket);
                    self.resume_ns = 0;
                }
                State::Closing { until_ns, .. } if self.now.ns >= *until_ns => self.drop_socket(socket),
                _ => {}
            }
        }
    }

    /// Tells the member, the matcher and the log, once. Whatever it has sent and is not taken yet is dropped.
    #[cold]
    pub(super) fn end(&mut self, socket: SocketId, cause: impl Into<Cause>) {
        let Cause { text, is_routine, is_news } = cause.into();
        let Some(Connection { state, peer, .. }) = self.connections.get(socket) else { return };
        let (mut user, mut farewell, peer) = (None, Vec::new(), *peer);
        match state {
            State::Closing { .. } => return,
            State::Serving(serving) => {
                let member = &mut self.desk.members[serving.member];
                let mut store = member.ledger.with(&mut self.desk.log, false);
                if is_news {
                    member.session.logout(&text, self.now.wall, &mut store);
                }
                farewell.extend_from_slice(member.session.output(&store));
                member.session.disconnected();
                member.application.on_disconnect();
                member.note_changes(&mut self.desk.log);
                (user, member.socket, member.connecting) = (Some(member.user), None, None);
                self.accounts.keep_throttle(member.user, serving.throttle);
                self.desk.announce(
                    serving.member,
                    Act::Disconnect { cancel: serving.cancel_on_disconnect },
                    self.now,
                );
            }
            _ => {}
        }
        self.desk.counters.cut_offs += u64::from(!is_routine);
        self.notify(Notice::LoggedOff { user, peer, cause: text, is_routine });
        self.begin_closing(socket, farewell);
    }

    pub(super) fn begin_closing(&mut self, socket: SocketId, farewell: Vec<u8>) {
        let until_ns = after(self.now.ns, self.settings.linger_ms);
        if let Some(connection) = self.connections.get(socket) {
            connection.state = State::Closing { farewell, until_ns, input_ended: false, output_ended: false };
            self.to_read.join(socket);
            self.desk.to_write.join(socket);
        }
    }

    pub(super) fn drop_socket(&mut self, socket: SocketId) {
        if self.connections.get(socket).is_some() {
            self.connections.remove(socket);
            self.transport.close(socket);
        }
    }
}
