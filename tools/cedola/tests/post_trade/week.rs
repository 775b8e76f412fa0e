//! A week of trading over Easter and a quarter's end, with cancellations, amendments, deferrals and kills.
//!
//! The test keeps its own ledger, with its own arithmetic, and holds every scheduled file against it.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Dispute, Order};
use cedola_protocol::{Side, TimeInForce};

use super::*;

/// Each trading day, with the days from the coupon of 1 February to its settlement two TARGET days later.
const DAYS: [(&str, u64); 5] =
    [("2027-03-23", 52), ("2027-03-24", 57), ("2027-03-25", 58), ("2027-03-30", 59), ("2027-03-31", 60)];
/// The bond is illiquid on this day, so its trades are published on the last.
const DEFERRED: usize = 2;
const SETTINGS: &str = "[[fees.charge]]\nname = \"All\"\nper_million = \"3.333\"\n";

#[derive(Clone, Debug)]
struct Deal {
    day: usize,
    /// In hundredths.
    price: u64,
    qty: u64,
    cancelled: bool,
}

impl Deal {
    /// The BTP pays 1.925 for the 181 days to 1 August, and Italy rounds accrued interest to five decimals.
    fn cents(&self) -> u64 {
        let accrued = (2 * 192_500 * DAYS[self.day].1 + 181) / (2 * 181);
        ((self.price * 1_000 + accrued) * self.qty + 50_000) / 100_000
    }

    fn fee_cents(&self) -> u64 {
        (self.qty * 3_333 + 5_000_000) / 10_000_000
    }
}

fn hundredths(number: u64) -> String {
    format!("{}.{:02}", number / 100, number % 100)
}

/// A decimal as a whole number of its `places`th place.
fn scaled(text: &str, places: usize) -> u64 {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    of(&format!("{whole}{fraction:0<places$}"))
}

fn rows(path: &Path) -> Vec<BTreeMap<String, String>> {
    let text = std::fs::read_to_string(path).unwrap_or_else(|_| panic!("there is no {}", path.display()));
    let mut lines = text.lines().map(|line| line.split(',').map(String::from));
    let headings = lines.next().unwrap();
    lines.map(|cells| headings.clone().zip(cells).collect()).collect()
}

struct Week {
    rng: fastrand::Rng,
    deals: BTreeMap<u64, Deal>,
    /// What the settlement service has taken from the outbox, by name.
    received: BTreeMap<String, String>,
}

impl Week {
    /// Makes five trades, amends one of them, and cancels one of this day or the last.
    fn trade(&mut self, live: &Live, day: usize) {
        let [mut maker, mut taker] = live.members(["MM1", "PT1"]);
        let (mut number, mut price) = (0, 0);
        for id in 1..=5 {
            let (bid, is_buy, qty) =
                (self.rng.u64(10_190..10_210), self.rng.bool(), self.rng.u64(1..40) * 500_000);
            maker.must(two_sided(&hundredths(bid), &hundredths(bid + 5)));
            let side = if is_buy { Side::Buy } else { Side::Sell };
            price = if is_buy { bid + 5 } else { bid };
            let order =
                Order { instrument: of(BTP), id, side, tif: TimeInForce::FillAndKill, ..Default::default() };
            taker.must(Order { price: of(&hundredths(price)), qty: Qty(qty), ..order });
            number = taker.next("fill")["trade"].as_u64().unwrap();
            assert!(self.deals.insert(number, Deal { day, price, qty, cancelled: false }).is_none());
        }
        let amended = hundredths(price + 1);
        for party in [&mut maker, &mut taker] {
            party.must(Dispute { trade: number, price: Some(of(&amended)), ..Default::default() });
        }
        live.says(&format!("amend-trade {number} --price {amended}"), &[]);
        self.deals.get_mut(&number).unwrap().price += 1;
        let recent = self.deals.iter_mut().filter(|(_, it)| it.day + 1 >= day && !it.cancelled);
        let (number, deal) = self.rng.choice(Vec::from_iter(recent)).unwrap();
        live.says(&format!("cancel-trade --trade {number} --cause disorderly_market"), &[]);
        deal.cancelled = true;
    }

