//! MoldUDP64, which carries the feed, and the snapshot pages that travel in its packets.
//!
//! Its own numbers are big-endian, unlike those of the messages inside it.

use std::ops::Range;

/// The length of a packet's header, and of a standard request.
pub const HEADER_LEN: usize = 20;
/// The usual size of a full packet. It leaves room for tunnels within an Ethernet frame.
pub const PACKET_LEN: usize = 1_400;

const END_OF_SESSION: u16 = u16::MAX;
const LENGTH_LEN: usize = 2;
const SEQ_LEN: usize = 8;
const SUMMARY_LEN: usize = 20;

/// Why a datagram is not a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PacketError {
    /// It ends before its header or its last message does.
    #[error("the packet is truncated")]
    Truncated,
    /// The session is not a stream's number in ten digits, nor `SNAPSHOT`.
    #[error("the session name is neither a stream nor SNAPSHOT")]
    UnknownSession,
    /// Its messages would be numbered 0, or past the greatest number.
    #[error("the sequence number is out of range")]
    SeqOutOfRange,
}

/// What a packet's session name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Session {
    /// The stream with this number.
    Stream(u32),
    /// The snapshot of the current stream, whose entries are numbered from 1.
    Snapshot,
}

impl Session {
    const SNAPSHOT: &[u8; 10] = b"SNAPSHOT  ";

    fn encode(self) -> [u8; 10] {
        match self {
            Self::Snapshot => *Self::SNAPSHOT,
            Self::Stream(stream) => {
                std::array::from_fn(|place| b'0' + (stream / 10_u32.pow(9 - place as u32) % 10) as u8)
            }
        }
    }

    fn decode(name: &[u8; 10]) -> Option<Self> {
        if name == Self::SNAPSHOT {
            return Some(Self::Snapshot);
        }
        let append = |sum: u32, &digit| sum.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?);
        name.iter().try_fold(0, append).map(Self::Stream)
    }
}

/// The header of a packet. On its own it is a request for `count` messages from `seq` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The session.
    pub session: Session,
    /// The number of the first message; if there is none, that of the next to come.
    pub seq: u64,
    /// The number of messages.
    pub count: u16,
}

impl Header {
    /// A packet that says which message comes next.
    pub fn heartbeat(stream: u32, next_seq: u64) -> Self {
        Self { session: Session::Stream(stream), seq: next_seq, count: 0 }
    }

    /// A packet that says that the stream ends before `next_seq`.
    pub fn end_of_session(stream: u32, next_seq: u64) -> Self {
        Self { count: END_OF_SESSION, ..Self::heartbeat(stream, next_seq) }
    }

    /// The binary form.
    pub fn encode(self) -> [u8; HEADER_LEN] {
        let mut bytes = [0; HEADER_LEN];
        bytes[..10].copy_from_slice(&self.session.encode());
        bytes[10..18].copy_from_slice(&self.seq.to_be_bytes());
        bytes[18..].copy_from_slice(&self.count.to_be_bytes());
        bytes
    }

    /// Reads the front of a datagram.
    pub fn decode(mut datagram: &[u8]) -> Result<Self, PacketError> {
        let (name, seq, count) = (take(&mut datagram)?, take(&mut datagram)?, take(&mut datagram)?);
        let session = Session::decode(&name).ok_or(PacketError::UnknownSession)?;
        let (seq, count) = (u64::from_be_bytes(seq), u16::from_be_bytes(count));
        if seq == 0 || seq.checked_add(count.into()).is_none() {
            return Err(PacketError::SeqOutOfRange);
        }
        Ok(Self { session, seq, count })
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], PacketError> {
    let (front, rest) = bytes.split_first_chunk().ok_or(PacketError::Truncated)?;
    *bytes = rest;
    Ok(*front)
}

fn take_message<'a>(blocks: &mut &'a [u8]) -> Option<&'a [u8]> {
    let len = u16::from_be_bytes(take(blocks).ok()?);
    blocks.split_off(..usize::from(len))
}

/// A packet from the venue, all of whose messages are known to be whole.
#[derive(Clone, Copy, Debug)]
pub struct Packet<'a> {
    header: Header,
    blocks: &'a [u8],
}

impl<'a> Packet<'a> {
    /// Reads a datagram.
    pub fn decode(datagram: &'a [u8]) -> Result<Self, PacketError> {
        let packet = Self { header: Header::decode(datagram)?, blocks: &datagram[HEADER_LEN..] };
        let whole = packet.messages().count() == usize::from(packet.count());
        whole.then_some(packet).ok_or(PacketError::Truncated)
    }

    fn count(&self) -> u16 {
        if self.is_end_of_session() { 0 } else { self.header.count }
    }

    /// The session.
    pub fn session(&self) -> Session {
        self.header.session
    }

