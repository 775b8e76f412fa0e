//! What members send to any market.

use cedola_protocol::client::{Error, Session};
use cedola_protocol::commands::*;
use cedola_protocol::events::{Axe, Event, Fill};
use cedola_protocol::*;

use super::chores::Chores;
use super::{Market, qty};
use crate::dice::Dice;

pub(super) type Queued = Result<u64, Error>;
/// Queues one request, which must carry the codes: they tell it from all others.
pub(crate) type Ask = fn(&mut Dice, &mut Cues, &mut Session) -> Queued;

/// What a member has in mind.
#[derive(Debug)]
pub(crate) struct Cues {
    pub(super) market: &'static Market,
    pub(super) chores: Chores,
    pub(crate) codes: ShortCodes,
    /// The last of its trades, and the last that was disputed, with the price asked for.
    pub(super) fill: Option<Fill>,
    disputed: Option<(u64, Option<Price>)>,
    registration: u64,
    /// The last axe or inventory quote that it was sent.
    pub(super) axe: Option<Axe>,
}

impl Cues {
    pub(crate) fn new(market: &'static Market) -> Self {
        let (chores, codes, fill, disputed, registration, axe) = Default::default();
        Self { market, chores, codes, fill, disputed, registration, axe }
    }

    pub(crate) fn answer_due(&self, dice: &mut Dice) -> Option<Ask> {
        self.market.answer.filter(|_| !self.chores.is_empty() && dice.one_in(5))
    }

    pub(crate) fn take(&mut self, event: &Event<'_>) {
        self.chores.take(event);
        match event {
            Event::Fill(it) => self.fill = Some(*it),
            Event::Axe(it) if it.bid.or(it.ask).is_some() => self.axe = Some(*it),
            Event::DisputeNews(it) => self.disputed = Some((it.trade, it.price)),
            Event::FillChanged(_) => self.disputed = None,
            Event::Registration(it) if it.stage == RegistrationStage::YourTurn => {
                self.registration = it.registration
            }
            _ => {}
        }
    }
}

/// Quotes often cross each other, and now and then lie beyond a circuit breaker.
pub(super) fn entry(dice: &mut Dice, cues: &Cues) -> QuoteEntry {
    let middle = dice.i64(-5..=5) + if dice.one_in(100) { 600 } else { 0 };
    let [bid, ask] = [-1, 1].map(|sign| {
        let side = QuoteSide::new(cues.market.price(middle + sign * dice.i64(1..6)), qty(dice));
        let side = if dice.one_in(6) { side.showing(Qty(2_000_000)) } else { side };
        (!dice.one_in(10)).then_some(side)
    });
    QuoteEntry { instrument: cues.market.instrument(dice), id: dice.u64(1..4), bid, ask }
}

pub(super) fn quote(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let QuoteEntry { instrument, id, bid, ask } = entry(dice, cues);
    session.queue(Quote { codes: cues.codes, instrument, id, bid, ask, ..Default::default() })
}

/// A few make a record that is larger than the smallest file.
pub(super) fn mass_quote(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let count = if dice.one_in(20) { 40 } else { dice.usize(1..5) };
    let entries: Vec<_> = (0..count).map(|_| entry(dice, cues)).collect();
    session.queue(MassQuote { codes: cues.codes, quotes: Group::new(&entries), ..Default::default() })
}

pub(super) fn cancel(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(Cancel {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        id: dice.u64(1..4),
        ..Default::default()
    })
}

pub(super) fn mass_cancel(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(MassCancel {
        codes: cues.codes,
        instrument: dice.bool().then(|| cues.market.instrument(dice)),
        ..Default::default()
    })
}

pub(super) fn order(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let (side, sign) = dice.pick(&[(Side::Buy, 1), (Side::Sell, -1)]);
    let reach = if dice.one_in(20) { 700 } else { dice.i64(0..10) };
    session.queue(Order {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        id: cues.codes.client.into(),
        side,
        price: cues.market.price(sign * reach),
        qty: qty(dice),
        tif: dice.pick(&[TimeInForce::FillAndKill, cues.market.whole]),
        ..Default::default()
    })
}

pub(super) fn depth(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(AskDepth {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        ..Default::default()
    })
}

pub(super) fn register(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(Register {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        id: cues.codes.client.into(),
        side: dice.pick(&[Side::Buy, Side::Sell]),
        price: cues.market.price(dice.i64(-5..=5)),
        qty: qty(dice),
        counterparty: dice.bool().then(|| cues.market.participant(dice)),
        ..Default::default()
    })
}

pub(super) fn reply(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let reply = dice.weighted(&[(4, Reply::Accept), (2, Reply::Counter), (1, Reply::Reject)]);
    let price = (reply == Reply::Counter).then(|| cues.market.price(dice.i64(-5..=5)));
    session.queue(ReplyToRegistration {
        codes: cues.codes,
        registration: cues.registration,
        reply,
        price,
        ..Default::default()
    })
}

/// It answers the last dispute, or starts one.
pub(super) fn dispute(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let new = (cues.fill.map_or(0, |it| it.trade), dice.one_in(3).then(|| cues.market.price(20)));
    let (trade, price) = cues.disputed.filter(|_| !dice.one_in(3)).unwrap_or(new);
    session.queue(Dispute { codes: cues.codes, trade, price, decline: dice.one_in(8), ..Default::default() })
}

pub(super) fn own_limits(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(SetOwnLimits {
        codes: cues.codes,
        max_qty: dice.bool().then_some(Qty(7_000_000)),
        ..Default::default()
    })
}

pub(super) fn inquire(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let topic = dice.pick(cues.market.topics);
    session.queue(Inquire { codes: cues.codes, topic, ..Default::default() })
}
