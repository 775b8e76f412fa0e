//! From a new connection to a session, or to a refusal.

use std::net::SocketAddr;
use std::sync::Arc;

use cedola_protocol::soup::{self, LoginRequest, Packet, RejectCode};

use super::connection::{Session, State};
use super::lane::Past;
use super::{Connection, OrderEntry};
use crate::accounts::{Account, Claim};
use crate::authenticator::{IndexJob, Job, Outcome};
use crate::stream::Index;
use crate::throttle::Throttle;
use crate::transport::SocketId;
use crate::{Ending, Login, Notice, Refusal};

/// A Login Request that has had no answer.
#[derive(Debug)]
pub(super) struct Attempt {
    claim: Claim,
    /// `None` for the current stream, and 0 for a name that no stream has.
    stream: Option<u64>,
    sequence: u64,
    /// The stream must be counted up to the record that was released when the claim was proven.
    released: Option<u64>,
}

impl Attempt {
    pub(super) fn new(request: &LoginRequest<'_>, now_ns: u64) -> Self {
        Self {
            claim: Claim::new(request.user.parse().unwrap_or_default(), request.password.into(), now_ns),
            stream: (!request.session.is_empty()).then(|| soup::stream_number(request.session).unwrap_or(0)),
            sequence: request.sequence,
            released: None,
        }
    }
}

impl OrderEntry {
    /// Takes on a new connection, or turns it away at once.
    pub(super) fn welcome(&mut self, socket: SocketId, peer: SocketAddr, now_ns: u64) {
        let pending = self.connections.iter().filter(|it| it.session().is_none()).map(|it| it.peer);
        let crowding = self.settings.crowding(self.connections.len(), pending, peer);
        let refusal = self.stop_by_ns.map(|_| Ending::Stopping).or(crowding);
        self.counters.connections += 1;
        self.connections.insert(socket, Connection::new(peer, now_ns));
        for turns in [&mut self.to_read, &mut self.to_write, &mut self.to_resend] {
            turns.make_room(socket);
        }
        self.to_read.join(socket);
        if let Some(cause) = refusal {
            self.end(socket, cause, now_ns);
            self.write_all(now_ns);
            self.close(socket);
        }
    }

    pub(super) fn hear_authenticator(&mut self, now_ns: u64) -> bool {
        let Ok(outcome) = self.accounts.outcomes.try_recv() else { return false };
        match outcome {
            Outcome::Verified(fits) => self.on_verified(fits, now_ns),
            Outcome::Indexed { segment, stream, index: Ok(index) } => {
                self.lanes[segment].set_past(stream, Some(Past::Indexed(Arc::new(index))));
                self.connections.sockets().for_each(|socket| self.advance_attempt(socket, now_ns));
            }
            Outcome::Indexed { segment, stream, index: Err(error) } => {
                self.report_unreadable(segment, &error);
                self.lanes[segment].set_past(stream, Some(Past::Unreadable));
                self.connections.sockets().for_each(|socket| self.advance_attempt(socket, now_ns));
                self.lanes[segment].set_past(stream, None);
            }
        }
        true
    }

    fn on_verified(&mut self, fits: bool, now_ns: u64) {
        let (socket, step) = self.accounts.on_verified(fits, &self.settings, now_ns);
        // Only a stop ends a connection during its check, and after that no socket is taken on.
        if let Some(Connection { state: State::LoggingIn(attempt), .. }) = self.connections.get(socket) {
            attempt.claim.step = step;
            self.advance_attempt(socket, now_ns);
        }
    }

    /// Takes a connection that is logging in as far as it can go now.
    pub(super) fn advance_attempt(&mut self, socket: SocketId, now_ns: u64) {
        let refusal = self.try_attempt(socket, now_ns).err();
        let Some(Connection { state: State::LoggingIn(attempt), peer, output, .. }) =
            self.connections.get(socket)
        else {
            return;
        };
        let Some(cause) = refusal else { return };
        if !attempt.claim.refuse(cause, &self.settings, now_ns) {
            return;
        }
        let (code, reason) = match cause {
            _ if cause.is_secret() => (RejectCode::NotAuthorised, RejectCode::NotAuthorised.to_string()),
            Refusal::OtherParticipant => (RejectCode::NotAuthorised, cause.to_string()),
            _ => (RejectCode::SessionNotAvailable, cause.to_string()),
        };
        output.put(Packet::Debug(reason.as_bytes()), now_ns);
        output.put(Packet::LoginRejected(code), now_ns);
        let notice = Notice::Refused { user: attempt.claim.user, peer: *peer, cause };
        self.notify(notice);
        self.counters.refusals += 1;
        self.begin_closing(socket, now_ns);
    }

