//! The life of every order, in the wide sense of RTS 24, from a journal's commands and events.

mod book;
mod indications;
mod negotiations;
mod order;
mod pending;
mod registrations;

use cedola_protocol::commands::{Command, Quote};
use cedola_protocol::events::{
    Accepted, Cancelled, Event, Fill, Levels, MatchNews, Rejected, Trade, time_of,
};
use cedola_protocol::{Code, Message, Method, QuoteEntry, ShortCodes, Side, Symbol, Timestamp};
use foldhash::HashMap;
pub(super) use order::{Change, Execution, Order, OrderId, Sort};

use super::corrections::{Corrections, Of};
use crate::walk::template;
use crate::{Error, Step};

const SIDES: [Side; 2] = [Side::Buy, Side::Sell];

fn place(side: Side) -> usize {
    usize::from(side != Side::Buy)
}

/// Hears of each event in an order's life.
pub(super) trait Listener {
    fn hear(&mut self, step: &Step<'_>, at: Timestamp, order: &Order, change: Change) -> Result<(), Error>;
}

/// One record, and what every order that it touches needs of it.
struct Now<'a, 'b, L> {
    step: &'a Step<'b>,
    listener: &'a mut L,
    at: Timestamp,
    sender: Code,
    codes: ShortCodes,
    /// How many orders it has begun.
    begun: u32,
}

impl<L: Listener> Now<'_, '_, L> {
    #[inline]
    fn tell(&mut self, order: &Order, change: Change) -> Result<(), Error> {
        self.listener.hear(self.step, self.at, order, change)
    }

    fn next_id(&mut self) -> OrderId {
        self.begun += 1;
        (self.step.seq, self.begun)
    }

    /// Gives it an id, and tells of it.
    fn begin(&mut self, order: Order, change: Change) -> Result<Order, Error> {
        let order = Order { id: self.next_id(), ..order };
        self.tell(&order, change).map(|()| order)
    }

    /// Ends what is open of it.
    fn end(&mut self, order: Option<Order>, change: Change) -> Result<(), Error> {
        order.map_or(Ok(()), |order| self.tell(&Order { left: 0, shown: 0, ..order }, change))
    }

    /// Whether the message says who is behind it.
    fn has_codes(&self) -> bool {
        self.codes != ShortCodes::default()
    }
}

/// What rests, by its owner, its instrument and its owner's id for it. Nothing depends on the map's order.
type Resting = HashMap<(Code, Symbol, u64), [Option<Order>; 2]>;

/// It holds only what is open, and nothing is open overnight, so it can start with any day.
pub(super) struct Lives<'a> {
    corrections: &'a Corrections,
    quotes: Resting,
    mid_orders: Resting,
    indications: Resting,
    /// The order that does not rest, until its `order_ended`.
    incoming: Option<Order>,
    /// The buyer's and the seller's part in a negotiation whose fills come next.
    agreed: [Option<Order>; 2],
    aggressor: Side,
    pending: pending::Pending,
    registrations: HashMap<(u64, Side), Order>,
    requests: HashMap<(Code, u64), negotiations::Request>,
}

impl<'a> Lives<'a> {
    pub(super) fn new(corrections: &'a Corrections) -> Self {
        let (quotes, mid_orders, indications, incoming, agreed, pending, registrations, requests) =
            Default::default();
        let aggressor = Side::Buy;
        Self {
            corrections,
            quotes,
            mid_orders,
            indications,
            incoming,
            agreed,
            aggressor,
            pending,
            registrations,
            requests,
        }
    }

