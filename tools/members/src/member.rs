//! One simulated member's connection, and its answers to the others.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use cedola_protocol::client::Client;
use cedola_protocol::commands::{Dispute, MassQuote, Ping, ReplyToRegistration, Request};
use cedola_protocol::events::{Event, Fill};
use cedola_protocol::{Code, CollateralStage, DisputeStage, Qty, RegistrationStage, Reply, Role, Side, User};

use crate::outsiders::Call;
use crate::{Error, PATIENCE, Tally};

/// A member spins this long for an answer, so that its own wake-up is not in the measurement.
const SPIN: Duration = Duration::from_micros(500);
const CALLS_KEPT: usize = 256;
const FILLS_KEPT: usize = 256;

/// A login for a simulated member.
#[derive(Clone)]
pub struct Seat {
    code: Code,
    user: User,
    password: String,
    pub(crate) role: Role,
}

impl Seat {
    /// The login `user` of the participant `code`.
    pub fn new(code: Code, user: User, password: String, role: Role) -> Self {
        Self { code, user, password, role }
    }
}

impl std::fmt::Debug for Seat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Seat").field("user", &self.user).finish_non_exhaustive()
    }
}

#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) client: Client,
    /// The next instrument to quote. Each maker goes round all of them, so no quote grows stale.
    pub(crate) next: usize,
    pub(crate) code: Code,
    inbox: Inbox,
}

/// What others have asked of a member. It agrees to everything.
#[derive(Debug, Default)]
struct Inbox {
    registrations: Vec<u64>,
    disputes: Vec<u64>,
    /// The trades whose collateral it must allocate.
    allocations: Vec<u64>,
    calls: Vec<Call>,
    /// Its recent trades.
    fills: VecDeque<Fill>,
}

impl Inbox {
    fn take(&mut self, event: &Event<'_>) {
        match event {
            Event::Fill(fill) => {
                self.fills.push_front(*fill);
                self.fills.truncate(FILLS_KEPT);
            }
            Event::CollateralNews(it) if it.stage == CollateralStage::Due && it.side == Side::Sell => {
                self.allocations.push(it.trade)
            }
            Event::Registration(it) if it.stage == RegistrationStage::YourTurn => {
                self.registrations.push(it.registration)
            }
            Event::DisputeNews(it) if it.stage == DisputeStage::Asked && it.price.is_none() => {
                let is_asked = self.fill(it.trade).is_some_and(|fill| fill.side != it.asked_by);
                self.disputes.extend(is_asked.then_some(it.trade));
            }
            _ if self.calls.len() < CALLS_KEPT => self.calls.extend(Call::of(event)),
            _ => {}
        }
    }

    fn fill(&self, trade: u64) -> Option<&Fill> {
        self.fills.iter().find(|fill| fill.trade == trade)
    }
}

fn answers(event: &Event<'_>, request: u64) -> bool {
    matches!(event, Event::Accepted(answer) if answer.request == request)
        || matches!(event, Event::Rejected(answer) if answer.request == request)
}

pub(crate) fn ends_order(event: &Event<'_>, request: u64) -> bool {
    matches!(event, Event::OrderEnded(_)) || matches!(event, Event::Rejected(_) if answers(event, request))
}

/// Waits until every member has been told everything, and logs them out.
pub(crate) fn leave(mut members: Vec<Member>, tally: &mut Tally) -> Result<(), Error> {
    // The first round lets the answers that are on their way arrive, and the second hears of their trades.
    for _ in 0..2 {
        members.iter_mut().try_for_each(|member| member.ping(tally))?;
    }
    Ok(members.into_iter().try_for_each(|member| member.client.logout().map(drop))?)
}

impl Member {
    /// Each `index` starts its round of the instruments at another place.
    pub(crate) fn connect(address: SocketAddr, seat: &Seat, index: usize) -> Result<Self, Error> {
        let client = Client::connect(address, &seat.user.to_str(), &seat.password)
            .map_err(|cause| Error::Login(seat.user, cause))?;
        Ok(Self { client, next: index * 17, code: seat.code, inbox: Inbox::default() })
    }

    /// Sends quotes, and times their first answer.
    pub(crate) fn quote(&mut self, quotes: MassQuote<'_>, tally: &mut Tally) -> Result<(), Error> {
        let sent = Instant::now();
        self.ask(quotes, tally)?;
        tally.quote_latency.saturating_record(sent.elapsed().as_nanos() as u64);
        Ok(())
    }

    /// Takes a trade whose collateral it must allocate, with its quantity.
    pub(crate) fn next_allocation(&mut self) -> Option<(u64, Qty)> {
        let trade = *self.inbox.allocations.last()?;
        let qty = self.inbox.fill(trade)?.qty;
        self.inbox.allocations.pop().map(|trade| (trade, qty))
    }

    /// Takes the requests, last looks and matches that have come to it as a dealer.
    pub(crate) fn take_calls(&mut self) -> std::vec::IntoIter<Call> {
        std::mem::take(&mut self.inbox.calls).into_iter()
    }

    /// Its recent fills of the order or the request with this id.
    pub(crate) fn fills_of(&self, id: u64) -> Vec<Fill> {
        self.inbox.fills.iter().rev().filter(|fill| fill.id == id).copied().collect()
    }

    /// Reads what has arrived, and answers what it has been asked.
    pub(crate) fn catch_up(&mut self, tally: &mut Tally) -> Result<(), Error> {
        while self.hear(None, tally, &mut |_| false)?.is_some() {}
        for registration in self.inbox.registrations.drain(..) {
            self.client.send(ReplyToRegistration {
                registration,
                reply: Reply::Accept,
                ..Default::default()
            })?;
        }
        std::mem::take(&mut self.inbox.disputes).into_iter().try_for_each(|trade| self.dispute(trade))
    }

    /// Asks to cancel a trade, or agrees to.
    pub(crate) fn dispute(&mut self, trade: u64) -> Result<(), Error> {
        self.client.send(Dispute { trade, ..Default::default() })?;
        Ok(())
    }

    /// Sends a request, and waits for its answer.
    pub(crate) fn ask<'a>(&mut self, request: impl Request<'a>, tally: &mut Tally) -> Result<(), Error> {
        let number = self.client.send(request)?;
        self.wait_for(tally, |event| answers(event, number))
    }

    pub(crate) fn ping(&mut self, tally: &mut Tally) -> Result<(), Error> {
        self.client.send(Ping::default())?;
        self.wait_for(tally, |event| matches!(event, Event::Pong(_)))
    }

    pub(crate) fn wait_for(
        &mut self,
        tally: &mut Tally,
        mut wanted: impl FnMut(&Event<'_>) -> bool,
    ) -> Result<(), Error> {
        let start = Instant::now();
        loop {
            let patience = (start.elapsed() >= SPIN).then_some(PATIENCE);
            match self.hear(patience, tally, &mut wanted)? {
                Some(true) => return Ok(()),
                Some(false) => {}
                // The venue may be waiting for this very core.
                None if patience.is_none() => std::thread::yield_now(),
                None => return Err(Error::NoAnswer),
            }
        }
    }

    /// Takes one event if any comes, and says whether it is wanted.
    fn hear(
        &mut self,
        patience: Option<Duration>,
        tally: &mut Tally,
        wanted: &mut impl FnMut(&Event<'_>) -> bool,
    ) -> Result<Option<bool>, Error> {
        let event = match patience {
            Some(patience) => self.client.receive(patience)?,
            None => self.client.try_receive()?,
        };
        Ok(event.map(|event| {
            tally.count(&event);
            self.inbox.take(&event);
            wanted(&event)
        }))
    }
}
