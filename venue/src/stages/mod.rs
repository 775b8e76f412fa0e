//! Each part of the venue as a polled stage, with the bells that it rings when it has made work.

mod mids;
mod runner;
mod threads;

use std::os::fd::{AsFd, BorrowedFd};

use cedola_gateway::OrderEntry;
use cedola_gateway::feed::Feed;
use cedola_journal::{Flusher, Preparer};
pub(crate) use mids::{MidStage, Supplier};
pub(crate) use runner::{Stage, Step};
pub(crate) use threads::Threads;

use crate::bell::Bells;
use crate::clock::MarketClock;
use crate::{Error, Matcher};

pub(crate) struct GatewayStage {
    pub(crate) gateway: OrderEntry,
    pub(crate) matchers: Bells,
    pub(crate) stopping: bool,
}

impl Stage for GatewayStage {
    fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        Ok(self.matchers.ring_if(self.gateway.poll_input(now_ns)))
    }

    /// Sending can end a connection, and the matcher is told of that.
    fn poll_output(&mut self, now_ns: u64) -> Result<bool, Error> {
        Ok(self.matchers.ring_if(self.gateway.poll_output(now_ns)))
    }

    fn socket(&self) -> Option<BorrowedFd<'_>> {
        self.gateway.wake_fd()
    }

    fn prepare_to_sleep(&mut self, _now_ns: u64) -> u64 {
        self.gateway.prepare_to_sleep()
    }

    fn last_step(&self) -> Step {
        Step::CloseConnections
    }

    fn wind_down(&mut self, now_ns: u64) -> Result<bool, Error> {
        if !std::mem::replace(&mut self.stopping, true) {
            self.gateway.begin_stop(now_ns);
        }
        Ok(self.gateway.is_stopped())
    }
}

pub(crate) struct MatcherStage {
    pub(crate) segment: String,
    /// Until it is closed.
    pub(crate) matcher: Option<Matcher<MarketClock>>,
    pub(crate) readers: Bells,
    pub(crate) flusher: Bells,
    pub(crate) preparer: Bells,
    /// In this turn.
    pub(crate) has_written: bool,
}

impl Stage for MatcherStage {
    fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        let Some(matcher) = &mut self.matcher else { return Ok(false) };
        let worked = matcher.poll(now_ns).map_err(|error| error.in_segment(&self.segment))?;
        self.readers.ring_if(worked);
        self.flusher.ring_if(worked && matcher.recorder().writer().wants_flush());
        self.has_written = worked;
        Ok(worked)
    }

    /// Waking the preparer is a system call, and it may take this core. So the answers leave first.
    fn poll_output(&mut self, _now_ns: u64) -> Result<bool, Error> {
        if let Some(recorder) = self.matcher.as_ref().map(Matcher::recorder) {
            self.preparer
                .ring_if((self.has_written || recorder.is_waiting()) && recorder.writer().wants_room());
        }
        Ok(false)
    }

    fn prepare_to_sleep(&mut self, now_ns: u64) -> u64 {
        self.matcher.as_ref().and_then(|matcher| matcher.due_ns(now_ns)).unwrap_or(u64::MAX)
    }

    fn last_step(&self) -> Step {
        Step::CloseJournals
    }

    fn wind_down(&mut self, _now_ns: u64) -> Result<bool, Error> {
        let closed = self.matcher.take().map_or(Ok(()), Matcher::close);
        closed.map(|()| true).map_err(|error| error.in_segment(&self.segment))
    }
}

/// The flusher or the preparer of a journal.
pub(crate) struct DiskStage<T> {
    pub(crate) segment: String,
    pub(crate) work: T,
    pub(crate) waiting: Bells,
}

impl<T> DiskStage<T> {
    fn pass_on(&self, worked: Result<bool, cedola_journal::Error>) -> Result<bool, Error> {
        Ok(self.waiting.ring_if(worked.map_err(|error| Error::from(error).in_segment(&self.segment))?))
    }
}

impl Stage for DiskStage<Flusher> {
    fn poll(&mut self, _now_ns: u64) -> Result<bool, Error> {
        let worked = self.work.poll();
        self.pass_on(worked)
    }
}

/// It takes the second turn, so that on a shared thread the answers leave first.
impl Stage for DiskStage<Preparer> {
    fn poll_output(&mut self, _now_ns: u64) -> Result<bool, Error> {
        let worked = self.work.poll();
        self.pass_on(worked)
    }
}

pub(crate) struct FeedStage {
    pub(crate) segment: String,
    pub(crate) feed: Feed,
    pub(crate) stopping: bool,
}

impl Stage for FeedStage {
    fn poll_output(&mut self, now_ns: u64) -> Result<bool, Error> {
        self.feed.poll(now_ns).map_err(|error| Error::failed(error).in_segment(&self.segment))
    }

    fn socket(&self) -> Option<BorrowedFd<'_>> {
        Some(self.feed.as_fd())
    }

    fn prepare_to_sleep(&mut self, _now_ns: u64) -> u64 {
        self.feed.next_due_ns()
    }

    fn last_step(&self) -> Step {
        Step::CloseConnections
    }

    fn wind_down(&mut self, now_ns: u64) -> Result<bool, Error> {
        if !std::mem::replace(&mut self.stopping, true) {
            self.feed.stop(now_ns).map_err(|error| Error::failed(error).in_segment(&self.segment))?;
        }
        Ok(!self.feed.is_backlogged())
    }
}
