//! The engine against the naive market, event for event.
//!
//! `CEDOLA_SEEDS=400..20000` runs other seeds, and `CEDOLA_SEEDS=17..18` repeats one.

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cedola_protocol::events::{Event, Fill, Trade};
use cedola_protocol::{Group, Level, NamedSide, Symbol};

use crate::ledger::Ledger;
use crate::naive::{Expected, Market};
use crate::player::Player;
use crate::random_scenario::RandomScenario;

const SEEDS: Range<u64> = 0..300;
const REPO_SEEDS: Range<u64> = 0..150;
const LINES: usize = 300;

/// Each must come up in at least [`LEAST_SCENARIOS`] scenarios, or agreement would prove too little.
const CASES: &[&str] = &[
    "trade in price",
    "trade in yield",
    "cleared trade",
    "bilateral trade",
    "preliminary trade",
    "trade at the open",
    "self-match at the open",
    "halt at the open",
    "refill",
    "refill of a part still displayed",
    "remainder rests partly hidden",
    "incoming remainder below the minimum",
    "stopped below the minimum trade",
    "amendment keeps its place",
    "amendment grows only the hidden part",
    "amendment grows only the displayed part",
    "side withdrawn",
    "more than twenty levels",
    "fill-or-kill filled in several trades",
    "fill-or-kill killed after trial fills",
    "fill-or-kill killed though it would have halted",
    "fill-or-kill trades on after a trip",
    "static band in price",
    "static band in yield",
    "dynamic band in price",
    "dynamic band in yield",
    "bid halts before its ask entered",
    "ask halts after its bid rested",
    "limits changed under resting quotes",
    "reference price set after a trade",
    "reference price carried to the next day",
    "trades on consecutive days",
    "mass quote accepted in part",
    "mass cancel of several quotes",
    "mid trade in price",
    "mid trade in yield",
    "mid trade at the open",
    "mid trade after a quote",
    "mid trade after an order, a cancellation or new limits",
    "mid remainder below the minimum",
    "mid fill-or-kill filled",
    "mid fill-or-kill killed after trial fills",
    "mid order cancelled by a halt",
    // The reasons for a cancellation.
    "requested",
    "self_match",
    "below_minimum",
    "halt",
    "suspension",
    "close",
    "operator",
    // Rejections that had a single cause, so that the engine's reason had to be that one.
    "market_closed",
    "order_in_pre_market",
    "role_may_not_quote",
    "participant_suspended",
    "instrument_suspended",
    "instrument_halted",
    "unknown_quote",
    "empty_quote",
    "crossed_quote",
    "price_off_tick",
    "price_outside_collar",
    "quantity_off_increment",
    "below_minimum_quote_size",
    "below_minimum_single_size",
    "below_minimum_trade_size",
    "above_maximum_quantity",
    "above_maximum_value",
    "show_off_increment",
    "show_below_minimum",
    "show_above_quantity",
    "too_many_quotes",
    "limits_inconsistent",
    "not_suspended",
    "below_minimum_mid_size",
    "fill_above_quantity",
];
const REPO_CASES: &[&str] = &[
    "cleared trade",
    "bilateral trade",
    "trade at the open",
    "self-match at the open",
    "refill",
    "refill of a part still displayed",
    "amendment keeps its place",
    "crossing quotes rest",
    "CCP-only quote passed over",
    "quote passed over for credit",
    "sweep of firm and bilateral quotes",
    "fill-or-kill filled in several trades",
    "fill-or-kill killed after trial fills",
    "all-or-nothing passes a bilateral quote",
    "all-or-nothing from one bilateral quote",
    "all-or-nothing takes hidden size",
    "two matches on one side",
    "one answer ends several matches",
    "refused by the taker",
    "nothing goes back to a replaced or cancelled quote",
    "hidden side comes back",
    "side stays hidden after a refusal",
    "hidden remainder cancelled",
    "refusal undoes a refill",
    "restored quote crosses",
    "match ends after the close",
    "clock starts afresh",
    "restart on another day",
    "trade cancelled",
    "trades on consecutive days",
    "limits changed under resting quotes",
    "ladder with a limited quote",
    "ladder with names",
    "accepted",
    "timed_out",
    "refused",
    "cancelled",
    "self_match",
    "below_minimum",
    "suspension",
    "close",
    "restart",
    "unknown_match",
    "not_your_turn",
    "ground_needed",
    "own_counterparty",
    "not_cleared",
    "crossed_quote",
    "show_below_minimum",
    "above_maximum_value",
];
const LEAST_SCENARIOS: usize = 5;

struct Comparison {
    engine: Player,
    naive: Market,
    /// What a reader of the feed holds.
    feed: BTreeMap<Symbol, [Vec<Level>; 2]>,
    names: BTreeMap<Symbol, Vec<NamedSide>>,
    ledger: Ledger,
    lines: Vec<String>,
}

impl Comparison {
    fn run(&mut self, seed: u64, mut scenario: RandomScenario) {
        let mut rng = fastrand::Rng::with_seed(seed);
        for line in scenario.set_up() {
            self.play(line);
        }
        for line in 0..LINES {
            // The naive market has no snapshots, so it shows whatever one loses.
            if seed % 2 == 1 && rng.u32(..40) == 0 {
                self.engine.reload();
            }
            self.play(scenario.next_line(&self.naive));
            if self.naive.is_repo && line % 30 == 29 {
                self.ledger.audit(&mut self.engine, self.naive.participants.iter().map(|it| it.code));
            }
        }
    }

