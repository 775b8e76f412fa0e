//! Making the parts of order entry, which go to different threads.

use crossbeam_channel::{Receiver, Sender};

use super::admission::Admission;
use super::lane::Lane;
use super::{OrderEntry, SegmentLink};
use crate::control::{Doorbell, Instruction};
use crate::transport::Transport;
use crate::{Authenticator, Control, Error, Login, Notice, Settings};

const MAX_INSTRUCTIONS: usize = 256;
const MAX_NOTICES: usize = 4_096;

/// What [`assemble`] makes.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parts {
    /// For the thread that will poll it.
    pub gateway: IdleGateway,
    /// For a thread whose pauses matter to nobody.
    pub authenticator: Authenticator,
    /// For the operator.
    pub control: Control,
    /// For the log. When 4,096 are waiting, further ones are counted and dropped.
    pub notices: Receiver<Notice>,
}

/// A gateway that has no transport yet, and so can still move between threads.
#[derive(Debug)]
pub struct IdleGateway {
    settings: Settings,
    lanes: Vec<Lane>,
    admission: Admission,
    instructions: Receiver<Instruction>,
    notices: Sender<Notice>,
    doorbell: Doorbell,
}

/// Makes order entry for these segments and logins.
pub fn assemble(settings: Settings, segments: Vec<SegmentLink>, logins: Vec<Login>) -> Result<Parts, Error> {
    settings.check()?;
    let lanes = segments.into_iter().map(Lane::new).collect::<Result<Vec<_>, _>>()?;
    let names: Vec<_> = lanes.iter().map(|lane| lane.name.clone()).collect();
    if let Some((_, name)) = names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
        return Err(Error::BadSegment { name: name.clone(), cause: "another has the same name" });
    }
    let doorbell = Doorbell::default();
    let (instruct, instructions) = crossbeam_channel::bounded(MAX_INSTRUCTIONS);
    let control = Control { instructions: instruct, segments: names.into(), doorbell: doorbell.clone() };
    let (mut admission, authenticator) = Admission::new(doorbell.clone());
    for login in logins {
        if admission.knows(login.user) {
            return Err(Error::BadLogin { user: login.user, cause: "another has the same name".into() });
        }
        let lane = control.segment_of(&login)?;
        admission.set(login, lane);
    }
    let (notify, notices) = crossbeam_channel::bounded(MAX_NOTICES);
    let gateway = IdleGateway { settings, lanes, admission, instructions, notices: notify, doorbell };
    Ok(Parts { gateway, authenticator, control, notices })
}

impl IdleGateway {
    /// Gives it its transport.
    pub fn start(self, transport: Box<dyn Transport>) -> OrderEntry {
        let Self { settings, lanes, admission, instructions, notices, doorbell } = self;
        doorbell.install(transport.waker());
        let (connections, to_read, to_write, to_resend, counters) = Default::default();
        OrderEntry {
            activity: Vec::with_capacity(2 * settings.max_connections),
            settings,
            transport,
            connections,
            lanes,
            admission,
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
