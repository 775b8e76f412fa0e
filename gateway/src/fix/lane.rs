//! One segment, as the acceptor sees it: commands on their way to its matcher, and its journal coming back.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cedola_fix::application::Market;
use cedola_journal::{Journal, Tail};
use cedola_protocol::{Code, User};

use super::Now;
use super::log::{Log, Note};
use super::member::Member;
use crate::SegmentLink;
use crate::inbound::Inbound;
use crate::intake::Intake;

/// With this much waiting for the disk or for the ring, members' further messages wait in their sockets.
const WAITING_BYTES: usize = 256 << 10;

/// Whether somebody is logged on who waits for a segment's records. Otherwise nothing need wake the acceptor
/// for them. It guards no data, and a wake-up that is missed as it changes is made good by the next sweep.
#[derive(Clone, Debug, Default)]
pub struct Interest(Arc<AtomicBool>);

impl Interest {
    /// Whether the acceptor should be woken when the segment has worked.
    #[inline]
    pub fn is_shown(&self) -> bool {
        self.0.load(Relaxed)
    }

    pub(super) fn show(&self, is_shown: bool) {
        self.0.store(is_shown, Relaxed);
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Act {
    Connect,
    /// A command of this length.
    Request(usize),
    Disconnect {
        cancel: bool,
    },
}

#[derive(Debug)]
pub(super) struct Waiting {
    /// The record of the FIX journal that must be released first.
    pub(super) mark: u64,
    pub(super) participant: Code,
    pub(super) user: User,
    pub(super) read_at_ns: u64,
    pub(super) act: Act,
}

#[derive(Debug)]
pub(super) struct Lane {
    pub(super) name: String,
    pub(super) intake: Intake,
    pub(super) waiting: VecDeque<Waiting>,
    /// The commands of those, one after another.
    pub(super) commands: Vec<u8>,
    pub(super) journal: Journal,
    pub(super) streams: Vec<u64>,
    pub(super) interest: Interest,
    /// The indexes of the members that get its records.
    pub(super) audience: Vec<usize>,
    /// It has seen the records before the tail's.
    pub(super) market: Market,
    pub(super) tail: Tail,
    /// The first record that is not translated. After a start the tail may be behind it.
    pub(super) next: u64,
    /// What the FIX journal last had of `next`, and of the market's position.
    pub(super) noted: (u64, u64),
    /// Whether to read on, even if nobody is waiting.
    pub(super) is_due: bool,
}

impl Lane {
    /// At the start of the segment's current stream, whose first record says all that a market needs.
    pub(super) fn new((link, interest): (SegmentLink, Interest)) -> Self {
        let SegmentLink { name, intake, journal, streams } = link;
        let next = *streams.last().expect("the link was checked");
        let (waiting, commands, audience) = Default::default();
        let (market, tail, noted) = (Market::new(&name), journal.tail(next), (next, next));
        Self {
            name,
            intake,
            waiting,
            commands,
            journal,
            streams,
            interest,
            audience,
            market,
            tail,
            next,
            noted,
            is_due: true,
        }
    }

    /// Queues a member's act for the matcher, behind all that has been noted so far.
    #[inline]
    pub(super) fn queue<A>(&mut self, member: &Member<A>, act: Act, log: &Log, now: Now) {
        let &Member { participant, user, .. } = member;
        self.waiting.push_back(Waiting { mark: log.mark(), participant, user, read_at_ns: now.ns, act });
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.commands.len() < WAITING_BYTES
    }

    /// Gives the matcher what the FIX journal has released, as far as there is room. Says whether any went.
    #[inline]
    pub(super) fn feed(&mut self, released: u64, now_ns: u64) -> bool {
        let (mut worked, mut taken) = (self.intake.pass_on_presences(now_ns), 0);
        while let Some(&Waiting { mark, participant, user, read_at_ns, act }) = self.waiting.front()
            && mark <= released
        {
            match act {
                Act::Connect => self.intake.connect(participant, user, now_ns),
                Act::Disconnect { cancel } => self.intake.disconnect(participant, user, cancel, now_ns),
                Act::Request(len) => {
                    let request =
                        Inbound::new(participant, user, read_at_ns, &self.commands[taken..taken + len]);
                    // What a closed matcher never takes is answered after the next start.
                    if !self.intake.offer(request) && !self.intake.is_abandoned() {
                        break;
                    }
                    taken += len;
                }
            }
            self.waiting.pop_front();
            worked = true;
        }
        self.commands.drain(..taken);
        worked
    }

    /// Whether the outcome of every command given to the matcher has been translated.
    pub(super) fn is_settled(&self) -> bool {
        self.waiting.is_empty()
            && self.intake.is_drained()
            && self.tail.position().seq() > self.journal.written()
    }

    pub(super) fn followed(&mut self) -> Note<'_> {
        self.noted.0 = self.next;
        Note::Followed { segment: &self.name, streams: self.streams.len() as u64, next: self.next }
    }

    /// `state` is what its market has just saved.
    pub(super) fn market_note<'a>(&'a mut self, state: &'a [u8]) -> Note<'a> {
        let (journal_id, streams, next) =
            (self.journal.id(), self.streams.len() as u64, self.tail.position().seq());
        self.noted.1 = next;
        Note::Market { segment: &self.name, journal_id, streams, next, state }
    }
}
