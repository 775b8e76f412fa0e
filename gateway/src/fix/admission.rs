//! From a new connection to a session, or to a refusal.

use std::net::SocketAddr;

use cedola_fix::Message;
use cedola_fix::session::Logon;

use super::connection::{Serving, State};
use super::delivery::seq_of;
use super::lane::Act;
use super::{Acceptor, Application, Connection};
use crate::accounts::Claim;
use crate::authenticator::Outcome;
use crate::transport::SocketId;
use crate::{Ending, Notice, Refusal};

/// A Logon that has had no answer.
#[derive(Debug)]
pub(super) struct Attempt {
    claim: Claim,
    logon: Logon,
    seq: u64,
    /// What each segment had released when the claim was proven. That is translated before the answer.
    released: Option<Vec<u64>>,
}

impl Attempt {
    pub(super) fn new<A: Application>(logon: Logon, bytes: &[u8], now_ns: u64) -> Box<Self> {
        let password = A::password(&logon).unwrap_or_default().into();
        let claim = Claim::new(logon.sender().parse().unwrap_or_default(), password, now_ns);
        let seq = Message::parse(bytes).map_or(0, |message| seq_of(&message));
        Box::new(Self { claim, logon, seq, released: None })
    }
}

impl<A: Application> Acceptor<A> {
    /// Takes on a new connection, or turns it away at once.
    pub(super) fn welcome(&mut self, socket: SocketId, peer: SocketAddr) {
        let pending = self.connections.iter().filter(|it| it.serving().is_none()).map(|it| it.peer);
        let crowding = self.settings.crowding(self.connections.len(), pending, peer);
        self.desk.counters.connections += 1;
        self.connections.insert(socket, Connection::new(peer, self.now.ns));
        for turns in [&mut self.to_read, &mut self.to_release, &mut self.desk.to_write] {
            turns.make_room(socket);
        }
        self.to_read.join(socket);
        if let Some(cause) = self.stop_by_ns.map(|_| Ending::Stopping).or(crowding) {
            self.end(socket, cause);
            self.drop_socket(socket);
        }
    }

    pub(super) fn hear_authenticator(&mut self) -> bool {
        let Ok(Outcome::Verified(fits)) = self.accounts.outcomes.try_recv() else { return false };
        let (socket, step) = self.accounts.on_verified(fits, &self.settings, self.now.ns);
        // Only a stop ends a connection during its check, and after that no socket is taken on.
        if let Some(Connection { state: State::LoggingOn(attempt), .. }) = self.connections.get(socket) {
            attempt.claim.step = step;
            self.advance_attempt(socket);
        }
        true
    }

    /// Takes a connection that is logging on as far as it can go now.
    pub(super) fn advance_attempt(&mut self, socket: SocketId) {
        let Err(cause) = self.try_attempt(socket) else { return };
        let Some(Connection { state: State::LoggingOn(attempt), peer, .. }) = self.connections.get(socket)
        else {
            return;
        };
        if !attempt.claim.refuse(cause, &self.settings, self.now.ns) {
            return;
        }
        // A Logout from outside the session would use up a number at the member's end, and that could be
        // the number of a report that it has missed. So only one that is starting afresh gets words.
        let is_told = attempt.seq == 1 && attempt.logon.password().is_some() && cause != Refusal::LoggedOn;
        let text = if cause.is_secret() { "not authorised".into() } else { cause.to_string() };
        let farewell = if is_told { attempt.logon.refuse(&text, self.now.wall) } else { Vec::new() };
        let notice = Notice::Refused { user: attempt.claim.user, peer: *peer, cause };
        self.notify(notice);
        self.desk.counters.refusals += 1;
        self.begin_closing(socket, farewell);
    }

    fn try_attempt(&mut self, socket: SocketId) -> Result<(), Refusal> {
        let Some(Connection { state: State::LoggingOn(attempt), peer, .. }) = self.connections.get(socket)
        else {
            return Ok(());
        };
        if !self.accounts.check(&mut attempt.claim, (socket, peer.ip()), &self.settings, self.now.ns)? {
            return Ok(());
        }
        let user = attempt.claim.user;
        if self.desk.find(user).is_some_and(|member| self.desk.members[member].socket.is_some()) {
            return Err(Refusal::LoggedOn);
        }
        let own = self.accounts.get(user).expect("the claim is proven").lane;
        let lanes = &mut self.desk.lanes;
        let released = attempt
            .released
            .get_or_insert_with(|| lanes.iter().map(|lane| lane.journal.released()).collect());
        let mut is_ready = true;
        for (index, lane) in lanes.iter_mut().enumerate() {
            if own.is_none_or(|own| own == index) && lane.tail.position().seq() <= released[index] {
                (lane.is_due, is_ready) = (true, false);
            }
        }
        if is_ready && own.map_or(Ok(true), |own| lanes[own].intake.seat(user))? {
            self.accept(socket);
        } else {
            self.to_read.join(socket);
        }
        Ok(())
    }

    fn accept(&mut self, socket: SocketId) {
        let connection = self.connections.get(socket).expect("it is logging on");
        let State::LoggingOn(attempt) = std::mem::replace(&mut connection.state, State::Greeting) else {
            return;
        };
        let Attempt { claim: Claim { user, .. }, logon, seq, .. } = *attempt;
        let account = self.accounts.get(user).expect("the claim is proven");
        let index = self.desk.find(user).unwrap_or_else(|| self.desk.enrol(account));
        connection.state = State::Serving(Serving {
            member: index,
            rate: account.login.rate,
            cancel_on_disconnect: account.login.cancel_on_disconnect,
            throttle: account.throttle,
            held: false,
            is_logging_out: false,
            requests: 0,
        });
        let (member, peer) = (&mut self.desk.members[index], connection.peer);
        member.socket = Some(socket);
        member.connecting = member.lane.map(|lane| self.desk.lanes[lane].journal.written());
        member.session.accept(logon, self.now.wall, &mut member.ledger.with(&mut self.desk.log, false));
        // The number of a Logon that the session turns down says nothing of where the member had got to.
        if member.session.is_logged_on() {
            member.ledger.first_logon.get_or_insert(seq);
        }
        self.desk.announce(index, Act::Connect, self.now);
        self.to_read.join(socket);
        self.desk.to_write.join(socket);
        self.desk.counters.logins += 1;
        self.notify(Notice::LoggedOn { user, peer });
    }
}
