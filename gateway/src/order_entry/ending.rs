//! How connections end: for a fault, at a deadline, or because the venue stops.

use std::net::SocketAddr;

use cedola_protocol::soup::Packet;

use super::connection::{Session, State};
use super::{Connection, OrderEntry};
use crate::settings::{SWEEP_MS, after};
use crate::transport::SocketId;
use crate::{Ending, Notice};

/// With the sweep's delay, this keeps a connection from going a second without a packet.
const HEARTBEAT_MS: u64 = 1_000 - 2 * SWEEP_MS;

impl OrderEntry {
    /// Takes no more requests or logins. Each member is sent all that its requests led to and End of
    /// Session, for as long as the stop limit allows.
    pub fn begin_stop(&mut self, now_ns: u64) {
        self.stop_by_ns.get_or_insert(after(now_ns, self.settings.stop_limit_ms));
        for socket in self.connections.sockets() {
            if self.connections.get(socket).is_some_and(|connection| connection.session().is_none()) {
                self.end(socket, Ending::Stopping, now_ns);
            }
        }
    }

    /// Whether it is stopping, and has no connection left and nothing more to send.
    pub fn is_stopped(&self) -> bool {
        self.stop_by_ns.is_some() && self.connections.is_empty() && self.transport.is_drained()
    }

    #[cold]
    pub(super) fn end_finished_sessions(&mut self, now_ns: u64) {
        let out_of_time = self.stop_by_ns.is_some_and(|stop_by_ns| now_ns >= stop_by_ns);
        // An ending gives the matcher a command, so every lane is looked at before the first.
        let settled: Vec<_> = self.lanes.iter().map(|lane| lane.is_settled()).collect();
        for socket in self.connections.sockets() {
            let Some(Connection { state: State::Serving(session), .. }) = self.connections.get(socket) else {
                continue;
            };
            let is_complete = settled[session.lane] && session.lag(&self.lanes) == 0;
            if is_complete || out_of_time {
                self.end_with(socket, Ending::Stopping, is_complete, now_ns);
            }
        }
    }

    #[cold]
    pub(super) fn sweep(&mut self, now_ns: u64) {
        self.sweep_ns = after(now_ns, SWEEP_MS);
        for socket in self.connections.sockets() {
            if let Err(cause) = self.check_deadlines(socket, now_ns) {
                self.end(socket, cause, now_ns);
            }
        }
    }

    fn check_deadlines(&mut self, socket: SocketId, now_ns: u64) -> Result<(), Ending> {
        let Some(Connection { state, output, heard_ns, .. }) = self.connections.get(socket) else {
            return Ok(());
        };
        let limits = &self.settings;
        let check = |since_ns, limit_ms, cause: fn(u64) -> Ending| match now_ns >= after(since_ns, limit_ms) {
            true => Err(cause(limit_ms)),
            false => Ok(()),
        };
        match state {
            State::Greeting => check(*heard_ns, limits.login_deadline_ms, Ending::NoLogin)?,
            State::LoggingIn(_) => self.advance_attempt(socket, now_ns),
            State::Closing { until_ns, .. } if now_ns >= *until_ns => self.close(socket),
            State::Closing { .. } => {}
            State::Serving(session) => {
                if self.stop_by_ns.is_none() {
                    check(*heard_ns, limits.silence_limit_ms, Ending::Silent)?;
                }
                // A long resend is no fault. Losing ground is.
                let lag = session.lag(&self.lanes);
                session.nearest = session.nearest.min(lag);
                if lag - session.nearest > limits.max_lag_messages {
                    return Err(Ending::Lagging(limits.max_lag_messages));
                }
                if !output.waiting().is_empty() {
                    check(output.moved_ns, limits.stall_limit_ms, Ending::Stalled)?;
                } else if now_ns >= after(output.moved_ns, HEARTBEAT_MS) {
                    output.put(Packet::ServerHeartbeat, now_ns);
                    self.to_write.join(socket);
                }
            }
        }
        Ok(())
    }

    pub(super) fn end_sessions(
        &mut self,
        which: impl Fn(&Session, SocketAddr) -> bool,
        cause: Ending,
        now_ns: u64,
    ) {
        for socket in self.connections.sockets() {
            if let Some(Connection { state: State::Serving(session), peer, .. }) =
                self.connections.get(socket)
                && which(session, *peer)
            {
                self.end(socket, cause, now_ns);
            }
        }
    }

    /// Tells the member, the matcher and the log, once. Whatever it has sent and is not taken yet is dropped.
    #[cold]
    pub(super) fn end(&mut self, socket: SocketId, cause: Ending, now_ns: u64) {
        self.end_with(socket, cause, cause == Ending::SessionOver, now_ns);
    }

    fn end_with(&mut self, socket: SocketId, cause: Ending, end_of_session: bool, now_ns: u64) {
        let Some(connection) = self.connections.get(socket) else { return };
        if let State::Closing { .. } = connection.state {
            return;
        }
        connection.output.put(Packet::Debug(cause.to_string().as_bytes()), now_ns);
        if end_of_session {
            connection.output.put(Packet::EndOfSession, now_ns);
        }
        if let Some(session) = connection.session().filter(|session| session.is_live()) {
            let lane = &mut self.lanes[session.lane];
            lane.readers[session.slot] = None;
            lane.intake.disconnect(session.participant, session.user, session.cancel_on_disconnect, now_ns);
            self.accounts.keep_throttle(session.user, session.throttle);
        }
        let (user, peer) = (connection.session().map(|session| session.user), connection.peer);
        self.counters.cut_offs += u64::from(!cause.is_routine());
        self.notify(Notice::Ended { user, peer, cause });
        self.begin_closing(socket, now_ns);
    }

    pub(super) fn begin_closing(&mut self, socket: SocketId, now_ns: u64) {
        let until_ns = after(now_ns, self.settings.linger_ms);
        if let Some(connection) = self.connections.get(socket) {
            connection.state = State::Closing { until_ns, input_ended: false, output_ended: false };
            self.to_read.join(socket);
            self.to_write.join(socket);
        }
    }

    pub(super) fn close(&mut self, socket: SocketId) {
        if self.connections.get(socket).is_some() {
            self.connections.remove(socket);
            self.transport.close(socket);
        }
    }
}
