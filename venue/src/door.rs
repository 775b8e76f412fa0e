//! The way in for traders whom this process has authenticated itself, such as the console's.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cedola_gateway::inbound::{self, Inbound, MAX_COMMAND_LEN};
use cedola_gateway::{Throttle, cost_of};
use cedola_journal::{Position, Tail};
use cedola_protocol::commands::{Command, Connect, Disconnect, OpenLogin, set_origin};
use cedola_protocol::events::Connected;
use cedola_protocol::record::{Entry, Frames};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Message, ShortCodes, Timestamp, User};

use crate::clock::Clock;
use crate::control::{PATIENCE, RELEASE_CHECK, SegmentControl};
use crate::opening::{explain, rejection};
use crate::{Error, Operator};

/// Somebody who sends commands through a [`MemberDoor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trader {
    /// Its user name.
    pub login: User,
    /// The firm that it acts for.
    pub participant: Code,
    /// What each of its requests is recorded with.
    pub codes: ShortCodes,
    /// Requests a second in each segment, counted as the binary gateway does.
    pub rate: u32,
}

impl Trader {
    /// A trader. A rate of 0 counts as 1.
    pub fn new(login: User, participant: Code, codes: ShortCodes, rate: u32) -> Self {
        Self { login, participant, codes, rate }
    }
}

/// A trader that is connected to a segment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Visit {
    /// The segment.
    pub segment: String,
    /// Its login in that segment's journal.
    pub login: User,
    /// Its firm.
    pub participant: Code,
    /// When it connected, on the market's clock.
    pub since: Timestamp,
}

/// The door's side of one segment.
#[derive(Debug)]
pub(crate) struct Lane {
    ring: Mutex<inbound::Sender>,
    /// A seat stays locked until its command is answered, so a login has one in flight.
    seats: Mutex<Seats>,
    /// The logins of the journal that seats have taken, each with its visit while that lasts.
    logins: Mutex<BTreeMap<User, Option<Visit>>>,
}

/// By the trader's own name and its firm.
type Seats = BTreeMap<(User, Code), Arc<Mutex<Seat>>>;

#[derive(Debug, Default)]
struct Seat {
    login: Option<User>,
    /// While it is connected.
    last_request: Option<u64>,
    throttle: Throttle,
}

impl Lane {
    pub(crate) fn new(ring: inbound::Sender) -> Self {
        Self { ring: Mutex::new(ring), seats: Mutex::default(), logins: Mutex::default() }
    }

    pub(crate) fn has_login(&self, login: User) -> bool {
        lock(&self.logins).contains_key(&login)
    }
}

/// Gives members' commands to the matchers over a ring of their own, with a gateway's checks and throttle.
#[derive(Clone, Debug)]
pub struct MemberDoor {
    pub(crate) operator: Operator,
    pub(crate) burst_ms: u64,
}

impl MemberDoor {
    /// Journals an encoded command of a member, with the trader's next request number and its short codes.
    /// Returns the record's number and all of its events, whoever they are for, once it is released.
    ///
    /// The record is looked for from `near` on, which is any position that a tail of the journal has reached.
    /// The trader's first command in a segment opens its login there, and connects it.
    pub fn send(
        &self,
        segment: &str,
        trader: &Trader,
        mut command: Vec<u8>,
        near: Position,
    ) -> Result<(u64, Frames), Error> {
        let (segment, cost) = (self.operator.segment(segment)?, check(&command)?);
        let seat =
            Arc::clone(lock(&segment.door.seats).entry((trader.login, trader.participant)).or_default());
        let (mut seat, now_ns) = (lock(&seat), self.operator.0.clock.monotonic_ns());
        let (opens_at_ns, rate) = (seat.throttle.opens_at_ns(self.burst_ms), trader.rate.max(1));
        if now_ns < opens_at_ns {
            return Err(Error::TooFast { rate, wait: Duration::from_nanos(opens_at_ns - now_ns) });
        }
        seat.throttle.spend(cost, rate, now_ns);
        let login = match seat.login {
            Some(login) => login,
            None => *seat.login.insert(self.open_login(segment, trader)?),
        };
        let (passage, tail) = (self.passage(segment, login, trader), &mut segment.journal.tail_at(near));
        let request = 1 + seat.last_request.map_or_else(|| passage.connect(tail), Ok)?;
        seat.last_request = Some(request);
        set_origin(&mut command, request, trader.codes).map_err(Error::failed)?;
        passage.exchange(&command, tail)
    }

    /// Disconnects a trader wherever it is connected, which pulls the quotes that it sent last.
    pub fn leave(&self, trader: &Trader) {
        for segment in &self.operator.0.segments {
            let Some(seat) = lock(&segment.door.seats).get(&(trader.login, trader.participant)).cloned()
            else {
                continue;
            };
            let mut seat = lock(&seat);
            if let (Some(login), Some(_)) = (seat.login, seat.last_request.take()) {
                // It fails only if the matcher has stopped, and a restart pulls every quote.
                let _ = self.passage(segment, login, trader).push(&Disconnect::default().to_bytes());
                lock(&segment.door.logins).insert(login, None);
            }
        }
    }

