//! The cash of repos, from the calculator and on confirmations, against `data/repos.py`.

use std::collections::HashMap;

use cedola_engine::{
    BUILTIN_PROFILES, BondClass, Calculator, Rates, RepoCalculator, Segment, builtin_profile,
};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Messages, write_event_line};
use cedola_protocol::scenario::Parser;
use cedola_protocol::state::Saved;
use cedola_protocol::{Cash, Date, Price, Qty, Quoting, RepoForm};
use serde_json::{Value, json};

use crate::{CLASSES, number, read, terms};

const BOND: &str = "IT0005607970";
const GREATEST: Qty = Qty(1_000_000_000_000);
const FIXINGS: [(&str, &str); 2] = [("2026-10-15", "2.1"), ("2027-04-15", "2.25")];
const INDEX: [(&str, &str); 5] = [
    ("2026-12-01", "130.1"),
    ("2027-01-01", "130.6"),
    ("2027-02-01", "130.9"),
    ("2027-03-01", "131.4"),
    ("2027-04-01", "131.2"),
];

type Case = HashMap<&'static str, &'static str>;

fn cases() -> Vec<Case> {
    let mut rows = include_str!("data/repos.csv").lines().map(|line| line.split(','));
    let headings = rows.next().unwrap();
    let cases: Vec<_> = rows.map(|row| headings.clone().zip(row).collect()).collect();
    assert_eq!(cases.len(), 33);
    cases
}

fn calculator() -> RepoCalculator {
    RepoCalculator::new(builtin_profile("italy-repo").unwrap()).unwrap().unwrap()
}

fn priced(terms: ListInstrument, price: &str) -> (ListInstrument, Rates) {
    let (spread, base_index, index) = (Some(read("0.8")), Some(read("100.34")), Some(read("HICPxT")));
    let mut rates = Rates::default();
    FIXINGS.iter().for_each(|(date, rate)| rates.set_fixing(terms.isin, read(date), read(rate)));
    INDEX.iter().for_each(|(month, value)| rates.set_index(read("HICPxT"), read(month), read(value)));
    (ListInstrument { spread, base_index, index, reference_price: read(price), ..terms }, rates)
}

#[test]
fn the_calculator_agrees_to_the_cent() {
    let (market, classes) =
        (calculator(), BondClass::all_in(builtin_profile("italy-repo").unwrap()).unwrap());
    for case in cases() {
        let (term, given) = match case["term"].split_once('/') {
            Some((start, end)) => (None, [start, end].map(|day| Some(read(day)))),
            None => (Some(read(case["term"])), [None; 2]),
        };
        let dates = market.dates(read(case["traded"]), term, given).unwrap();
        let (form, qty, rate) = (read(case["form"]), read(case["qty"]), read(case["rate"]));
        let repo = match classes.iter().find(|class| class.name().to_str() == case["class"]) {
            None => market.general(dates, qty, rate),
            Some(class) => {
                let bond = terms(case["class"], case["coupon"], read(case["frequency"]), case["maturity"]);
                let (bond, rates) = priced(bond, case["price"]);
                let work =
                    if case["kind"] == "gc" { RepoCalculator::allocated } else { RepoCalculator::special };
                work(&market, (class, &bond, &rates), form, dates, qty, rate)
            }
        };
        let repo = repo.unwrap();
        let coupons: Vec<_> =
            repo.coupons.iter().map(|(day, cash)| format!("{day}={}", cash.unwrap())).collect();
        let found = [
            repo.start.to_string(),
            repo.end.to_string(),
            repo.nominal.map(|it| it.0.to_string()).unwrap_or_default(),
            repo.start_cash.to_string(),
            repo.end_cash.to_string(),
            coupons.join(" "),
        ];
        let expected = ["start", "end", "nominal", "start_cash", "end_cash", "coupons"].map(|key| case[key]);
        assert_eq!(found, expected, "{}", case["case"]);
    }
}

