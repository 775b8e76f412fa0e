//! Translation between FIX application messages and the commands and events of the venue.
//!
//! `inbound` turns a member's message into commands, and keeps the message until they are answered. `outbound`
//! turns a segment's records into reports. Only records change what a login remembers of its orders and requests,
//! so that never runs ahead of the market.

mod fault;
mod handle;
mod inbound;
mod market;
mod memory;
mod outbound;
mod reading;
mod refusal;
mod rows;
mod table;
mod writing;

use std::collections::BTreeMap;

use cedola_protocol::record::{Entry, Frames};
use cedola_protocol::{Code, Timestamp, User};

use self::fault::Fault;
use self::inbound::Inbound;
pub use self::market::Market;
use self::memory::Memory;
use self::outbound::{Outbound, Subscriptions};
pub use self::table::BadState;
use crate::session::BusinessReason;
use crate::{Body, Message};

/// A message for the member.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outgoing {
    /// The message.
    pub body: Body,
    /// Whether it is kept for resending. Market data is not.
    pub lasting: bool,
}

impl Outgoing {
    /// A message that is kept for resending.
    pub fn lasting(body: Body) -> Self {
        Self { body, lasting: true }
    }
}

/// What a [`Translator`] has to say. It only appends.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// For the member, in order.
    pub messages: Vec<Outgoing>,
    /// For the login's segment, in order. Each fits a SoupBinTCP packet.
    pub commands: Frames,
}

impl Output {
    /// Empties it and keeps the room.
    pub fn clear(&mut self) {
        self.messages.clear();
        self.commands.clear();
    }

    /// Adds a message and gives it for filling in.
    fn start(&mut self, msg_type: &'static str, lasting: bool) -> &mut Body {
        &mut self.messages.push_mut(Outgoing { body: Body::new(msg_type), lasting }).body
    }

    fn report(&mut self, msg_type: &'static str) -> &mut Body {
        self.start(msg_type, true)
    }

    fn transient(&mut self, msg_type: &'static str) -> &mut Body {
        self.start(msg_type, false)
    }
}

/// Whom a translator speaks for.
#[derive(Clone, Copy, Debug)]
struct Login {
    user: User,
    participant: Code,
    is_drop_copy: bool,
}

/// The application layer of one login.
#[derive(Debug)]
pub struct Translator {
    login: Login,
    /// By segment. Only a drop copy has more than one.
    memories: BTreeMap<String, Memory>,
    subscriptions: Subscriptions,
    /// Not saved: the segment states it on each connection.
    last_request: u64,
}

impl Translator {
    /// For a login that trades on one segment.
    pub fn new(user: User, participant: Code) -> Self {
        let (memories, subscriptions) = Default::default();
        let login = Login { user, participant, is_drop_copy: false };
        Self { login, memories, subscriptions, last_request: 0 }
    }

    /// For a login that only hears of its participant's trades, on any segment.
    pub fn drop_copy(user: User, participant: Code) -> Self {
        Self { login: Login { user, participant, is_drop_copy: true }, ..Self::new(user, participant) }
    }

    /// Whether to give it another message. While it is false, too many wait for the segment's answer.
    pub fn has_room(&self) -> bool {
        self.memories.values().all(Memory::has_room)
    }

    /// Takes a valid application message, at the market's time. A drop copy has no market.
    pub fn on_message(
        &mut self,
        message: &Message<'_>,
        market: Option<&Market>,
        now: Timestamp,
        out: &mut Output,
    ) {
        let Some(market) = market.filter(|_| !self.login.is_drop_copy) else {
            let text = "a drop copy is read-only";
            return refusal::business(message, BusinessReason::NotAuthorized, text, out);
        };
        let (memory, first) = (memory_of(&mut self.memories, market), self.last_request + 1);
        let mut inbound = Inbound {
            login: self.login,
            fields: message.fields(),
            market,
            memory,
            subscriptions: &mut self.subscriptions,
            last_request: &mut self.last_request,
            out,
        };
        if let Err(fault) = inbound.translate(message.msg_type()) {
            refusal::refuse(message, &fault, memory, now, out);
        }
        if self.last_request >= first {
            memory.wait(first..=self.last_request, message.bytes());
        }
    }

    /// Takes record `seq` of a segment, which `market` has seen.
    pub fn on_record(&mut self, market: &Market, seq: u64, entry: &Entry<'_>, out: &mut Output) {
        if !outbound::concerns(self.login, &self.subscriptions, entry) {
            return;
        }
        let memory = memory_of(&mut self.memories, market);
        let answered =
            outbound::request_of(self.login, entry).and_then(|request| memory.take_answered(request));
        let asked = answered.as_ref().and_then(|answered| answered.with(entry));
        let outbound =
            Outbound::new(self.login, market, memory, &mut self.subscriptions, seq, asked.as_ref(), out);
        self.last_request = self.last_request.max(outbound.translate(entry).unwrap_or(0));
    }

    /// The login's connection has ended, and its subscriptions with it.
    pub fn on_disconnect(&mut self) {
        self.subscriptions = Subscriptions::default();
    }

    /// All that must outlive a restart.
    pub fn save(&mut self) -> Vec<u8> {
        self.saved(true)
    }

    /// What has changed since either kind of saving, if anything has.
    pub fn save_changes(&mut self) -> Option<Vec<u8>> {
        self.memories.values().any(Memory::has_changed).then(|| self.saved(false))
    }

    fn saved(&mut self, whole: bool) -> Vec<u8> {
        let mut bytes = table::begin();
        for (segment, memory) in self.memories.iter_mut().filter(|(_, memory)| whole || memory.has_changed())
        {
            table::put(segment, &mut bytes);
            memory.save(whole, &mut bytes);
        }
        bytes
    }

    /// Takes a whole state, and then each later change in order.
    pub fn restore(&mut self, saved: &[u8]) -> Result<(), BadState> {
        let mut rest = table::open(saved)?;
        while !rest.is_empty() {
            self.memories.entry(table::take(&mut rest)?).or_default().restore(&mut rest)?;
        }
        Ok(())
    }
}

fn memory_of<'a>(memories: &'a mut BTreeMap<String, Memory>, market: &Market) -> &'a mut Memory {
    if !memories.contains_key(market.name()) {
        memories.insert(market.name().into(), Memory::default());
    }
    memories.get_mut(market.name()).expect("it is there now")
}

type Checked<T = ()> = Result<T, Fault>;