    /// Who is connected where.
    pub fn visits(&self) -> Vec<Visit> {
        let of = |it: &SegmentControl| lock(&it.door.logins).values().flatten().cloned().collect::<Vec<_>>();
        self.operator.0.segments.iter().flat_map(of).collect()
    }

    fn passage<'a>(&'a self, segment: &'a SegmentControl, login: User, trader: &Trader) -> Passage<'a> {
        Passage { operator: &self.operator, segment, login, participant: trader.participant }
    }

    /// The trader's own name; or `@` and the start of it, if a gateway's login or another firm has that.
    fn open_login(&self, segment: &SegmentControl, trader: &Trader) -> Result<User, Error> {
        // Held to the end, so that nobody else takes the name meanwhile.
        let credentials = self.operator.credentials();
        let (known, participant) = (segment.ask(None, None)?.status.logins, trader.participant);
        let owner = |login: User| known.iter().find(|it| it.0 == login).map(|it| it.1);
        let name = trader.login.to_str();
        let others = (2..100).map(|number| format!("@{name:.3}{number}"));
        let names = [name.to_string(), format!("@{name:.5}")].into_iter().chain(others);
        let is_free = |&login: &User| {
            credentials.login(login).is_none()
                && !segment.door.has_login(login)
                && owner(login).is_none_or(|owner| owner == participant)
        };
        let login = names.filter_map(|name| name.parse().ok()).find(is_free);
        let login = login.ok_or_else(|| Error::Refused(format!("the login {name} is taken")))?;
        if owner(login).is_none() {
            let open = OpenLogin { login, participant, ..Default::default() }.to_bytes();
            if let Some(reason) = rejection(&segment.ask(None, Some(open))?.events) {
                return Err(Error::Refused(explain(reason)));
            }
        }
        lock(&segment.door.logins).insert(login, None);
        Ok(login)
    }
}

/// What the binary gateway asks of a request. Returns its cost in tokens.
fn check(bytes: &[u8]) -> Result<usize, Error> {
    if bytes.len() > MAX_COMMAND_LEN {
        return Err(Error::Refused(format!(
            "a command is at most {MAX_COMMAND_LEN} bytes in its binary form"
        )));
    }
    match Command::decode_strictly(bytes).map_err(|cause| Error::Refused(cause.to_string()))? {
        command if command.info().route == Route::FromMember => Ok(cost_of(&command)),
        command => Err(Error::Refused(format!("`{}` is not a member's command", command.info().name))),
    }
}

/// One login's way to one matcher and back.
#[derive(Clone, Copy)]
struct Passage<'a> {
    operator: &'a Operator,
    segment: &'a SegmentControl,
    login: User,
    participant: Code,
}

impl Passage<'_> {
    /// Returns the number of the login's last request.
    fn connect(&self, tail: &mut Tail) -> Result<u64, Error> {
        let (_, events) = self.exchange(&Connect::default().to_bytes(), tail)?;
        let connected = events.iter().find_map(|event| Connected::decode(event).ok());
        let Connected { at: since, last_request, .. } = connected.ok_or_else(|| self.silence())?;
        let (segment, login, participant) = (self.segment.name.clone(), self.login, self.participant);
        lock(&self.segment.door.logins).insert(login, Some(Visit { segment, login, participant, since }));
        Ok(last_request)
    }

    fn push(&self, command: &[u8]) -> Result<(), Error> {
        let (deadline, now_ns) = (Instant::now() + PATIENCE, self.operator.0.clock.monotonic_ns());
        let inbound = Inbound::new(self.participant, self.login, now_ns, command);
        while !self.has_stopped() && Instant::now() < deadline {
            if lock(&self.segment.door.ring).push(inbound) {
                self.segment.matcher.ring_if(true);
                return Ok(());
            }
            std::thread::sleep(RELEASE_CHECK);
        }
        Err(Error::failed("it takes no commands; this one was not applied").in_segment(&self.segment.name))
    }

    fn exchange(&self, command: &[u8], tail: &mut Tail) -> Result<(u64, Frames), Error> {
        let (before, deadline) = (self.segment.journal.written(), Instant::now() + PATIENCE);
        self.push(command)?;
        loop {
            let is_last_look = self.has_stopped() || Instant::now() > deadline;
            while let Some(record) = tail.next()? {
                let seq = record.seq;
                let entry =
                    Entry::decode(record.payload).map_err(|cause| Error::Unreadable { seq, cause })?;
                if seq > before && entry.stamp.user == Some(self.login) && entry.command == command {
                    let mut events = Frames::default();
                    entry.events.for_each(|event| events.push_encoded(event));
                    return Ok((seq, events));
                }
            }
            if is_last_look {
                return Err(self.silence());
            }
            std::thread::sleep(RELEASE_CHECK);
        }
    }

    fn has_stopped(&self) -> bool {
        lock(&self.segment.door.ring).is_abandoned()
    }

    fn silence(&self) -> Error {
        Error::failed("it did not confirm the command, which may have been applied")
            .in_segment(&self.segment.name)
    }
}

/// No change under these locks can be left half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
