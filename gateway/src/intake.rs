//! One gateway's way into one segment's matcher, and which gateway each login of the segment is using.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cedola_journal::Journal;
use cedola_protocol::commands::{Connect, Disconnect};
use cedola_protocol::{Code, Message, User};

use crate::inbound::{self, Inbound, Receipt};
use crate::{Error, Refusal};

/// What joins a gateway to one segment.
#[derive(Debug)]
pub struct SegmentLink {
    pub(crate) name: String,
    pub(crate) intake: Intake,
    pub(crate) journal: Journal,
    pub(crate) streams: Vec<u64>,
}

impl SegmentLink {
    /// `streams` holds the first record of each stream, from stream 1 on. The last is the current one.
    pub fn new(
        name: impl Into<String>,
        commands: inbound::Sender,
        journal: Journal,
        streams: Vec<u64>,
    ) -> Self {
        Self { name: name.into(), intake: Intake::new(commands, Seats::default()), journal, streams }
    }

    /// A link for another gateway, over a ring of its own. A login connects through one at a time.
    pub fn beside(&self, commands: inbound::Sender) -> Self {
        let intake = Intake::new(commands, self.intake.seats.clone());
        Self { name: self.name.clone(), intake, journal: self.journal.clone(), streams: self.streams.clone() }
    }

    /// The ring alone, for whoever stands in for a gateway.
    pub fn into_commands(self) -> inbound::Sender {
        self.intake.commands
    }

    /// Checks the links of one gateway, and gives their names.
    pub(crate) fn names<'a>(links: impl IntoIterator<Item = &'a Self>) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        for Self { name, streams, .. } in links {
            let cause = if streams.is_empty() || !streams.is_sorted_by(|a, b| a < b) {
                "it needs at least one stream, and they must be in order"
            } else if names.contains(name) {
                "another has the same name"
            } else {
                names.push(name.clone());
                continue;
            };
            return Err(Error::BadSegment { name: name.clone(), cause });
        }
        Ok(names)
    }
}

/// A login's place at the matcher.
#[derive(Debug)]
struct Seat {
    /// Its gateway's ring, as far as its last `Disconnect`.
    receipt: Receipt,
    /// The connections whose `Disconnect` is not in the ring yet.
    holders: u32,
}

/// Locked only when a login connects or disconnects.
#[derive(Clone, Debug, Default)]
struct Seats(Arc<Mutex<BTreeMap<User, Seat>>>);

impl Seats {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<User, Seat>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A `Connect` or `Disconnect` that the matcher has yet to be given.
#[derive(Debug)]
struct Presence {
    participant: Code,
    user: User,
    command: Vec<u8>,
    leaves: bool,
}

#[derive(Debug)]
pub(crate) struct Intake {
    commands: inbound::Sender,
    /// They go before any further request, so a login's commands stay between its `Connect` and `Disconnect`.
    presences: VecDeque<Presence>,
    seats: Seats,
}

impl Intake {
    fn new(commands: inbound::Sender, seats: Seats) -> Self {
        Self { commands, presences: VecDeque::new(), seats }
    }

    /// Takes the login's seat, which [`Intake::disconnect`] gives back. False means to try again: two rings
    /// have no order between them, so the matcher must first be done with the other gateway's `Disconnect`.
    pub(crate) fn seat(&self, user: User) -> Result<bool, Refusal> {
        let (mut seats, receipt) = (self.seats.lock(), self.commands.receipt());
        match seats.get_mut(&user) {
            Some(seat) if seat.receipt.is_of_same_ring(&receipt) => seat.holders += 1,
            Some(seat) if seat.holders > 0 => return Err(Refusal::OtherProtocol),
            Some(seat) if !seat.receipt.is_done() => return Ok(false),
            _ => drop(seats.insert(user, Seat { receipt, holders: 1 })),
        }
        Ok(true)
    }

    /// Gives the matcher a request, unless it has to wait.
    #[inline]
    pub(crate) fn offer(&mut self, request: Inbound<'_>) -> bool {
        self.presences.is_empty() && self.commands.push(request)
    }

    pub(crate) fn connect(&mut self, participant: Code, user: User, now_ns: u64) {
        let command = Connect::default().to_bytes();
        self.presences.push_back(Presence { participant, user, command, leaves: false });
        self.pass_on_presences(now_ns);
    }

    pub(crate) fn disconnect(&mut self, participant: Code, user: User, cancel: bool, now_ns: u64) {
        let command = Disconnect { cancel, ..Default::default() }.to_bytes();
        self.presences.push_back(Presence { participant, user, command, leaves: true });
        self.pass_on_presences(now_ns);
    }

    #[inline]
    pub(crate) fn pass_on_presences(&mut self, now_ns: u64) -> bool {
        let mut passed = false;
        while let Some(&Presence { participant, user, ref command, leaves }) = self.presences.front()
            && (self.commands.is_abandoned()
                || self.commands.push(Inbound::new(participant, user, now_ns, command)))
        {
            if leaves && let Some(seat) = self.seats.lock().get_mut(&user) {
                *seat = Seat { receipt: self.commands.receipt(), holders: seat.holders - 1 };
            }
            self.presences.pop_front();
            passed = true;
        }
        passed
    }

    #[inline]
    pub(crate) fn has_presences(&self) -> bool {
        !self.presences.is_empty()
    }

    /// Whether the matcher has journaled every command given to it, or has gone.
    pub(crate) fn is_drained(&self) -> bool {
        self.commands.is_drained()
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.commands.is_abandoned()
    }
}
