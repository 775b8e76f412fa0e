//! `console-users.toml`: who may log in. It holds hashes only, outside every journal.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use argon2::password_hash::phc::PasswordHash;
use cedola_protocol::Code;
use cedola_venue::{CONFIG_FILE, Credentials, Error, Text, new_secrets, write_private};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::{Account, Role};

const FILE: &str = "console-users.toml";
const HEADING: &str = "# Written by `cedola user`. A running venue takes up each change at once.\n\n";
/// About 93 bits.
const PASSWORD_LEN: usize = 16;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<T> {
    #[serde(default = "Vec::new")]
    users: Vec<T>,
}

fn read(path: &Path) -> Result<Vec<Account>, Error> {
    let mut accounts = Vec::new();
    if path.exists() {
        let text = Text::read(path)?;
        for account in text.parse_toml::<Stored<Spanned<Account>>>()?.users {
            check(account.get_ref(), &accounts).map_err(|cause| text.error(account.span(), cause))?;
            accounts.push(account.into_inner());
        }
    }
    Ok(accounts)
}

fn check(account: &Account, others: &[Account]) -> Result<(), String> {
    let Account { user, role, seat, password_hash } = account;
    let login_of = |account: &Account| account.seat.as_ref().map(|seat| seat.login);
    if others.iter().any(|other| other.user == *user) {
        return Err(format!("there is already a user called {user}"));
    }
    if seat.is_some() != (*role == Role::Trader) {
        return Err(format!("{user}: a trader has a participant, and nobody else has"));
    }
    if let Some(login) =
        login_of(account).filter(|&it| others.iter().any(|other| login_of(other) == Some(it)))
    {
        return Err(format!("{user}: another trader has the login {login}; name another with --login"));
    }
    match PasswordHash::new(password_hash) {
        Ok(hash) if hash.algorithm.as_str().starts_with("argon2") && hash.hash.is_some() => Ok(()),
        _ => Err(format!("{user}: `password_hash` is not an Argon2 hash")),
    }
}

/// The users of a venue's console, held for a change. Others who want to change them wait.
#[derive(Debug)]
pub struct Users {
    folder: PathBuf,
    accounts: Vec<Account>,
    _lock: File,
}

impl Users {
    /// Reads those of the venue in `folder`, whether it runs or not. With no file there are none.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        if !folder.join(CONFIG_FILE).exists() {
            return Err(Error::Refused(format!("{} is no venue: it has no {CONFIG_FILE}", folder.display())));
        }
        let lock = File::open(folder).and_then(|file| file.lock().map(|()| file));
        let lock = lock.map_err(|cause| Error::Io { action: format!("lock {}", folder.display()), cause })?;
        Ok(Self { folder: folder.into(), accounts: read(&folder.join(FILE))?, _lock: lock })
    }

    /// Every user.
    pub fn all(&self) -> &[Account] {
        &self.accounts
    }

    /// Adds users, and returns a new random password for each.
    pub fn add(&mut self, accounts: &[Account]) -> Result<Vec<String>, Error> {
        let credentials = Credentials::load(&self.folder)?;
        let mut passwords = Vec::new();
        for (account, (password, password_hash)) in
            accounts.iter().zip(new_secrets(accounts.len(), PASSWORD_LEN)?)
        {
            let account = Account { password_hash, ..account.clone() };
            check(&account, &self.accounts).map_err(Error::Refused)?;
            if let Some(seat) = account.seat.as_ref().filter(|seat| credentials.login(seat.login).is_some()) {
                let cause =
                    format!("a member's program has the login {}; name another with --login", seat.login);
                return Err(Error::Refused(cause));
            }
            self.accounts.push(account);
            passwords.push(password);
        }
        Ok(passwords)
    }

    /// Removes a user, and returns it.
    pub fn remove(&mut self, user: Code) -> Result<Account, Error> {
        let index = self.accounts.iter().position(|account| account.user == user);
        Ok(self.accounts.remove(index.ok_or_else(|| Error::Refused(format!("there is no user {user}")))?))
    }

    /// Replaces the file in one step, readable by its owner alone. A changed user's logins end.
    pub fn save(self) -> Result<(), Error> {
        let text = toml::to_string(&Stored { users: self.accounts });
        let text = text.map_err(|error| Error::Failed(error.to_string()))?;
        write_private(&self.folder.join(FILE), &format!("{HEADING}{text}"))
    }
}

/// What tells one state of the file from another.
type Version = Option<(u64, u64, i64, i64)>;

fn version(path: &Path) -> Version {
    path.metadata().ok().map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec()))
}

/// The users as a running console knows them.
pub(crate) struct Directory {
    path: Option<PathBuf>,
    version: Version,
    accounts: Vec<Arc<Account>>,
}

impl Directory {
    pub(crate) fn of_venue(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(FILE);
        let version = version(&path);
        Ok(Self { accounts: read(&path)?.into_iter().map(Arc::new).collect(), path: Some(path), version })
    }

    pub(crate) fn of_one(account: Account) -> Self {
        Self { path: None, version: None, accounts: vec![account.into()] }
    }

    /// A faulty edit leaves the users as they were, because ending every login would pull every quote.
    pub(crate) fn current(&mut self) -> &[Arc<Account>] {
        if let Some(path) = &self.path
            && let version = version(path)
            && std::mem::replace(&mut self.version, version) != version
        {
            match read(path) {
                Ok(accounts) => self.accounts = accounts.into_iter().map(Arc::new).collect(),
                Err(error) => tracing::error!(target: "console", %error, "the users stay as they were"),
            }
        }
        &self.accounts
    }
}

/// An unknown user costs a hash too, so that the time of a refusal does not tell who exists.
pub(crate) fn verify(account: Option<&Account>, password: &str) -> bool {
    const NOBODY: &str =
        "$argon2id$v=19$m=19456,t=2,p=1$AAAAAAAAAAAAAAAAAAAAAA$AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA";
    let hash = account.map_or(NOBODY, |account| &account.password_hash);
    cedola_venue::verify_password(password, hash) && account.is_some()
}
