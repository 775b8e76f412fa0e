//! The stage that supplies one segment with the mid prices of another's book or dealers (Domestic 4.7).
//!
//! It reads both journals and is woken by neither matcher. While the target's matcher is busy, a mid is
//! replaced by the next one, so nothing waits and nothing piles up.

mod supplier;

use cedola_journal::Tail;
use cedola_protocol::commands::{Command, SupplyMid};
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::{DecodeError, Message};
use crossbeam_channel::Sender;
pub(crate) use supplier::Supplier;

use super::runner::{Stage, Step};
use crate::Error;
use crate::bell::Bells;
use crate::matcher::Errand;

/// The most records from each journal in one poll.
const BATCH: usize = 1_024;
/// The operator's commands take the same queue, and find at most this many mids before them.
const MAX_QUEUED: usize = 8;
/// How often a thread that sleeps looks at the journals.
const LOOK_EVERY_NS: u64 = 500_000;

pub(crate) struct MidStage {
    pub(crate) segment: String,
    pub(crate) supplier: Supplier,
    /// Both start with the present stream, which repeats the phase and the listings.
    pub(crate) source: Tail,
    pub(crate) target: Tail,
    pub(crate) errands: Sender<Errand>,
    pub(crate) matcher: Bells,
    pub(crate) warnings: Sender<String>,
}

impl MidStage {
    fn follow(&mut self) -> Result<bool, Error> {
        let (supplier, segment, warnings) = (&mut self.supplier, &self.segment, &self.warnings);
        let from_source = read(&mut self.source, |seq, entry| {
            // A mid that the source was given is not passed on, or two segments could keep each other's alive.
            let is_second_hand = Command::identify(entry.command)?.id == SupplyMid::INFO.id;
            for event in entry.events {
                match Event::decode(event)? {
                    Event::MidPrice(_) if is_second_hand => {}
                    event => supplier.hear_source(seq, &event),
                }
            }
            Ok(())
        })?;
        let from_target = read(&mut self.target, |_, entry| {
            let mut rejection = None;
            for event in entry.events {
                match Event::decode(event)? {
                    Event::Rejected(rejected) => rejection = Some(rejected.reason),
                    event => supplier.hear_target(&event),
                }
            }
            if let Some(warning) =
                supplier.hear_command(&entry.stamp, &Command::decode(entry.command)?, rejection)
            {
                let _ = warnings.try_send(format!("segment {segment}: {warning}"));
            }
            Ok(())
        })?;
        Ok(from_source | from_target)
    }

    fn supply(&mut self) -> bool {
        let mut supplied = false;
        while self.errands.len() < MAX_QUEUED
            && let Some(supply) = self.supplier.next_change()
        {
            if self
                .errands
                .try_send(Errand { command: Some(supply.to_bytes()), ..Errand::default() })
                .is_err()
            {
                break;
            }
            self.supplier.note_sent(&supply);
            supplied = true;
        }
        self.matcher.ring_if(supplied)
    }
}

/// Says whether there was a record.
fn read(
    tail: &mut Tail,
    mut take: impl FnMut(u64, Entry<'_>) -> Result<(), DecodeError>,
) -> Result<bool, Error> {
    for count in 0..BATCH {
        let Some(record) = tail.next()? else { return Ok(count > 0) };
        let taken = Entry::decode(record.payload).and_then(|entry| take(record.seq, entry));
        taken.map_err(|cause| Error::Unreadable { seq: record.seq, cause })?;
    }
    Ok(true)
}

impl Stage for MidStage {
    fn poll_output(&mut self, _now_ns: u64) -> Result<bool, Error> {
        Ok(self.follow().map_err(|error| error.in_segment(&self.segment))? | self.supply())
    }

    fn prepare_to_sleep(&mut self, now_ns: u64) -> u64 {
        now_ns + LOOK_EVERY_NS
    }

    fn last_step(&self) -> Step {
        Step::CloseJournals
    }
}
