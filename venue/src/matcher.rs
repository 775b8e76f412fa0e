//! The matcher of one segment: takes commands from the rings, the operator and the clock, in one order.

use std::fmt;

use cedola_engine::{Segment, Status};
use cedola_gateway::inbound;
use cedola_protocol::commands::{Clock as Tick, Command};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Code, Message};
use crossbeam_channel::{Receiver, Sender};

use crate::opening::rejection;
use crate::{Clock, Error, Recorder};

/// The most commands in one poll, so that their answers and other segments get their turn.
const BATCH: usize = 64;

/// A command from outside the gateway, or a mere question about the segment's state.
#[derive(Debug, Default)]
pub(crate) struct Errand {
    pub(crate) by: Option<Code>,
    /// Several may follow one another. They stop at the first that is rejected.
    pub(crate) command: Option<Vec<u8>>,
    pub(crate) reply: Option<Sender<Outcome>>,
    pub(crate) look: Option<Look>,
}

/// Reads the segment's state after an errand's commands. The matcher waits for it, so it must be brief.
pub(crate) struct Look(pub(crate) Box<dyn FnOnce(&Segment) + Send>);

impl fmt::Debug for Look {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Look")
    }
}

/// It may be shown once record `seq` is released.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) seq: u64,
    /// How many commands were journaled.
    pub(crate) commands: usize,
    /// The events of the last of them.
    pub(crate) events: Frames,
    pub(crate) status: Status,
}

/// A polled stage. For a member's command it allocates nothing, takes no lock and makes no system call.
#[derive(Debug)]
pub struct Matcher<C> {
    recorder: Recorder,
    /// One from each gateway. The one that fills the journal goes last when there is room again.
    rings: Vec<inbound::Receiver>,
    errands: Receiver<Errand>,
    /// An errand that takes several polls, with the bytes and the number of its commands that are done.
    unfinished: Option<(Errand, usize, usize)>,
    clock: C,
}

impl<C: Clock> Matcher<C> {
    pub(crate) fn new(
        recorder: Recorder,
        commands: inbound::Receiver,
        errands: Receiver<Errand>,
        clock: C,
    ) -> Self {
        Self { recorder, rings: vec![commands], errands, unfinished: None, clock }
    }

    /// Takes commands from a further gateway too.
    pub(crate) fn with_ring(mut self, commands: inbound::Receiver) -> Self {
        self.rings.push(commands);
        self
    }

    /// Does a bounded amount of work, and says whether there was any.
    pub fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        let first_seq = self.recorder.writer().next_seq();
        // The operator goes first, so that no flood of quotes can hold up a suspension.
        if self.recorder.write()? && self.run_errand()? && self.take_commands()? {
            self.tick(now_ns)?;
        }
        Ok(self.recorder.writer().next_seq() != first_seq)
    }

    /// This and the next say whether the journal has room to go on.
    fn run_errand(&mut self) -> Result<bool, Error> {
        if self.unfinished.is_none() && self.errands.is_empty() {
            return Ok(true);
        }
        let next = self.unfinished.take().or_else(|| Some((self.errands.try_recv().ok()?, 0, 0)));
        let Some((errand, mut offset, mut commands)) = next else { return Ok(true) };
        let mut seq = self.recorder.writer().next_seq() - 1;
        while let Some(rest) = errand.command.as_ref().map(|bytes| &bytes[offset..]) {
            let len = Command::decode(rest).map_or(rest.len(), |first| first.encoded_len().min(rest.len()));
            let at = self.clock.market_time(self.clock.monotonic_ns());
            self.recorder.apply(Stamp { at, by: errand.by, ..Default::default() }, &rest[..len], || 0)?;
            (seq, offset, commands) = (seq + 1, offset + len, commands + 1);
            if len == rest.len() || rejection(self.recorder.events()).is_some() {
                break;
            }
            let has_room = self.recorder.write()?;
            if !has_room || commands.is_multiple_of(BATCH) {
                self.unfinished = Some((errand, offset, commands));
                return Ok(has_room);
            }
        }
        if let Some(Look(look)) = errand.look {
            look(self.recorder.segment());
        }
        if let Some(reply) = errand.reply {
            let events = errand.command.map(|_| self.recorder.events().clone()).unwrap_or_default();
            // Whoever asked may have given up waiting.
            let _ =
                reply.try_send(Outcome { seq, commands, events, status: self.recorder.segment().status() });
        }
        self.recorder.write()
    }

    #[inline]
    fn take_commands(&mut self) -> Result<bool, Error> {
        for ring in 0..self.rings.len() {
            if !self.take_batch(ring)? {
                self.rings.rotate_left(ring + 1);
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    fn take_batch(&mut self, ring: usize) -> Result<bool, Error> {
        let span_ns = |from: u64, to: u64| u32::try_from(to.saturating_sub(from)).unwrap_or(u32::MAX);
        for _ in 0..BATCH {
            let Some(inbound) = self.rings[ring].next() else { break };
            let taken_ns = self.clock.monotonic_ns();
            let stamp = Stamp {
                at: self.clock.market_time(taken_ns),
                by: Some(inbound.by),
                user: Some(inbound.user),
                wait_ns: span_ns(inbound.read_at_ns, taken_ns),
                ..Default::default()
            };
            self.recorder.apply(stamp, inbound.command, || span_ns(taken_ns, self.clock.monotonic_ns()))?;
            if !self.recorder.write()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn tick(&mut self, now_ns: u64) -> Result<(), Error> {
        let at = self.clock.market_time(now_ns);
        if self.recorder.segment().next_due().is_some_and(|due| due <= at) {
            self.recorder.apply(Stamp { at, ..Default::default() }, &Tick::default().to_bytes(), || 0)?;
            self.recorder.write()?;
        }
        Ok(())
    }

    /// The monotonic time at which it needs polling even if nothing arrives.
    pub fn due_ns(&self, now_ns: u64) -> Option<u64> {
        let wait_ns = self.recorder.segment().next_due()?.0 - self.clock.market_time(now_ns).0;
        Some(now_ns + wait_ns.max(0) as u64)
    }

    /// The engine and the journal's writer.
    pub fn recorder(&self) -> &Recorder {
        &self.recorder
    }

    /// Stops matching, puts every record on the disk and closes the journal.
    pub fn close(self) -> Result<(), Error> {
        self.recorder.close()
    }
}
