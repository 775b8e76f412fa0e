//! Each invariant holds on a true day's events, and fails for its own reason when they are doctored.

use std::sync::LazyLock;

use cedola_protocol::events::*;
use cedola_protocol::{RfqStage as Stage, *};

use super::{europe_rules, italia_rules};
use crate::Invariant;
use crate::oracle::doctor::{Day, faults};
use crate::traffic::constant;

static ITALIA: LazyLock<Day> = LazyLock::new(|| Day::play(include_str!("italia.jsonl"), italia_rules));
static EUROPE: LazyLock<Day> = LazyLock::new(|| Day::play(include_str!("europe.jsonl"), europe_rules));

const BTP: &str = "IT0005607970";

fn code(text: &str) -> Option<Code> {
    Some(constant(text))
}

fn later(at: Timestamp, seconds: u32) -> Timestamp {
    crate::oracle::rule::after_seconds(at, seconds)
}

/// The first leg trades with this dealer, as the requester hears it.
fn traded(it: RfqNews, dealer: &str) -> RfqNews {
    RfqNews { stage: Stage::Traded, leg: Some(0), dealer: code(dealer), ..it }
}

/// The opening of a request of `CLA` to buy the BTP, in place of its rejection.
fn opened(it: Rejected) -> RfqOpened<'static> {
    let legs =
        [Leg { instrument: constant(BTP), side: Side::Buy, qty: Qty(1_000_000), start: None, end: None }];
    let (at, client, legs) = (it.at, constant("CLA"), Group::new(Vec::from(legs).leak()));
    let (kind, expires) = (RfqKind::Outright, later(at, 90));
    RfqOpened {
        at,
        participant: client,
        requester: client,
        id: it.id,
        kind,
        expires,
        legs,
        ..Default::default()
    }
}

#[test]
fn a_leg_that_trades_twice_late_or_off_its_quote_is_caught() {
    let off = |price: Price| Price::from_billionths(price.billionths() + 2_000);
    faults! { ITALIA, RequestsEndOnce;
        "the leg is not open": RfqNews(it) if it.stage == Stage::Done => [traded(it, "DLA")],
        "this is not what was quoted": Trade(it) if it.trade == 1 => [Trade { price: off(it.price), ..it }],
        "this is not what was quoted": Trade(it) if it.trade == 4 => [Trade { price: off(off(it.price)), ..it }],
        "this is not what was quoted": Trade(it) => [Trade { settlement: constant("2027-03-04"), ..it }],
        "no quote is live": RfqNews(it) if it.stage == Stage::LastLook => [traded(it, "DLA")],
        "the dealer gave no such price": RfqQuoted(it) if it.id == 2 => [RfqQuoted { prices: Group::new(vec![Some(constant("101"))].leak()), ..it }],
        "the dealer gave no such live time": RfqQuoted(it) if it.id == 2 => [RfqQuoted { live_until: later(it.at, 2), ..it }],
        "the dealer did not honour this in time": RfqNews(it) if it.stage == Stage::NotHonoured => [traded(it, "DLA")],
        "the dealer did not honour this in time": RfqNews(it) if it.id == 2 && it.stage == Stage::Traded => [RfqNews { at: later(it.at, 5), ..it }],
        "the requester did not accept this": RfqNews(it) if it.stage == Stage::TimedOut => [traded(it, "DLA")],
    }
}

#[test]
fn a_last_look_or_a_lapse_out_of_its_time_is_caught() {
    faults! { ITALIA, RequestsEndOnce;
        "no such last look is due": RfqNews(it) if it.stage == Stage::LastLook => [RfqNews { until: Some(later(it.at, 4)), ..it }],
        "neither a refusal nor its time has come": RfqNews(it) if it.stage == Stage::NotHonoured => [RfqNews { stage: Stage::TimedOut, ..it }],
        "the quote does not lapse now": RfqNews(it) if it.stage == Stage::Lapsed => [it, it],
        "the dealer has no last look": RfqNews(it) if it.stage == Stage::LastLook => [],
    }
    faults! { EUROPE, RequestsEndOnce;
        "no such last look is due": RfqNews(it) if it.id == 3 && it.stage == Stage::Traded => [RfqNews { stage: Stage::LastLook, until: Some(later(it.at, 5)), ..it }],
        "no such extension is allowed": RfqNews(it) if it.stage == Stage::Extended => [RfqNews { until: Some(it.at), ..it }],
    }
}

