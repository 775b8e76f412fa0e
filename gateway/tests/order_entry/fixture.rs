//! A one-segment venue that the test turns by hand, and members that speak bare SoupBinTCP.

use std::net::SocketAddr;
use std::sync::LazyLock;

use cedola_engine::{Segment, builtin_profile};
use cedola_gateway::transport::{FakeNetwork, FakeSocket, Transport};
use cedola_gateway::{Authenticator, Control, Login, Notice, OrderEntry, SegmentLink, Settings, inbound};
use cedola_journal::{AppendError, Durability, Opened, Options};
use cedola_protocol::commands::{Command, Order, Quote, Restart};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::Parser;
use cedola_protocol::soup::{self, LoginRequest, Packet};
use cedola_protocol::{Message, Qty, QuoteSide, Side};
use crossbeam_channel::Receiver;
use tempfile::TempDir;

pub(crate) const PASSWORD: &str = "s3cret";
pub(crate) const HERE: &str = "127.0.0.1:5000";
const BTP: &str = "IT0005607970";
const SET_UP: &str = r#"{"op":"segment","profile":"italy-cash","at":"2027-03-01T09:00:00+01:00"}
{"op":"instrument","isin":"IT0005607970","class":"BTP","maturity":"2035-02-01","reference_price":"100"}
{"op":"participant","code":"A","role":"market_maker"}
{"op":"participant","code":"B","role":"market_maker"}
{"op":"login","login":"A1","participant":"A"}
{"op":"login","login":"A2","participant":"A"}
{"op":"login","login":"B1","participant":"B"}"#;

pub(crate) fn login(user: &str) -> Login {
    static HASH: LazyLock<String> = LazyLock::new(|| cedola_gateway::hash_password(PASSWORD).unwrap());
    let mut login = Login::new(user.parse().unwrap(), "cash", user[..1].parse().unwrap(), &*HASH);
    login.rate = u32::MAX;
    login
}

/// What outlives a restart.
pub(crate) struct Matcher {
    pub(crate) segment: Segment,
    pub(crate) opened: Opened,
    /// The sender and the name of each command that came through the gateway.
    pub(crate) taken: Vec<String>,
    streams: Vec<u64>,
    _folder: TempDir,
}

impl Matcher {
    /// Files are small, so that resends come from finished ones too.
    pub(crate) fn new() -> Self {
        Self::with(Options::default().with_durability(Durability::Process).with_file_bytes(1 << 20))
    }

    pub(crate) fn with(options: Options) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let opened = cedola_journal::open(&folder, options).unwrap();
        let mut matcher =
            Self { segment: Segment::new(), opened, taken: vec![], streams: vec![], _folder: folder };
        let mut parser = Parser::default();
        for line in SET_UP.lines() {
            let step = parser.parse(line, |name| Ok(builtin_profile(name).unwrap().into())).unwrap().unwrap();
            matcher.apply(step.stamp, &step.bytes);
        }
        matcher
    }

    pub(crate) fn apply(&mut self, stamp: Stamp, command: &[u8]) -> u64 {
        let mut frames = Frames::default();
        frames.push(&stamp);
        frames.push_encoded(command);
        self.segment.apply(&stamp, &Command::decode(command).unwrap(), &mut frames);
        loop {
            match self.opened.writer.append(0, &[frames.as_bytes()], frames.is_lasting()) {
                Err(AppendError::NotReady) => while self.opened.preparer.poll().unwrap() {},
                appended => return appended.unwrap(),
            }
        }
    }
}

pub(crate) struct Venue {
    pub(crate) gateway: OrderEntry,
    pub(crate) matcher: Matcher,
    pub(crate) control: Control,
    pub(crate) notices: Receiver<Notice>,
    pub(crate) now_ns: u64,
    /// The most commands that the matcher takes in a turn.
    pub(crate) appetite: usize,
    authenticator: Authenticator,
    commands: inbound::Receiver,
    network: FakeNetwork,
}

impl Venue {
    pub(crate) fn new() -> Self {
        Self::with(|_| {})
    }

    pub(crate) fn with(change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = Settings::default();
        change(&mut settings);
        Self::start(Matcher::new(), settings, None)
    }

    pub(crate) fn start(
        mut matcher: Matcher,
        settings: Settings,
        transport: Option<Box<dyn Transport>>,
    ) -> Self {
        let first = matcher.apply(Stamp::default(), &Restart::default().to_bytes());
        matcher.streams.push(first);
        matcher.opened.flusher.flush_all().unwrap();
        let (sender, commands) = inbound::ring(0);
        let link = SegmentLink::new("cash", sender, matcher.opened.journal.clone(), matcher.streams.clone());
        let parts =
            cedola_gateway::assemble(settings, vec![link], ["A1", "A2", "B1"].map(login).into()).unwrap();
        let network = FakeNetwork::default();
        Self {
            gateway: parts.gateway.start(transport.unwrap_or_else(|| Box::new(network.clone()))),
            matcher,
            control: parts.control,
            notices: parts.notices,
            now_ns: 1_000_000_000_000,
            appetite: 64,
            authenticator: parts.authenticator,
            commands,
            network,
        }
    }

    pub(crate) fn restart(self) -> Self {
        Self::start(self.matcher, Settings::default(), None)
    }

