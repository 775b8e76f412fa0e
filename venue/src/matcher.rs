//! The matcher of one segment: takes commands from the ring, the operator and the clock, in one order.

use cedola_engine::Status;
use cedola_gateway::inbound;
use cedola_protocol::commands::Clock as Tick;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Code, Message};
use crossbeam_channel::{Receiver, Sender};

use crate::{Clock, Error, Recorder};

/// The most commands in one poll, so that their answers and other segments get their turn.
const BATCH: usize = 64;

/// A command from outside the gateway, or a mere question about the segment's state.
#[derive(Debug)]
pub(crate) struct Errand {
    pub(crate) by: Option<Code>,
    pub(crate) command: Option<Vec<u8>>,
    pub(crate) reply: Sender<Outcome>,
}

/// It may be shown once record `seq` is released.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) seq: u64,
    pub(crate) events: Frames,
    pub(crate) status: Status,
}

/// A polled stage. For a member's command it allocates nothing, takes no lock and makes no system call.
#[derive(Debug)]
pub struct Matcher<C> {
    recorder: Recorder,
    commands: inbound::Receiver,
    errands: Receiver<Errand>,
    clock: C,
}

impl<C: Clock> Matcher<C> {
    pub(crate) fn new(
        recorder: Recorder,
        commands: inbound::Receiver,
        errands: Receiver<Errand>,
        clock: C,
    ) -> Self {
        Self { recorder, commands, errands, clock }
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
        let Ok(Errand { by, command, reply }) = self.errands.try_recv() else { return Ok(true) };
        let (mut seq, mut events) = (self.recorder.writer().next_seq() - 1, Frames::default());
        if let Some(command) = command {
            let at = self.clock.market_time(self.clock.monotonic_ns());
            self.recorder.apply(Stamp { at, by, ..Default::default() }, &command, || 0)?;
            (seq, events) = (seq + 1, self.recorder.events().clone());
        }
        // Whoever asked may have given up waiting.
        let _ = reply.try_send(Outcome { seq, events, status: self.recorder.segment().status() });
        self.recorder.write()
    }

    #[inline]
    fn take_commands(&mut self) -> Result<bool, Error> {
        let span_ns = |from: u64, to: u64| u32::try_from(to.saturating_sub(from)).unwrap_or(u32::MAX);
        for _ in 0..BATCH {
            let Some(inbound) = self.commands.next() else { break };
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