#[test]
fn a_package_that_trades_in_part_is_caught() {
    let first_only = |event| match event {
        Event::RfqNews(it) if it.leg == Some(1) => vec![],
        Event::Trade(it) if it.trade == 2 => vec![],
        _ => vec![event],
    };
    let detail = ITALIA.check(Invariant::RequestsEndOnce, &first_only).unwrap_err().detail;
    assert!(detail.starts_with("a package does not trade whole with one dealer"), "{detail}");
    faults! { ITALIA, RequestsEndOnce;
        "the requester did not accept this": RfqNews(it) if it.leg == Some(1) => [RfqNews { dealer: code("DLB"), ..it }],
    }
}

#[test]
fn a_request_that_should_not_open_or_does_not_end_once_is_caught() {
    faults! { ITALIA, RequestsEndOnce;
        "the instrument has a request already": Rejected(it) => [opened(it)],
        "this is not how long it lasts": RfqOpened(it) => [RfqOpened { expires: later(it.at, 90), ..it }],
        "nobody asked for this": RfqOpened(it) => [RfqOpened { in_yield: false, ..it }],
        "it is not open": RfqNews(it) if it.stage == Stage::Expired => [it, it],
        "a request has not ended": RfqNews(it) if it.stage == Stage::Expired => [],
        "this is not its time": RfqNews(it) if it.stage == Stage::Expired => [RfqNews { at: later(it.at, 1), ..it }],
        "a dealer's news or a trade is missing": RfqNews(it) if it.stage == Stage::TradedAway => [],
        "no such news is owed to this dealer": RfqNews(it) if it.stage == Stage::TradedAway => [it, it],
    }
}

#[test]
fn a_restart_that_trades_or_keeps_a_request_is_caught() {
    faults! { ITALIA, RequestsEndOnce;
        "the requester did not accept this": RfqNews(it) if it.stage == Stage::Cancelled => [traded(it, "DLB")],
        "a request has not ended": RfqNews(it) if it.stage == Stage::Cancelled => [],
    }
}

#[test]
fn a_trade_in_the_collection_phase_or_not_at_the_best_quote_is_caught() {
    let is_automatic = |it: &RfqNews| it.id == 2 && it.stage == Stage::Traded;
    faults! { EUROPE, RequestsEndOnce;
        "it trades in the collection phase": RfqNews(it) if it.stage == Stage::Executable => [traded(it, "DLA")],
        "nobody asked for this": RfqOpened(it) => [RfqOpened { collecting: false, ..it }],
        "a better quote is live": RfqNews(it) if is_automatic(&it) => [traded(it, "DLA")],
        "this passes the requester's limit": RfqNews(it) if is_automatic(&it) => [traded(it, "DLC")],
    }
}

#[test]
fn business_with_a_client_that_is_not_served_is_caught() {
    let [dealer, client] = ["DLC", "CLA"].map(constant);
    let named = |row| Interest { dealer: Some(dealer), ..row };
    faults! { ITALIA, OnlyServedClients;
        "the dealer does not serve this client": RfqOpened(it) => [it, RfqOpened { participant: dealer, ..it }],
        "the dealer does not serve this client": RfqQuoted(it) => [RfqQuoted { dealer, ..it }],
        "the dealer does not serve this client": Trade(it) => [Trade { seller: dealer, ..it }],
        "the dealer does not serve this client": Axe(it) => [Axe { participant: client, ..it }],
        "the dealer does not serve this client": Page(it) => [Page { bids: Group::new(Vec::from_iter(it.bids.iter().map(named)).leak()), ..it }],
        "the dealer did not say this": Service(it) => [Service { serves: true, ..it }],
        "a client hears of another": Service(it) if it.participant == client => [Service { participant: constant("CLB"), ..it }],
        "a client has not heard whether it is served": Service(it) if it.at > constant("2027-03-01T09:01:00+01:00") => [],
    }
}

