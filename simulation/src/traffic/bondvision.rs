//! The three BondVision markets: dealers, and clients that ask them for prices.

use std::sync::LazyLock;

use cedola_engine::Status;
use cedola_protocol::client::Session;
use cedola_protocol::commands::*;
use cedola_protocol::events::Fill;
use cedola_protocol::*;

use super::operator::*;
use super::requests::*;
use super::rfq::page;
use super::{Market, Seat, constant, repo};
use crate::dice::Dice;
use crate::oracle;

const DEALERS: [&str; 4] = ["DLA", "DLB", "DLC", "DLD"];
const CLIENTS: [&str; 2] = ["CLA", "CLB"];

const fn dealer(user: &'static str, participant: &'static str, admission: &'static str) -> Seat {
    Seat { user, participant, admission, idle: 400, habits: DEALER }
}

const fn client(user: &'static str, participant: &'static str, admission: &'static str) -> Seat {
    Seat { user, participant, admission, idle: 150, habits: CLIENT }
}

const CASH_SEATS: &[Seat] = &[
    dealer("DLA1", "DLA", r#""role":"dealer""#),
    dealer("DLB1", "DLB", r#""role":"dealer""#),
    dealer("DLC1", "DLC", r#""role":"dealer""#),
    dealer("DLD1", "DLD", r#""role":"dealer","exempt":true"#),
    client("CLA1", "CLA", r#""role":"end_user""#),
    client("CLB1", "CLB", r#""role":"end_user""#),
];

/// What the three have in common.
const fn market(name: &'static str, setup: fn() -> Vec<Vec<u8>>, rules: fn() -> oracle::Rules) -> Market {
    Market {
        name,
        seats: CASH_SEATS,
        setup: LazyLock::new(setup),
        rules,
        operator: OPERATOR,
        answer: Some(repo::do_chore),
        // Before the open, in the day, and before the close.
        first_times: &[
            "2027-03-01T07:59:59.5+01:00",
            "2027-03-01T09:00:00+01:00",
            "2027-03-01T09:00:00+01:00",
            "2027-03-05T18:44:58+01:00",
        ],
        dwell: 2,
        hurries: false,
        instruments: &BONDS,
        class: "BTP",
        middle: 10_000,
        tick: 1,
        live_seconds: &[None, Some(1), Some(1), Some(87)],
        whole: TimeInForce::FillOrKill,
        topics: &[Topic::Trades, Topic::Instruments],
    }
}

pub(super) static ITALIA: Market = {
    let setup = || ITALIA.encode_setup(ITALIA.name, str::to_owned, bonds());
    let mut italia = market("bondvision-italia", setup, oracle::italia_rules);
    // Quotes lapse at once, or so late that a last look outlasts an outright.
    (italia.hurries, italia.live_seconds) = (true, &[Some(1), Some(87)]);
    italia
};
pub(super) static EUROPE: Market = market(
    "bondvision-europe",
    || EUROPE.encode_setup(EUROPE.name, str::to_owned, bonds()),
    oracle::europe_rules,
);
pub(super) static GCM: Market = {
    let mut gcm = market("bondvision-gcm", gcm_setup, oracle::gcm_rules);
    (gcm.seats, gcm.operator, gcm.class) = (GCM_SEATS, GCM_OPERATOR, "gc");
    (gcm.instruments, gcm.middle, gcm.tick) = (&["GC-1W", "BTP-3M", "TRI-1M"], 2, -1);
    gcm.topics = &[Topic::Trades, Topic::Repos, Topic::Exposures];
    gcm
};

const GCM_SEATS: &[Seat] = &[
    dealer("DLA1", "DLA", r#""role":"quote_provider""#),
    dealer("DLB1", "DLB", r#""role":"quote_provider""#),
    dealer("DLC1", "DLC", r#""role":"quote_provider""#),
    dealer("DLD1", "DLD", r#""role":"quote_provider","ccp":false"#),
    client("CLA1", "CLA", r#""role":"quote_requester""#),
    client("CLB1", "CLB", r#""role":"quote_requester""#),
];

/// The first two pay coupons, and the last is illiquid.
const BONDS: [&str; 6] =
    ["IT0005607970", "IT0005240830", "IT0000000015", "IT0000000023", "IT0000000031", "IT0000000049"];
const WITH_COUPONS: usize = 2;
/// On each side of the thresholds for publication, and at them.
const SIZES: [u64; 7] = [500_000, 1_000_000, 2_000_000, 2_000_000, 3_333_000, 5_000_000, 6_000_000];

const DEALER: &[(u32, Ask)] =
    &[(30, indicate), (3, serve), (1, mass_cancel), (4, reply), (5, dispute), (1, split)];
const CLIENT: &[(u32, Ask)] =
    &[(20, rfq), (8, click), (2, page), (6, split), (4, register), (3, dispute), (1, inquire)];
const OPERATOR: &[(u32, Instruct)] = &[
    (2, suspend),
    (16, resume),
    (2, kill),
    (1, limits),
    (10, poll_values),
    (2, cancel_trade),
    (1, incident),
    (1, hours),
];
const GCM_OPERATOR: &[(u32, Instruct)] = &[
    (2, suspend),
    (16, resume),
    (2, kill),
    (6, poll_interdealer),
    (4, decide_dispute),
    (3, reject_by_agent),
    (10, repo::confirm_clearing),
    (1, incident),
    (1, hours),
];

fn bonds() -> impl Iterator<Item = String> {
    BONDS.into_iter().enumerate().map(|(place, isin)| {
        let class = if place < WITH_COUPONS { r#""BTP","coupon":"3","frequency":2"# } else { r#""CTZ""# };
        let (year, liquid) = (2035 - place, place + 1 < BONDS.len());
        let terms = format!(r#""maturity":"{year}-02-01","reference_price":"100","liquid":{liquid}"#);
        format!(r#"{{"op":"instrument","isin":"{isin}","class":{class},{terms}}}"#)
    })
}

fn gcm_setup() -> Vec<Vec<u8>> {
    let contracts = [
        r#""GC-1W","basket":"ITALY","term":"1W""#,
        r#""BTP-3M","isin":"IT0005607970","term":"3M","form":"buy_sell_back""#,
        r#""TRI-1M","basket":"TRIPARTY","term":"1M""#,
    ];
    let contracts = contracts.map(|terms| format!(r#"{{"op":"contract","symbol":{terms}}}"#));
    GCM.encode_setup(GCM.name, str::to_owned, bonds().take(WITH_COUPONS).chain(contracts))
}

fn is(cues: &Cues, market: &Market) -> bool {
    cues.market.name == market.name
}

fn some_of(dice: &mut Dice, codes: &[&str]) -> Vec<Code> {
    codes.iter().filter(|_| !dice.one_in(3)).map(|code| constant(code)).collect()
}

/// Most are on one instrument, so that it has a mid.
fn indicate(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let (QuoteEntry { instrument, id, bid, ask }, has_clicks) = (entry(dice, cues), is(cues, &EUROPE));
    let instrument = if dice.one_in(5) { instrument } else { constant(cues.market.instruments[0]) };
    let mut side =
        |it: QuoteSide| QuoteSide::new(it.price, if has_clicks && dice.one_in(5) { Qty(0) } else { it.qty });
    let (bid, ask, to) = (bid.map(&mut side), ask.map(&mut side), some_of(dice, &CLIENTS));
    let (named, min_qty) = (has_clicks || dice.bool(), (has_clicks && dice.bool()).then_some(Qty(1_000_000)));
    let (codes, to) = (cues.codes, Group::new(&to));
    session.queue(Indicate { codes, instrument, id, bid, ask, named, min_qty, to, ..Default::default() })
}

fn serve(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let counterparty = (!dice.one_in(4)).then(|| constant(dice.pick(&CLIENTS)));
    session.queue(Serve { codes: cues.codes, counterparty, serves: !dice.one_in(3), ..Default::default() })
}

/// With no dealer named, it goes to the page.
fn rfq(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    use RfqKind::*;
    let is_cash = !is(cues, &GCM);
    let kinds = [(3, (Outright, 1)), (1, (List, 2)), (1, (Switch, 2)), (1, (Butterfly, 3))];
    let (mut kind, count) = dice.weighted(&kinds[..if is_cash { 4 } else { 2 }]);
    let in_yield = is_cash && dice.one_in(4);
    let mut instruments = cues.market.instruments[if in_yield { WITH_COUPONS } else { 0 }..].to_vec();
    dice.shuffle(&mut instruments);
    let sides = dice.pick(&[[Side::Buy, Side::Sell], [Side::Sell, Side::Buy]]);
    let leg = |place: usize| Leg {
        instrument: constant(instruments[place]),
        side: sides[place % 2],
        qty: Qty(dice.pick(&SIZES)),
        start: dice.one_in(8).then(|| constant("2027-04-20")),
        end: None,
    };
    let mut legs: Vec<_> = (0..count).map(leg).collect();
    let completed = cues.fill.filter(|_| is(cues, &ITALIA) && !in_yield && dice.bool());
    if let Some(Fill { instrument, side, .. }) = completed {
        (kind, legs) = (Outright, vec![Leg { instrument, side, qty: Qty(100_000), start: None, end: None }]);
    }
    let (id, completes, dealers) = (dice.u64(1..30), completed.map(|it| it.trade), some_of(dice, &DEALERS));
    let (codes, dealers, legs) = (cues.codes, Group::new(&dealers), Group::new(&legs));
    session.queue(Rfq { codes, id, kind, in_yield, completes, dealers, legs, ..Default::default() })
}

/// On the last inventory quote that it was sent.
fn click(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let Some(axe) = cues.axe.filter(|_| is(cues, &EUROPE)) else { return rfq(dice, cues, session) };
    let (side, shown) = dice.pick(&[(Side::Buy, axe.ask), (Side::Sell, axe.bid)]);
    session.queue(Click {
        codes: cues.codes,
        id: dice.u64(1..30),
        dealer: axe.dealer.unwrap_or_default(),
        instrument: axe.instrument,
        side,
        price: shown.map_or(cues.market.price(0), |shown| shown.price),
        qty: Qty(dice.pick(&SIZES)),
        ..Default::default()
    })
}

/// Of its last trade. A few are one euro out.
fn split(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    let Some(Fill { trade, qty: Qty(mut left), .. }) = cues.fill else { return page(dice, cues, session) };
    let share = |more: u8| {
        let qty = if more == 0 { left + u64::from(dice.one_in(8)) } else { dice.u64(..=left / 2) };
        left = left.saturating_sub(qty);
        Share { account: constant(&format!("FUND-{more}")), qty: Qty(qty) }
    };
    let shares: Vec<_> = (0..=cues.codes.client as u8 % 5).rev().map(share).collect();
    session.queue(Split { codes: cues.codes, trade, shares: Group::new(&shares), ..Default::default() })
}

fn register(dice: &mut Dice, cues: &mut Cues, session: &mut Session) -> Queued {
    session.queue(Register {
        codes: cues.codes,
        instrument: cues.market.instrument(dice),
        id: cues.codes.client.into(),
        side: dice.pick(&[Side::Buy, Side::Sell]),
        price: cues.market.price(dice.i64(-5..=5)),
        qty: Qty(dice.pick(&SIZES)),
        counterparty: Some(constant(dice.pick(&DEALERS))),
        ..Default::default()
    })
}

fn poll_values(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let Some(dispute) = status.disputes.iter().find(|it| !it.price_agreed) else {
        return decide_dispute(dice, market, status);
    };
    let fair = dice.pick(&[-100, 0, 100]);
    let values = [-9, -1, 0, 2, 30].map(|off| market.price(fair + off));
    Poll { trade: dispute.trade, values: Group::new(&values), ..Default::default() }.to_bytes()
}

fn poll_interdealer(dice: &mut Dice, market: &Market, status: &Status) -> Vec<u8> {
    let trade = dice.choice(&status.disputes).map_or(0, |dispute| dispute.trade);
    let (fair_rate, source) = (Some(market.price(dice.pick(&[-100, 100]))), Some(constant("italy-repo")));
    Poll { trade, fair_rate, source, source_trade: Some(1), ..Default::default() }.to_bytes()
}

fn reject_by_agent(_: &mut Dice, _: &Market, status: &Status) -> Vec<u8> {
    CancelTrade { trade: Some(status.trades), cause: TradeCause::AgentRejected, ..Default::default() }
        .to_bytes()
}
