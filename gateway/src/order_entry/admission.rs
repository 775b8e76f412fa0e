//! From a new connection to a session, or to a refusal.

use std::collections::{BTreeMap, VecDeque};
use std::net::SocketAddr;
use std::sync::Arc;

use cedola_protocol::commands::Connect;
use cedola_protocol::soup::{self, LoginRequest, Packet, RejectCode};
use cedola_protocol::{Message, User};
use crossbeam_channel::{Receiver, Sender};

use super::connection::{Session, State};
use super::lane::Past;
use super::{Connection, OrderEntry};
use crate::authenticator::{IndexJob, Job, Outcome, Password};
use crate::control::Doorbell;
use crate::settings::after;
use crate::stream::Index;
use crate::throttle::Throttle;
use crate::transport::SocketId;
use crate::{Authenticator, Ending, Login, Notice, Refusal};

/// The logins, and the line to the [`Authenticator`].
#[derive(Debug)]
pub(super) struct Admission {
    accounts: BTreeMap<User, Account>,
    /// No more wait than one for each login and one for each older stream.
    jobs: Sender<Job>,
    outcomes: Receiver<Outcome>,
    /// The checks under way, in order: the connection, its login, and the hash.
    checks: VecDeque<(SocketId, User, String)>,
}

#[derive(Debug)]
struct Account {
    login: Login,
    lane: usize,
    /// Kept between connections, so that a new one brings no new burst.
    throttle: Throttle,
    /// A login's passwords are checked one at a time, with a pause after a wrong one. So guessing is slow
    /// however many connections try, and holds up no other login.
    next_check_ns: u64,
}

/// A Login Request that has had no answer.
#[derive(Debug)]
pub(super) struct Attempt {
    user: User,
    /// `None` for the current stream, and 0 for a name that no stream has.
    stream: Option<u64>,
    sequence: u64,
    asked_ns: u64,
    step: Step,
}

#[derive(Debug)]
enum Step {
    Queued(Password),
    Checking,
    /// The password fits this hash. The stream must be counted up to the record that was released by then.
    Locating {
        hash: String,
        released: u64,
    },
    Refusing(Refusal),
}

impl Attempt {
    pub(super) fn new(request: &LoginRequest<'_>, now_ns: u64) -> Self {
        Self {
            user: request.user.parse().unwrap_or_default(),
            stream: (!request.session.is_empty()).then(|| soup::stream_number(request.session).unwrap_or(0)),
            sequence: request.sequence,
            asked_ns: now_ns,
            step: Step::Queued(Password(request.password.into())),
        }
    }
}

impl Admission {
    pub(super) fn new(doorbell: Doorbell) -> (Self, Authenticator) {
        let ((jobs, jobs_out), (outcomes_in, outcomes)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::unbounded());
        let admission = Self { accounts: BTreeMap::new(), jobs, outcomes, checks: VecDeque::new() };
        (admission, Authenticator::new(jobs_out, outcomes_in, doorbell))
    }

    pub(super) fn knows(&self, user: User) -> bool {
        self.accounts.contains_key(&user)
    }

    pub(super) fn set(&mut self, login: Login, lane: usize) {
        let (throttle, next_check_ns) =
            self.accounts.get(&login.user).map(|old| (old.throttle, old.next_check_ns)).unwrap_or_default();
        self.accounts.insert(login.user, Account { login, lane, throttle, next_check_ns });
    }

    pub(super) fn forget(&mut self, user: User) {
        self.accounts.remove(&user);
    }

    pub(super) fn keep_throttle(&mut self, session: &Session) {
        if let Some(account) = self.accounts.get_mut(&session.user) {
            account.throttle = session.throttle;
        }
    }
}