/// The commands that list a case's contract, trade it, and allocate it if that is wanted.
fn commands(case: &Case) -> Vec<Value> {
    let (has_bond, is_special) = (!case["class"].is_empty(), case["kind"] == "special");
    let mut lines = vec![json!({ "op": "segment", "profile": "italy-repo" })];
    lines.extend(["A", "B"].map(|code| json!({ "op": "participant", "code": code, "role": "dealer" })));
    lines.push(json!({ "op": "clock", "at": format!("{}T09:00:00Z", case["traded"]) }));
    if has_bond {
        let mut bond = json!({
            "op": "instrument", "isin": BOND, "class": case["class"], "coupon": case["coupon"],
            "frequency": read::<u8>(case["frequency"]), "maturity": case["maturity"], "reference_price": case["price"],
        });
        match case["class"] {
            "CCTeu" => bond["spread"] = "0.8".into(),
            "BTPei" => bond["base_index"] = "100.34".into(),
            _ => {}
        }
        lines.push(bond);
    }
    if case["class"] == "CCTeu" {
        lines.extend(
            FIXINGS.map(
                |(date, rate)| json!({ "op": "fixing", "instrument": BOND, "date": date, "rate": rate }),
            ),
        );
    }
    lines.extend(
        INDEX.map(
            |(month, value)| json!({ "op": "index", "index": "HICPxT", "month": month, "value": value }),
        ),
    );
    let mut contract = json!({ "op": "contract", "symbol": "REPO", "form": case["form"] });
    let (key, collateral) = if is_special { ("isin", BOND) } else { ("basket", "ANY") };
    contract[key] = collateral.into();
    match case["term"].split_once('/') {
        Some((start, end)) => (contract["start"], contract["end"]) = (start.into(), end.into()),
        None => contract["term"] = case["term"].into(),
    }
    let (price, qty) = (case["rate"], read::<u64>(case["qty"]));
    lines.extend([
        contract,
        json!({ "op": "quote", "by": "A", "id": 1, "instrument": "REPO", "bid": { "price": price, "qty": qty } }),
        json!({ "op": "order", "by": "B", "id": 1, "instrument": "REPO", "side": "sell", "tif": "fak", "price": price, "qty": qty }),
    ]);
    if has_bond && !is_special {
        lines.push(json!({ "op": "collateral", "by": "B", "trade": 1, "securities": [{ "isin": BOND, "qty": qty }] }));
    }
    lines
}

/// The events. With `restores`, each command goes to a segment that comes from a snapshot.
fn play(commands: &[Value], restores: bool) -> Vec<Value> {
    let (mut segment, mut parser, mut all) = (Segment::new(), Parser::default(), Vec::new());
    for command in commands {
        if restores && command.get("by").is_some() {
            let mut state = Frames::default();
            std::mem::replace(&mut segment, Segment::new()).save(&mut state);
            Messages::new(state.as_bytes())
                .for_each(|it| segment.restore(&Saved::decode(it).unwrap()).unwrap());
        }
        let load = |name: &str| Ok(builtin_profile(name).unwrap().to_owned());
        let (step, mut events) =
            (parser.parse(&command.to_string(), load).unwrap().unwrap(), Frames::default());
        segment.apply(&step.stamp, &step.command(), &mut events);
        for bytes in events.iter() {
            let mut line = String::new();
            write_event_line(&Event::decode(bytes).unwrap(), &step.stamp, 0, &mut line);
            assert!(!line.contains("rejected"), "{command}: {line}");
            all.push(read(&line));
        }
    }
    all
}

