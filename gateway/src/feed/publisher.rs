//! The feed's logic, free of sockets and clocks.

use std::net::SocketAddrV4;

use cedola_journal::{Journal, Position, Tail};
use cedola_protocol::Message;
use cedola_protocol::events::StreamStarted;
use cedola_protocol::mold::{Header, Packer, Session, Summary};

use super::index::{Index, Mark};
use super::limiter::{Limiter, UNPADDED_COST};
use super::resend::{Request, Resender};
use super::settings::MIN_PACKET_BYTES;
use super::snapshot::Snapshot;
use super::{Error, Settings, public_events};

/// The payload that one poll reads for live data, so that a backlog cannot hold up a shared thread. While
/// it does not suffice it doubles, or a matcher on that thread could leave the feed behind for good.
const MIN_POLL_BYTES: usize = 32 << 10;
const MAX_POLL_BYTES: usize = 1 << 20;
/// Only a heartbeat shows that the last packet was lost, so the first follows soon. The wait then doubles.
const FIRST_HEARTBEAT_NS: u64 = 10_000_000;
/// The process may exit right after End of Session, with no time to repeat it later.
const END_OF_SESSION_COPIES: usize = 3;

/// Takes a [`Publisher`]'s packets. It may lose any of them.
pub trait Link {
    /// Sends a packet to all subscribers.
    fn publish(&mut self, packet: &[u8]);
    /// Sends a packet to one that asked for it.
    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]);
}

/// What a feed has done since it started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Counters {
    /// Messages sent live.
    pub messages: u64,
    /// Re-requests accepted.
    pub rerequests: u64,
    /// Snapshot pages sent.
    pub snapshot_pages: u64,
    /// Requests dropped for being over a limit.
    pub limited_requests: u64,
    /// Requests dropped as malformed, or as asking for what the stream does not hold.
    pub bad_requests: u64,
    /// Packets that the system refused to send.
    pub send_failures: u64,
}

/// Turns a journal's public events into MoldUDP64 packets, and answers requests.
#[derive(Debug)]
pub struct Publisher {
    journal: Journal,
    tail: Tail,
    poll_bytes: usize,
    /// None until the journal has shown the start of one.
    stream: Option<Stream>,
    limiter: Limiter,
    page: Packer,
    packet_bytes: usize,
    longest_silence_ns: u64,
    silence_ns: u64,
    heartbeat_due_ns: u64,
    stopped: bool,
    counters: Counters,
}

#[derive(Debug)]
struct Stream {
    number: u32,
    next_seq: u64,
    packer: Packer,
    packet_bytes: usize,
    index: Index,
    snapshot: Snapshot,
    /// Requests for recent messages have their own queue, so that a long search never delays them.
    recent: Resender,
    old: Resender,
}

impl Stream {
    #[cold]
    fn new(number: u32, journal: &Journal, start: Position, packet_bytes: usize) -> Self {
        let mut packer = Packer::with_capacity(packet_bytes);
        packer.start(Session::Stream(number), 1, packet_bytes);
        let [recent, old] = [(); 2].map(|()| Resender::new(number, journal.tail_at(start)));
        let (index, snapshot) = (Index::new(), Snapshot::new());
        Self { number, next_seq: 1, packer, packet_bytes, index, snapshot, recent, old }
    }

    #[inline]
    fn push(&mut self, template: u16, event: &[u8], link: &mut impl Link) {
        while !self.packer.push(event) {
            self.flush(link);
        }
        self.snapshot.keep(template, self.next_seq, event);
        self.next_seq += 1;
    }

    /// Sends the packet being filled, and says whether there was one.
    #[inline]
    fn flush(&mut self, link: &mut impl Link) -> bool {
        let has_messages = self.packer.count() > 0;
        if has_messages {
            link.publish(self.packer.as_bytes());
            self.packer.start(Session::Stream(self.number), self.next_seq, self.packet_bytes);
        }
        has_messages
    }

    fn end(&mut self, link: &mut impl Link) {
        self.flush(link);
        let packet = Header::end_of_session(self.number, self.next_seq).encode();
        (0..END_OF_SESSION_COPIES).for_each(|_| link.publish(&packet));
    }

    fn is_resending(&self) -> bool {
        self.recent.is_busy() || self.old.is_busy()
    }
}

impl Publisher {
    /// A publisher of the stream that starts in record `first_record` of the journal, or in the first
    /// one after it to start a stream. The record may be yet to come.
    pub fn new(settings: &Settings, journal: &Journal, first_record: u64) -> Result<Self, Error> {
        settings.check()?;
        Ok(Self {
            journal: journal.clone(),
            tail: journal.tail(first_record),
            poll_bytes: MIN_POLL_BYTES,
            stream: None,
            limiter: Limiter::new(settings),
            page: Packer::with_capacity(settings.packet_bytes),
            packet_bytes: settings.packet_bytes,
            longest_silence_ns: settings.heartbeat_ms * 1_000_000,
            silence_ns: 0,
            heartbeat_due_ns: u64::MAX,
            stopped: false,
            counters: Counters::default(),
        })
    }

