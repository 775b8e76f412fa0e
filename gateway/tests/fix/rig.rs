//! A one-segment venue that the test turns by hand, and that can be stopped, killed or lose its power.

use std::sync::LazyLock;

use argon2::password_hash::PasswordHasher;
use argon2::{Argon2, Params};
use cedola_engine::{Segment, builtin_profile};
use cedola_gateway::fix::{self, Acceptor, Failure, Interest, Keeper, Limits, Now};
use cedola_gateway::transport::FakeNetwork;
use cedola_gateway::{Authenticator, Control, Login, Notice, SegmentLink, Settings, inbound};
use cedola_journal::{AppendError, Durability, FakeDisk, Opened, Options};
use cedola_protocol::commands::{Command, Restart};
use cedola_protocol::record::{Entry, Frames, Stamp};
use cedola_protocol::scenario::Parser;
use cedola_protocol::{Message, Timestamp};
use crossbeam_channel::Receiver;

pub(crate) const PASSWORD: &str = "s3cret";
const START: &str = "2027-03-01T08:00:00Z";
const SET_UP: &str = r#"{"op":"segment","profile":"italy-cash","at":"2027-03-01T08:00:00Z"}
{"op":"instrument","isin":"IT0005607970","class":"BTP","maturity":"2035-02-01","reference_price":"100"}
{"op":"participant","code":"A","role":"market_maker"}
{"op":"participant","code":"B","role":"market_maker"}
{"op":"participant","code":"C","role":"market_maker"}
{"op":"login","login":"A1","participant":"A"}
{"op":"login","login":"B1","participant":"B"}"#;

/// The first letter is the participant, and a `D` after it makes a drop copy.
pub(crate) fn login(user: &str) -> Login {
    static HASH: LazyLock<String> = LazyLock::new(|| cheap_hash(PASSWORD));
    let segment = if user.ends_with('D') { Login::EVERY_SEGMENT } else { "cash" };
    Login::new(user.parse().unwrap(), segment, user[..1].parse().unwrap(), &*HASH)
}

pub(crate) fn cheap_hash(password: &str) -> String {
    let cheap = Argon2::from(Params::new(8, 1, 1, None).unwrap());
    cheap.hash_password(password.as_bytes()).unwrap().to_string()
}

/// What outlives the process.
#[derive(Clone)]
pub(crate) struct Machine {
    pub(crate) segment_disk: FakeDisk,
    pub(crate) fix_disks: [FakeDisk; 2],
    pub(crate) durability: Durability,
    pub(crate) settings: Settings,
    pub(crate) limits: Limits,
    pub(crate) logins: Vec<Login>,
    pub(crate) now_ns: u64,
}

impl Machine {
    /// Its FIX journal is small, so that generations turn over in every test.
    pub(crate) fn new(seed: u64) -> Self {
        let [segment_disk, even, odd] = [0, 1, 2].map(|disk| FakeDisk::new(3 * seed + disk));
        let (settings, mut limits) = (Settings::default(), Limits::default());
        limits.journal_kib = 8;
        let logins = ["A1", "B1", "AD", "CD"].map(login).into();
        let durability = Durability::Trades;
        Self { segment_disk, fix_disks: [even, odd], durability, settings, limits, logins, now_ns: 0 }
    }

    pub(crate) fn start(self) -> Venue {
        self.try_start().unwrap()
    }

    pub(crate) fn try_start(self) -> Result<Venue, Failure> {
        let options = Options::default().with_durability(self.durability).with_file_bytes(32 << 10);
        let opened = cedola_journal::open_on(self.segment_disk.clone(), options)?;
        let mut matcher = Matcher { segment: Segment::new(), opened, commands: None };
        let streams = matcher.recover();
        let (sender, commands) = inbound::ring(0);
        matcher.commands = Some(commands);
        let link = SegmentLink::new("cash", sender, matcher.opened.journal.clone(), streams);
        let Self { settings, limits, logins, fix_disks, .. } = self.clone();
        let (parts, keeper) =
            fix::assemble(settings, limits, vec![(link, Interest::default())], logins, fix_disks)?;
        let network = FakeNetwork::default();
        Ok(Venue {
            acceptor: parts.gateway.start(Box::new(network.clone())),
            keeper,
            matcher,
            authenticator: parts.authenticator,
            control: parts.control,
            notices: parts.notices,
            network,
            machine: self,
        })
    }

    pub(crate) fn cut_power(self) -> Self {
        self.fix_disks.iter().chain([&self.segment_disk]).for_each(FakeDisk::cut_power);
        self
    }
}

pub(crate) struct Matcher {
    pub(crate) segment: Segment,
    pub(crate) opened: Opened,
    /// Until it is closed.
    pub(crate) commands: Option<inbound::Receiver>,
}

