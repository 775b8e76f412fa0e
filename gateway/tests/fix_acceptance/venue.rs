//! The acceptor in front of one segment, on a network, disks and a clock that the test drives.

use std::sync::LazyLock;

use argon2::password_hash::PasswordHasher;
use argon2::{Argon2, Params};
use cedola_engine::Segment;
use cedola_gateway::fix::{self, Acceptor, Interest, Keeper, Limits, Now};
use cedola_gateway::transport::{FakeNetwork, FakeSocket};
use cedola_gateway::{Authenticator, Login, SegmentLink, Settings, inbound};
use cedola_journal::{FakeDisk, Opened, Options};
use cedola_protocol::commands::{Command, Restart};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Message, Timestamp};

use crate::echo::{Echo, PASSWORD};

/// 2027-03-01 at 08:00 UTC.
const START_NS: i64 = 1_803_888_000_000_000_000;

/// As cheap as a hash can be, since the tests log on a thousand times.
static HASH: LazyLock<String> = LazyLock::new(|| {
    let hasher = Argon2::from(Params::new(8, 1, 1, None).unwrap());
    hasher.hash_password(PASSWORD.as_bytes()).unwrap().to_string()
});

pub(crate) struct Venue {
    acceptor: Acceptor<Echo>,
    authenticator: Authenticator,
    keeper: Keeper,
    commands: inbound::Receiver,
    segment: Segment,
    journal: Opened,
    network: FakeNetwork,
    now_ns: u64,
}

impl Venue {
    /// Its one login is the scripts' `TW44`.
    pub(crate) fn new() -> Self {
        let options = Options::default().with_file_bytes(1 << 20);
        let (mut segment, mut journal) =
            (Segment::new(), cedola_journal::open_on(FakeDisk::new(0), options).unwrap());
        let first = apply(&mut segment, &mut journal, Stamp::default(), &Restart::default().to_bytes());
        let (sender, commands) = inbound::ring(0);
        let link = SegmentLink::new("cash", sender, journal.journal.clone(), vec![first]);
        let login = Login::new("TW44".parse().unwrap(), "cash", "TW".parse().unwrap(), &*HASH);
        let mut limits = Limits::default();
        limits.journal_kib = 1 << 10;
        let (segments, disks) = (vec![(link, Interest::default())], [1, 2].map(FakeDisk::new));
        let (parts, keeper) =
            fix::assemble(Settings::default(), limits, segments, vec![login], disks).unwrap();
        let network = FakeNetwork::default();
        let acceptor = parts.gateway.start(Box::new(network.clone()));
        Self {
            acceptor,
            authenticator: parts.authenticator,
            keeper,
            commands,
            segment,
            journal,
            network,
            now_ns: 0,
        }
    }

    pub(crate) fn connect(&self) -> FakeSocket {
        self.network.connect("127.0.0.1:5000".parse().unwrap())
    }

    pub(crate) fn now(&self) -> Timestamp {
        Timestamp(START_NS + self.now_ns as i64)
    }

    pub(crate) fn advance_ms(&mut self, ms: u64) {
        self.now_ns += ms * 1_000_000;
    }

    /// Works until there is no more to do at this time. A poll that finds none may still notice a deadline.
    pub(crate) fn settle(&mut self) {
        while self.turn() || self.turn() {}
    }

    fn turn(&mut self) -> bool {
        let now = Now::new(self.now_ns, self.now(), self.now());
        let mut worked = self.authenticator.poll() | self.acceptor.poll_input(now).unwrap();
        while let Some(inbound) = self.commands.next() {
            let stamp = Stamp { by: Some(inbound.by), user: Some(inbound.user), ..Stamp::default() };
            apply(&mut self.segment, &mut self.journal, stamp, inbound.command);
            worked = true;
        }
        worked | self.acceptor.poll_output(now).unwrap() | self.keeper.poll().unwrap()
    }
}

fn apply(segment: &mut Segment, journal: &mut Opened, stamp: Stamp, command: &[u8]) -> u64 {
    let mut frames = Frames::default();
    frames.push(&stamp);
    frames.push_encoded(command);
    segment.apply(&stamp, &Command::decode(command).unwrap(), &mut frames);
    let seq = journal.writer.append(0, &[frames.as_bytes()], frames.is_lasting()).unwrap();
    journal.flusher.flush_all().unwrap();
    seq
}