#[test]
fn confirmations_agree_to_the_cent() {
    for (case, restores) in cases().iter().flat_map(|case| [(case, false), (case, true)]) {
        let (events, name) = (play(&commands(case), restores), case["case"]);
        let of = |kind: &'static str| events.iter().filter(move |event| event["event"] == kind);
        let is_allocated = case["kind"] == "gc" && !case["class"].is_empty();
        let confirmations: Vec<_> = of("trade").chain(of("fill")).collect();
        assert_eq!(confirmations.len(), 3, "{name}");
        for it in confirmations {
            let expected = ["start", "end", "start_cash"].map(|key| case[key]);
            assert_eq!([&it["settlement"], &it["end"], &it["cash"]], expected, "{name}");
            // The coupons that will be kept are not known until the allocation.
            if !is_allocated || case["form"] == "classic" {
                assert_eq!(it["end_cash"], case["end_cash"], "{name}");
            }
        }
        assert_eq!(of("collateral").count(), if is_allocated { 2 } else { 0 }, "{name}");
        for it in of("collateral") {
            let piece = &it["securities"][0];
            assert_eq!([&it["end_cash"], &piece["end_cash"]], [case["end_cash"]; 2], "{name}");
            assert_eq!(piece["nominal"].to_string(), case["nominal"], "{name}");
        }
        for party in ["A", "B"] {
            let coupons = of("repo_coupon").filter(|it| it["participant"] == party);
            let coupons: Vec<_> = coupons.map(|it| format!("{}={}", it["date"], it["cash"])).collect();
            assert_eq!(coupons.join(" ").replace('"', ""), case["coupons"], "{name}");
        }
    }
}

#[test]
fn the_greatest_quantity_of_a_bill_is_valued_exactly() {
    // 10^12 / (1 + 0.02211 x 195 / 360), and that with 7 days at 2%.
    let (bill, rates) = priced(terms("BOT", "0", 0, "2027-09-14"), "2.211");
    let (class, dates) = (crate::class("BOT"), ["2027-03-03", "2027-03-10"].map(read));
    let repo =
        calculator().special((class, &bill, &rates), RepoForm::Classic, dates, GREATEST, read("2")).unwrap();
    assert_eq!([repo.start_cash, repo.end_cash], ["988165483132.63", "988549769709.40"].map(read::<Cash>));
    let outright = Calculator::new(class, &bill, &rates, dates[0]).unwrap();
    assert_eq!(outright.cash_at_yield(read("2.211"), GREATEST), Ok(repo.start_cash));
}

/// A thousandth of the nominal is far from any overflow, and must cost a thousandth, to within its rounding.
#[test]
fn the_greatest_quantity_of_every_class_is_worth_its_parts() {
    let built_in = BUILTIN_PROFILES.iter().flat_map(|(_, text)| BondClass::all_in(text).unwrap());
    let (market, dates) = (calculator(), ["2027-03-03", "2027-06-03"].map(read::<Date>));
    for class in built_in.chain(CLASSES.iter().cloned()) {
        let level = if class.quoting() == Quoting::Yield { "2.123456789" } else { "199.123456789" };
        let mut valued = 0;
        for (coupon, frequency, maturity) in [
            ("0", 0, "2028-02-29"),
            ("0", 0, "2077-04-15"),
            ("9.123456789", 2, "2077-04-15"),
            ("9.123456789", 12, "2077-04-15"),
        ] {
            let (bond, mut rates) = priced(terms("ANY", coupon, frequency, maturity), level);
            // An odd first period has the longest fractions.
            let bond = ListInstrument { accrual_start: Some(read("2027-02-17")), ..bond };
            for day in ["2027-02-17", "2027-03-15", "2027-05-15"] {
                rates.set_fixing(bond.isin, read(day), read("2.123456789"));
            }
            let Ok(outright) = Calculator::new(&class, &bond, &rates, dates[0]) else { continue };
            let work = |qty| {
                let rate = Price::from_billionths(-99_999_999_999);
                let repo = market.special((&class, &bond, &rates), RepoForm::BuySellBack, dates, qty, rate);
                let repo = repo.unwrap_or_else(|error| panic!("{} {bond:?}: {error}", class.name()));
                let at_yield = outright.cash_at_yield(read("2.123456789"), qty).unwrap();
                let at_price = outright.cash(read("199.123456789"), qty).unwrap();
                [repo.start_cash, repo.end_cash, at_yield, at_price]
            };
            for (whole, part) in work(GREATEST).into_iter().zip(work(Qty(GREATEST.0 / 1000))) {
                assert!(
                    number(part) > 1e8 && (whole.cents() - part.cents() * 1000).abs() < 3000,
                    "{whole} {part}"
                );
            }
            valued += 1;
        }
        assert!(valued > 0, "{}", class.name());
    }
}
