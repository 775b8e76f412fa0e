//! The logic of a feed subscriber, free of sockets and clocks.

use std::collections::BTreeMap;

use super::Market;
use super::missing::Missing;
use super::snapshot::Assembly;
use crate::DecodeError;
use crate::events::Event;
use crate::mold::{HEADER_LEN, Header, PACKET_LEN, Packet, PacketError, Page, Session};

/// The packets that may wait behind a gap or a snapshot. Past this the oldest is dropped.
const MAX_HELD_BYTES: usize = 64 << 20;
/// A lower stream number is a stray packet, unless the current stream has been silent for this long.
/// Then the venue was set up afresh.
const STRAY_NS: u64 = 5_000_000_000;

/// What a subscriber has met so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FeedCounters {
    /// Events applied.
    pub events: u64,
    /// Gaps in the live packets.
    pub gaps: u64,
    /// Requests made, for messages or for pages of a snapshot.
    pub requests: u64,
    /// Snapshots applied.
    pub snapshots: u64,
    /// Packets and events that did not decode.
    pub malformed: u64,
}

/// Follows a segment's feed and keeps its [`Market`].
///
/// Give [`Subscription::receive`] every datagram, live or answered, and send whatever
/// [`Subscription::next_request`] gives to the feed's request port. It allocates only for a new
/// instrument, a gap or a snapshot.
#[derive(Debug)]
pub struct Subscription {
    market: Market,
    stream: Option<u32>,
    /// The next message to apply.
    next_seq: u64,
    /// The message after the last one known to exist.
    head: u64,
    has_ended: bool,
    heard_ns: u64,
    /// Packets that came early, by the number of their first message.
    held: BTreeMap<u64, Vec<u8>>,
    held_bytes: usize,
    /// What is neither applied nor held, up to `head`. Not kept while a snapshot is fetched.
    missing: Missing,
    snapshot: Option<Assembly>,
    /// Padded, since the venue answers many more requests if it cannot be used as an amplifier.
    request: Box<[u8]>,
    counters: FeedCounters,
}

impl Default for Subscription {
    fn default() -> Self {
        Self::new()
    }
}

impl Subscription {
    /// How many messages it may fall behind before it takes a snapshot in place of them.
    pub const MAX_BEHIND: u64 = 1_000_000;

    /// A subscription that starts with a snapshot, unless it sees the stream's first packet.
    pub fn new() -> Self {
        Self {
            market: Market::default(),
            stream: None,
            next_seq: 1,
            head: 1,
            has_ended: false,
            heard_ns: 0,
            held: BTreeMap::new(),
            held_bytes: 0,
            missing: Missing::default(),
            snapshot: Some(Assembly::new()),
            request: vec![0; PACKET_LEN].into(),
            counters: FeedCounters::default(),
        }
    }

