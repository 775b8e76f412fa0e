//! `credentials.toml`: who may log in and who may operate. It holds hashes only, outside every journal.

use std::io::Write;
use std::path::{Path, PathBuf};

use cedola_gateway::{Login, hash_secret, verify_password};
use cedola_protocol::soup::PASSWORD_LEN;
use cedola_protocol::{Code, User};
use serde::{Deserialize, Serialize};
use toml::Spanned;

use crate::text::Text;
use crate::{Config, Error};

const FILE: &str = "credentials.toml";
const HEADING: &str = "# Written by `cedola operator`. Edit it only while the venue is stopped.\n\n";
/// No letters that look alike, so that a password can be read out.
const ALPHABET: &[u8] = b"abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";
const TOKEN_LEN: usize = 32;
/// Each hash takes 19 MiB while it runs.
const MAX_HASHING_THREADS: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredOperator {
    name: Code,
    token_hash: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    operators: Vec<StoredOperator>,
    #[serde(default)]
    logins: Vec<Spanned<Login>>,
}

/// The logins and operators of a venue.
#[derive(Clone, Debug, Serialize)]
pub struct Credentials {
    operators: Vec<StoredOperator>,
    pub(crate) logins: Vec<Login>,
    #[serde(skip)]
    pub(crate) path: PathBuf,
    /// The line of each login, as the file was read.
    #[serde(skip)]
    pub(crate) lines: Vec<usize>,
}

impl Credentials {
    /// Reads those of the venue in `folder`. With no file there are none.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let mut all =
            Self { operators: Vec::new(), logins: Vec::new(), path: folder.join(FILE), lines: Vec::new() };
        if !all.path.exists() {
            return Ok(all);
        }
        let text = Text::read(&all.path)?;
        let file: File = text.parse_toml()?;
        all.operators = file.operators;
        for login in file.logins {
            let user = login.get_ref().user;
            login.get_ref().check().map_err(|cause| text.error(login.span(), cause))?;
            if all.login(user).is_some() {
                return Err(text.error(login.span(), format!("there are two logins called {user}")));
            }
            all.lines.push(text.line(login.span()));
            all.logins.push(login.into_inner());
        }
        Ok(all)
    }

    /// Replaces the file in one step, readable by its owner alone.
    pub fn save(&self) -> Result<(), Error> {
        write_private(&self.path, &format!("{HEADING}{}", toml::to_string(self).map_err(Error::failed)?))
    }

    pub(crate) fn check_segments(&self, config: &Config) -> Result<(), Error> {
        let mut logins = self.logins.iter().zip(&self.lines);
        let Some((login, &line)) = logins
            .find(|(login, _)| !login.is_drop_copy() && config.segments().all(|name| name != login.segment))
        else {
            return Ok(());
        };
        Err(Error::invalid(&self.path, line, format!("the config has no segment `{}`", login.segment)))
    }

    /// The login of this name.
    pub fn login(&self, user: User) -> Option<&Login> {
        self.logins.iter().find(|login| login.user == user)
    }

    /// Adds or replaces a login, whatever hash it has, and returns its new random password.
    pub fn set_login(&mut self, login: Login) -> Result<String, Error> {
        self.store(login, new_secret(PASSWORD_LEN)?)
    }

    /// As [`Credentials::set_login`] for each, but hashing on several cores.
    pub fn set_logins(&mut self, logins: Vec<Login>) -> Result<Vec<String>, Error> {
        let secrets = new_secrets(logins.len(), PASSWORD_LEN)?;
        logins.into_iter().zip(secrets).map(|(login, secret)| self.store(login, secret)).collect()
    }

    fn store(&mut self, mut login: Login, (password, hash): (String, String)) -> Result<String, Error> {
        login.password_hash = hash;
        login.check().map_err(Error::failed)?;
        self.logins.retain(|other| other.user != login.user);
        self.logins.push(login);
        Ok(password)
    }

    /// Adds or replaces an operator, and returns its credential: its name, a colon and a random token.
    pub fn set_operator(&mut self, name: Code) -> Result<String, Error> {
        let (token, token_hash) = new_secret(TOKEN_LEN)?;
        self.operators.retain(|operator| operator.name != name);
        self.operators.push(StoredOperator { name, token_hash });
        Ok(format!("{name}:{token}"))
    }

    /// The operator that a credential belongs to.
    pub(crate) fn check_operator(&self, credential: &str) -> Option<Code> {
        let (name, token) = credential.trim().rsplit_once(':')?;
        let operator = self.operators.iter().find(|operator| operator.name.to_str() == name)?;
        verify_password(token, &operator.token_hash).then_some(operator.name)
    }
}

/// So many random passwords of this length, each with its Argon2 hash, made on several cores.
pub fn new_secrets(count: usize, len: usize) -> Result<Vec<(String, String)>, Error> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MAX_HASHING_THREADS);
    std::thread::scope(|scope| {
        let share = |first| (first..count).step_by(threads).map(|_| new_secret(len)).collect::<Vec<_>>();
        let workers: Vec<_> = (0..threads).map(|first| scope.spawn(move || share(first))).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("hashing does not panic")).collect()
    })
}

fn new_secret(len: usize) -> Result<(String, String), Error> {
    let draw = |_| getrandom::u32().map(|bits| char::from(ALPHABET[bits as usize % ALPHABET.len()]));
    let secret: String = (0..len).map(draw).collect::<Result<_, _>>().map_err(Error::failed)?;
    let hash = hash_secret(&secret).map_err(Error::failed)?;
    Ok((secret, hash))
}

/// Replaces a file in one durable step, readable by its owner alone.
pub fn write_private(path: &Path, content: &str) -> Result<(), Error> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let write = || {
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(content.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        std::fs::File::open(folder)?.sync_all()
    };
    write().map_err(Error::io(format!("write {}", path.display())))
}
