//! The web console of the Cedola bond venue: its pages, its HTTP API and who may use them.
//!
//! It runs on threads of its own and reads a [`Board`], which follows the journals, so it gives a matcher
//! no work but the commands that users send.
//!
//! ```no_run
//! use cedola_console::{Console, Settings};
//!
//! let folder = std::path::Path::new("my-venue");
//! let mut venue = cedola_venue::Venue::start(cedola_venue::Config::load(folder)?, None, drop)?;
//! let reports = cedola_reports::Settings::of_venue(folder)?;
//! let console = Console::start(folder, Settings::of_venue(folder)?, &mut venue, &reports)?;
//! println!("open {}", console.url());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod account;
mod app;
mod call;
mod guard;
mod logins;
mod openapi;
mod reply;
mod routes;
mod server;
mod settings;
mod throttle;
mod users;

use std::collections::BTreeMap;
use std::net::{SocketAddr, TcpListener};
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use cedola_board::Board;
use cedola_review::History;
use cedola_venue::{Error, Venue};
use tokio::sync::oneshot;

pub use crate::account::{Account, Role, Seat};
use crate::app::{App, Mode};
pub use crate::settings::Settings;
use crate::users::Directory;
pub use crate::users::Users;

/// How long a stop waits for the requests that are being worked on.
const LONGEST_STOP: Duration = Duration::from_secs(2);

/// A running console. Dropping it stops it.
pub struct Console {
    app: Arc<App>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl std::fmt::Debug for Console {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").field("address", &self.address()).finish_non_exhaustive()
    }
}

impl Console {
    /// Serves the venue that runs from `folder`, and adds `http` to its addresses.
    pub fn start(
        folder: &Path,
        mut settings: Settings,
        venue: &mut Venue,
        reports: &cedola_reports::Settings,
    ) -> Result<Self, Error> {
        let (users, listener) = (Directory::of_venue(folder)?, listen(&mut settings)?);
        let journals =
            venue.operator().journals().map(|(name, journal, _)| Ok((name.into(), history(journal)?)));
        let histories = journals.collect::<Result<_, Error>>()?;
        let board = Board::start(folder, venue.operator(), venue.member_door(), reports).map_err(failed)?;
        let console = Self::run(App::new(Mode::Venue(board), settings, users, histories), listener)?;
        venue.announce_http(console.address())?;
        Ok(console)
    }

    /// Serves the review of one journal with no venue, on loopback, to whoever has [`Console::url`].
    pub fn review(journal: &Path, address: SocketAddr) -> Result<Self, Error> {
        if !address.ip().is_loopback() {
            return Err(Error::Refused(format!(
                "a review has no TLS, so it listens on loopback, not {address}"
            )));
        }
        let history = history(journal)?;
        let name = journal.canonicalize().ok().and_then(|path| Some(path.file_name()?.to_str()?.to_owned()));
        let histories = BTreeMap::from([(name.unwrap_or_else(|| "journal".into()), history)]);
        let mut settings = Settings::default();
        settings.listen = address;
        let listener = listen(&mut settings)?;
        let users = Directory::of_one(Account::new("reviewer".parse().expect("a name"), Role::Auditor, None));
        Self::run(App::new(Mode::Review(logins::new_token()), settings, users, histories), listener)
    }

    fn run(app: App, listener: TcpListener) -> Result<Self, Error> {
        let mut console = Self { app: Arc::new(app), running: None };
        let start = || {
            let runtime = tokio::runtime::Builder::new_current_thread()
                .enable_all()
                .thread_name("console-work")
                .build()?;
            listener.set_nonblocking(true)?;
            let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
            runtime.spawn(server::accept(Arc::clone(&console.app), listener));
            runtime.spawn(server::sweep(Arc::clone(&console.app)));
            let (stop, stopped) = oneshot::channel();
            let thread = std::thread::Builder::new().name("console".into()).spawn(move || {
                let _ = runtime.block_on(stopped);
                runtime.shutdown_timeout(LONGEST_STOP);
            })?;
            Ok((stop, thread))
        };
        console.running =
            Some(start().map_err(|cause| Error::Io { action: "start the console".into(), cause })?);
        Ok(console)
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.app.settings.listen
    }

    /// What to open in a browser. A review's has its secret token in it.
    pub fn url(&self) -> String {
        let scheme = if self.app.settings.identity.is_some() { "https" } else { "http" };
        match &self.app.mode {
            Mode::Venue(_) => format!("{scheme}://{}/", self.address()),
            Mode::Review(token) => format!("{scheme}://{}/?token={token}", self.address()),
        }
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
        if let Mode::Venue(board) = &self.app.mode {
            board.stop();
        }
    }
}

/// Notes the port that it got in the settings.
fn listen(settings: &mut Settings) -> Result<TcpListener, Error> {
    let action = format!("listen on {}", settings.listen);
    let bound =
        TcpListener::bind(settings.listen).and_then(|listener| Ok((listener.local_addr()?, listener)));
    let (address, listener) = bound.map_err(|cause| Error::Io { action, cause })?;
    settings.listen = address;
    Ok(listener)
}

fn history(journal: &Path) -> Result<History, Error> {
    History::open(journal, |warning| tracing::warn!(target: "console", %warning, "review")).map_err(failed)
}

fn failed(cause: impl ToString) -> Error {
    Error::Failed(cause.to_string())
}