    pub(crate) fn run_matcher(&mut self) -> bool {
        for taken in 0..self.appetite {
            let Some(inbound) = self.commands.next() else { return taken > 0 };
            self.matcher.taken.push(format!(
                "{} {}",
                inbound.user,
                Command::identify(inbound.command).unwrap().name
            ));
            let stamp = Stamp { by: Some(inbound.by), user: Some(inbound.user), ..Default::default() };
            self.matcher.apply(stamp, inbound.command);
        }
        self.appetite > 0
    }

    pub(crate) fn turn(&mut self) -> bool {
        self.authenticator.poll()
            | self.gateway.poll_input(self.now_ns)
            | self.run_matcher()
            | self.gateway.poll_output(self.now_ns)
    }

    /// Turns until there is no more to do at this time.
    pub(crate) fn settle(&mut self) {
        while self.turn() {}
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        for _ in 0..ms / 10 {
            self.settle();
            self.now_ns += 10_000_000;
        }
        self.settle();
    }

    pub(crate) fn connect_from(&self, peer: &str) -> Member {
        Member {
            socket: self.network.connect(peer.parse::<SocketAddr>().unwrap()),
            input: vec![],
            request: 0,
        }
    }

    /// Sends a Login Request, and leaves the answer unread.
    pub(crate) fn ask(&mut self, user: &str, password: &str, session: &str, sequence: u64) -> Member {
        let member = self.connect_from(HERE);
        member.send(Packet::LoginRequest(LoginRequest::new(user, password, session, sequence).unwrap()));
        self.settle();
        member
    }

    /// A member that has read all there is.
    pub(crate) fn log_in(&mut self, user: &str) -> Member {
        let mut member = self.ask(user, PASSWORD, "", 0);
        assert!(member.hear(self)[0].starts_with("A "));
        member
    }

    pub(crate) fn resting_quotes(&self) -> usize {
        self.matcher.segment.status().quotes
    }
}

pub(crate) fn quote(request: u64, id: u64) -> Quote {
    let [bid, ask] =
        ["99.90", "100.10"].map(|price| Some(QuoteSide::new(price.parse().unwrap(), Qty(5_000_000))));
    Quote { request, instrument: BTP.parse().unwrap(), id, bid, ask, ..Default::default() }
}

pub(crate) fn buy(request: u64) -> Order {
    let (instrument, price) = (BTP.parse().unwrap(), "100.10".parse().unwrap());
    Order { request, instrument, side: Side::Buy, price, qty: Qty(2_000_000), ..Default::default() }
}

pub(crate) fn wire(packet: Packet<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    packet.encode(&mut bytes);
    bytes
}

/// Takes the whole packets from the front of `input`, each as a few words.
pub(crate) fn describe(input: &mut Vec<u8>) -> Vec<String> {
    let (mut described, mut taken) = (Vec::new(), 0);
    while let Some((packet, len)) = Packet::decode(&input[taken..]).unwrap() {
        taken += len;
        described.push(match packet {
            Packet::Debug(text) => format!("+ {}", text.escape_ascii()),
            Packet::LoginAccepted { session, sequence } => {
                format!("A {} {sequence}", soup::stream_number(session).unwrap())
            }
            Packet::LoginRejected(code) => format!("J {}", code as u8 as char),
            Packet::SequencedData(event) => match Event::decode(event).unwrap() {
                Event::Accepted(answer) => format!("accepted {}", answer.request),
                Event::Connected(answer) => format!("connected {}", answer.last_request),
                event => event.info().name.into(),
            },
            other => char::from(other.kind()).into(),
        });
    }
    input.drain(..taken);
    described
}

pub(crate) fn accepted(requests: impl IntoIterator<Item = u64>) -> Vec<String> {
    requests.into_iter().map(|request| format!("accepted {request}")).collect()
}

pub(crate) struct Member {
    pub(crate) socket: FakeSocket,
    pub(crate) request: u64,
    input: Vec<u8>,
}

impl Member {
    pub(crate) fn send(&self, packet: Packet<'_>) {
        self.socket.send(&wire(packet));
    }

    pub(crate) fn request<'a>(&self, message: impl Message<'a>) {
        self.send(Packet::UnsequencedData(&message.to_bytes()));
    }

    /// Replaces one quote this many times.
    pub(crate) fn requote(&mut self, times: u64) {
        for _ in 0..times {
            self.request += 1;
            self.request(quote(self.request, 1));
        }
    }

    /// The whole packets in the next `max_bytes`.
    pub(crate) fn read(&mut self, max_bytes: usize) -> Vec<String> {
        self.input.extend(self.socket.receive(max_bytes));
        describe(&mut self.input)
    }

    /// All that the venue has to say at this time.
    pub(crate) fn hear(&mut self, venue: &mut Venue) -> Vec<String> {
        loop {
            venue.settle();
            match self.socket.receive(usize::MAX) {
                bytes if bytes.is_empty() => return describe(&mut self.input),
                bytes => self.input.extend(bytes),
            }
        }
    }

    /// The last packet, of a connection that the venue must have ended.
    #[track_caller]
    pub(crate) fn last_words(&mut self, venue: &mut Venue) -> String {
        let heard = self.hear(venue).pop();
        assert!(self.socket.is_at_end(), "still open after {heard:?}");
        heard.unwrap()
    }
}
