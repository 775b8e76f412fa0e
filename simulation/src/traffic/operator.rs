//! What the operator orders.

use cedola_engine::Status;
use cedola_protocol::commands::*;
use cedola_protocol::*;

use super::{BONDS, bond, constant, participant, price};
use crate::dice::Dice;

type Instruct = fn(&mut Dice, &Status) -> Vec<u8>;

const OPERATOR: &[(u32, Instruct)] = &[
    (3, suspend),
    (16, resume),
    (2, kill),
    (2, limits),
    (10, decide_dispute),
    (2, cancel_trade),
    (1, incident),
    (1, remove),
    (12, membership),
    (1, hours),
    (1, notice),
    (1, rate),
    (4, supply_mid),
];
/// It has no login, so its comings and goings leave the members trading.
const APPLICANT: &str = "NEW";
const SECOND_NS: i64 = 1_000_000_000;

/// An encoded command of the operator's.
pub(crate) fn instruction(dice: &mut Dice, status: &Status) -> Vec<u8> {
    dice.weighted(OPERATOR)(dice, status)
}

fn suspend(dice: &mut Dice, _: &Status) -> Vec<u8> {
    match dice.u8(..6) {
        0 => Suspend { all: true, ..Default::default() },
        1 => Suspend { class: Some(constant("BTP")), ..Default::default() },
        2 | 3 => Suspend { instrument: Some(bond(dice)), ..Default::default() },
        _ => Suspend { participant: Some(participant(dice)), ..Default::default() },
    }
    .to_bytes()
}

/// Whatever is stopped, so that most of a run trades.
fn resume(dice: &mut Dice, status: &Status) -> Vec<u8> {
    let (class, participant) = (status.suspended_classes.first(), status.suspended_participants.first());
    match (status.suspended, class.copied(), participant.copied()) {
        (true, ..) => Resume { all: true, ..Default::default() },
        (_, class @ Some(_), _) => Resume { class, ..Default::default() },
        (.., participant @ Some(_)) if dice.bool() => Resume { participant, ..Default::default() },
        _ => {
            let instrument =
                status.stopped_instruments.first().map_or_else(|| bond(dice), |stopped| stopped.0);
            Resume { instrument: Some(instrument), reference_price: Some(price(0)), ..Default::default() }
        }
    }
    .to_bytes()
}

fn kill(dice: &mut Dice, _: &Status) -> Vec<u8> {
    Kill { participant: participant(dice), ..Default::default() }.to_bytes()
}

/// A change of size waits for its day.
fn limits(dice: &mut Dice, _: &Status) -> Vec<u8> {
    let min_trade = dice.one_in(3).then_some(Qty(1_000_000));
    let limits = Limits { max_quotes: Some(dice.u32(2..5)), min_trade, ..Default::default() };
    SetLimits { instrument: Some(bond(dice)), limits, ..Default::default() }.to_bytes()
}

fn decide_dispute(dice: &mut Dice, status: &Status) -> Vec<u8> {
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
        bid: price(fair + off - 5),
        ask: price(fair + off + 5),
        by: None,
    });
    Poll { trade, quotes: Group::new(&quotes), ..Default::default() }.to_bytes()
}

fn cancel_trade(dice: &mut Dice, status: &Status) -> Vec<u8> {
    let instrument = dice.one_in(4).then(|| bond(dice));
    let trade = instrument.is_none().then(|| dice.u64(..=status.trades));
    let cause = dice.pick(&[TradeCause::UnderIssued, TradeCause::DisorderlyMarket, TradeCause::CcpRefused]);
    CancelTrade { trade, instrument, cause, ..Default::default() }.to_bytes()
}

fn incident(dice: &mut Dice, status: &Status) -> Vec<u8> {
    let (from, last) = (Timestamp(status.phase.at.0 - SECOND_NS / 2), [TradeNumber { trade: status.trades }]);
    Incident { from, exceptions: Group::new(&last[dice.usize(..=1)..]), ..Default::default() }.to_bytes()
}