    /// Whether the stream ends here.
    pub fn is_end_of_session(&self) -> bool {
        self.header.count == END_OF_SESSION
    }

    /// The numbers of its messages. A heartbeat has none, and starts at the next to come.
    pub fn seqs(&self) -> Range<u64> {
        self.header.seq..self.header.seq + u64::from(self.count())
    }

    /// Its messages.
    pub fn messages(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let mut blocks = self.blocks;
        (0..self.count()).map_while(move |_| take_message(&mut blocks))
    }
}

/// Where the stream stood when a page of its snapshot was made. It is the page's first message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The stream.
    pub stream: u32,
    /// The number of the stream's next message.
    pub next_seq: u64,
    /// The number of entries in the whole snapshot.
    pub entries: u64,
}

/// A run of a snapshot's entries.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    summary: Summary,
    packet: Packet<'a>,
}

impl<'a> Page<'a> {
    /// Reads a packet of [`Session::Snapshot`].
    pub fn decode(packet: Packet<'a>) -> Result<Self, PacketError> {
        let mut messages = packet.messages();
        let mut first = messages.next().ok_or(PacketError::Truncated)?;
        let summary = Summary {
            stream: u32::from_be_bytes(take(&mut first)?),
            next_seq: u64::from_be_bytes(take(&mut first)?),
            entries: u64::from_be_bytes(take(&mut first)?),
        };
        let whole = messages.all(|entry| entry.len() >= SEQ_LEN);
        whole.then_some(Self { summary, packet }).ok_or(PacketError::Truncated)
    }

    /// Where the stream stood.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// The numbers of its entries within the snapshot.
    pub fn numbers(&self) -> Range<u64> {
        self.packet.seqs().start..self.packet.seqs().end - 1
    }

    /// Its entries: each an event, behind the sequence number that it has in the stream.
    pub fn entries(&self) -> impl Iterator<Item = (u64, &'a [u8])> + use<'a> {
        let entries = self.packet.messages().skip(1).filter_map(|entry| entry.split_first_chunk());
        entries.map(|(seq, event)| (u64::from_be_bytes(*seq), event))
    }
}

/// Builds one packet after another in the same buffer.
#[derive(Clone, Debug)]
pub struct Packer {
    bytes: Vec<u8>,
    room: usize,
    count: u16,
}

impl Packer {
    /// A packer that allocates nothing for packets of up to `bytes`. Start a packet before pushing.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), room: 0, count: 0 }
    }

    /// Starts a packet of at most `room` bytes, whose first message will be `seq`.
    pub fn start(&mut self, session: Session, seq: u64, room: usize) {
        self.bytes.clear();
        self.bytes.extend_from_slice(&Header { session, seq, count: 0 }.encode());
        (self.room, self.count) = (room.min(u16::MAX.into()), 0);
    }

    /// Starts a page of at most `room` bytes, whose first entry will be `number`.
    pub fn start_page(&mut self, summary: Summary, number: u64, room: usize) {
        self.start(Session::Snapshot, number, room);
        self.open_block(SUMMARY_LEN);
        self.bytes.extend_from_slice(&summary.stream.to_be_bytes());
        self.bytes.extend_from_slice(&summary.next_seq.to_be_bytes());
        self.bytes.extend_from_slice(&summary.entries.to_be_bytes());
    }

    /// Adds a message and says whether it fitted. The first always fits, so that none is unsendable.
    ///
    /// # Panics
    /// If the first is longer than 65,535 bytes.
    #[inline]
    pub fn push(&mut self, message: &[u8]) -> bool {
        let fits = self.count == 0 || self.has_room(message.len());
        if fits {
            self.open_block(message.len());
            self.bytes.extend_from_slice(message);
        }
        fits
    }

    /// Adds an entry to a page, as [`Packer::push`] adds a message to a packet.
    pub fn push_entry(&mut self, seq: u64, event: &[u8]) -> bool {
        let fits = self.count == 1 || self.has_room(SEQ_LEN + event.len());
        if fits {
            self.open_block(SEQ_LEN + event.len());
            self.bytes.extend_from_slice(&seq.to_be_bytes());
            self.bytes.extend_from_slice(event);
        }
        fits
    }

    #[inline]
    fn has_room(&self, len: usize) -> bool {
        self.bytes.len() + LENGTH_LEN + len <= self.room
    }

    #[inline]
    fn open_block(&mut self, len: usize) {
        let len = u16::try_from(len).expect("a message is shorter than 64 KiB");
        self.count += 1;
        self.bytes[HEADER_LEN - 2..HEADER_LEN].copy_from_slice(&self.count.to_be_bytes());
        self.bytes.extend_from_slice(&len.to_be_bytes());
    }

    /// The number of messages so far.
    #[inline]
    pub fn count(&self) -> u16 {
        self.count
    }

    /// The packet so far.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}
