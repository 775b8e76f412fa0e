//! Who is logged in, and which traders have gone.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use cedola_protocol::Code;
use subtle::ConstantTimeEq;

use crate::settings::Limits;
use crate::users::Directory;
use crate::{Account, Seat};

/// A further login ends the one that was used longest ago.
const MOST_LOGINS_PER_USER: usize = 64;

/// 256 random bits.
pub(crate) fn new_token() -> String {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).expect("the kernel gives random bytes");
    hex(&bytes)
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn is_same_secret(given: &str, secret: &str) -> bool {
    given.as_bytes().ct_eq(secret.as_bytes()).into()
}

pub(crate) struct Login {
    pub(crate) token: String,
    pub(crate) csrf: String,
    pub(crate) account: Arc<Account>,
    /// By the wall clock, for showing.
    pub(crate) expires: jiff::Timestamp,
    began: Instant,
}

pub(crate) struct Logins {
    pub(crate) users: Directory,
    limits: Limits,
    /// By token, each with its last use.
    open: HashMap<String, (Arc<Login>, Instant)>,
    /// When each trader that has a stream last took anything from it.
    watching: HashMap<Code, (Seat, Instant)>,
}

impl Logins {
    pub(crate) fn new(users: Directory, limits: Limits) -> Self {
        Self { users, limits, open: HashMap::new(), watching: HashMap::new() }
    }

    pub(crate) fn begin(&mut self, account: Arc<Account>) -> Arc<Login> {
        let own: Vec<_> = self.open.values().filter(|it| it.0.account.user == account.user).collect();
        if own.len() >= MOST_LOGINS_PER_USER {
            let oldest = own.into_iter().min_by_key(|it| it.1).map(|it| it.0.token.clone());
            self.open.remove(&oldest.unwrap_or_default());
        }
        let expires = jiff::Timestamp::now() + self.limits.login_seconds.seconds();
        let began = Instant::now();
        let login = Arc::new(Login { token: new_token(), csrf: new_token(), account, expires, began });
        self.open.insert(login.token.clone(), (Arc::clone(&login), began));
        login
    }

    /// The login of a token, if it still holds. That counts as a use of it.
    pub(crate) fn find(&mut self, token: &str) -> Option<Arc<Login>> {
        let (login, used) = self.open.get_mut(token)?;
        holds(login, *used, &self.limits, self.users.current()).then(|| {
            *used = Instant::now();
            Arc::clone(login)
        })
    }

    /// As [`Logins::find`], for a stream that is about to send.
    pub(crate) fn keep_watching(&mut self, token: &str) -> bool {
        let Some(login) = self.find(token) else { return false };
        if let Some(seat) = &login.account.seat {
            self.watching.insert(login.account.user, (seat.clone(), Instant::now()));
        }
        true
    }

    pub(crate) fn end(&mut self, login: &Login) {
        self.open.remove(&login.token);
        self.watching.remove(&login.account.user);
    }

    /// Forgets the logins that no longer hold, and returns the traders whose quotes must now be pulled.
    pub(crate) fn sweep(&mut self) -> Vec<Seat> {
        let (limits, users) = (&self.limits, self.users.current());
        let ended: Vec<_> =
            self.open.extract_if(|_, (login, used)| !holds(login, *used, limits, users)).collect();
        let mut gone = Vec::new();
        for (_, (login, _)) in ended {
            let Account { user, seat, .. } = &*login.account;
            tracing::info!(target: "console", %user, "login expired or revoked");
            // A tab that was forgotten must not pull the quotes of one that is in use.
            if !self.open.values().any(|other| other.0.account.user == *user && other.0.account.seat == *seat)
            {
                self.watching.remove(user);
                gone.extend(seat.clone());
            }
        }
        let absent =
            self.watching.extract_if(|_, (_, seen)| seen.elapsed() >= limits.absent_seconds.seconds());
        gone.extend(absent.map(|(_, (seat, _))| seat));
        gone
    }
}

fn holds(login: &Login, used: Instant, limits: &Limits, users: &[Arc<Account>]) -> bool {
    used.elapsed() < limits.idle_seconds.seconds()
        && login.began.elapsed() < limits.login_seconds.seconds()
        && users.contains(&login.account)
}