fn remove(dice: &mut Dice, _: &Status) -> Vec<u8> {
    match dice.bool() {
        true => Delist { instrument: bond(dice), ..Default::default() }.to_bytes(),
        false => NotIssued { instrument: constant(BONDS[1]), ..Default::default() }.to_bytes(),
    }
}

/// The applicant's next step, or a measure against a member.
fn membership(dice: &mut Dice, status: &Status) -> Vec<u8> {
    let (member, participant) = (participant(dice), constant(APPLICANT));
    if let Some(&participant) = status.suspended_participants.first() {
        let (instrument, qty) = (bond(dice), Qty(10_000_000));
        return CloseOut { participant, instrument, qty, ..Default::default() }.to_bytes();
    }
    let standing = status.members.iter().find(|it| it.participant == participant).map(|it| it.standing);
    let (capital, account) = (Qty(dice.pick(&[1, 60_000_000])), Some(constant("ACCOUNT")));
    match (standing, dice.u8(..7)) {
        (_, 0) => {
            SetMakerStatus { participant: member, suspended: dice.one_in(3), ..Default::default() }.to_bytes()
        }
        (Some(Standing::Applicant), _) => {
            Decide { participant, admit: !dice.one_in(5), ..Default::default() }.to_bytes()
        }
        (Some(Standing::Admitted), 1) => {
            SetRole { participant, role: Role::MarketMaker, ..Default::default() }.to_bytes()
        }
        (Some(Standing::Admitted), 2) => Review { participant, capital, ..Default::default() }.to_bytes(),
        (Some(Standing::Admitted), 3) => {
            Arrange { participant, clearing_member: account, ..Default::default() }.to_bytes()
        }
        (Some(Standing::Admitted), 4) => {
            SetShortCode { participant, code: 1, active: true, ..Default::default() }.to_bytes()
        }
        (Some(Standing::Admitted), 5) => Resign { participant, ..Default::default() }.to_bytes(),
        (Some(Standing::Admitted), _) => Exclude { participant, ..Default::default() }.to_bytes(),
        _ => Apply {
            participant,
            role: Role::PriceTaker,
            category: Category::EuBank,
            lei: Some(constant("000000ANONYMOUS00035")),
            capital: Qty(60_000_000),
            settlement_account: account,
            clearing_member: account,
            tested: true,
            complete: true,
            ..Default::default()
        }
        .to_bytes(),
    }
}

fn hours(dice: &mut Dice, status: &Status) -> Vec<u8> {
    if dice.one_in(3) {
        return SetHoliday { date: status.phase.settlement, closed: true, ..Default::default() }.to_bytes();
    }
    let later = Some(Timestamp(status.phase.until.0 + 60 * SECOND_NS));
    let (open, close) = if status.phase.phase == Phase::Open { (None, later) } else { (later, None) };
    SetHours { open, close, ..Default::default() }.to_bytes()
}

fn notice(dice: &mut Dice, _: &Status) -> Vec<u8> {
    let text = "A notice. ".repeat(dice.pick(&[1, 800]));
    let (participant, text) =
        (dice.bool().then(|| participant(dice)), LongText::new(&text).expect("it is short"));
    SendNotice { participant, text, ..Default::default() }.to_bytes()
}

fn rate(dice: &mut Dice, status: &Status) -> Vec<u8> {
    let date = status.phase.trade_date;
    match dice.bool() {
        true => SetFixing { instrument: bond(dice), date, ..Default::default() }.to_bytes(),
        false => SetIndex { index: constant("HICPxT"), month: date, value: price(0), ..Default::default() }
            .to_bytes(),
    }
}

fn supply_mid(dice: &mut Dice, _: &Status) -> Vec<u8> {
    let price = (!dice.one_in(5)).then(|| price(dice.i64(-3..=3)));
    SupplyMid { instrument: constant(BONDS[1]), price, ..Default::default() }.to_bytes()
}