    fn try_attempt(&mut self, socket: SocketId, now_ns: u64) -> Result<(), Refusal> {
        let Some(Connection { state: State::LoggingIn(attempt), peer, .. }) = self.connections.get(socket)
        else {
            return Ok(());
        };
        if !self.accounts.check(&mut attempt.claim, (socket, peer.ip()), &self.settings, now_ns)? {
            return Ok(());
        }
        let account = self.accounts.get(attempt.claim.user).expect("the claim is proven");
        let segment = account.lane.ok_or(Refusal::DropCopy)?;
        let lane = &mut self.lanes[segment];
        let released = *attempt.released.get_or_insert_with(|| lane.journal.released());

        let stream = attempt.stream.unwrap_or(lane.current_stream());
        let past = if !(1..=lane.current_stream()).contains(&stream) {
            return Err(Refusal::UnknownSession);
        } else if stream < lane.current_stream() {
            let (past, indexer) = lane.past(stream);
            if let Some(indexer) = indexer {
                let job = Job::Index(Box::new(IndexJob { segment, stream, indexer }));
                self.accounts.jobs.send(job).map_err(|_| Refusal::JournalUnreadable)?;
            }
            match past {
                Past::Indexing => return Ok(()),
                Past::Indexed(index) => Some(index),
                Past::Unreadable => return Err(Refusal::JournalUnreadable),
            }
        } else if lane.unreadable {
            return Err(Refusal::JournalUnreadable);
        } else if lane.walker.seq() <= released {
            return Ok(());
        } else {
            None
        };
        let session = session_for(account, segment, attempt, stream, past, &lane.index)?;
        if !session.is_live() || lane.intake.seat(session.user)? {
            self.accept(socket, session, now_ns);
        }
        Ok(())
    }

    /// A login has one connection to the current stream and one to an older stream: the newest of each.
    fn accept(&mut self, socket: SocketId, mut session: Box<Session>, now_ns: u64) {
        let (user, is_live) = (session.user, session.is_live());
        self.end_sessions(
            |other, _| other.user == user && other.is_live() == is_live,
            Ending::TakenOver,
            now_ns,
        );
        if is_live {
            session.throttle = self.accounts.get(user).expect("the claim is proven").throttle;
            let lane = &mut self.lanes[session.lane];
            lane.index.warm(session.slot);
            lane.readers.resize(lane.readers.len().max(session.slot + 1), None);
            lane.readers[session.slot] = Some(socket);
            lane.intake.connect(session.participant, user, now_ns);
        }
        let connection = self.connections.get(socket).expect("it is logging in");
        let (stream, sequence, peer) = (session.stream, session.next, connection.peer);
        connection.output.warm();
        connection
            .output
            .put(Packet::LoginAccepted { session: &soup::session_name(stream), sequence }, now_ns);
        (connection.state, connection.heard_ns) = (State::Serving(session), now_ns);
        for turns in [&mut self.to_read, &mut self.to_write, &mut self.to_resend] {
            turns.join(socket);
        }
        self.counters.logins += 1;
        self.notify(Notice::Connected { user, peer, stream, sequence });
    }
}

fn session_for(
    account: &Account,
    lane: usize,
    attempt: &Attempt,
    stream: u64,
    past: Option<Arc<Index>>,
    current: &Index,
) -> Result<Box<Session>, Refusal> {
    let Login { user, participant, rate, cancel_on_disconnect, .. } = account.login;
    let index = past.as_deref().unwrap_or(current);
    let slot = index.slot_of(user).ok_or(Refusal::NotOpened)?;
    if index.login(slot).participant != participant {
        return Err(Refusal::OtherParticipant);
    }
    let end = index.login(slot).len + 1;
    let next = if attempt.sequence == 0 { end } else { attempt.sequence.min(end) };
    Ok(Box::new(Session {
        user,
        participant,
        lane,
        rate,
        cancel_on_disconnect,
        throttle: Throttle::default(),
        held: false,
        requests: 0,
        stream,
        past,
        slot,
        next,
        nearest: end - next,
        resend: None,
    }))
}