    fn collect(&mut self, venue: &TestVenue) {
        for path in files_under(&venue.path().join("settlement/outbox")) {
            let (name, text) =
                (path.file_stem().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
            assert!(self.received.insert(name.into(), text).is_none(), "{name} was sent twice");
            std::fs::remove_file(&path).unwrap();
        }
    }

    /// The trade and the cents of each instruction that has not been withdrawn.
    fn instructed(&self) -> Vec<(u64, u64)> {
        let stands =
            |name: &str| !name.ends_with(".cancel") && !self.received.contains_key(&format!("{name}.cancel"));
        let read = |(name, xml): (&String, &String)| {
            let amount = xml.split_once("<SttlmAmt>").unwrap().1.split_once("Ccy=\"EUR\">").unwrap().1;
            (of(name.split('-').nth(1).unwrap()), scaled(amount.split_once('<').unwrap().0, 2))
        };
        let mut all = Vec::from_iter(self.received.iter().filter(|(name, _)| stands(name)).map(read));
        all.sort();
        all
    }

    fn standing(&self) -> impl Iterator<Item = (u64, &Deal)> + Clone {
        self.deals.iter().filter(|(_, deal)| !deal.cancelled).map(|(&number, deal)| (number, deal))
    }
}

#[test]
fn a_week_reconciles_to_the_cent() {
    let mut venue = TestVenue::new();
    std::fs::write(venue.path().join("reports.toml"), SETTINGS).unwrap();
    let mut week =
        Week { rng: fastrand::Rng::with_seed(8), deals: BTreeMap::new(), received: BTreeMap::new() };
    for (day, (date, _)) in DAYS.into_iter().enumerate() {
        for hour in ["09", "13"] {
            let live = Live::at(venue, &format!("{date}T{hour}:00:00Z"));
            live.says(&format!("limits --instrument BOND --liquid={}", day != DEFERRED), &[]);
            week.trade(&live, day);
            // One start in two is killed wherever its back office happens to be.
            let last = format!("-{}-", week.deals.len() - 1);
            wait_until("it instructs", || {
                week.collect(&live.venue);
                hour == "09"
                    || week.deals[&(week.deals.len() as u64 - 1)].cancelled
                    || week.received.keys().any(|it| it.contains(&last))
            });
            drop(live.server);
            venue = live.venue;
        }
    }
    let live = Live::at(venue, "2027-04-01T09:00:00Z");
    let folder = live.venue.path().join("reports/italy-cash");
    let owed = Vec::from_iter(week.standing().flat_map(|(number, deal)| [(number, deal.cents()); 2]));
    wait_until("the instructions agree, and the quarter is reported", || {
        week.collect(&live.venue);
        week.instructed() == owed
            && folder.join("2027-03-31/execution-quality/execution-quality.csv").exists()
    });
    wait_until("nothing is due", || {
        let agenda: serde_json::Value = of(&std::fs::read_to_string(folder.join("agenda.json")).unwrap());
        agenda["due"] == json!([])
    });

    let mut tape = BTreeMap::new();
    for (day, (date, _)) in DAYS.into_iter().enumerate() {
        let file = |kind: &str, name: &str| rows(&folder.join(date).join(kind).join(name));
        let register = file("register", "register.csv").into_iter();
        let register =
            register.map(|it| (of(&it["trade"]), scaled(&it["cash"], 2), it["state"] == "cancelled"));
        let deals = week.deals.iter().filter(|(_, deal)| deal.day == day);
        let expected = deals.map(|(&number, deal)| (number, deal.cents(), deal.cancelled));
        assert_eq!(Vec::<(u64, _, _)>::from_iter(register), Vec::from_iter(expected), "{date}");

        let deals = week.standing().map(|(_, deal)| deal).filter(|deal| deal.day == day);
        let (prices, volume) =
            (deals.clone().map(|it| it.price), deals.clone().map(|it| it.qty).sum::<u64>());
        let turnover = deals.clone().map(|it| u128::from(it.price * it.qty) * 10_000_000).sum::<u128>();
        let average = ((2 * turnover + u128::from(volume)) / (2 * u128::from(volume))) as u64;
        let list = &file("official-list", "official-list.csv")[0];
        let listed = [("min", 2), ("max", 2), ("average", 9), ("volume", 0), ("trades", 0)];
        assert_eq!(
            listed.map(|(column, places)| scaled(&list[column], places)),
            [prices.clone().min().unwrap(), prices.max().unwrap(), average, volume, deals.count() as u64],
            "{date}"
        );

        for row in file("tape", "tape-trades.csv") {
            let number: u64 = of(&row["trade"]);
            assert!(
                week.deals[&number].day != DEFERRED || (day == 4 && row["flags"].contains("ILQD")),
                "{row:?}"
            );
            match row["flags"].contains("CANC") {
                true => assert!(tape.remove(&number).is_some(), "{row:?}"),
                false => assert_eq!(
                    tape.insert(number, (scaled(&row["price"], 2), scaled(&row["notional"], 0))),
                    None
                ),
            }
        }
    }
    assert_eq!(tape, week.standing().map(|(number, deal)| (number, (deal.price, deal.qty))).collect());

    let sum = |part: fn(&Deal) -> u64| week.standing().map(|(_, deal)| part(deal)).sum::<u64>();
    let fees = rows(&folder.join("2027-03-31/fees/fees.csv"));
    for party in ["MM1", "PT1"] {
        let row = fees.iter().find(|row| row["participant"] == party).unwrap();
        let stated =
            [("volume", 0), ("cash", 2), ("total", 2)].map(|(column, places)| scaled(&row[column], places));
        assert_eq!(stated, [sum(|it| it.qty), sum(Deal::cents), sum(Deal::fee_cents)]);
    }

    // What was written on schedule is what the journal gives afterwards.
    for kind in
        ["register", "official-list", "tape", "orders", "transactions", "surveillance", "market-making"]
    {
        let (out, scheduled) = (tempfile::tempdir().unwrap(), folder.join("2027-03-25").join(kind));
        succeeds(&mut report(kind, &live.venue.journal(), "2027-03-25", out.path()));
        let contents =
            |folder| Vec::from_iter(files_under(folder).iter().map(|it| std::fs::read(it).unwrap()));
        assert!(contents(out.path()) == contents(&scheduled), "{kind}");
    }
}
