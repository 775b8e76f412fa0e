//! The logins of one gateway, and the checking of their passwords.

use std::collections::{BTreeMap, VecDeque};
use std::net::IpAddr;

use cedola_protocol::User;
use crossbeam_channel::{Receiver, Sender};

use crate::authenticator::{Job, Outcome, Password};
use crate::control::Doorbell;
use crate::settings::after;
use crate::throttle::Throttle;
use crate::transport::SocketId;
use crate::{Authenticator, Login, Refusal, Settings};

/// The logins, and the line to the [`Authenticator`].
#[derive(Debug)]
pub(crate) struct Accounts {
    accounts: BTreeMap<User, Account>,
    /// No more wait than one for each login and one for each older stream.
    pub(crate) jobs: Sender<Job>,
    pub(crate) outcomes: Receiver<Outcome>,
    /// The checks under way, in order: the connection, its login, and the hash.
    checks: VecDeque<(SocketId, User, String)>,
}

#[derive(Debug)]
pub(crate) struct Account {
    pub(crate) login: Login,
    /// The index of its segment. A drop copy has none.
    pub(crate) lane: Option<usize>,
    /// Kept between connections, so that a new one brings no new burst.
    pub(crate) throttle: Throttle,
    /// A login's passwords are checked one at a time, with a pause after a wrong one. So guessing is slow
    /// however many connections try, and holds up no other login.
    next_check_ns: u64,
}

/// A connection's word that it is a login. Until it is settled, only a stop may close the connection.
#[derive(Debug)]
pub(crate) struct Claim {
    pub(crate) user: User,
    asked_ns: u64,
    pub(crate) step: Step,
}

#[derive(Debug)]
pub(crate) enum Step {
    Queued(Password),
    Checking,
    /// The password fits this hash.
    Passed(String),
    Refusing(Refusal),
}

impl Claim {
    pub(crate) fn new(user: User, password: String, now_ns: u64) -> Self {
        Self { user, asked_ns: now_ns, step: Step::Queued(Password(password)) }
    }

    /// Settles the claim, and says whether the client may be told yet. Whoever lacks the credential is told
    /// after the same time, whatever is wrong.
    pub(crate) fn refuse(&mut self, cause: Refusal, settings: &Settings, now_ns: u64) -> bool {
        self.step = Step::Refusing(cause);
        !cause.is_secret() || now_ns >= after(self.asked_ns, settings.refusal_delay_ms)
    }
}

impl Accounts {
    pub(crate) fn new(doorbell: Doorbell) -> (Self, Authenticator) {
        let ((jobs, jobs_out), (outcomes_in, outcomes)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::unbounded());
        let accounts = Self { accounts: BTreeMap::new(), jobs, outcomes, checks: VecDeque::new() };
        (accounts, Authenticator::new(jobs_out, outcomes_in, doorbell))
    }

    pub(crate) fn get(&self, user: User) -> Option<&Account> {
        self.accounts.get(&user)
    }

    pub(crate) fn set(&mut self, login: Login, lane: Option<usize>) {
        let (throttle, next_check_ns) =
            self.accounts.get(&login.user).map(|old| (old.throttle, old.next_check_ns)).unwrap_or_default();
        self.accounts.insert(login.user, Account { login, lane, throttle, next_check_ns });
    }

    pub(crate) fn forget(&mut self, user: User) {
        self.accounts.remove(&user);
    }

    pub(crate) fn keep_throttle(&mut self, user: User, throttle: Throttle) {
        if let Some(account) = self.accounts.get_mut(&user) {
            account.throttle = throttle;
        }
    }

    /// Takes the authenticator's answer. Returns the connection that it concerns, and its claim's next step.
    pub(crate) fn on_verified(&mut self, fits: bool, settings: &Settings, now_ns: u64) -> (SocketId, Step) {
        let (socket, user, hash) = self.checks.pop_front().expect("each outcome has its check");
        if let Some(account) = self.accounts.get_mut(&user) {
            account.next_check_ns = if fits { now_ns } else { after(now_ns, settings.refusal_delay_ms) };
        }
        (socket, if fits { Step::Passed(hash) } else { Step::Refusing(Refusal::WrongPassword) })
    }

    /// Takes a claim as far as it can go now, and says whether it is proven.
    ///
    /// The login is looked up at every step, since the operator may change it meanwhile.
    pub(crate) fn check(
        &mut self,
        claim: &mut Claim,
        (socket, address): (SocketId, IpAddr),
        settings: &Settings,
        now_ns: u64,
    ) -> Result<bool, Refusal> {
        let account = match (&claim.step, self.accounts.get_mut(&claim.user)) {
            (Step::Checking, _) => return Ok(false),
            (Step::Refusing(cause), _) => return Err(*cause),
            (_, None) => return Err(Refusal::UnknownUser),
            (_, Some(account)) if !account.login.allows(address) => return Err(Refusal::AddressNotAllowed),
            (_, Some(account)) => account,
        };
        let hash = &account.login.password_hash;
        match &mut claim.step {
            Step::Queued(password) if now_ns >= account.next_check_ns => {
                let password = Password(std::mem::take(&mut password.0));
                self.jobs
                    .send(Job::Verify { password, hash: hash.clone() })
                    .map_err(|_| Refusal::Unchecked)?;
                self.checks.push_back((socket, claim.user, hash.clone()));
                (claim.step, account.next_check_ns) = (Step::Checking, u64::MAX);
                Ok(false)
            }
            // Only wrong passwords may cost it its turn. If the venue is merely slow, a refusal would tell
            // a member that its right password is wrong, and it would stop trying.
            Step::Queued(_) if account.next_check_ns == u64::MAX => Ok(false),
            Step::Queued(_) if now_ns >= after(claim.asked_ns, settings.login_deadline_ms) => {
                Err(Refusal::Unchecked)
            }
            Step::Passed(checked) if checked != hash => Err(Refusal::WrongPassword),
            step => Ok(matches!(step, Step::Passed(_))),
        }
    }
}
