//! A member: the real session logic, driven as the client drives it, and checked on what it gives.

use cedola_gateway::transport::FakeNetwork;
use cedola_journal::Durability;
use cedola_protocol::client::{Error, Place, Session};
use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, Fill, Pong};
use cedola_protocol::{Message, ShortCodes, User};

use crate::dice::Dice;
use crate::failure::{Checked, Invariant};
use crate::oracle::{Channel, Oracle, check_recipient};
use crate::process::PASSWORD;
use crate::traffic::{Ask, Cues, Market, Seat, constant};
use crate::wire::Wire;
use crate::{Case, Defect};

#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) seat: Seat,
    user: User,
    session: Session,
    pub(crate) wire: Option<Wire>,
    /// Whether this connection has caught up.
    trading: bool,
    /// The place after the last event seen.
    due: Place,
    requests: u32,
    cues: Cues,
    fills: Vec<(Place, Fill)>,
}

impl Member {
    /// It reads from the stream in which its login was opened.
    pub(crate) fn new(market: &'static Market, seat: Seat, oracle: &Oracle) -> Self {
        let (user, streams) = (constant(seat.user), &oracle.streams);
        let stream = (1..streams.current).find(|&it| !streams.all(Channel::Login(user), it).is_empty());
        let due = Place { stream: stream.unwrap_or(streams.current), seq: 1 };
        let session = Session::new(seat.user, PASSWORD, due, 0).expect("the credentials fit");
        let (wire, trading, requests, fills) = Default::default();
        Self { seat, user, session, wire, trading, due, requests, cues: Cues::new(market), fills }
    }

    /// `network` is None while no venue listens.
    pub(crate) fn turn(
        &mut self,
        network: Option<&FakeNetwork>,
        now_ns: u64,
        dice: &mut Dice,
        oracle: &mut Oracle,
    ) -> Checked {
        if self.wire.is_none() {
            self.session.begin(now_ns);
            self.trading = false;
            let socket = network.map(|network| network.connect(([127, 0, 0, 1], 1).into()));
            self.wire = socket.map(|socket| Wire::new(socket, self.user, dice));
        }
        if self.trading && !dice.calm {
            self.trade(dice)?;
        }
        let Some(wire) = &mut self.wire else { return Ok(()) };
        self.session.keep_alive(now_ns);
        if !(wire.carry(&mut self.session, now_ns, dice, &mut oracle.tally)? && self.hear(oracle)?) {
            self.session.lose_link("the connection is over");
            self.wire.take().into_iter().for_each(Wire::close);
        }
        Ok(())
    }

    fn trade(&mut self, dice: &mut Dice) -> Result<(), Error> {
        for _ in 0..dice.weighted(&[(self.seat.idle, 0), (19, 1), (1, 6)]) {
            self.ask(dice.weighted(self.seat.habits), dice)?;
        }
        if let Some(answer) = self.cues.answer_due(dice) {
            self.ask(answer, dice)?;
        }
        if dice.fault(40) {
            self.session.queue_unanswered()?;
        }
        let oldest = self.session.unanswered().next();
        if let Some(Command::Order(order)) = oldest.filter(|_| dice.shows(Defect::RenumberedRepeat, 10)) {
            self.session.queue(order)?;
        }
        Ok(())
    }

    fn ask(&mut self, ask: Ask, dice: &mut Dice) -> Result<u64, Error> {
        self.requests += 1;
        self.cues.codes = ShortCodes { client: self.requests, ..Default::default() };
        ask(dice, &mut self.cues, &mut self.session)
    }

