//! Each invariant holds on a true day's events, and fails for its own reason when they are doctored.

use std::sync::LazyLock;

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::events::*;
use cedola_protocol::record::Frames;
use cedola_protocol::scenario::{Parser, Step};
use cedola_protocol::*;

use super::repo_rules;
use crate::failure::Checked;
use crate::oracle::check_recipient;
use crate::oracle::rule::Record;
use crate::traffic::constant;
use crate::{Invariant, Tally};

static DAY: LazyLock<Vec<(Step, Frames)>> = LazyLock::new(|| {
    let (mut parser, mut segment) = (Parser::default(), Segment::new());
    let profile = |name: &str| builtin_profile(name).map(String::from).ok_or(String::new());
    let steps = include_str!("day.jsonl").lines().filter_map(|line| parser.parse(line, profile).unwrap());
    let play = |step: Step| {
        let mut events = Frames::default();
        segment.apply(&step.stamp, &step.command(), &mut events);
        (step, events)
    };
    steps.map(play).collect()
});

/// Gives what takes an event's place.
type Doctor<'a> = &'a dyn Fn(Event<'static>) -> Vec<Event<'static>>;

fn check(invariant: Invariant, doctor: Doctor<'_>) -> Checked {
    let mut rules = repo_rules();
    rules.retain(|rule| rule.invariant() == invariant);
    for (seq, (step, events)) in (1..).zip(&*DAY) {
        let events: Vec<_> = events.iter().flat_map(|bytes| doctor(Event::decode(bytes).unwrap())).collect();
        assert!(!events.iter().any(|event| matches!(event, Event::Rejected(_))), "{events:?}");
        let (now, sender) = (step.stamp.at, step.stamp.by.unwrap_or_default());
        let record = Record { seq, now, sender, command: step.command(), events: &events };
        rules.iter_mut().try_for_each(|rule| record.check(rule.as_mut(), &mut Tally::default()))?;
    }
    Ok(())
}

/// Each row is a fault, the events to doctor, and what takes the place of each.
macro_rules! faults {
    ($invariant:ident; $($fault:literal: $kind:ident($it:pat) $(if $guard:expr)? => [$($new:expr),*],)+) => {
        check(Invariant::$invariant, &|event| vec![event]).unwrap();
        $(
            let doctor = |event| match event {
                Event::$kind($it) $(if $guard)? => vec![$($new.into()),*],
                _ => vec![event],
            };
            let detail = check(Invariant::$invariant, &doctor).expect_err($fault).detail;
            assert!(detail.starts_with($fault), "expected `{}`, got `{detail}`", $fault);
        )+
    };
}

const MUCH: Qty = Qty(60_000_000);

#[test]
fn quantities_that_do_not_add_up_are_caught() {
    faults! { QuantitiesAddUp;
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
    faults! { MatchesEndOnce;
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
    faults! { MatchesEndOnce;
        "neither an answer nor its time has come": MatchNews(it) if it.expires.is_none() => [MatchNews { stage: MatchStage::TimedOut, ..it }],
        "the parties do not get their time to answer": MatchNews(it) if it.at == resumed => [MatchNews { expires: old, ..it }],
    }
}

#[test]
fn business_beyond_a_credit_line_is_caught() {
    faults! { CreditHolds;
        "a credit line is passed": MatchNews(it) if it.number == 3 => [MatchNews { qty: Qty(10_000_001), ..it }],
        "a credit line is passed": Trade(it) if it.trade == 1 => [it, Trade { method: Method::Rfq, qty: Qty(10_000_001), ..it }],
        "this is not the line that was set": CreditLine(it) => [CreditLine { limit: None, ..it }],
        "this is not their exposure and line": ExposureRow(it) => [ExposureRow { open: Qty(0), ..it }],
    }
}

#[test]
fn collateral_that_is_short_or_missing_is_caught() {
    faults! { CollateralHolds;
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
    faults! { RequestsEndOnce;
        "it is not open": RfqNews(it) if it.stage == Done => [it, it],
        "a request has not ended": RfqNews(it) if it.stage == Done => [],
        "a request has not ended": RfqNews(it) if it.stage == Cancelled => [],
        "this is not what was quoted": Trade(it) => [Trade { price: constant("2.101"), ..it }],
        "no leg was accepted": Trade(it) => [it, it],
        "no quote is live": RfqQuoted(it) => [RfqQuoted { live_until: it.at, ..it }],
        "a dealer sees another's quote": RfqQuoted(it) => [RfqQuoted { participant: constant("CCA"), ..it }],
        "a dealer learns another's name": RfqNews(it) if it.stage == TradedAway => [RfqNews { dealer: Some(constant("PRV")), ..it }],
        "this dealer was not asked": RfqOpened(it) => [it, RfqOpened { participant: constant("BIL"), ..it }],
    }
}

#[test]
fn a_name_or_an_event_that_reaches_the_wrong_participant_is_caught() {
    let [provider, requester, stranger] = ["PRV", "REQ", "BIL"].map(constant);
    faults! { Privacy;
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
