//! Making the parts of the acceptor, which go to different threads.

use cedola_fix::application::Translator;
use cedola_journal::Disk;

use super::desk::Desk;
use super::lane::Lane;
use super::{Acceptor, Application, Failure, Interest, Keeper, Limits, recovery};
use crate::control::Wiring;
use crate::transport::Transport;
use crate::{Login, Parts, SegmentLink, Settings};

/// An acceptor that has no transport yet, and so can still move between threads.
#[derive(Debug)]
pub struct IdleAcceptor<A = Translator> {
    settings: Settings,
    desk: Desk<A>,
    wiring: Wiring,
}

/// Makes the acceptor for these segments and logins, and recovers the FIX journal from its two folders.
///
/// Each segment must have begun a stream since the journal was last written.
pub fn assemble<A: Application>(
    settings: Settings,
    limits: Limits,
    segments: Vec<(SegmentLink, Interest)>,
    logins: Vec<Login>,
    folders: [impl Disk + Clone; 2],
) -> Result<(Parts<IdleAcceptor<A>>, Keeper), Failure> {
    settings.check()?;
    limits.check()?;
    let (names, mut keeper) = (SegmentLink::names(segments.iter().map(|(link, _)| link))?, None);
    let lanes = segments.into_iter().map(Lane::new).collect();
    let parts = Wiring::assemble(names, logins, |wiring| {
        let (desk, its_keeper) = recovery::recover(folders, limits, lanes, &wiring.accounts)?;
        keeper = Some(its_keeper);
        Ok::<_, Failure>(IdleAcceptor { settings, desk, wiring })
    })?;
    Ok((parts, keeper.expect("it comes with the desk")))
}

impl<A> IdleAcceptor<A> {
    /// Gives it its transport.
    pub fn start(self, transport: Box<dyn Transport>) -> Acceptor<A> {
        let Self { settings, desk, wiring: Wiring { accounts, instructions, notices, doorbell } } = self;
        doorbell.install(transport.waker());
        let (connections, to_read, to_release, now) = Default::default();
        Acceptor {
            activity: Vec::with_capacity(2 * settings.max_connections),
            settings,
            transport,
            connections,
            accounts,
            desk,
            to_read,
            to_release,
            resume_ns: u64::MAX,
            sweep_ns: 0,
            stop_by_ns: None,
            now,
            has_fed_matchers: false,
            instructions,
            notices,
        }
    }
}
