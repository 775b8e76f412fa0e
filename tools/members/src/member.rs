//! One simulated member's connection, and its answers to the others.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use cedola_protocol::client::Client;
use cedola_protocol::commands::{Dispute, Ping, ReplyToRegistration, Request};
use cedola_protocol::events::Event;
use cedola_protocol::{Code, DisputeStage, Method, RegistrationStage, Reply, Side};

use crate::{Error, PATIENCE, Tally};

/// A member spins this long for an answer, so that its own wake-up is not in the measurement.
const SPIN: Duration = Duration::from_micros(500);
const FILLS_KEPT: usize = 256;

#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) client: Client,
    /// The next instrument to quote. Each maker goes round all of them, so no quote grows stale.
    pub(crate) next: usize,
    /// Its participant, once an event has named it.
    pub(crate) code: Option<Code>,
    inbox: Inbox,
}

/// What others have asked of a member. It agrees to everything.
#[derive(Debug, Default)]
struct Inbox {
    registrations: Vec<u64>,
    disputes: Vec<u64>,
    /// The side that it took in each of its recent book trades.
    sides: VecDeque<(u64, Side)>,
}

impl Inbox {
    fn take(&mut self, event: &Event<'_>) {
        match event {
            Event::Fill(fill) if fill.method == Method::Book => {
                self.sides.push_front((fill.trade, fill.side));
                self.sides.truncate(FILLS_KEPT);
            }
            Event::Registration(it) if it.stage == RegistrationStage::YourTurn => {
                self.registrations.push(it.registration)
            }
            Event::DisputeNews(it) if it.stage == DisputeStage::Asked && it.price.is_none() => self
                .disputes
                .extend(self.sides.contains(&(it.trade, it.asked_by.opposite())).then_some(it.trade)),
            _ => {}
        }
    }
}

pub(crate) fn answers(event: &Event<'_>, request: u64) -> bool {
    matches!(event, Event::Accepted(answer) if answer.request == request)
        || matches!(event, Event::Rejected(answer) if answer.request == request)
}

impl Member {
    pub(crate) fn new(client: Client, next: usize) -> Self {
        Self { client, next, code: None, inbox: Inbox::default() }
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
            if let Event::Fill(fill) = event {
                self.code = Some(fill.participant);
            }
            tally.count(&event);
            self.inbox.take(&event);
            wanted(&event)
        }))
    }
}