    pub(super) fn take<L: Listener>(&mut self, step: &Step<'_>, listener: &mut L) -> Result<(), Error> {
        let (sender, codes) = (step.sender().unwrap_or_default(), ShortCodes::default());
        let now = &mut Now { step, listener, at: step.stamp.at, sender, codes, begun: 0 };
        if let Some(Quote { request, codes, instrument, id, bid, ask, ccp_only, .. }) = step.command_as()? {
            self.sign(now, request, codes);
            let entry = QuoteEntry { instrument, id, bid, ask };
            return self.follow(now, |lives, now, accepted| lives.quote(now, &entry, ccp_only, accepted));
        }
        if step.command.is_empty() {
            return self.follow(now, |_, _, _| Ok(()));
        }
        match step.any_command()? {
            Command::MassQuote(mass) => {
                self.sign(now, mass.request, mass.codes);
                let mut entries = mass.quotes.iter();
                let is_refused_whole = mass.quotes.len() > cedola_protocol::commands::MassQuote::MAX_QUOTES;
                self.follow(now, |lives, now, accepted| {
                    let mut answered = entries.by_ref().take(if is_refused_whole { usize::MAX } else { 1 });
                    answered.try_for_each(|entry| lives.quote(now, &entry, mass.ccp_only, accepted))
                })
            }
            command => {
                self.follow(now, |lives, now, accepted| lives.answered(now, &command, accepted))?;
                now.at = step.stamp.at;
                self.drop_indications_after(now, &command)
            }
        }
    }

    #[inline]
    fn sign<L>(&self, now: &mut Now<'_, '_, L>, request: u64, codes: ShortCodes) {
        now.codes = codes;
        let numbers = [(Of::Request, request), (Of::Record, now.step.seq)];
        self.corrections.apply(now.step, now.sender, &numbers, &mut now.codes);
    }

    /// Goes through the events. A command acts where it is answered, which is after what fell due before it.
    #[inline]
    fn follow<'b, 'c, L: Listener>(
        &mut self,
        now: &mut Now<'b, 'c, L>,
        mut answered: impl FnMut(&mut Self, &mut Now<'b, 'c, L>, bool) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for event in now.step.events.clone() {
            let kind = template(event);
            if kind == Levels::INFO.id {
                continue;
            }
            now.at = time_of(event).map_err(Error::unreadable(now.step.seq))?;
            if kind == Accepted::INFO.id || kind == Rejected::INFO.id {
                answered(self, now, kind == Accepted::INFO.id)?;
            } else if kind == Cancelled::INFO.id {
                self.cancelled(now, &now.step.decode(event)?)?;
            } else {
                self.happened(now, event)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn happened<'c, L: Listener>(&mut self, now: &mut Now<'_, 'c, L>, event: &'c [u8]) -> Result<(), Error> {
        match now.step.any_event(event)? {
            Event::Trade(Trade { aggressor, .. }) => self.aggressor = aggressor,
            Event::Fill(fill) => self.filled(now, &fill)?,
            Event::OrderEnded(ended) => self.order_ended(now, &ended)?,
            Event::MatchNews(news @ MatchNews { quote_id: Some(_), .. }) => self.matched(now, &news)?,
            Event::Registration(news) => self.registration(now, &news)?,
            Event::RfqOpened(news) if news.participant == news.requester => self.opened(now, &news)?,
            Event::RfqQuoted(news) if news.participant == news.requester => self.quoted(now, &news)?,
            Event::RfqNews(news) if news.participant == news.requester => self.moved_on(now, &news)?,
            other => self.drop_indications_on(now, &other)?,
        }
        Ok(())
    }

    fn filled<L: Listener>(&mut self, now: &mut Now<'_, '_, L>, fill: &Fill) -> Result<(), Error> {
        let is_aggressor = fill.side == self.aggressor;
        let order = match self.agreed[place(fill.side)].take() {
            Some(order) => Some(order),
            None if matches!(fill.method, Method::Book | Method::MidPrice) => {
                self.reduce(now, fill, is_aggressor)
            }
            None => None,
        };
        // A trade is recorded even if the journal begins after its order.
        let mut order = order.unwrap_or_else(|| Order {
            id: now.next_id(),
            owner: fill.participant,
            codes: ShortCodes::default(),
            left: fill.left.0,
            ..now.order(Sort::Registration, fill.instrument, fill.side, None, fill.qty.0 + fill.left.0)
        });
        self.corrections.apply(now.step, order.owner, &[(Of::Trade, fill.trade)], &mut order.codes);
        let execution = Execution { trade: fill.trade, price: fill.price, qty: fill.qty.0, is_aggressor };
        now.tell(&order, Change::Filled(execution))
    }
}
