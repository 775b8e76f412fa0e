//! Reaching a running gateway from another thread.

use std::net::SocketAddr;
use std::sync::{Arc, OnceLock};
use std::task::Waker;
use std::time::Duration;

use cedola_protocol::{Code, User};
use crossbeam_channel::{Receiver, RecvTimeoutError, SendTimeoutError, Sender};
use serde::{Deserialize, Serialize};

use crate::accounts::Accounts;
use crate::{Error, Login, Notice, Parts};

const PATIENCE: Duration = Duration::from_secs(10);
const MAX_INSTRUCTIONS: usize = 256;
const MAX_NOTICES: usize = 4_096;

/// Wakes the gateway's thread, once it has a transport to sleep on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Doorbell(Arc<OnceLock<Waker>>);

impl Doorbell {
    pub(crate) fn install(&self, waker: Waker) {
        self.0.get_or_init(|| waker);
    }

    pub(crate) fn ring(&self) {
        self.0.get().into_iter().for_each(Waker::wake_by_ref);
    }
}

#[derive(Debug)]
pub(crate) enum Instruction {
    SetLogin { login: Login, segment: Option<usize> },
    Revoke(User),
    Report(Sender<Status>),
}

/// A gateway's own ends of what joins it to the operator, the log and its authenticator.
#[derive(Debug)]
pub(crate) struct Wiring {
    pub(crate) accounts: Accounts,
    pub(crate) instructions: Receiver<Instruction>,
    pub(crate) notices: Sender<Notice>,
    pub(crate) doorbell: Doorbell,
}

impl Wiring {
    /// Makes both ends, and has `gateway` make the gateway around its own.
    pub(crate) fn assemble<G, E: From<Error>>(
        segments: Vec<String>,
        logins: Vec<Login>,
        gateway: impl FnOnce(Self) -> Result<G, E>,
    ) -> Result<Parts<G>, E> {
        let doorbell = Doorbell::default();
        let (instruct, instructions) = crossbeam_channel::bounded(MAX_INSTRUCTIONS);
        let control =
            Control { instructions: instruct, segments: segments.into(), doorbell: doorbell.clone() };
        let (mut accounts, authenticator) = Accounts::new(doorbell.clone());
        for login in logins {
            if accounts.get(login.user).is_some() {
                let cause = "another has the same name".into();
                return Err(Error::BadLogin { user: login.user, cause }.into());
            }
            let lane = control.segment_of(&login)?;
            accounts.set(login, lane);
        }
        let (notify, notices) = crossbeam_channel::bounded(MAX_NOTICES);
        let gateway = gateway(Self { accounts, instructions, notices: notify, doorbell })?;
        Ok(Parts { gateway, authenticator, control, notices })
    }
}

/// The operator's handle on a gateway. It is cheap to clone, and may be used from any thread.
///
/// A change takes effect at the gateway's next poll, before any further login is accepted.
#[derive(Clone, Debug)]
pub struct Control {
    pub(crate) instructions: Sender<Instruction>,
    pub(crate) segments: Arc<[String]>,
    pub(crate) doorbell: Doorbell,
}

impl Control {
    /// Creates a login, or replaces the one with its user name.
    ///
    /// A connection outlives a new password or rate. It ends if its address is no longer allowed, or if
    /// the segment or the participant changes.
    pub fn set_login(&self, login: Login) -> Result<(), Error> {
        let segment = self.segment_of(&login)?;
        self.send(Instruction::SetLogin { login, segment })
    }

    /// Forgets a login, if there is one of this name, and ends its connections.
    pub fn revoke(&self, user: User) -> Result<(), Error> {
        self.send(Instruction::Revoke(user))
    }

    /// Who is connected, and the counters. This waits for the gateway's next poll, so the thread that
    /// polls it must use [`OrderEntry::status`](crate::OrderEntry::status) instead.
    pub fn status(&self) -> Result<Status, Error> {
        let (reply, answer) = crossbeam_channel::bounded(1);
        self.send(Instruction::Report(reply))?;
        answer.recv_timeout(PATIENCE).map_err(|error| match error {
            RecvTimeoutError::Timeout => Error::NoAnswer,
            RecvTimeoutError::Disconnected => Error::Stopped,
        })
    }

    /// Checks a login, and finds its segment unless it is a drop copy.
    fn segment_of(&self, login: &Login) -> Result<Option<usize>, Error> {
        login.check()?;
        if login.is_drop_copy() {
            return Ok(None);
        }
        self.segments.iter().position(|name| *name == login.segment).map(Some).ok_or_else(|| {
            Error::BadLogin {
                user: login.user,
                cause: format!("segment `{}` is not one of {}", login.segment, self.segments.join(", ")),
            }
        })
    }

    fn send(&self, instruction: Instruction) -> Result<(), Error> {
        self.instructions.send_timeout(instruction, PATIENCE).map_err(|error| match error {
            SendTimeoutError::Timeout(_) => Error::NoAnswer,
            SendTimeoutError::Disconnected(_) => Error::Stopped,
        })?;
        self.doorbell.ring();
        Ok(())
    }
}

/// The gateway at one moment.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Status {
    /// The transport's name.
    pub transport: String,
    /// The connections that are logged in, in order of user name.
    pub sessions: Vec<SessionStatus>,
    /// The number of other connections: those logging in, and those being closed.
    pub pending: usize,
    /// Totals since the start.
    pub counters: Counters,
}

/// A connection that is logged in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SessionStatus {
    /// The login.
    pub user: User,
    /// Its participant.
    pub participant: Code,
    /// Its segment.
    pub segment: String,
    /// Where it is connected from.
    pub peer: SocketAddr,
    /// The stream that it reads; 0 over FIX, which has none.
    pub stream: u64,
    /// Whether that is the current stream, so that it may send requests.
    pub live: bool,
    /// The number of the next message that it gets.
    pub next_sequence: u64,
    /// How many messages of its stream are still to be sent.
    pub lag: u64,
    /// How many requests this connection has passed to the matcher.
    pub requests: u64,
}

/// Totals since the gateway started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counters {
    /// Connections accepted.
    pub connections: u64,
    /// Logins accepted.
    pub logins: u64,
    /// Logins rejected.
    pub refusals: u64,
    /// Connections that ended other than by a logout, a close or the end of their session.
    pub cut_offs: u64,
    /// Requests passed to a matcher.
    pub requests: u64,
    /// Sequenced messages sent as they were released.
    pub messages_live: u64,
    /// Sequenced messages sent from further back in the journal.
    pub messages_resent: u64,
    /// Times that a connection was paused for its login's rate.
    pub throttled: u64,
    /// Times that a connection was paused because its segment could take no more.
    pub pushed_back: u64,
    /// Notices dropped because nobody was reading them.
    pub notices_dropped: u64,
}