    /// Takes the events that have arrived, and says whether the connection goes on.
    fn hear(&mut self, oracle: &mut Oracle) -> Checked<bool> {
        loop {
            let has_event = match self.session.has_event() {
                Err(error) if error.is_link_down() => return Ok(false),
                found => found?,
            };
            if self.session.is_ready() && !std::mem::replace(&mut self.trading, true) {
                self.send_again(oracle)?;
            }
            if !has_event {
                return Ok(true);
            }
            let (place, mut bytes) = (self.session.place(), Vec::new());
            let event = self.session.next_event()?.expect("there is one");
            event.encode(&mut bytes);
            check_recipient(Some(constant(self.seat.participant)), &event)?;
            oracle.tally.note(Case::EventSeen);
            self.cues.take(&event);
            if let Event::Fill(fill) = event {
                oracle.tally.note(Case::FillSeen);
                self.fills.push((place, fill));
            }
            oracle.arrives((Channel::Login(self.user), place.stream, place.seq), &bytes)?;
            self.check_nothing_missed(place, oracle)?;
            self.due = Place { seq: place.seq + 1, ..place };
        }
    }

    fn send_again(&mut self, oracle: &mut Oracle) -> Checked {
        oracle.tally.note_if(Case::Resend, self.session.unanswered().next().is_some());
        for request in self.session.unanswered() {
            let mut bytes = Vec::new();
            request.encode(&mut bytes);
            Invariant::AppliedOnce.require(!oracle.has_applied(self.user, &bytes), || {
                format!("{} is told that this was never applied: {request:?}", self.user)
            })?;
        }
        Ok(self.session.queue_unanswered()?)
    }

    /// Only the pongs that the session keeps to itself may lie between the last event seen and `place`.
    fn check_nothing_missed(&self, place: Place, oracle: &Oracle) -> Checked {
        let (channel, due) = (Channel::Login(self.user), self.due);
        let is_pong =
            |stream, seq| oracle.sent((channel, stream, seq)).is_some_and(|it| Pong::decode(it).is_ok());
        let only_pongs = (due.stream..=place.stream).all(|stream| {
            let first = if stream == due.stream { due.seq } else { 1 };
            let stored = oracle.streams.all(channel, stream).len() as u64;
            (first..if stream == place.stream { place.seq } else { stored + 1 })
                .all(|seq| is_pong(stream, seq))
        });
        Invariant::WholeStreams
            .require(only_pongs && (place.stream, place.seq) >= (due.stream, due.seq), || {
                format!("{} is due {due}, and is at {place}", self.user)
            })
    }

    /// Whether it has read all that is stored for it, and waits for no answer.
    pub(crate) fn is_settled(&self, oracle: &Oracle) -> bool {
        let stream = oracle.streams.current;
        let end =
            Place { stream, seq: oracle.streams.all(Channel::Login(self.user), stream).len() as u64 + 1 };
        self.session.is_ready() && self.session.place() == end && self.session.unanswered().next().is_none()
    }

    /// For the report on a member that never settles.
    pub(crate) fn describe(&self, oracle: &Oracle) -> String {
        let (session, stream) = (&self.session, oracle.streams.current);
        let stored = oracle.streams.all(Channel::Login(self.user), stream).len();
        let (place, ready, waiting) = (session.place(), session.is_ready(), session.unanswered().next());
        format!(
            "{} at {place}, with {stored} stored in stream {stream}, ready: {ready}, unanswered: {waiting:?}",
            self.user
        )
    }

    /// The last checks of a settled member. Returns the fills that it saw and that still stand.
    pub(crate) fn audit(&self, oracle: &mut Oracle) -> Checked<Vec<Fill>> {
        self.check_nothing_missed(self.session.place(), oracle)?;
        let applied = oracle.count_applied(self.user);
        Invariant::AppliedOnce.require(applied == self.requests as usize, || {
            format!("{} made {} requests, and {applied} were applied", self.user, self.requests)
        })?;
        let mut standing = Vec::new();
        for &(place, fill) in &self.fills {
            match oracle.streams.get(Channel::Login(self.user), place.stream, place.seq) {
                Some(stored) if stored.event == fill.to_bytes() => standing.push(fill),
                None if oracle.durability == Durability::Process => oracle.tally.note(Case::LostFill),
                _ => return Err(Invariant::Durable.broken(format!("{} saw {fill:?}, now gone", self.user))),
            }
        }
        Ok(standing)
    }
}