impl Matcher {
    /// Replays the journal or sets the segment up, begins a stream, and gives the first record of each.
    fn recover(&mut self) -> Vec<u64> {
        let (mut tail, mut streams) = (self.opened.journal.tail(1), Vec::new());
        while let Some(record) = tail.next().unwrap() {
            let entry = Entry::decode(record.payload).unwrap();
            let command = Command::decode(entry.command).unwrap();
            streams.extend(matches!(command, Command::Restart(_)).then_some(record.seq));
            self.segment.apply(&entry.stamp, &command, &mut Frames::default());
        }
        let mut parser = Parser::default();
        for line in SET_UP.lines().filter(|_| streams.is_empty()) {
            let step = parser.parse(line, |name| Ok(builtin_profile(name).unwrap().into())).unwrap().unwrap();
            self.apply(step.stamp, &step.bytes);
        }
        streams.push(self.apply(Stamp::default(), &Restart::default().to_bytes()));
        self.opened.flusher.flush_all().unwrap();
        streams
    }

    fn apply(&mut self, stamp: Stamp, command: &[u8]) -> u64 {
        let (stamp, mut frames) = (Stamp { at: START.parse().unwrap(), ..stamp }, Frames::default());
        let decoded = Command::decode(command).unwrap();
        frames.push(&stamp);
        frames.push_encoded(command);
        self.segment.apply(&stamp, &decoded, &mut frames);
        loop {
            match self.opened.writer.append(
                0,
                &[frames.as_bytes()],
                frames.is_lasting() || decoded.info().lasting,
            ) {
                Err(AppendError::NotReady) => while self.opened.preparer.poll().unwrap() {},
                appended => return appended.unwrap(),
            }
        }
    }

    /// Takes one command.
    pub(crate) fn poll(&mut self) -> bool {
        let Some(inbound) = self.commands.as_mut().and_then(inbound::Receiver::next) else { return false };
        let stamp = Stamp { by: Some(inbound.by), user: Some(inbound.user), ..Default::default() };
        let command = inbound.command.to_vec();
        self.apply(stamp, &command);
        true
    }

    /// What `pick` finds in each released record.
    pub(crate) fn history<T>(&self, mut pick: impl FnMut(Entry<'_>) -> Vec<T>) -> Vec<T> {
        let (mut tail, mut found) = (self.opened.journal.tail(1), Vec::new());
        while let Some(record) = tail.next().unwrap() {
            found.extend(pick(Entry::decode(record.payload).unwrap()));
        }
        found
    }
}

pub(crate) struct Venue {
    pub(crate) acceptor: Acceptor,
    pub(crate) keeper: Keeper,
    pub(crate) matcher: Matcher,
    pub(crate) authenticator: Authenticator,
    pub(crate) control: Control,
    pub(crate) notices: Receiver<Notice>,
    pub(crate) network: FakeNetwork,
    pub(crate) machine: Machine,
}

impl Venue {
    pub(crate) fn new() -> Self {
        Self::with(|_| {})
    }

    pub(crate) fn with(change: impl FnOnce(&mut Machine)) -> Self {
        let mut machine = Machine::new(0);
        change(&mut machine);
        machine.start()
    }

    pub(crate) fn now(&self) -> Now {
        let wall = Timestamp(START.parse::<Timestamp>().unwrap().0 + self.machine.now_ns as i64);
        Now::new(self.machine.now_ns, wall, wall)
    }

    /// As a SendingTime.
    pub(crate) fn time(&self) -> String {
        let seconds = self.machine.now_ns / 1_000_000_000;
        format!("20270301-08:{:02}:{:02}", seconds / 60, seconds % 60)
    }

    /// One turn of all but the FIX journal's keeper.
    pub(crate) fn turn_without_keeper(&mut self) -> bool {
        let now = self.now();
        self.authenticator.poll()
            | self.acceptor.poll_input(now).unwrap()
            | self.matcher.poll()
            | self.matcher.opened.flusher.poll().unwrap()
            | self.acceptor.poll_output(now).unwrap()
    }

    /// Turns until there is no more to do at this time. A turn that only moves a connection up is idle.
    pub(crate) fn settle(&mut self) {
        while self.turn_without_keeper() | self.keeper.poll().unwrap() || self.turn_without_keeper() {}
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        for _ in 0..ms / 10 {
            self.settle();
            self.machine.now_ns += 10_000_000;
        }
        self.settle();
    }

    /// The operator's log since the last look.
    pub(crate) fn log(&self) -> String {
        self.notices.try_iter().map(|notice| format!("{notice}\n")).collect()
    }

    pub(crate) fn users(&self) -> Vec<String> {
        self.acceptor.status().sessions.iter().map(|session| session.user.to_string()).collect()
    }

    pub(crate) fn kill(self) -> Machine {
        self.machine
    }

    /// In the venue's order: the matcher closes, and then the acceptor is told.
    pub(crate) fn begin_stop(&mut self) {
        self.matcher.commands = None;
        self.matcher.opened.flusher.flush_all().unwrap();
        self.acceptor.begin_stop(self.machine.now_ns);
        self.settle();
    }

    pub(crate) fn stop(mut self) -> Machine {
        self.begin_stop();
        while !self.acceptor.is_stopped() {
            self.wait(100);
        }
        self.acceptor.close().unwrap();
        self.machine
    }
}
