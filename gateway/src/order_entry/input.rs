//! From sockets to matchers: each connection in turn, and a little at a time.

use std::io::ErrorKind;

use cedola_protocol::commands::Command;
use cedola_protocol::schema::Route;
use cedola_protocol::soup::Packet;

use super::admission::Attempt;
use super::connection::{Session, State};
use super::lane::Lane;
use super::{Connection, OrderEntry};
use crate::inbound::Inbound;
use crate::throttle::cost_of;
use crate::transport::SocketId;
use crate::{Counters, Ending, Settings};

/// A turn ends once it has taken this many quotes, or other packets.
const TURN_COST: usize = 16;

/// How a connection's turn ended.
enum Turn {
    /// It has nothing more until its socket is readable.
    Idle,
    /// It may have more.
    Spent,
    /// Its login's rate holds it until this time.
    Throttled(u64),
    /// Its segment can take no more.
    PushedBack,
    /// It has sent its Login Request.
    LoggingIn,
}

impl OrderEntry {
    /// Gives one turn to each connection that may have input.
    pub(super) fn read_all(&mut self, now_ns: u64) -> bool {
        let mut worked = false;
        for lane in &mut self.lanes {
            worked |= lane.begin_round(now_ns);
        }
        self.resume_ns = u64::MAX;
        let (round, mut passed_over) = (self.to_read.len(), 0);
        for called in 1..=round {
            let socket = self.to_read.call().expect("nobody leaves the queue uncalled");
            let mut spent = 0;
            match self.take_turn(socket, &mut spent, now_ns) {
                Ok(Turn::Idle) => {}
                Ok(Turn::LoggingIn) => self.advance_attempt(socket, now_ns),
                // Whoever got nothing in this round goes first in the next.
                Ok(Turn::PushedBack) if spent == 0 => {
                    self.to_read.join_at(round - called + passed_over, socket);
                    passed_over += 1;
                }
                Ok(Turn::Spent | Turn::PushedBack) => self.to_read.join(socket),
                Ok(Turn::Throttled(until_ns)) => {
                    self.resume_ns = self.resume_ns.min(until_ns);
                    self.to_read.join(socket);
                }
                Err(cause) => {
                    self.end(socket, cause, now_ns);
                    worked = true;
                }
            }
            worked |= spent > 0;
        }
        worked
    }

    /// A turn reads the socket at most once. Finding it empty is left to the next, when the answers have gone.
    #[inline]
    fn take_turn(&mut self, socket: SocketId, spent: &mut usize, now_ns: u64) -> Result<Turn, Ending> {
        let Some(connection) = self.connections.get(socket) else { return Ok(Turn::Idle) };
        match connection.state {
            State::Closing { .. } => return Ok(self.discard_input(socket, spent)),
            State::LoggingIn(_) => return Ok(Turn::Idle),
            _ if self.stop_by_ns.is_some() => return Ok(Turn::Idle),
            _ => {}
        }
        let mut has_read = false;
        while *spent < TURN_COST {
            let Connection { state, input, heard_ns, .. } = connection;
            let Some((packet, len)) = Packet::decode(input.unread()).map_err(Ending::BadPacket)? else {
                if std::mem::replace(&mut has_read, true) {
                    *spent += 1;
                    break;
                }
                match input.fill(|room| self.transport.read(socket, room)).map_err(|error| error.kind()) {
                    Ok(0) if input.unread().is_empty() => return Err(Ending::Closed),
                    Ok(0) => return Err(Ending::TruncatedPacket),
                    Ok(_) | Err(ErrorKind::Interrupted) => continue,
                    Err(ErrorKind::WouldBlock) => return Ok(Turn::Idle),
                    Err(kind) => return Err(Ending::Broken(kind)),
                }
            };
            // Only a Login Request meets the login deadline.
            if !matches!(state, State::Greeting) {
                *heard_ns = now_ns;
            }
            *spent += match (packet, &mut *state) {
                (Packet::UnsequencedData(request), State::Serving(session)) => {
                    let lane = &mut self.lanes[session.lane];
                    match pass_on(request, session, lane, &self.settings, &mut self.counters, now_ns)? {
                        Ok(cost) => cost,
                        Err(wait) => return Ok(wait),
                    }
                }
                (Packet::Debug(_) | Packet::ClientHeartbeat, _) => 1,
                (Packet::LogoutRequest, _) => return Err(Ending::LoggedOut),
                (Packet::LoginRequest(request), State::Greeting) => {
                    *state = State::LoggingIn(Attempt::new(&request, now_ns));
                    input.consume(len);
                    *spent += 1;
                    return Ok(Turn::LoggingIn);
                }
                _ => return Err(Ending::OutOfPlace(packet.kind())),
            };
            input.consume(len);
        }
        Ok(Turn::Spent)
    }

    #[cold]
    fn discard_input(&mut self, socket: SocketId, spent: &mut usize) -> Turn {
        let Some(Connection { state: State::Closing { input_ended, .. }, input, .. }) =
            self.connections.get(socket)
        else {
            return Turn::Idle;
        };
        input.consume(input.unread().len());
        match input.fill(|room| self.transport.read(socket, room)).map_err(|error| error.kind()) {
            Ok(1..) | Err(ErrorKind::Interrupted) => {
                *spent += 1;
                Turn::Spent
            }
            Err(ErrorKind::WouldBlock) => Turn::Idle,
            Ok(0) | Err(_) => {
                *input_ended = true;
                self.to_write.join(socket);
                Turn::Idle
            }
        }
    }
}

/// Checks a request and gives it to the matcher. Returns what it cost, or why it has to wait.
#[inline]
fn pass_on(
    request: &[u8],
    session: &mut Session,
    lane: &mut Lane,
    settings: &Settings,
    counters: &mut Counters,
    now_ns: u64,
) -> Result<Result<usize, Turn>, Ending> {
    let opens_at_ns = session.throttle.opens_at_ns(settings.burst_ms);
    if now_ns < opens_at_ns {
        counters.throttled += u64::from(!std::mem::replace(&mut session.held, true));
        return Ok(Err(Turn::Throttled(opens_at_ns)));
    }
    let mut push_back = |session: &mut Session| {
        counters.pushed_back += u64::from(!std::mem::replace(&mut session.held, true));
        Ok(Err(Turn::PushedBack))
    };
    // Checking a mass quote takes a while, and would be done again in each round that it waits.
    if lane.is_full() && session.is_live() {
        return push_back(session);
    }
    let cost = match Command::decode_strictly(request).map_err(Ending::BadMessage)? {
        command if command.info().route != Route::FromMember => {
            return Err(Ending::NotForMembers(command.info().name));
        }
        // A client pings before it can know that its stream has ended.
        Command::Ping(_) if !session.is_live() => return Ok(Ok(1)),
        _ if !session.is_live() => return Err(Ending::StreamHasEnded),
        command => cost_of(&command),
    };
    if !lane.offer(Inbound::new(session.participant, session.user, now_ns, request)) {
        return push_back(session);
    }
    session.throttle.spend(cost, session.rate, now_ns);
    (session.held, session.requests) = (false, session.requests + 1);
    counters.requests += 1;
    Ok(Ok(cost))
}
