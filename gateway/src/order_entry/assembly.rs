//! Making the parts of order entry, which go to different threads.

use super::OrderEntry;
use super::lane::Lane;
use crate::control::Wiring;
use crate::transport::Transport;
use crate::{Authenticator, Control, Error, Login, Notice, SegmentLink, Settings};

/// What [`assemble`] makes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parts<G = IdleGateway> {
    /// For the thread that will poll it.
    pub gateway: G,
    /// For a thread whose pauses matter to nobody.
    pub authenticator: Authenticator,
    /// For the operator.
    pub control: Control,
    /// For the log. When 4,096 are waiting, further ones are counted and dropped.
    pub notices: crossbeam_channel::Receiver<Notice>,
}

/// A gateway that has no transport yet, and so can still move between threads.
#[derive(Debug)]
pub struct IdleGateway {
    settings: Settings,
    lanes: Vec<Lane>,
    wiring: Wiring,
}

/// Makes order entry for these segments and logins.
pub fn assemble(settings: Settings, segments: Vec<SegmentLink>, logins: Vec<Login>) -> Result<Parts, Error> {
    settings.check()?;
    let names = SegmentLink::names(&segments)?;
    let lanes = segments.into_iter().map(Lane::new).collect();
    Wiring::assemble(names, logins, |wiring| Ok(IdleGateway { settings, lanes, wiring }))
}

impl IdleGateway {
    /// Gives it its transport.
    pub fn start(self, transport: Box<dyn Transport>) -> OrderEntry {
        let Self { settings, lanes, wiring: Wiring { accounts, instructions, notices, doorbell } } = self;
        doorbell.install(transport.waker());
        let (connections, to_read, to_write, to_resend, counters) = Default::default();
        OrderEntry {
            activity: Vec::with_capacity(2 * settings.max_connections),
            settings,
            transport,
            connections,
            lanes,
            accounts,
            to_read,
            to_write,
            to_resend,
            resume_ns: u64::MAX,
            sweep_ns: 0,
            stop_by_ns: None,
            instructions,
            notices,
            counters,
        }
    }
}