impl OrderEntry {
    /// Takes on a new connection, or turns it away at once.
    pub(super) fn welcome(&mut self, socket: SocketId, peer: SocketAddr, now_ns: u64) {
        let (most, most_pending) = (self.settings.max_connections, self.settings.max_pending_per_address);
        let is_pending_there =
            |other: &&Connection| other.peer.ip() == peer.ip() && other.session().is_none();
        let refusal = if self.stop_by_ns.is_some() {
            Some(Ending::Stopping)
        } else if self.connections.len() >= most {
            Some(Ending::TooManyConnections(most))
        } else {
            let pending = self.connections.iter().filter(is_pending_there).count();
            (pending >= most_pending).then_some(Ending::TooManyPending(most_pending))
        };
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
        let Ok(outcome) = self.admission.outcomes.try_recv() else { return false };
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
        let (socket, user, hash) = self.admission.checks.pop_front().expect("each outcome has its check");
        let mut released = 0;
        if let Some(account) = self.admission.accounts.get_mut(&user) {
            account.next_check_ns = if fits { now_ns } else { after(now_ns, self.settings.refusal_delay_ms) };
            released = self.lanes[account.lane].journal.released();
        }
        // Only a stop ends a connection during its check, and after that no socket is taken on.
        if let Some(Connection { state: State::LoggingIn(attempt), .. }) = self.connections.get(socket) {
            attempt.step =
                if fits { Step::Locating { hash, released } } else { Step::Refusing(Refusal::WrongPassword) };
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
        attempt.step = Step::Refusing(cause);
        // Whoever lacks the credential gets the same words after the same time, whatever is wrong.
        let (code, reason) = match cause {
            Refusal::UnknownUser
            | Refusal::WrongPassword
            | Refusal::AddressNotAllowed
            | Refusal::Unchecked => {
                if now_ns < after(attempt.asked_ns, self.settings.refusal_delay_ms) {
                    return;
                }
                (RejectCode::NotAuthorised, RejectCode::NotAuthorised.to_string())
            }
            Refusal::OtherParticipant => (RejectCode::NotAuthorised, cause.to_string()),
            _ => (RejectCode::SessionNotAvailable, cause.to_string()),
        };
        output.put(Packet::Debug(reason.as_bytes()), now_ns);
        output.put(Packet::LoginRejected(code), now_ns);
        let notice = Notice::Refused { user: attempt.user, peer: *peer, cause };
        self.notify(notice);
        self.counters.refusals += 1;
        self.begin_closing(socket, now_ns);
    }

    /// The login is looked up at every step, since the operator may change it meanwhile.
    fn try_attempt(&mut self, socket: SocketId, now_ns: u64) -> Result<(), Refusal> {
        let Some(Connection { state: State::LoggingIn(attempt), peer, .. }) = self.connections.get(socket)
        else {
            return Ok(());
        };
        let Admission { accounts, jobs, checks, .. } = &mut self.admission;
        let account = match (&attempt.step, accounts.get_mut(&attempt.user)) {
            (Step::Checking, _) => return Ok(()),
            (Step::Refusing(cause), _) => return Err(*cause),
            (_, None) => return Err(Refusal::UnknownUser),
            (_, Some(account)) if !account.login.allows(peer.ip()) => return Err(Refusal::AddressNotAllowed),
            (_, Some(account)) => account,
        };
        let (hash, lane) = (&account.login.password_hash, &mut self.lanes[account.lane]);
        let released = match &mut attempt.step {
            Step::Queued(password) if now_ns >= account.next_check_ns => {
                let password = Password(std::mem::take(&mut password.0));
                jobs.send(Job::Verify { password, hash: hash.clone() }).map_err(|_| Refusal::Unchecked)?;
                checks.push_back((socket, attempt.user, hash.clone()));
                (attempt.step, account.next_check_ns) = (Step::Checking, u64::MAX);
                return Ok(());
            }
            // Only wrong passwords may cost it its turn. If the venue is merely slow, a refusal would tell
            // a member that its right password is wrong, and it would stop trying.
            Step::Queued(_) if account.next_check_ns == u64::MAX => return Ok(()),
            Step::Queued(_) if now_ns >= after(attempt.asked_ns, self.settings.login_deadline_ms) => {
                return Err(Refusal::Unchecked);
            }
            Step::Locating { hash: checked, .. } if checked != hash => return Err(Refusal::WrongPassword),
            Step::Locating { released, .. } => *released,
            _ => return Ok(()),
        };

        let stream = attempt.stream.unwrap_or(lane.current_stream());
        let past = if !(1..=lane.current_stream()).contains(&stream) {
            return Err(Refusal::UnknownSession);
        } else if stream < lane.current_stream() {
            let (past, indexer) = lane.past(stream);
            if let Some(indexer) = indexer {
                let job = Job::Index(Box::new(IndexJob { segment: account.lane, stream, indexer }));
                jobs.send(job).map_err(|_| Refusal::JournalUnreadable)?;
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
        let session = session_for(account, attempt, stream, past, &lane.index)?;
        self.accept(socket, session, now_ns);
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
            session.throttle = self.admission.accounts[&user].throttle;
            let lane = &mut self.lanes[session.lane];
            lane.index.warm(session.slot);
            lane.readers.resize(lane.readers.len().max(session.slot + 1), None);
            lane.readers[session.slot] = Some(socket);
            lane.announce(session.participant, user, Connect::default().to_bytes(), now_ns);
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
        lane: account.lane,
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
