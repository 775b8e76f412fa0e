//! What requesters and dealers send each other on any market that has requests for quote.

use cedola_protocol::client::Session;
use cedola_protocol::commands::*;
use cedola_protocol::*;

use super::Market;
use super::chores::{Chore, Shape};
use super::requests::*;
use crate::dice::Dice;

pub(super) fn page(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(AskPage {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        ..Default::default()
    })
}

/// A few legs are left out. Yields lie on both sides of zero.
fn prices(dice: &mut Dice, market: &Market, shape: Shape) -> Vec<Option<Price>> {
    let price = |_| {
        let ticks = dice.i64(-5..=5);
        let price =
            if shape.in_yield { Price::from_billionths(ticks * 10_000_000) } else { market.price(ticks) };
        (!dice.one_in(12)).then_some(price)
    };
    (0..shape.legs).map(price).collect()
}

/// A chore that is left undone becomes a look at the book.
pub(super) fn negotiate(
    chore: Option<Chore>,
    dice: &mut Dice,
    cues: &mut Cues,
    session: &mut Session,
) -> Queued {
    let codes = cues.codes;
    match chore {
        Some(Chore::Quote { to, id, .. }) if dice.one_in(6) => {
            session.queue(RfqDecline { codes, to, id, ..Default::default() })
        }
        Some(Chore::Quote { to, id, shape }) => {
            let prices = prices(dice, cues.market, shape);
            let (prices, live_seconds) = (Group::new(&prices), dice.pick(cues.market.live_seconds));
            session.queue(RfqQuote { codes, to, id, live_seconds, prices, ..Default::default() })
        }
        Some(Chore::Accept { id, dealer, prices })
            if prices.is_empty() || !cues.market.hurries || dice.one_in(4) =>
        {
            let quoted = (0..).zip(prices).filter_map(|(leg, price)| Some((leg, price?)));
            let (legs, prices): (Vec<u8>, Vec<_>) = quoted.take(dice.usize(..3)).unzip();
            let (legs, prices) = (Group::new(&legs), Group::new(&prices));
            session.queue(RfqAccept { codes, id, dealer, legs, prices, ..Default::default() })
        }
        Some(Chore::Withdraw { id }) if dice.one_in(10) => {
            session.queue(RfqWithdraw { codes, id, ..Default::default() })
        }
        Some(Chore::Execute { id, shape }) => {
            let auto = dice.bool();
            let limits = if auto && dice.bool() { prices(dice, cues.market, shape) } else { Vec::new() };
            session.queue(RfqExecute { codes, id, auto, limits: Group::new(&limits), ..Default::default() })
        }
        Some(Chore::Extend { id }) if dice.one_in(3) => {
            session.queue(RfqExtend { codes, id, ..Default::default() })
        }
        Some(Chore::Honour { to, id }) if !dice.one_in(3) => {
            session.queue(Answer { codes, to, id, accept: !dice.one_in(3), ..Default::default() })
        }
        _ => depth(dice, cues, session),
    }
}