    /// Does a bounded amount of work, live data first, and says whether there was any.
    pub fn poll(&mut self, now_ns: u64, link: &mut impl Link) -> Result<bool, Error> {
        let mut worked = !self.stopped && self.read_journal(link)?;
        let Some(stream) = &mut self.stream else { return Ok(worked) };
        if stream.flush(link) {
            self.silence_ns = FIRST_HEARTBEAT_NS.min(self.longest_silence_ns);
            self.heartbeat_due_ns = now_ns + self.silence_ns;
        } else if now_ns >= self.heartbeat_due_ns {
            let header = if self.stopped { Header::end_of_session } else { Header::heartbeat };
            link.publish(&header(stream.number, stream.next_seq).encode());
            self.silence_ns = (2 * self.silence_ns).min(self.longest_silence_ns);
            self.heartbeat_due_ns = now_ns + self.silence_ns;
            worked = true;
        }
        if stream.is_resending() {
            let live = self.tail.position().seq();
            stream.recent.poll(&stream.index, live, link)?;
            stream.old.poll(&stream.index, live, link)?;
            worked = true;
        }
        Ok(worked)
    }

    #[inline]
    fn read_journal(&mut self, link: &mut impl Link) -> Result<bool, Error> {
        let mut read_bytes = 0;
        while read_bytes < self.poll_bytes {
            let position = self.tail.position();
            let Some(record) = self.tail.next()? else { break };
            read_bytes += record.payload.len();
            let mut events = public_events(record)?.peekable();
            if let Some((_, event)) = events.peek().filter(|(info, _)| info.id == StreamStarted::INFO.id) {
                let started =
                    StreamStarted::decode(event).map_err(|cause| Error::Record { seq: record.seq, cause })?;
                let next = Stream::new(started.stream, &self.journal, position, self.packet_bytes);
                if let Some(mut previous) = self.stream.replace(next) {
                    previous.end(link);
                }
            }
            let Some(stream) = &mut self.stream else { continue };
            stream.index.note(Mark { position, seq: stream.next_seq }, record.payload.len());
            for (info, event) in events {
                stream.push(info.id, event, link);
                self.counters.messages += 1;
            }
        }
        self.poll_bytes = (2 * read_bytes).clamp(MIN_POLL_BYTES, MAX_POLL_BYTES);
        Ok(read_bytes > 0)
    }

    /// Takes a datagram that came to the request port. A snapshot page is sent at once; a re-request
    /// is answered by a later [`Publisher::poll`]. Anything else is counted and dropped.
    pub fn receive(&mut self, from: SocketAddrV4, datagram: &[u8], now_ns: u64, link: &mut impl Link) {
        let (Ok(Header { session, seq, count }), Some(stream)) = (Header::decode(datagram), &mut self.stream)
        else {
            self.counters.bad_requests += 1;
            return;
        };
        let is_held = session == Session::Stream(stream.number) && seq < stream.next_seq && count > 0;
        if !is_held && session != Session::Snapshot {
            self.counters.bad_requests += 1;
            return;
        }
        let (cost, room) = match datagram.len() {
            ..MIN_PACKET_BYTES => (UNPADDED_COST, self.packet_bytes),
            padded => (1, padded.min(self.packet_bytes)),
        };
        if !self.limiter.admit(*from.ip(), cost, now_ns) {
            self.counters.limited_requests += 1;
        } else if session == Session::Snapshot {
            let entries = stream.snapshot.len();
            self.page.start_page(
                Summary { stream: stream.number, next_seq: stream.next_seq, entries },
                seq,
                room,
            );
            stream.snapshot.fill(&mut self.page, seq, count);
            link.answer(from, self.page.as_bytes());
            self.counters.snapshot_pages += 1;
        } else {
            let resender = if stream.index.is_recent(seq) { &mut stream.recent } else { &mut stream.old };
            let seqs = seq..stream.next_seq.min(seq + u64::from(count));
            let accepted = resender.accept(Request { from, seqs, room });
            self.counters.rerequests += u64::from(accepted);
            self.counters.limited_requests += u64::from(!accepted);
        }
    }

    /// When [`Publisher::poll`] next has work, unless a record is released or a request comes first.
    pub fn next_due_ns(&self) -> u64 {
        if self.stream.as_ref().is_some_and(Stream::is_resending) { 0 } else { self.heartbeat_due_ns }
    }

    /// Sends all that is released, then End of Session. Later polls repeat that in place of heartbeats,
    /// and still answer requests.
    pub fn stop(&mut self, now_ns: u64, link: &mut impl Link) -> Result<(), Error> {
        let last = self.journal.released();
        while !self.stopped && self.tail.position().seq() <= last {
            self.poll(now_ns, link)?;
        }
        self.stopped = true;
        if let Some(stream) = &mut self.stream {
            stream.end(link);
        }
        Ok(())
    }

    /// What it has done so far.
    pub fn counters(&self) -> Counters {
        self.counters
    }
}
