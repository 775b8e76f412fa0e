//! From journals to sockets. One walker serves all who keep up; whoever falls behind gets a reader of
//! its own until it has caught up, so it holds up nobody and takes no more memory.

use std::io::ErrorKind;
use std::ops::ControlFlow;

use cedola_protocol::soup::Packet;

use super::connection::State;
use super::lane::Lane;
use super::{Connection, OrderEntry};
use crate::stream::{ReadError, Resend};
use crate::transport::SocketId;
use crate::{Ending, Notice};

/// The most events and deliveries of one segment in one poll.
const LIVE_BUDGET: usize = 2_048;
/// How many connections that are behind get a turn in one poll.
const RESENDS_PER_POLL: usize = 2;
/// The events in such a turn when nothing live is waiting: some microseconds.
const RESEND_BUDGET: usize = 512;

impl OrderEntry {
    /// Counts newly released events, and copies them to the connections that keep up. Returns the work done.
    pub(super) fn fan_out(&mut self, now_ns: u64) -> usize {
        let mut work = 0;
        for index in 0..self.lanes.len() {
            if self.lanes[index].unreadable {
                continue;
            }
            let mut budget = LIVE_BUDGET;
            let walked = self.fan_out_lane(index, &mut budget, now_ns);
            self.lanes[index].behind = budget == 0;
            work += LIVE_BUDGET - budget;
            if let Err(error) = walked {
                self.report_unreadable(index, &error);
                self.lanes[index].unreadable = true;
                self.end_sessions(|session, _| session.lane == index, Ending::JournalUnreadable, now_ns);
            }
        }
        work
    }

    #[inline]
    fn fan_out_lane(&mut self, lane: usize, budget: &mut usize, now_ns: u64) -> Result<(), ReadError> {
        let Lane { walker, index, readers, large_records, journal, .. } = &mut self.lanes[lane];
        walker.walk(u64::MAX, large_records, budget, |found, budget| {
            index.count(found, |slot, bookmark| {
                *budget = budget.saturating_sub(1);
                let Some(&Some(socket)) = readers.get(slot) else { return };
                let Some(Connection { state: State::Serving(session), output, .. }) =
                    self.connections.get(socket)
                else {
                    return;
                };
                if session.next != bookmark.number {
                    // It is behind already.
                } else if output.has_room() {
                    output.put(Packet::SequencedData(found.event), now_ns);
                    session.next += 1;
                    self.counters.messages_live += 1;
                    self.to_write.join(socket);
                } else {
                    session.resend = Some(Resend::at(journal, bookmark));
                }
            });
            ControlFlow::Continue(())
        })
    }

    /// Gives turns to connections that are behind. They grow with `live_work`, so that a reader gains on
    /// its stream under load too.
    pub(super) fn resend_some(&mut self, live_work: usize, now_ns: u64) -> bool {
        let turns = self.to_resend.len().min(RESENDS_PER_POLL);
        for _ in 0..turns {
            let socket = self.to_resend.call().expect("nobody leaves the queue uncalled");
            if let Err(cause) = self.resend(socket, RESEND_BUDGET + 2 * live_work, now_ns) {
                self.end(socket, cause, now_ns);
            }
            self.to_write.join(socket);
        }
        turns > 0
    }

    fn resend(&mut self, socket: SocketId, budget: usize, now_ns: u64) -> Result<(), Ending> {
        let Some(Connection { state: State::Serving(session), output, .. }) = self.connections.get(socket)
        else {
            return Ok(());
        };
        let (lane, first) = (session.lane, session.next);
        let Lane { index, journal, large_records, .. } = &mut self.lanes[lane];
        let login = session.past.as_deref().unwrap_or(index).login(session.slot);
        let mut read = Ok(());
        if first <= login.len && output.has_room() {
            let resend = session.resend.get_or_insert_with(|| Resend::before(journal, login, first));
            read = resend.read(login, first, large_records, budget, |event| {
                output.put(Packet::SequencedData(event), now_ns);
                session.next += 1;
                if output.has_room() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        self.counters.messages_resent += session.next - first;
        if session.next > login.len {
            (session.resend, session.nearest) = (None, 0);
            return if session.is_live() { Ok(()) } else { Err(Ending::SessionOver) };
        }
        read.map_err(|error| {
            self.report_unreadable(lane, &error);
            Ending::JournalUnreadable
        })
    }

    #[cold]
    pub(super) fn report_unreadable(&mut self, lane: usize, error: &ReadError) {
        self.notify(Notice::JournalUnreadable {
            segment: self.lanes[lane].name.clone(),
            cause: error.to_string(),
        });
    }

    /// Writes each connection's output, as far as its socket takes it.
    pub(super) fn write_all(&mut self, now_ns: u64) -> bool {
        let mut worked = false;
        while let Some(socket) = self.to_write.call() {
            worked |= self.write(socket, now_ns);
        }
        if worked {
            self.transport.flush();
        }
        worked
    }

    #[inline]
    fn write(&mut self, socket: SocketId, now_ns: u64) -> bool {
        let Some(Connection { state, output, .. }) = self.connections.get(socket) else { return false };
        let mut worked = false;
        while !output.waiting().is_empty() {
            match self.transport.write(socket, output.waiting()).map_err(|error| error.kind()) {
                Ok(len) => output.wrote(len, now_ns),
                Err(ErrorKind::Interrupted) => {}
                Err(ErrorKind::WouldBlock) => break,
                Err(kind) => {
                    self.end(socket, Ending::Broken(kind), now_ns);
                    self.close(socket);
                    return true;
                }
            }
            worked = true;
        }
        match state {
            State::Serving(session) if output.has_room() && session.lag(&self.lanes) > 0 => {
                self.to_resend.join(socket);
                worked = true;
            }
            State::Closing { input_ended, output_ended, .. } if output.waiting().is_empty() => {
                if !std::mem::replace(output_ended, true) {
                    self.transport.finish(socket);
                }
                if *input_ended {
                    self.close(socket);
                }
            }
            _ => {}
        }
        worked
    }
}
