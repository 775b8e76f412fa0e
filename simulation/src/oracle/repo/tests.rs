//! Each invariant holds on a true day's events, and fails for its own reason when they are doctored.

use std::sync::LazyLock;

use cedola_protocol::events::*;
use cedola_protocol::*;

use super::repo_rules;
use crate::Invariant;
use crate::oracle::check_recipient;
use crate::oracle::doctor::{Day, faults};
use crate::traffic::constant;

static DAY: LazyLock<Day> = LazyLock::new(|| Day::play(include_str!("day.jsonl"), repo_rules));

const MUCH: Qty = Qty(60_000_000);

#[test]
fn quantities_that_do_not_add_up_are_caught() {
    faults! { DAY, QuantitiesAddUp;
        "more is reserved than is open": MatchNews(it) => [MatchNews { qty: MUCH, ..it }],
        "a reserved quantity leaks": MatchNews(it) => [MatchNews { returned: false, ..it }],
        "a quantity both trades and goes back": MatchNews(it) => [MatchNews { returned: true, ..it }],
        "a quantity goes back to a quote that has gone": MatchNews(it) if it.returned => [it, it],
        "this is not what the match left": Fill(it) => [Fill { left: MUCH, ..it }],
        "this is not what is left": Fill(it) => [it, it],
        "more trades than is open": Fill(it) => [it, Fill { qty: MUCH, ..it }],
        "this is not what was open": Cancelled(it) => [Cancelled { qty: Qty(40_000_000), ..it }],
        "an open quantity was never cancelled": Cancelled(_) => [],
        "this is not what is open and reserved": QuoteRow(it) => [QuoteRow { reserved: Qty(0), ..it }],
        "these are not its fills and matches": OrderEnded(it) => [OrderEnded { pending: Qty(0), ..it }],
        "the order does not add up": OrderEnded(it) => [OrderEnded { unfilled: Qty(1), ..it }],
    }
}

#[test]
fn a_match_that_ends_twice_early_or_never_is_caught() {
    use MatchStage::*;
    faults! { DAY, MatchesEndOnce;
        "no such match is pending": MatchNews(it) if it.number == 2 && it.stage == Accepted => [MatchNews { number: 1, ..it }],
        "a match has not ended": MatchNews(it) if it.stage == Refused => [],
        "no match was accepted": Trade(it) => [it, it],
        "a taker's news or a trade is missing": Trade(_) => [],
        "these are not the terms of its match": Trade(it) => [Trade { qty: MUCH, ..it }],
        "the maker was told otherwise": MatchNews(it) if it.quote_id.is_none() => [MatchNews { qty: MUCH, ..it }],
        "neither an answer nor its time has come": MatchNews(it) if it.stage == Refused => [MatchNews { stage: Accepted, ..it }],
    }
}

#[test]
fn a_restart_that_trades_a_match_or_shortens_its_time_is_caught() {
    let (resumed, old) = (constant("2027-03-01T10:00:00+01:00"), Some(constant("2027-03-01T09:02:00+01:00")));
    faults! { DAY, MatchesEndOnce;
        "neither an answer nor its time has come": MatchNews(it) if it.expires.is_none() => [MatchNews { stage: MatchStage::TimedOut, ..it }],
        "the parties do not get their time to answer": MatchNews(it) if it.at == resumed => [MatchNews { expires: old, ..it }],
    }
}

#[test]
fn business_beyond_a_credit_line_is_caught() {
    faults! { DAY, CreditHolds;
        "a credit line is passed": MatchNews(it) if it.number == 3 => [MatchNews { qty: Qty(10_000_001), ..it }],
        "a credit line is passed": Trade(it) if it.trade == 1 => [it, Trade { method: Method::Rfq, qty: Qty(10_000_001), ..it }],
        "this is not the line that was set": CreditLine(it) => [CreditLine { limit: None, ..it }],
        "this is not their exposure and line": ExposureRow(it) => [ExposureRow { open: Qty(0), ..it }],
    }
}

#[test]
fn collateral_that_is_short_or_missing_is_caught() {
    faults! { DAY, CollateralHolds;
        "the amounts do not add up": Trade(it) => [Trade { qty: Qty(it.qty.0 + 1), ..it }],
        "the end cash does not add up": CollateralAllocated(it) => [CollateralAllocated { end_cash: Cash::from_cents(it.end_cash.cents() + 1), ..it }],
        "there is nothing to allocate": CollateralAllocated(it) => [it, it],
        "one party is not told the securities": CollateralAllocated(it) if it.side == Side::Buy => [],
        "a trade is undefined after the close": TradeCancelled(it) if it.trade == 2 => [],
        "a trade is undefined after the close": TradeCancelled(it) if it.trade == 3 => [],
        "it is not undefined at a close": TradeCancelled(it) => [TradeCancelled { trade: 1, ..it }],
    }
}

#[test]
fn a_request_that_ends_twice_or_trades_off_its_quote_is_caught() {
    use RfqStage::*;
    faults! { DAY, RequestsEndOnce;
        "it is not open": RfqNews(it) if it.stage == Done => [it, it],
        "a request has not ended": RfqNews(it) if it.stage == Done => [],
        "a request has not ended": RfqNews(it) if it.stage == Cancelled => [],
        "this is not what was quoted": Trade(it) => [Trade { price: constant("2.101"), ..it }],
        "no leg was accepted": Trade(it) => [it, it],
        "the dealer gave no such live time": RfqQuoted(it) => [RfqQuoted { live_until: it.at, ..it }],
        "no quote is live": RfqNews(it) if it.stage == Traded => [RfqNews { at: Timestamp::MAX, ..it }],
        "a dealer sees another's quote": RfqQuoted(it) => [RfqQuoted { participant: constant("CCA"), ..it }],
        "a dealer learns another's name": RfqNews(it) if it.stage == TradedAway => [RfqNews { dealer: Some(constant("PRV")), ..it }],
        "this dealer was not asked": RfqOpened(it) => [it, RfqOpened { participant: constant("BIL"), ..it }],
    }
}

#[test]
fn a_name_or_an_event_that_reaches_the_wrong_participant_is_caught() {
    let [provider, requester, stranger] = ["PRV", "REQ", "BIL"].map(constant);
    faults! { DAY, Privacy;
        "this name is not to be told": Fill(it) if it.participant == requester => [Fill { counterparty: Some(provider), ..it }],
        "this is not a party to the trade": FillCleared(it) => [FillCleared { participant: stranger, ..it }],
        "no such axe is for this participant": Axe(it) => [Axe { participant: stranger, ..it }],
        "no such axe is for this participant": Axe(it) => [Axe { dealer: Some(provider), ..it }],
        "the page shows what is not for this participant": Page(it) => [Page { asks: it.bids, ..it }],
        "an anonymous quote is named": Names(it) => [Names { instrument: constant("OTHER"), ..it }],
    }
    let news = MatchNews { participant: provider, ..Default::default() }.into();
    let reaches = |event, recipient| check_recipient(recipient, &event).is_ok();
    assert_eq!([Some(provider), Some(stranger), None].map(|to| reaches(news, to)), [true, false, false]);
    assert!(!reaches(Trade::default().into(), None));
}
