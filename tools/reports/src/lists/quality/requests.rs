//! Orders, requests for quote and registrations, from their entry to their trades.
//!
//! One that trades is counted last of all, when it is known which trades the public may hear of.

use std::collections::BTreeSet;

use cedola_protocol::commands::{Command, ReplyToRegistration};
use cedola_protocol::events::{Event, Fill};
use cedola_protocol::{
    CancelReason, Code, Date, Method, Qty, RegistrationStage, Reply, RfqKind, RfqStage, Side, Symbol,
    TimeInForce, Timestamp,
};
use foldhash::HashMap;

use super::figures::{Counts, Days};
use crate::lists::prices::is_listed;
use crate::{Error, Register, Step};

/// Clicks share their ids with requests for quote, and the two kinds of registration with each other. A stored
/// order's id is its own on each instrument.
type Key = (Method, Code, u64, Option<Symbol>);

fn key(method: Method, owner: Code, id: u64, instrument: Symbol) -> Key {
    match method {
        Method::FromBest => (Method::FromScratch, owner, id, Some(instrument)),
        _ => (method, owner, id, Some(instrument)),
    }
}

fn is_asked(method: Method) -> bool {
    matches!(method, Method::Rfq | Method::Click)
}

fn rfq_key(owner: Code, id: u64) -> Key {
    (Method::Rfq, owner, id, None)
}

#[derive(Debug, Default)]
struct Request {
    method: Method,
    date: Date,
    at: Timestamp,
    /// What the gateway and the matcher took over it.
    latency: u64,
    legs: Vec<(Symbol, Qty)>,
    changed: u64,
    is_cancelled: bool,
    is_killed: bool,
    quotes: Counts,
    dealers: BTreeSet<Code>,
    trades: Vec<u64>,
}