/// The split with these cents added to its first two shares.
fn moved(it: SplitMade<'static>, cents: [i64; 2]) -> SplitMade<'static> {
    let add = |(share, cents): (ValuedShare, i64)| ValuedShare {
        cash: share.cash.map(|cash| Cash::from_cents(cash.cents() + cents)),
        ..share
    };
    SplitMade { shares: Group::new(Vec::from_iter(it.shares.iter().zip(cents).map(add)).leak()), ..it }
}

#[test]
fn a_split_that_does_not_add_up_is_caught() {
    faults! { ITALIA, SplitsAddUp;
        "the quantities do not add up": Trade(it) => [Trade { qty: Qty(it.qty.0 + 1), ..it }],
        "the cash does not add up": SplitMade(it) => [moved(it, [1, 0])],
        "a share is more than a cent from its part": SplitMade(it) => [moved(it, [2, -2])],
        "the client did not choose these": SplitMade(it) => [SplitMade { shares: Group::new(&[]), ..it }],
        "one party is not told the shares": SplitMade(it) if it.side == Side::Sell => [],
        "no split is owed to this participant": SplitMade(it) => [it, it],
        "no such trade stands": Trade(it) => [it, TradeCancelled { trade: it.trade, ..Default::default() }],
        "this is not the trade's client": Trade(it) => [Trade { buyer: constant("CLB"), ..it }],
        "it is no time for splits": Accepted(it) => [Accepted { at: later(it.at, 60), ..it }],
    }
}

#[test]
fn a_mid_that_is_not_the_medians_or_a_click_on_nothing_is_caught() {
    let (median, mean) = (Some(constant("100.05")), Some(constant("99.95")));
    faults! { EUROPE, InventoryHolds;
        "this is not the mid of the medians": MidPrice(it) if it.price == median => [MidPrice { price: mean, ..it }],
        "this is not the mid of the medians": MidPrice(_) => [],
        "this is not the mid of the medians": MidPrice(it) if it.price.is_none() => [],
        "the mid has not changed": MidPrice(it) => [it, it],
        "no such inventory quote stands": Rejected(_) => [Accepted::default()],
        "an inventory quote shows before the open": PhaseChanged(it) => [PhaseChanged { phase: Phase::PreMarket, ..it }],
    }
}

/// A quote's first price, as it would be published in full.
fn shown(it: RfqQuoted<'_>, instrument: &str, qty: u64) -> Executable {
    let (RfqQuoted { at, live_until, .. }, price) = (it, it.prices.iter().flatten().next().unwrap());
    let (instrument, qty) = (constant(instrument), Some(Qty(qty)));
    Executable { at, instrument, side: Side::Sell, price, qty, live_until, ..Default::default() }
}

#[test]
fn publishing_what_is_waived_or_leaving_out_what_is_due_is_caught() {
    faults! { EUROPE, PublishedAsDue;
        "what is executable is not published": Executable(it) if it.order => [],
        "what is executable is not published": Executable(it) if it.price == constant("100.4") => [],
        "what is executable is not published": Executable(it) if it.averaged.is_some() => [],
        "this is not to be published": Executable(it) => [it, it],
        "this is not to be published": Executable(it) if it.price == constant("99.85") => [Executable { price: constant("99.9"), ..it }],
        "this is not to be published": Executable(it) if it.averaged.is_some() => [Executable { qty: Some(Qty(2_000_000)), ..it }],
        "this is not to be published": RfqQuoted(it) if it.id == 2 => [it, shown(it, BTP, 1_000_000)],
        "this is not to be published": RfqQuoted(it) if it.id == 4 => [it, shown(it, BTP, 5_000_000)],
        "this is not to be published": RfqQuoted(it) if it.id == 5 => [it, shown(it, "IT0000000023", 1_000_000)],
        "this is not to be published": RfqQuoted(it) if it.id == 6 => [it, shown(it, BTP, 1_000_000)],
        "this is not to be published": RfqQuoted(it) if it.id == 7 => [it, shown(it, BTP, 500_000)],
        "a registration has no waiver": Trade(it) if it.method == Method::FromScratch => [Trade { qty: Qty(4_999_000), ..it }],
    }
    faults! { ITALIA, PublishedAsDue;
        "this is not to be published": RfqQuoted(it) => [it, shown(it, BTP, 3_000_000)],
    }
}
