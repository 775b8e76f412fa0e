//! What every request shares.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use cedola_board::Board;
use cedola_review::History;
use tokio::sync::Semaphore;

use crate::Settings;
use crate::logins::Logins;
use crate::reply::Refusal;
use crate::throttle::{Places, Throttle};
use crate::users::Directory;

/// Nothing that is guarded here is left half changed by a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) enum Mode {
    Venue(Board),
    /// One journal and no venue, behind this token.
    Review(String),
}

/// Work waits in lanes, so that no crowd of one kind can hold up a trader's or a supervisor's command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lane {
    /// Answered from memory or from a small file.
    Quick,
    /// Each hash takes 19 MiB.
    Hashing,
    PublicQuestions,
    Questions,
    /// Reads journals or writes reports.
    Slow,
    Trading,
    Control,
}

/// How many requests each [`Lane`] works on at once.
const WIDTHS: [usize; 7] = [4, 2, 2, 8, 4, 32, 4];

pub(crate) struct App {
    pub(crate) mode: Mode,
    pub(crate) settings: Settings,
    pub(crate) histories: BTreeMap<String, History>,
    pub(crate) logins: Mutex<Logins>,
    pub(crate) throttle: Mutex<Throttle>,
    pub(crate) streams: Places,
    pub(crate) public_streams: Places,
    pub(crate) cookie_name: String,
    pub(crate) started: Instant,
    lanes: [Arc<Semaphore>; WIDTHS.len()],
}

impl App {
    pub(crate) fn new(
        mode: Mode,
        settings: Settings,
        users: Directory,
        histories: BTreeMap<String, History>,
    ) -> Self {
        // Browsers share a host's cookies among its ports, and two venues must not end each other's logins.
        let prefix = if settings.is_secure() { "__Host-" } else { "" };
        Self {
            mode,
            histories,
            logins: Logins::new(users, settings.limits.clone()).into(),
            throttle: Mutex::default(),
            streams: Places::default(),
            public_streams: Places::default(),
            cookie_name: format!("{prefix}cedola-{}", settings.listen.port()),
            started: Instant::now(),
            lanes: WIDTHS.map(|width| Semaphore::new(width).into()),
            settings,
        }
    }

    pub(crate) fn board(&self) -> Result<&Board, Refusal> {
        match &self.mode {
            Mode::Venue(board) => Ok(board),
            Mode::Review(_) => Err(Refusal::not_found("No venue runs behind a review.")),
        }
    }

    pub(crate) fn lane(&self, lane: Lane) -> Arc<Semaphore> {
        Arc::clone(&self.lanes[lane as usize])
    }

    /// Ends the logins that no longer hold, and pulls the quotes of traders who have gone. It may block.
    pub(crate) fn sweep(&self) {
        lock(&self.throttle).sweep(Instant::now());
        let gone = lock(&self.logins).sweep();
        if let Mode::Venue(board) = &self.mode {
            gone.iter().for_each(|seat| board.leave(&seat.trader()));
        }
    }
}
