//! Doing what the operator's [`Control`](crate::Control) asks.

use super::connection::State;
use super::{Connection, OrderEntry};
use crate::control::Instruction;
use crate::{Ending, Login, SessionStatus, Status};

impl OrderEntry {
    #[inline]
    pub(super) fn follow_instructions(&mut self, now_ns: u64) -> bool {
        let mut worked = false;
        while let Ok(instruction) = self.instructions.try_recv() {
            match instruction {
                Instruction::SetLogin { login, segment } => self.set_login(login, segment, now_ns),
                Instruction::Revoke(user) => {
                    self.end_sessions(|session, _| session.user == user, Ending::Revoked, now_ns);
                    self.accounts.forget(user);
                }
                // Whoever asked may have given up waiting.
                Instruction::Report(reply) => drop(reply.try_send(self.status())),
            }
            worked = true;
        }
        worked
    }

    #[cold]
    fn set_login(&mut self, login: Login, lane: Option<usize>, now_ns: u64) {
        for socket in self.connections.sockets() {
            let Some(Connection { state: State::Serving(session), peer, .. }) = self.connections.get(socket)
            else {
                continue;
            };
            if session.user == login.user {
                (session.rate, session.cancel_on_disconnect) = (login.rate, login.cancel_on_disconnect);
                if (Some(session.lane), session.participant) != (lane, login.participant)
                    || !login.allows(peer.ip())
                {
                    self.end(socket, Ending::Revoked, now_ns);
                }
            }
        }
        self.accounts.set(login, lane);
    }

    /// Who is connected, and the counters.
    pub fn status(&self) -> Status {
        let describe = |connection: &Connection| {
            connection.session().map(|session| SessionStatus {
                user: session.user,
                participant: session.participant,
                segment: self.lanes[session.lane].name.clone(),
                peer: connection.peer,
                stream: session.stream,
                live: session.is_live(),
                next_sequence: session.next,
                lag: session.lag(&self.lanes),
                requests: session.requests,
            })
        };
        let mut sessions: Vec<_> = self.connections.iter().filter_map(describe).collect();
        sessions.sort_by_key(|session| (session.user, session.stream));
        let pending = self.connections.len() - sessions.len();
        Status { transport: self.transport.name().into(), sessions, pending, counters: self.counters }
    }
}
