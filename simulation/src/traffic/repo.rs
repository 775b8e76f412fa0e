//! The repo market: two dealers that clear and one that does not, a requester and a provider.

use std::sync::LazyLock;

use cedola_engine::Status;
use cedola_protocol::client::Session;
use cedola_protocol::commands::*;
use cedola_protocol::*;

use super::chores::Chore;
use super::operator::*;
use super::requests::*;
use super::rfq::{negotiate, page};
use super::{Market, Seat, constant, qty};
use crate::clock::MS;
use crate::dice::Dice;
use crate::oracle;

pub(super) static REPO: Market = Market {
    name: "repo",
    seats: &[
        Seat { user: "CCA1", participant: "CCA", admission: r#""role":"dealer""#, idle: 50, habits: DEALER },
        Seat { user: "CCB1", participant: "CCB", admission: r#""role":"dealer""#, idle: 50, habits: DEALER },
        Seat {
            user: "BIL1",
            participant: "BIL",
            admission: r#""role":"dealer","ccp":false"#,
            idle: 50,
            habits: DEALER,
        },
        Seat {
            user: "PRV1",
            participant: "PRV",
            admission: r#""role":"quote_provider""#,
            idle: 600,
            habits: PROVIDER,
        },
        Seat {
            user: "REQ1",
            participant: "REQ",
            admission: r#""role":"quote_requester""#,
            idle: 250,
            habits: REQUESTER,
        },
    ],
    setup: LazyLock::new(setup),
    rules: oracle::repo_rules,
    operator: OPERATOR,
    answer: Some(do_chore),
    // Before the open, in the day, before a cut-off, and before the close of a Thursday and a Friday.
    first_times: &[
        "2027-03-01T07:44:59+01:00",
        "2027-03-01T09:00:00+01:00",
        "2027-03-01T15:58:30+01:00",
        "2027-03-04T18:44:59+01:00",
        "2027-03-05T18:44:58+01:00",
    ],
    dwell: 4,
    hurries: false,
    instruments: &["GC-ON", "GC-ON", "GC-ON", "BTP-3M", "BTP-3M", "GC-1M"],
    class: "gc",
    // Rates lie on both sides of zero, and the better bid is the lower.
    middle: 2,
    tick: -1,
    live_seconds: &[None, None, None, Some(1)],
    whole: TimeInForce::AllOrNothing,
    topics: &[Topic::Quotes, Topic::Quotes, Topic::Trades, Topic::Repos, Topic::Exposures, Topic::Exposures],
};

/// The first pays a coupon inside the longer terms, and the last is in no Italian basket.
const BONDS: [(&str, &str); 3] = [
    ("IT0005607970", r#""BTP","maturity":"2035-03-15","reference_price":"101.37""#),
    ("IT0005240830", r#""BTP","maturity":"2031-08-01","reference_price":"96.5""#),
    ("DE0001102580", r#""Bund","maturity":"2032-02-15","reference_price":"90""#),
];
const CONTRACTS: [&str; 3] = [
    r#""GC-ON","basket":"ITALY","term":"ON""#,
    r#""BTP-3M","isin":"IT0005607970","term":"3M""#,
    r#""GC-1M","basket":"ITALY","term":"1M","form":"buy_sell_back""#,
];
const PROVIDERS: [&str; 4] = ["PRV", "CCA", "BIL", "CCB"];

const DEALER: &[(u32, Ask)] = &[
    (18, quote),
    (8, marked_quote),
    (3, mass_quote),
    (2, cancel),
    (1, mass_cancel),
    (30, order),
    (4, credit),
    (2, ladder),
    (1, rfq),
    (1, indicate),
    (3, register),
    (4, reply),
    (6, dispute),
    (6, inquire),
];
const PROVIDER: &[(u32, Ask)] = &[(4, indicate), (1, reply), (1, mass_cancel), (1, dispute)];
const REQUESTER: &[(u32, Ask)] = &[(10, rfq), (2, page), (1, register), (1, credit), (1, order)];
const OPERATOR: &[(u32, Instruct)] = &[
    (3, suspend),
    (1, suspend_bond),
    (16, resume),
    (2, kill),
    (1, limits),
    (12, decide_dispute),
    (2, cancel_trade),
    (1, incident),
    (1, close_out),
    (4, close_early),
    (1, list_contract),
    (10, confirm_clearing),
    (6, disclose_seller),
];

fn setup() -> Vec<Vec<u8>> {
    let bonds = BONDS.map(|(isin, terms)| {
        format!(r#"{{"op":"instrument","isin":"{isin}","class":{terms},"coupon":"3","frequency":2}}"#)
    });
    let contracts = CONTRACTS.map(|terms| {
        format!(r#"{{"op":"contract","symbol":{terms},"min_quote":2000000,"min_single":2000000}}"#)
    });
    REPO.encode_setup("italy-repo", str::to_owned, bonds.into_iter().chain(contracts))
}

fn marked_quote(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let (QuoteEntry { instrument, id, bid, ask }, codes) = (entry(dice, cues), cues.codes);
    let (ccp_only, named) = (dice.one_in(3), dice.bool());
    session.queue(Quote { codes, instrument, id, bid, ask, ccp_only, named, ..Default::default() })
}

/// Limits are of the size of a few trades, and mostly for the dealer that does not clear.
fn credit(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let counterparty = if dice.bool() { constant("BIL") } else { cues.market.participant(dice) };
    let (limit, blocked) = ((!dice.one_in(5)).then(|| Qty(2 * qty(dice).0)), dice.one_in(8));
    session.queue(SetCredit { codes: cues.codes, counterparty, limit, blocked, ..Default::default() })
}

fn ladder(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(AskLadder {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        ..Default::default()
    })
}

fn indicate(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let QuoteEntry { instrument, id, bid, ask } = entry(dice, cues);
    let [bid, ask] = [bid, ask].map(|side| side.map(|side| QuoteSide { show: None, ..side }));
    let to: Vec<_> = dice.bool().then(|| constant(dice.pick(&["REQ", "CCA"]))).into_iter().collect();
    let (codes, named, to) = (cues.codes, dice.bool(), Group::new(&to));
    session.queue(Indicate { codes, instrument, id, bid, ask, named, to, ..Default::default() })
}

/// With no dealer named, it goes to the page.
fn rfq(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let (kind, count) = dice.weighted(&[(2, (RfqKind::Outright, 1)), (1, (RfqKind::List, 2))]);
    let leg = |_| Leg {
        instrument: cues.market.instrument(dice),
        side: dice.pick(&[Side::Buy, Side::Sell]),
        qty: Qty(qty(dice).0 * dice.pick(&[1, 1, 4])),
        start: None,
        end: dice.one_in(5).then(|| constant("2027-04-20")),
    };
    let legs: Vec<_> = (0..count).map(leg).collect();
    let dealers: Vec<_> = PROVIDERS[..dice.usize(..=PROVIDERS.len())].iter().map(|it| constant(it)).collect();
    let (codes, dealers, legs) = (cues.codes, Group::new(&dealers), Group::new(&legs));
    session.queue(Rfq { codes, id: dice.u64(1..30), kind, dealers, legs, ..Default::default() })
}

pub(super) fn do_chore(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let codes = cues.codes;
    match cues.chores.next(dice) {
        Some(Chore::Answer(it)) if dice.one_in(if it.quote_id.is_some() { 2 } else { 6 }) => {
            let accept = !dice.one_in(3) && (it.quote_id.is_some() || dice.one_in(4));
            let reason = (!accept).then(|| dice.pick(&[Ground::Credit, Ground::Documentation]));
            let (to, id, number) = (it.counterparty, it.id, dice.bool().then_some(it.number));
            session.queue(Answer { codes, to, id, accept, reason, number, ..Default::default() })
        }
        Some(Chore::Allocate { trade, qty }) if !dice.one_in(3) => {
            let pledges = pledges(dice, qty);
            session.queue(AllocateCollateral {
                codes,
                trade,
                securities: Group::new(&pledges),
                ..Default::default()
            })
        }
        chore => negotiate(chore, dice, cues, session),
    }
}

/// A few are one euro out, or hold a bond from outside the basket.
fn pledges(dice: &mut Dice, Qty(whole): Qty) -> Vec<Pledge> {
    let (part, error) = (dice.u64(1..whole), u64::from(dice.one_in(8)));
    let amounts = if dice.bool() { vec![whole + error] } else { vec![part, whole - part + error] };
    let bonds = &BONDS[usize::from(dice.one_in(6))..];
    bonds.iter().zip(amounts).map(|(bond, qty)| Pledge { isin: constant(bond.0), qty: Qty(qty) }).collect()
}

fn suspend_bond(dice: &mut Dice, _: &Market, _: &Status) -> Vec<u8> {
    Suspend { instrument: Some(constant(dice.pick(&BONDS).0)), ..Default::default() }.to_bytes()
}

/// It catches matches while they are pending.
fn close_early(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    if status.pending_matches == 0 {
        return hours(dice, market, status);
    }
    SetHours { close: Some(Timestamp(status.phase.at.0 + 50 * MS as i64)), ..Default::default() }.to_bytes()
}

fn list_contract(dice: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    let (symbol, basket) = (constant(&format!("NEW-{}", dice.u8(..3))), Some(constant("ITALY-TRIPARTY")));
    let (start, end) = (Some(status.phase.settlement), Some(constant("2027-05-12")));
    ListContract { symbol, basket, start, end, ..Default::default() }.to_bytes()
}

/// One that is overdue, or else a guess among the latest.
pub(super) fn confirm_clearing(dice: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    let trade = alerted(status, AlertKind::ClearingUnconfirmed)
        .unwrap_or(status.trades.saturating_sub(dice.u64(..3)));
    ConfirmClearing { trade, ..Default::default() }.to_bytes()
}

fn disclose_seller(_: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    let trade = alerted(status, AlertKind::CollateralLate).unwrap_or(status.trades);
    Disclose { trade, ..Default::default() }.to_bytes()
}

fn alerted(status: &Status, kind: AlertKind) -> Option<u64> {
    status.alerts.iter().find(|alert| alert.kind == kind)?.trade
}
