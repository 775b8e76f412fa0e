//! Doing what the operator's [`Control`](crate::Control) asks.

use cedola_protocol::User;

use super::connection::State;
use super::member::terms_of;
use super::{Acceptor, Application, Connection};
use crate::control::Instruction;
use crate::{Ending, Login, SessionStatus, Status};

impl<A: Application> Acceptor<A> {
    #[inline]
    pub(super) fn follow_instructions(&mut self) -> bool {
        let mut worked = false;
        while let Ok(instruction) = self.instructions.try_recv() {
            match instruction {
                Instruction::SetLogin { login, segment } => self.set_login(login, segment),
                Instruction::Revoke(user) => {
                    self.forget(user);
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
    fn set_login(&mut self, login: Login, lane: Option<usize>) {
        let member = self.desk.find(login.user).map(|index| &self.desk.members[index]);
        if member.is_some_and(|member| member.terms != terms_of(&login)) {
            self.forget(login.user);
        } else if let Some(socket) = member.and_then(|member| member.socket)
            && let Some(Connection { state: State::Serving(serving), peer, .. }) =
                self.connections.get(socket)
        {
            (serving.rate, serving.cancel_on_disconnect) = (login.rate, login.cancel_on_disconnect);
            if !login.allows(peer.ip()) {
                self.end(socket, Ending::Revoked);
            }
        }
        self.accounts.set(login, lane);
    }

    /// Ends a login's connection, and drops its numbers and its messages.
    #[cold]
    fn forget(&mut self, user: User) {
        let Some(index) = self.desk.find(user) else { return };
        if let Some(socket) = self.desk.members[index].socket {
            self.end(socket, Ending::Revoked);
        }
        self.desk.forget(index);
        if let Some(socket) = self.desk.members.get(index).and_then(|moved| moved.socket)
            && let Some(Connection { state: State::Serving(serving), .. }) = self.connections.get(socket)
        {
            serving.member = index;
        }
    }

    /// Who is logged on, and the counters.
    pub fn status(&self) -> Status {
        let describe = |connection: &Connection| {
            let serving = connection.serving()?;
            let member = &self.desk.members[serving.member];
            Some(SessionStatus {
                user: member.user,
                participant: member.participant,
                segment: member.lane.map_or(Login::EVERY_SEGMENT, |lane| &self.desk.lanes[lane].name).into(),
                peer: connection.peer,
                stream: 0,
                live: true,
                next_sequence: member.session.numbers().next_out,
                lag: 0,
                requests: serving.requests,
            })
        };
        let mut sessions: Vec<_> = self.connections.iter().filter_map(describe).collect();
        sessions.sort_by_key(|session| session.user);
        let pending = self.connections.len() - sessions.len();
        Status { transport: self.transport.name().into(), sessions, pending, counters: self.desk.counters }
    }
}