    fn play(&mut self, line: String) {
        self.lines.push(line.clone());
        let step = self.engine.apply(&line).unwrap();
        let expected = self.naive.apply(&step.stamp, &step.command());
        if self.naive.is_repo {
            self.ledger.follow(&step, &self.engine);
        }

        let mut actual = Vec::new();
        for event in self.engine.events() {
            match event {
                Event::Levels(it) => {
                    self.feed.insert(it.instrument, both(it.bids, it.asks));
                    self.names.remove(&it.instrument);
                }
                Event::Names(it) => self.names.entry(it.instrument).or_default().extend(it.names.iter()),
                // Those that open a day are checked by the scenarios.
                Event::Statistics(_) if !matches!(actual.last(), Some(Event::TradePublished(_))) => {}
                Event::PhaseChanged(_)
                | Event::Listing(_)
                | Event::Suspended(_)
                | Event::Resumed(_)
                | Event::MemberNews(_)
                | Event::Alert(_)
                | Event::StreamStarted(_)
                | Event::CreditLine(_)
                | Event::RepoCoupon(_)
                | Event::TradeCancelled(_)
                | Event::FillChanged(_)
                | Event::TradeCorrected(_)
                | Event::ParticipantState(_) => {}
                // The naive market has no bond maths.
                Event::Trade(it) => actual.push(
                    Trade {
                        yield_pct: None,
                        accrued: None,
                        cash: None,
                        end_cash: None,
                        unvalued: None,
                        ..it
                    }
                    .into(),
                ),
                Event::Fill(it) => actual.push(
                    Fill { end_cash: None, yield_pct: None, accrued: None, cash: None, unvalued: None, ..it }
                        .into(),
                ),
                _ => actual.push(event),
            }
        }
        for index in 0..expected.len().max(actual.len()) {
            let (naive, engine) = (expected.get(index), actual.get(index));
            let same = naive.zip(engine).is_some_and(|(naive, engine)| agree(naive, engine));
            assert!(same, "event {index} of the last line\n naive: {naive:?}\nengine: {engine:?}");
        }
        for bond in &self.naive.bonds {
            let feed = self.feed.get(&bond.isin).cloned().unwrap_or_default();
            assert_eq!(feed, self.naive.public_depth(bond), "the feed's levels of {}", bond.isin);
            let names = self.names.get(&bond.isin).cloned().unwrap_or_default();
            assert_eq!(names, self.naive.public_names(bond), "the feed's names on {}", bond.isin);
        }
    }
}

fn both(bids: Group<'_, Level>, asks: Group<'_, Level>) -> [Vec<Level>; 2] {
    [bids.iter().collect(), asks.iter().collect()]
}

fn agree(expected: &Expected, actual: &Event<'_>) -> bool {
    match (expected, actual) {
        (Expected::Event(event), _) => **event == *actual,
        (Expected::Rejected { instrument, id, reasons }, Event::Rejected(it)) => {
            (it.instrument, it.id) == (*instrument, *id) && reasons.contains(&it.reason)
        }
        (Expected::Depth { instrument, levels }, Event::Depth(it)) => {
            it.instrument == *instrument && both(it.bids, it.asks) == *levels
        }
        (Expected::Ladder { instrument, rungs, names }, Event::Ladder(it)) => {
            it.instrument == *instrument
                && [it.bids, it.asks].map(|side| Vec::from_iter(side.iter())) == *rungs
                && Vec::from_iter(it.names.iter()) == *names
        }
        _ => false,
    }
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("CEDOLA_SEEDS").ok()?;
    let range = text.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    Some(range.expect("CEDOLA_SEEDS is a range such as 400..20000"))
}

#[test]
fn the_engine_agrees_with_the_naive_market() {
    compare(RandomScenario::new, SEEDS, CASES);
}

#[test]
fn the_engine_agrees_with_the_naive_market_on_repo_and_every_quoted_unit_is_accounted_for() {
    compare(RandomScenario::repo, REPO_SEEDS, REPO_CASES);
}

fn compare(scenario: fn(u64) -> RandomScenario, seeds: Range<u64>, cases: &[&str]) {
    let mut scenarios_with = BTreeMap::<&str, usize>::new();
    for seed in chosen_seeds().unwrap_or(seeds) {
        let mut comparison = Comparison {
            engine: Player::new(),
            naive: Market::default(),
            feed: BTreeMap::new(),
            names: BTreeMap::new(),
            ledger: Ledger::default(),
            lines: Vec::new(),
        };
        if catch_unwind(AssertUnwindSafe(|| comparison.run(seed, scenario(seed)))).is_err() {
            panic!("seed {seed} fails at the last line of this scenario:\n{}", comparison.lines.join("\n"));
        }
        for case in comparison.naive.cases {
            *scenarios_with.entry(case).or_default() += 1;
        }
    }
    if chosen_seeds().is_none() {
        let is_rare = |case: &&&str| scenarios_with.get(**case).is_none_or(|count| *count < LEAST_SCENARIOS);
        let rare: Vec<_> = cases.iter().filter(is_rare).collect();
        assert!(rare.is_empty(), "too seldom reached: {rare:?}\n{scenarios_with:#?}");
    }
}
