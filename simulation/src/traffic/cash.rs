//! The cash market: two bonds, their makers and a taker.

use std::sync::LazyLock;

use cedola_engine::Status;
use cedola_protocol::client::Session;
use cedola_protocol::commands::*;
use cedola_protocol::*;

use super::operator::*;
use super::requests::*;
use super::{Market, Seat, constant, qty};
use crate::dice::Dice;
use crate::oracle;

pub(super) static CASH: Market = Market {
    name: "cash",
    seats: &[
        Seat { user: "MMA1", participant: "MMA", admission: MARKET_MAKER, idle: 80, habits: MAKER },
        Seat { user: "MMA2", participant: "MMA", admission: MARKET_MAKER, idle: 80, habits: MAKER },
        Seat { user: "MMB1", participant: "MMB", admission: MARKET_MAKER, idle: 80, habits: MAKER },
        Seat {
            user: "PTA1",
            participant: "PTA",
            admission: r#""role":"price_taker""#,
            idle: 80,
            habits: TAKER,
        },
    ],
    setup: LazyLock::new(setup),
    rules: oracle::common_rules,
    operator: OPERATOR,
    answer: None,
    // One in each phase.
    first_times: &[
        "2027-03-01T07:29:59+01:00",
        "2027-03-01T07:59:00+01:00",
        "2027-03-01T08:10:00+01:00",
        "2027-03-05T09:00:00+01:00",
    ],
    dwell: 15,
    hurries: false,
    instruments: &BONDS,
    class: "BTP",
    middle: 10_000,
    tick: 1,
    live_seconds: &[],
    whole: TimeInForce::FillOrKill,
    topics: &[Topic::Quotes, Topic::Trades, Topic::Trades, Topic::Instruments, Topic::Participants],
};

const MARKET_MAKER: &str = r#""role":"market_maker""#;
/// The second is grey, and takes its mid price from elsewhere.
const BONDS: [&str; 2] = ["IT0005607970", "IT0005240830"];

const MAKER: &[(u32, Ask)] = &[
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
const TAKER: &[(u32, Ask)] = &[
    (20, order),
    (2, depth),
    (1, quote),
    (5, mid_order),
    (4, register),
    (3, reply),
    (5, dispute),
    (1, inquire),
];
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
    (2, supervise),
    (3, publication),
];
/// It has no login, so its comings and goings leave the members trading.
const APPLICANT: &str = "NEW";

fn setup() -> Vec<Vec<u8>> {
    let terms = r#""maturity":"2035-02-01","reference_price":"100","liquid":false"#;
    let kinds = [r#""BTP","coupon":"3","frequency":2"#, r#""OAT","grey":true,"issue_date":"2027-03-15""#];
    let list = |(isin, kind)| format!(r#"{{"op":"instrument","isin":"{isin}","class":{kind},{terms}}}"#);
    // Only the OAT's trades are deferred, and so briefly that a run sees them published.
    let edit = |text: &str| {
        text.replace("[classes.OAT]", "[classes.OAT]\nmid_price = \"supplied\"")
            .replace(r#"full = { days = 2, at = "19:00" }"#, "classes = [\"OAT\"]\nfull = { seconds = 1 }")
    };
    CASH.encode_setup("italy-cash", edit, BONDS.into_iter().zip(kinds).map(list))
}

fn mid_order(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let (side, sign) = dice.pick(&[(Side::Buy, 1), (Side::Sell, -1)]);
    session.queue(MidOrder {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        id: dice.u64(1..4),
        side,
        price: cues.market.price(sign * dice.i64(0..10)),
        qty: qty(dice),
        tif: dice.weighted(&[(3, TimeInForce::FillAndStore), (1, TimeInForce::FillOrKill)]),
        min_fill: dice.one_in(5).then_some(Qty(3_000_000)),
        ..Default::default()
    })
}

fn remove(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    match dice.bool() {
        true => Delist { instrument: market.instrument(dice), ..Default::default() }.to_bytes(),
        false => NotIssued { instrument: constant(BONDS[1]), ..Default::default() }.to_bytes(),
    }
}

/// The applicant's next step, or a measure against a member.
fn membership(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let (member, participant) = (market.participant(dice), constant(APPLICANT));
    if !status.suspended_participants.is_empty() {
        return close_out(dice, market, status);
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

fn rate(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let date = status.phase.trade_date;
    match dice.bool() {
        true => SetFixing { instrument: market.instrument(dice), date, ..Default::default() }.to_bytes(),
        false => {
            SetIndex { index: constant("HICPxT"), month: date, value: market.price(0), ..Default::default() }
                .to_bytes()
        }
    }
}

fn supply_mid(dice: &mut Dice, market: &Market, _: &Status) -> Vec<u8> {
    let price = (!dice.one_in(5)).then(|| market.price(dice.i64(-3..=3)));
    SupplyMid { instrument: constant(BONDS[1]), price, ..Default::default() }.to_bytes()
}