impl Request {
    fn count(&self, register: &Register, days: &mut Days) {
        for &(symbol, Qty(qty)) in &self.legs {
            let trades = self.trades.iter().filter_map(|&number| register.get(number));
            let trades = trades.filter(|it| it.trade.instrument == symbol);
            let unseen: u64 = trades.clone().filter(|it| !it.published).map(|it| it.trade.qty.0).sum();
            if unseen > 0 && trades.clone().all(|it| !it.published) {
                continue;
            }
            let it = days.entry((symbol, self.method, self.date)).or_default();
            it.orders.merge(&Counts {
                received: 1,
                changed: self.changed,
                cancelled: self.is_cancelled.into(),
            });
            it.order_sizes.add(qty.saturating_sub(unseen));
            it.killed += u64::from(self.is_killed);
            it.quotes.merge(&self.quotes);
            it.makers.extend(&self.dealers);
            if let Some(first) = trades.clone().find(|it| is_listed(it)) {
                it.executed += 1;
                it.waits.add(first.trade.at.0.abs_diff(self.at.0) + self.latency);
            }
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Requests {
    pub(super) date: Date,
    pub(super) days: Days,
    open: HashMap<Key, Request>,
    traded: Vec<Request>,
    /// The present record's order, until it is known whether it is over.
    entering: Option<(Key, Request, TimeInForce)>,
}

impl Requests {
    fn request(&self, step: &Step<'_>, method: Method, legs: Vec<(Symbol, Qty)>) -> Request {
        let latency = u64::from(step.stamp.wait_ns) + u64::from(step.stamp.match_ns);
        Request { method, date: self.date, at: step.stamp.at, latency, legs, ..Request::default() }
    }

    fn keep(&mut self, key: Key, request: Request) {
        if let Some(before) = self.open.insert(key, request) {
            self.close(before);
        }
    }

    fn close(&mut self, request: Request) {
        if request.trades.is_empty() {
            request.count(&Register::default(), &mut self.days);
        } else {
            self.traded.push(request);
        }
    }

    /// The record's command has been accepted.
    pub(super) fn accepted(&mut self, step: &Step<'_>) -> Result<(), Error> {
        let Some(owner) = step.sender() else { return Ok(()) };
        let (method, instrument, id, qty, tif) = match step.any_command()? {
            Command::Order(it) => (Method::Book, it.instrument, it.id, it.qty, it.tif),
            Command::MidOrder(it) => (Method::MidPrice, it.instrument, it.id, it.qty, it.tif),
            Command::Register(it) => {
                let method = if it.counterparty.is_some() { Method::FromScratch } else { Method::FromBest };
                (method, it.instrument, it.id, it.qty, TimeInForce::FillAndStore)
            }
            _ => return Ok(()),
        };
        let (key, mut request) =
            (key(method, owner, id, instrument), self.request(step, method, vec![(instrument, qty)]));
        if tif != TimeInForce::FillAndStore {
            self.entering = Some((key, request, tif));
        } else if let Some(stored) =
            self.open.get_mut(&key).filter(|it| method == Method::MidPrice && it.trades.is_empty())
        {
            request.changed = stored.changed + 1;
            *stored = request;
        } else {
            self.keep(key, request);
        }
        Ok(())
    }

    fn fill(&mut self, fill: &Fill) {
        let key = key(fill.method, fill.participant, fill.id, fill.instrument);
        let entering = self.entering.as_mut().filter(|it| it.0 == key).map(|it| &mut it.1);
        if let Some(request) = entering.or_else(|| self.open.get_mut(&key)).filter(|_| !fill.quote) {
            request.trades.push(fill.trade);
        }
    }

    pub(super) fn event(&mut self, step: &Step<'_>, event: &Event<'_>) -> Result<(), Error> {
        match event {
            Event::Fill(fill) if !is_asked(fill.method) => self.fill(fill),
            // A dealer's fill has the requester's id, which may be that of a request of its own too.
            Event::Trade(it) if is_asked(it.method) => {
                let (requester, id) = if it.aggressor == Side::Buy {
                    (it.buyer, it.buyer_id)
                } else {
                    (it.seller, it.seller_id)
                };
                self.open.entry(rfq_key(requester, id)).and_modify(|request| request.trades.push(it.trade));
            }
            Event::OrderEnded(news) => {
                if let Some((key, mut request, tif)) = self.entering.take() {
                    request.is_killed = tif != TimeInForce::FillAndKill && news.unfilled.0 > 0;
                    if news.pending.0 > 0 { self.keep(key, request) } else { self.close(request) }
                }
            }
            Event::Cancelled(news) => {
                let key = key(news.method, news.participant, news.id, news.instrument);
                if let Some(request) = self.open.remove(&key) {
                    self.close(Request { is_cancelled: news.reason == CancelReason::Requested, ..request });
                }
            }
            Event::RfqOpened(news) if news.participant == news.requester => {
                let method = if news.kind == RfqKind::Click { Method::Click } else { Method::Rfq };
                let legs = news.legs.iter().map(|leg| (leg.instrument, leg.qty)).collect();
                self.keep(rfq_key(news.requester, news.id), self.request(step, method, legs));
            }
            Event::RfqQuoted(news) if news.participant == news.requester => {
                if let Some(request) = self.open.get_mut(&rfq_key(news.requester, news.id)) {
                    if news.prices.is_empty() {
                        request.quotes.cancelled += 1;
                    } else {
                        request.quotes.received += 1;
                        request.quotes.changed += u64::from(!request.dealers.insert(news.dealer));
                    }
                }
            }
            Event::RfqNews(news) if news.participant == news.requester => {
                if let Some(request) = self.open.get_mut(&rfq_key(news.requester, news.id)) {
                    request.is_cancelled |= news.stage == RfqStage::Withdrawn;
                    request.changed += u64::from(news.stage == RfqStage::Extended);
                }
            }
            Event::Registration(news) => {
                let key = key(Method::FromScratch, news.participant, news.id, news.instrument);
                let is_counter =
                    step.command_as::<ReplyToRegistration>()?.is_some_and(|it| it.reply == Reply::Counter);
                if let Some(request) = self.open.get_mut(&key).filter(|it| it.trades.is_empty()) {
                    request.is_cancelled |= news.stage == RegistrationStage::Rejected;
                    if is_counter
                        && matches!(news.stage, RegistrationStage::Waiting | RegistrationStage::YourTurn)
                    {
                        request.changed += 1;
                        request.legs = vec![(news.instrument, news.qty)];
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn end_day(&mut self) {
        std::mem::take(&mut self.open).into_values().for_each(|request| self.close(request));
    }

    pub(super) fn finish(mut self, register: &Register) -> Days {
        self.traded.iter().for_each(|request| request.count(register, &mut self.days));
        self.days
    }
}
