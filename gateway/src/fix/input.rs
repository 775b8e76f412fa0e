//! From sockets to sessions, and on towards the matchers: each connection in turn, and a little at a time.

use std::io::ErrorKind;

use cedola_fix::session::Logon;
use cedola_fix::{Frame, MAX_MESSAGE_BYTES, frame};

use super::admission::Attempt;
use super::connection::{Serving, State};
use super::desk::Desk;
use super::ending::Cause;
use super::{Acceptor, Application, Connection};
use crate::Ending;
use crate::transport::SocketId;

/// A turn ends once it has taken this many quotes, or other messages.
const TURN_COST: usize = 16;

/// How a connection's turn ended.
enum Turn {
    /// It has nothing more until its socket is readable.
    Idle,
    /// It may have more.
    Spent,
    Held(Hold),
}

/// Why a member's next message has to wait.
#[derive(Clone, Copy)]
enum Hold {
    /// Its login's rate holds it until this time.
    Throttled(u64),
    /// The FIX journal, its segment or its application can take no more.
    PushedBack,
    /// The matcher has yet to say which request number comes next.
    Connecting,
}

impl<A: Application> Acceptor<A> {
    /// Gives one turn to each connection that may have input.
    pub(super) fn read_all(&mut self) -> bool {
        let mut worked = false;
        self.resume_ns = u64::MAX;
        for _ in 0..self.to_read.len() {
            let socket = self.to_read.call().expect("nobody leaves the queue uncalled");
            let mut spent = 0;
            match self.take_turn(socket, &mut spent).and_then(|turn| self.keep_time(socket, turn, &mut spent))
            {
                Ok(Turn::Idle) => {}
                Ok(Turn::Held(Hold::Throttled(until_ns))) => {
                    self.resume_ns = self.resume_ns.min(until_ns);
                    self.to_read.join(socket);
                }
                Ok(Turn::Spent | Turn::Held(_)) => self.to_read.join(socket),
                Err(cause) => {
                    self.end(socket, cause);
                    worked = true;
                }
            }
            worked |= spent > 0;
        }
        worked
    }

    /// A turn reads the socket at most once. Finding it empty is left to the next, when the answers have gone.
    #[inline]
    fn take_turn(&mut self, socket: SocketId, spent: &mut usize) -> Result<Turn, Cause> {
        let mut has_read = false;
        while *spent < TURN_COST {
            let Some(Connection { state, input, .. }) = self.connections.get(socket) else {
                return Ok(Turn::Idle);
            };
            match state {
                State::Greeting => {
                    let read = Logon::read(input.unread(), A::COMP_ID, self.now.wall);
                    if let Some((logon, len)) = read.map_err(Cause::fault)? {
                        *state =
                            State::LoggingOn(Attempt::new::<A>(logon, &input.unread()[..len], self.now.ns));
                        input.consume(len);
                        *spent += 1;
                        continue;
                    }
                }
                State::LoggingOn(_) => {
                    self.advance_attempt(socket);
                    *spent +=
                        usize::from(self.connections.get(socket).is_some_and(|it| it.serving().is_some()));
                    return Ok(Turn::Idle);
                }
                State::Serving(_) if input.unread().is_empty() => {}
                State::Serving(serving) => match self.desk.hold(serving, self.settings.burst_ms, self.now.ns)
                {
                    Some(hold) if serving.held => return Ok(Turn::Held(hold)),
                    Some(_) if frame(input.unread(), MAX_MESSAGE_BYTES) == Frame::Incomplete => {}
                    Some(hold) => {
                        self.desk.counters.throttled += u64::from(matches!(hold, Hold::Throttled(_)));
                        self.desk.counters.pushed_back += u64::from(matches!(hold, Hold::PushedBack));
                        serving.held = true;
                        return Ok(Turn::Held(hold));
                    }
                    None => {
                        let (len, cost) =
                            self.desk.deliver(serving, true, self.now, |session, store, to| {
                                session.receive(input.unread(), self.now.wall, store, to)
                            })?;
                        input.consume(len);
                        (*spent, serving.held) = (*spent + cost, false);
                        match cost {
                            0 => {}
                            _ if input.unread().is_empty() => break,
                            _ => continue,
                        }
                    }
                },
                State::Closing { .. } => input.consume(input.unread().len()),
            }
            if std::mem::replace(&mut has_read, true) {
                *spent += 1;
                break;
            }
            match (input.fill(|room| self.transport.read(socket, room)), state) {
                (Ok(1..), _) => {}
                (Err(error), _) if error.kind() == ErrorKind::Interrupted => {}
                (Err(error), _) if error.kind() == ErrorKind::WouldBlock => return Ok(Turn::Idle),
                (_, State::Closing { input_ended, .. }) => {
                    *input_ended = true;
                    self.desk.to_write.join(socket);
                    return Ok(Turn::Idle);
                }
                (Ok(0), _) => return Err(Ending::Closed.into()),
                (Err(error), _) => return Err(Cause::fault(format_args!("the connection failed: {error}"))),
            }
        }
        Ok(Turn::Spent)
    }

    /// Runs a session's timers, its resend and its queue. This follows its turn, so that what waits in its
    /// socket is not taken for silence.
    #[inline]
    fn keep_time(&mut self, socket: SocketId, turn: Turn, spent: &mut usize) -> Result<Turn, Cause> {
        let Some(Connection { state: State::Serving(serving), input, .. }) = self.connections.get(socket)
        else {
            return Ok(turn);
        };
        if !self.desk.members[serving.member].is_due(self.now.wall) {
            return Ok(turn);
        }
        let (hold, now) = (self.desk.hold(serving, self.settings.burst_ms, self.now.ns), self.now);
        let (len, cost) = self.desk.deliver(serving, hold.is_none(), now, |session, store, to| {
            // This tells it that the member is not silent, but kept waiting.
            let len = if hold.is_some() { session.receive(input.unread(), now.wall, store, to) } else { 0 };
            session.poll(now.wall, store, to);
            len
        })?;
        input.consume(len);
        serving.held &= len == 0;
        *spent += cost;
        Ok(hold.map_or(if cost > 0 { Turn::Spent } else { turn }, Turn::Held))
    }
}

impl<A: Application> Desk<A> {
    #[inline]
    fn hold(&self, serving: &Serving, burst_ms: u64, now_ns: u64) -> Option<Hold> {
        let (member, opens_at_ns) = (&self.members[serving.member], serving.throttle.opens_at_ns(burst_ms));
        if now_ns < opens_at_ns {
            Some(Hold::Throttled(opens_at_ns))
        } else if self.log.is_blocked() || member.lane.is_some_and(|lane| !self.lanes[lane].has_room()) {
            Some(Hold::PushedBack)
        } else if serving.is_logging_out {
            // No answer is coming from a matcher that has stopped, and only a Logout is taken now.
            None
        } else if member.application.has_room() {
            member.connecting.map(|_| Hold::Connecting)
        } else {
            Some(Hold::PushedBack)
        }
    }
}