    /// Takes a datagram, and gives `on_event` each event that can now be applied, with its sequence
    /// number. Numbers rise within a stream, and skip only where a snapshot stands in for messages.
    pub fn receive(&mut self, datagram: &[u8], now_ns: u64, mut on_event: impl FnMut(u64, &Event<'_>)) {
        if self.try_receive(datagram, now_ns, &mut on_event).is_err() {
            self.counters.malformed += 1;
        }
    }

    fn try_receive(
        &mut self,
        datagram: &[u8],
        now_ns: u64,
        on_event: &mut impl FnMut(u64, &Event<'_>),
    ) -> Result<(), PacketError> {
        let packet = Packet::decode(datagram)?;
        match packet.session() {
            Session::Stream(stream) => {
                if self.follow(stream, now_ns) {
                    self.take_packet(packet, datagram, on_event);
                }
            }
            Session::Snapshot => {
                let page = Page::decode(packet)?;
                if self.follow(page.summary().stream, now_ns) {
                    self.take_page(&page, on_event);
                }
            }
        }
        Ok(())
    }

    /// Moves on to `stream` if it is new, and says whether it is the one being followed.
    fn follow(&mut self, stream: u32, now_ns: u64) -> bool {
        match self.stream {
            Some(current) if stream < current && now_ns < self.heard_ns + STRAY_NS => return false,
            Some(current) if stream != current => *self = Self { counters: self.counters, ..Self::new() },
            _ => {}
        }
        (self.stream, self.heard_ns) = (Some(stream), now_ns);
        true
    }

    fn take_packet(
        &mut self,
        packet: Packet<'_>,
        datagram: &[u8],
        on_event: &mut impl FnMut(u64, &Event<'_>),
    ) {
        let seqs = packet.seqs();
        self.has_ended |= packet.is_end_of_session();
        if self.snapshot.is_some() && self.next_seq == 1 && seqs.start == 1 && !seqs.is_empty() {
            self.go_live(on_event);
        }
        if self.snapshot.is_none() {
            self.counters.gaps += u64::from(seqs.start > self.head);
            self.missing.remove(&seqs);
            self.missing.add(self.head..seqs.start);
        }
        self.head = self.head.max(seqs.end);
        if self.snapshot.is_none() && seqs.start <= self.next_seq {
            self.apply_packet(packet, on_event);
            self.apply_held(on_event);
        } else if !seqs.is_empty() {
            self.hold(seqs.start, datagram);
        }
        if self.snapshot.is_none() && self.head - self.next_seq > Self::MAX_BEHIND {
            self.snapshot = Some(Assembly::new());
        }
    }

    fn hold(&mut self, seq: u64, datagram: &[u8]) {
        let held = self.held.entry(seq).or_default();
        if datagram.len() > held.len() {
            self.held_bytes += datagram.len() - held.len();
            datagram.clone_into(held);
        }
        while self.held_bytes > MAX_HELD_BYTES
            && let Some((_, oldest)) = self.held.pop_first()
        {
            self.held_bytes -= oldest.len();
            self.snapshot.get_or_insert_with(Assembly::new);
        }
    }

    fn take_page(&mut self, page: &Page<'_>, on_event: &mut impl FnMut(u64, &Event<'_>)) {
        let Some(snapshot) = &mut self.snapshot else { return };
        self.head = self.head.max(page.summary().next_seq);
        snapshot.add(page);
        let Some((events, next_seq)) = snapshot.finish() else { return };
        for (&seq, event) in events.range(self.next_seq..) {
            self.apply(seq, event, on_event);
        }
        self.next_seq = self.next_seq.max(next_seq);
        self.counters.snapshots += 1;
        self.go_live(on_event);
    }

    /// Stops fetching a snapshot, and works out what is missing between the held packets.
    fn go_live(&mut self, on_event: &mut impl FnMut(u64, &Event<'_>)) {
        self.snapshot = None;
        self.apply_held(on_event);
        self.missing = Missing::default();
        self.missing.add(self.next_seq..self.head);
        for packet in self.held.values().flat_map(|datagram| Packet::decode(datagram)) {
            self.missing.remove(&packet.seqs());
        }
    }

    fn apply_held(&mut self, on_event: &mut impl FnMut(u64, &Event<'_>)) {
        while let Some(first) = self.held.first_entry().filter(|first| *first.key() <= self.next_seq) {
            let datagram = first.remove();
            self.held_bytes -= datagram.len();
            if let Ok(packet) = Packet::decode(&datagram) {
                self.apply_packet(packet, on_event);
            }
        }
    }

    fn apply_packet(&mut self, packet: Packet<'_>, on_event: &mut impl FnMut(u64, &Event<'_>)) {
        for (seq, event) in packet.seqs().zip(packet.messages()) {
            if seq == self.next_seq {
                self.next_seq += 1;
                self.apply(seq, event, on_event);
            }
        }
    }

    fn apply(&mut self, seq: u64, event: &[u8], on_event: &mut impl FnMut(u64, &Event<'_>)) {
        match Event::decode(event) {
            Ok(event) => {
                self.market.apply(&event);
                self.counters.events += 1;
                on_event(seq, &event);
            }
            Err(DecodeError::UnknownTemplate(_)) => {}
            Err(_) => self.counters.malformed += 1,
        }
    }

    /// A datagram to send to the request port now. Call it until there is none.
    pub fn next_request(&mut self, now_ns: u64) -> Option<&[u8]> {
        let (session, missing) = match &mut self.snapshot {
            Some(snapshot) => (Session::Snapshot, &mut snapshot.missing),
            None => (Session::Stream(self.stream?), &mut self.missing),
        };
        let (seq, count) = missing.ask(now_ns)?;
        self.request[..HEADER_LEN].copy_from_slice(&Header { session, seq, count }.encode());
        self.counters.requests += 1;
        Some(&self.request)
    }

    /// When [`Subscription::next_request`] next has something, unless a datagram comes first.
    /// `u64::MAX` is never.
    pub fn next_due_ns(&self) -> u64 {
        self.snapshot.as_ref().map_or(&self.missing, |snapshot| &snapshot.missing).next_due_ns()
    }

    /// The market. It may be old, or partly built, unless [`Subscription::is_current`].
    pub fn market(&self) -> &Market {
        &self.market
    }

    /// Whether every message known to exist has been applied.
    pub fn is_current(&self) -> bool {
        self.snapshot.is_none() && self.next_seq == self.head
    }

    /// Whether the venue has ended the stream. The next one is followed when it starts.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// The stream being followed.
    pub fn stream(&self) -> Option<u32> {
        self.stream
    }

    /// The number of the next message to apply.
    pub fn next_seq(&self) -> u64 {
        self.next_seq
    }

    /// What it has met so far.
    pub fn counters(&self) -> FeedCounters {
        self.counters
    }
}
