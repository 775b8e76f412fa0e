//! The operator's side of a running venue. None of it is on the hot path.

mod alerts;
mod client;
mod fair_value;
mod gauges;
mod load;
mod logins;
mod orders;
mod server;
mod status;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use alerts::AlertStatus;
pub(crate) use alerts::AlertWatch;
use cedola_engine::Segment;
use cedola_journal::Journal;
use cedola_protocol::commands::Command;
use cedola_protocol::record::Frames;
use cedola_protocol::{Code, Timestamp};
pub use client::{Action, RemoteOperator};
use crossbeam_channel::Sender;
pub(crate) use fair_value::check_fair_value_source;
pub use gauges::Gauges;
pub use load::{Load, LoadReport};
use logins::no_login;
pub(crate) use server::Server;
pub use status::{DisputeStatus, IncidentStatus, LoginStatus, SegmentStatus, VenueStatus};

use crate::bell::Bells;
use crate::clock::MarketClock;
use crate::matcher::{Errand, Look, Outcome};
use crate::space::Space;
use crate::{Credentials, Error};

/// How long an operator waits for a matcher and the disk.
pub(crate) const PATIENCE: Duration = Duration::from_secs(30);
pub(crate) const RELEASE_CHECK: Duration = Duration::from_micros(200);

#[derive(Debug)]
pub(crate) struct SegmentControl {
    pub(crate) name: String,
    pub(crate) errands: Sender<Errand>,
    pub(crate) matcher: Bells,
    pub(crate) journal: Journal,
    pub(crate) space: Space,
    /// From the binary gateway, from FIX, and from the members' door.
    pub(crate) rings: [cedola_gateway::inbound::Depth; 3],
    pub(crate) door: crate::door::Lane,
    pub(crate) stream_start: u64,
    pub(crate) incidents: Mutex<Vec<IncidentStatus>>,
    /// The index of the interdealer segment whose trades give its repos their fair value.
    pub(crate) fair_value_from: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Controls {
    pub(crate) segments: Vec<SegmentControl>,
    pub(crate) gateway: cedola_gateway::Control,
    pub(crate) fix: cedola_gateway::Control,
    pub(crate) xdp: Option<crate::Attachment>,
    pub(crate) credentials: Mutex<Credentials>,
    pub(crate) clock: MarketClock,
    pub(crate) peers: Mutex<gauges::Peers>,
}

/// Operates a venue in this process. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Operator(pub(crate) Arc<Controls>);

impl Operator {
    /// Gives a segment a command, and returns its record's number and its events once they are released.
    pub fn command(&self, segment: &str, by: Code, command: &Command<'_>) -> Result<(u64, Frames), Error> {
        let segment = self.segment(segment)?;
        segment.give(by, &self.complete(segment, *command)?)
    }

    /// The market's time.
    pub fn now(&self) -> Timestamp {
        self.0.clock.now()
    }

    /// Each segment's name, with its journal's folder and its journal. Following one costs its matcher nothing.
    pub fn journals(&self) -> impl Iterator<Item = (&str, &Path, &Journal)> {
        self.0.segments.iter().map(|it| (it.name.as_str(), it.space.folder.as_path(), &it.journal))
    }

    pub(crate) fn credentials(&self) -> MutexGuard<'_, Credentials> {
        // Every change replaces the whole value, so a panic cannot leave it half done.
        self.0.credentials.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn segment(&self, name: &str) -> Result<&SegmentControl, Error> {
        self.0.segments.iter().find(|segment| segment.name == name).ok_or_else(|| {
            Error::Refused(format!("there is no segment `{name}`; the venue has {}", self.segment_names()))
        })
    }

    fn segment_names(&self) -> String {
        self.0.segments.iter().map(|segment| segment.name.as_str()).collect::<Vec<_>>().join(", ")
    }
}

impl SegmentControl {
    fn give(&self, by: Code, command: &Command<'_>) -> Result<(u64, Frames), Error> {
        let mut bytes = Vec::new();
        command.encode(&mut bytes);
        self.ask(Some(by), Some(bytes)).map(|outcome| (outcome.seq, outcome.events))
    }

    pub(crate) fn ask(&self, by: Option<Code>, command: Option<Vec<u8>>) -> Result<Outcome, Error> {
        self.run(Errand { by, command, ..Errand::default() })
    }

    /// What `read` makes of the segment's state, once every record behind that state is released.
    fn look<T: Send + 'static>(&self, read: impl FnOnce(&Segment) -> T + Send + 'static) -> Result<T, Error> {
        let (sender, seen) = crossbeam_channel::bounded(1);
        let look = Look(Box::new(move |segment| drop(sender.try_send(read(segment)))));
        self.run(Errand { look: Some(look), ..Errand::default() })?;
        seen.try_recv().map_err(Error::failed)
    }

    fn run(&self, errand: Errand) -> Result<Outcome, Error> {
        let deadline = Instant::now() + PATIENCE;
        let silent = || {
            Error::failed("it did not confirm; its journal says whether the command was applied")
                .in_segment(&self.name)
        };
        let (reply, replies) = crossbeam_channel::bounded(1);
        self.errands
            .send_deadline(Errand { reply: Some(reply), ..errand }, deadline)
            .map_err(|_| silent())?;
        self.matcher.ring_if(true);
        let outcome = replies.recv_deadline(deadline).map_err(|_| silent())?;
        while self.journal.released() < outcome.seq {
            if Instant::now() > deadline {
                return Err(silent());
            }
            std::thread::sleep(RELEASE_CHECK);
        }
        self.note_incidents(&outcome.events);
        Ok(outcome)
    }
}
