//! What members send.

use cedola_protocol::client::{Error, Session};
use cedola_protocol::commands::*;
use cedola_protocol::events::Event;
use cedola_protocol::*;

use super::{bond, participant, price, qty};
use crate::dice::Dice;

/// Queues one request, which must carry the codes: they tell it from all others.
pub(crate) type Ask = fn(&mut Dice, Cues, &mut Session) -> Result<u64, Error>;

pub(super) const MAKER: &[(u32, Ask)] = &[
    (40, quote),
    (8, mass_quote),
    (6, cancel),
    (2, mass_cancel),
    (6, order),
    (1, depth),
    (5, mid_order),
    (2, register),
    (4, reply),
    (5, dispute),
    (1, own_limits),
    (1, inquire),
];
pub(super) const TAKER: &[(u32, Ask)] = &[
    (20, order),
    (2, depth),
    (1, quote),
    (5, mid_order),
    (4, register),
    (3, reply),
    (5, dispute),
    (1, inquire),
];

/// What a member has in mind.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cues {
    pub(crate) codes: ShortCodes,
    /// The last of its trades, and the last that was disputed, with the price asked for.
    traded: u64,
    disputed: Option<(u64, Option<Price>)>,
    registration: u64,
}

impl Cues {
    pub(crate) fn take(&mut self, event: &Event<'_>) {
        match event {
            Event::Fill(it) => self.traded = it.trade,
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
fn entry(dice: &mut Dice) -> QuoteEntry {
    let middle = dice.i64(-5..=5) + if dice.one_in(100) { 600 } else { 0 };
    let [bid, ask] = [-1, 1].map(|sign| {
        let side = QuoteSide::new(price(middle + sign * dice.i64(1..6)), qty(dice));
        let side = if dice.one_in(6) { side.showing(Qty(2_000_000)) } else { side };
        (!dice.one_in(10)).then_some(side)
    });
    QuoteEntry { instrument: bond(dice), id: dice.u64(1..4), bid, ask }
}

fn quote(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    let QuoteEntry { instrument, id, bid, ask } = entry(dice);
    session.queue(Quote { codes, instrument, id, bid, ask, ..Default::default() })
}

/// A few make a record that is larger than the smallest file.
fn mass_quote(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    let count = if dice.one_in(20) { 40 } else { dice.usize(1..5) };
    let entries: Vec<_> = (0..count).map(|_| entry(dice)).collect();
    session.queue(MassQuote { codes, quotes: Group::new(&entries), ..Default::default() })
}

fn cancel(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    session.queue(Cancel { codes, instrument: bond(dice), id: dice.u64(1..4), ..Default::default() })
}

fn mass_cancel(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    session.queue(MassCancel { codes, instrument: dice.bool().then(|| bond(dice)), ..Default::default() })
}

fn order(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    let (side, sign) = dice.pick(&[(Side::Buy, 1), (Side::Sell, -1)]);
    let reach = if dice.one_in(20) { 700 } else { dice.i64(0..10) };
    session.queue(Order {
        codes,
        instrument: bond(dice),
        id: codes.client.into(),
        side,
        price: price(sign * reach),
        qty: qty(dice),
        tif: dice.pick(&[TimeInForce::FillAndKill, TimeInForce::FillOrKill]),
        ..Default::default()
    })
}

fn depth(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    session.queue(AskDepth { codes, instrument: bond(dice), ..Default::default() })
}

fn mid_order(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    let (side, sign) = dice.pick(&[(Side::Buy, 1), (Side::Sell, -1)]);
    session.queue(MidOrder {
        codes,
        instrument: bond(dice),
        id: dice.u64(1..4),
        side,
        price: price(sign * dice.i64(0..10)),
        qty: qty(dice),
        tif: dice.weighted(&[(3, TimeInForce::FillAndStore), (1, TimeInForce::FillOrKill)]),
        min_fill: dice.one_in(5).then_some(Qty(3_000_000)),
        ..Default::default()
    })
}

fn register(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    session.queue(Register {
        codes,
        instrument: bond(dice),
        id: codes.client.into(),
        side: dice.pick(&[Side::Buy, Side::Sell]),
        price: price(dice.i64(-5..=5)),
        qty: qty(dice),
        counterparty: dice.bool().then(|| participant(dice)),
        ..Default::default()
    })
}

fn reply(
    dice: &mut Dice,
    Cues { codes, registration, .. }: Cues,
    session: &mut Session,
) -> Result<u64, Error> {
    let reply = dice.weighted(&[(4, Reply::Accept), (2, Reply::Counter), (1, Reply::Reject)]);
    let price = (reply == Reply::Counter).then(|| price(dice.i64(-5..=5)));
    session.queue(ReplyToRegistration { codes, registration, reply, price, ..Default::default() })
}

/// It answers the last dispute, or starts one.
fn dispute(dice: &mut Dice, cues: Cues, session: &mut Session) -> Result<u64, Error> {
    let new = (cues.traded, dice.one_in(3).then(|| price(20)));
    let (trade, price) = cues.disputed.filter(|_| !dice.one_in(3)).unwrap_or(new);
    session.queue(Dispute { codes: cues.codes, trade, price, decline: dice.one_in(8), ..Default::default() })
}

fn own_limits(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    session.queue(SetOwnLimits {
        codes,
        max_qty: dice.bool().then_some(Qty(7_000_000)),
        ..Default::default()
    })
}

fn inquire(dice: &mut Dice, Cues { codes, .. }: Cues, session: &mut Session) -> Result<u64, Error> {
    let topic =
        dice.pick(&[Topic::Quotes, Topic::Trades, Topic::Trades, Topic::Instruments, Topic::Participants]);
    session.queue(Inquire { codes, topic, ..Default::default() })
}
