//! What the operator orders on any market.

use cedola_engine::Status;
use cedola_protocol::commands::*;
use cedola_protocol::*;

use super::{Market, constant};
use crate::dice::Dice;

/// Gives an encoded command.
pub(super) type Instruct = fn(&mut Dice, &Market, &Status) -> Vec<u8>;

const SECOND_NS: i64 = 1_000_000_000;

pub(super) fn suspend(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    match dice.u8(..6) {
        0 => Suspend { all: true, ..Default::default() },
        1 => Suspend { class: Some(constant(market.class)), ..Default::default() },
        2 | 3 => Suspend { instrument: Some(market.instrument(dice)), ..Default::default() },
        _ => Suspend { participant: Some(market.participant(dice)), ..Default::default() },
    }
    .to_bytes()
}

/// Whatever is stopped, so that most of a run trades.
pub(super) fn resume(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let (class, participant) = (status.suspended_classes.first(), status.suspended_participants.first());
    match (status.suspended, class.copied(), participant.copied()) {
        (true, ..) => Resume { all: true, ..Default::default() },
        (_, class @ Some(_), _) => Resume { class, ..Default::default() },
        (.., participant @ Some(_)) if dice.bool() => Resume { participant, ..Default::default() },
        _ => {
            let instrument = status
                .stopped_instruments
                .first()
                .map_or_else(|| market.instrument(dice), |stopped| stopped.0);
            let is_traded = market.instruments.contains(&&*instrument.to_str());
            Resume {
                instrument: Some(instrument),
                reference_price: is_traded.then(|| market.price(0)),
                ..Default::default()
            }
        }
    }
    .to_bytes()
}

pub(super) fn kill(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    Kill { participant: market.participant(dice), ..Default::default() }.to_bytes()
}

/// A change of size waits for its day.
pub(super) fn limits(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    let min_trade = dice.one_in(3).then_some(Qty(1_000_000));
    let limits = Limits { max_quotes: Some(dice.u32(2..5)), min_trade, ..Default::default() };
    SetLimits { instrument: Some(market.instrument(dice)), limits, ..Default::default() }.to_bytes()
}

pub(super) fn decide_dispute(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let agreed = status.disputes.iter().find(|dispute| dispute.price_agreed);
    let dispute = agreed.or_else(|| dice.choice(&status.disputes)).copied().unwrap_or_default();
    let trade = dispute.trade;
    if let Some(price) = dispute.price.filter(|_| dispute.price_agreed) {
        return AmendTrade { trade, price, ..Default::default() }.to_bytes();
    } else if dice.one_in(4) {
        return Disclose { trade, ..Default::default() }.to_bytes();
    }
    let fair = dice.pick(&[-100, 100]);
    let quotes = [-1, 0, 1].map(|off| PolledQuote {
        bid: market.price(fair + off - 5),
        ask: market.price(fair + off + 5),
        by: None,
    });
    Poll { trade, quotes: Group::new(&quotes), ..Default::default() }.to_bytes()
}

pub(super) fn cancel_trade(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let instrument = dice.one_in(4).then(|| market.instrument(dice));
    let trade = instrument.is_none().then(|| dice.u64(..=status.trades));
    let cause = dice.pick(&[TradeCause::UnderIssued, TradeCause::DisorderlyMarket, TradeCause::CcpRefused]);
    CancelTrade { trade, instrument, cause, ..Default::default() }.to_bytes()
}

pub(super) fn incident(dice: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    let (from, last) = (Timestamp(status.phase.at.0 - SECOND_NS / 2), [TradeNumber { trade: status.trades }]);
    Incident { from, exceptions: Group::new(&last[dice.usize(..=1)..]), ..Default::default() }.to_bytes()
}

pub(super) fn hours(dice: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    if dice.one_in(3) {
        return SetHoliday { date: status.phase.settlement, closed: true, ..Default::default() }.to_bytes();
    }
    let later = Some(Timestamp(status.phase.until.0 + 60 * SECOND_NS));
    let (open, close) = if status.phase.phase == Phase::Open { (None, later) } else { (later, None) };
    SetHours { open, close, ..Default::default() }.to_bytes()
}

pub(super) fn notice(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    let text = "A notice. ".repeat(dice.pick(&[1, 800]));
    let (participant, text) =
        (dice.bool().then(|| market.participant(dice)), LongText::new(&text).expect("it is short"));
    SendNotice { participant, text, ..Default::default() }.to_bytes()
}

pub(super) fn close_out(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let participant =
        status.suspended_participants.first().copied().unwrap_or_else(|| market.participant(dice));
    let (instrument, qty) = (market.instrument(dice), Qty(10_000_000));
    CloseOut { participant, instrument, qty, ..Default::default() }.to_bytes()
}

pub(super) fn supervise(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let (participant, bonds, classes) =
        (market.participant(dice), [market.instrument(dice)], [constant(market.class)]);
    match dice.u8(..4) {
        0 => Allocate { participant, instruments: Group::new(&bonds), ..Default::default() }.to_bytes(),
        1 => Exemption {
            participant: dice.bool().then_some(participant),
            from: status.phase.at,
            ..Default::default()
        }
        .to_bytes(),
        2 => ExcludeTrade { trade: dice.u64(..=status.trades), ..Default::default() }.to_bytes(),
        _ => {
            let classes = Group::new(&classes[dice.usize(..=1)..]);
            LimitRole { participant, elsewhere: Role::PriceTaker, classes, ..Default::default() }.to_bytes()
        }
    }
}

/// Mostly a resumption, so that most of a run is public.
pub(super) fn publication(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    let instrument = dice.bool().then(|| market.instrument(dice));
    SetPublication { instrument, all: instrument.is_none(), suspended: dice.one_in(3), ..Default::default() }
        .to_bytes()
}
