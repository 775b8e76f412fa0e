//! A journal to write events to, and a publisher on a virtual clock.

use std::net::{Ipv4Addr, SocketAddrV4};

use cedola_gateway::feed::{Link, Publisher, Settings};
use cedola_journal::{AppendError, Durability, Opened, Options};
use cedola_protocol::client::Market;
use cedola_protocol::commands::Clock;
use cedola_protocol::events::*;
use cedola_protocol::mold::{Header, PACKET_LEN, Packet, Session};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::schema::Route;
use cedola_protocol::{Group, Level, Phase, Price, Qty, Symbol, Timestamp};
use fastrand::Rng;
use tempfile::TempDir;

pub(crate) const MS: u64 = 1_000_000;
pub(crate) const MEMBER: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::LOCALHOST, 1_000);

/// Stands in for a matcher, and remembers what subscribers should end up with.
pub(crate) struct Segment {
    pub(crate) opened: Opened,
    pub(crate) market: Market,
    /// The messages of the current stream.
    pub(crate) messages: Vec<Vec<u8>>,
    instruments: Vec<Symbol>,
    /// The trades that stand, each with its number.
    traded: Vec<(Symbol, u64)>,
    rng: Rng,
    _folder: TempDir,
}

impl Segment {
    /// Files are small, so that old messages come from finished ones.
    pub(crate) fn new(instruments: usize, seed: u64) -> Self {
        Self::with(
            Options::default().with_durability(Durability::Process).with_file_bytes(1 << 20),
            instruments,
            seed,
        )
    }

    pub(crate) fn with(options: Options, instruments: usize, seed: u64) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            opened: cedola_journal::open(&folder, options).unwrap(),
            market: Market::default(),
            messages: Vec::new(),
            instruments: (0..instruments).map(|number| format!("IT{number:010}").parse().unwrap()).collect(),
            traded: Vec::new(),
            rng: Rng::with_seed(seed),
            _folder: folder,
        }
    }

    /// Appends one record.
    pub(crate) fn emit(&mut self, events: &[Event<'_>]) {
        let mut frames = Frames::default();
        frames.push(&Stamp::default());
        frames.push(&Clock::default());
        for event in events {
            let mut bytes = Vec::new();
            event.encode(&mut bytes);
            frames.push_encoded(&bytes);
            self.market.apply(event);
            if matches!(event.info().route, Route::ToFeed | Route::ToEveryone) {
                self.messages.push(bytes);
            }
        }
        let lasting = events.iter().any(|event| event.info().lasting);
        while self.opened.writer.append(0, &[frames.as_bytes()], lasting) == Err(AppendError::NotReady) {
            while self.opened.preparer.poll().unwrap() {}
        }
    }

    /// Starts a stream as the engine does, all in one record.
    pub(crate) fn start(&mut self, stream: u32) {
        let started = StreamStarted { stream, ..Default::default() };
        let phase = PhaseChanged { phase: Phase::Open, ..Default::default() };
        let listings =
            self.instruments.iter().map(|&instrument| Listing { instrument, ..Default::default() }.into());
        let events: Vec<_> = [started.into(), phase.into()].into_iter().chain(listings).collect();
        self.messages.clear();
        self.emit(&events);
    }

    /// Appends records of mixed events, some of them private.
    pub(crate) fn trade(&mut self, records: usize) {
        for _ in 0..records {
            let rng = &mut self.rng;
            let instrument = *rng.choice(&self.instruments).unwrap();
            let (price, qty) = (Price::from_billionths(rng.i64(1..1 << 40)), Qty(rng.u64(1..100)));
            let side = [Level { price, qty }; 5];
            let (bids, asks) = (Group::new(&side[rng.usize(..=5)..]), Group::new(&side[rng.usize(..=5)..]));
            let levels = Levels { instrument, bids, asks, ..Default::default() }.into();
            let mut events = vec![Accepted::default().into()];
            match rng.u8(..15) {
                0 => {}
                1 => events.push(Halted { instrument, ..Default::default() }.into()),
                2 => events.push(Suspended { instrument, ..Default::default() }.into()),
                3 => events.push(Resumed { instrument, reference_price: price, ..Default::default() }.into()),
                4 => events.push(Listing { instrument, reference_price: price, ..Default::default() }.into()),
                5 | 6 => {
                    let trade = self.messages.len() as u64;
                    self.traded.push((instrument, trade));
                    events.extend([
                        Trade::default().into(),
                        Fill::default().into(),
                        TradePublished { instrument, trade, price, qty, ..Default::default() }.into(),
                        Statistics { instrument, last_price: price, last_qty: qty, ..Default::default() }
                            .into(),
                        levels,
                    ])
                }
                7 if !self.traded.is_empty() => {
                    let index = rng.usize(self.traded.len().saturating_sub(30)..self.traded.len());
                    let cancelled = rng.bool();
                    let (instrument, trade) =
                        if cancelled { self.traded.remove(index) } else { self.traded[index] };
                    events.extend([
                        TradeCorrected { instrument, trade, cancelled, price, ..Default::default() }.into(),
                        Event::from(Statistics {
                            instrument,
                            last_qty: Qty(rng.u64(..2)),
                            ..Default::default()
                        }),
                    ])
                }
                8 => events.push(
                    MidPrice { instrument, price: rng.bool().then_some(price), ..Default::default() }.into(),
                ),
                9 => events
                    .push(HoursChanged { close: Timestamp(rng.i64(1..99)), ..Default::default() }.into()),
                _ => events.push(levels),
            }
            self.emit(&events);
        }
    }
}

/// What a publisher has sent.
#[derive(Default)]
pub(crate) struct Sent {
    pub(crate) live: Vec<Vec<u8>>,
    pub(crate) answers: Vec<(SocketAddrV4, Vec<u8>)>,
}

impl Link for Sent {
    fn publish(&mut self, packet: &[u8]) {
        self.live.push(packet.to_vec());
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        self.answers.push((to, packet.to_vec()));
    }
}

pub(crate) fn publisher(segment: &Segment) -> Publisher {
    Publisher::new(&Settings::default(), &segment.opened.journal, 1).unwrap()
}

/// Polls until there is no more to do at this time.
pub(crate) fn drain(publisher: &mut Publisher, now_ns: u64) -> Sent {
    let mut sent = Sent::default();
    while publisher.poll(now_ns, &mut sent).unwrap() {}
    sent
}

pub(crate) fn request(stream: u32, seq: u64, count: u16) -> Vec<u8> {
    Header { session: Session::Stream(stream), seq, count }.encode().into()
}

pub(crate) fn padded(mut request: Vec<u8>) -> Vec<u8> {
    request.resize(PACKET_LEN, 0);
    request
}

pub(crate) fn messages(datagram: &[u8]) -> Vec<Vec<u8>> {
    Packet::decode(datagram).unwrap().messages().map(Vec::from).collect()
}
