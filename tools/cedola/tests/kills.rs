//! A real venue under load, killed at seeded moments.

mod harness;

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::client::{Client, Error};
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::{Event, Fill};
use cedola_protocol::{Price, Qty, QuoteSide, Side};
use fastrand::Rng;
use harness::*;
use rustix::process::Signal;
use serde_json::{Value, json};

const KILLS: usize = 50;
const MILLION: u64 = 1_000_000;

struct Member {
    client: Client,
    /// By trade number.
    fills: BTreeMap<u64, Fill>,
    orders: u64,
}

fn note(fills: &mut BTreeMap<u64, Fill>, event: &Event<'_>) {
    match event {
        Event::Fill(fill) => assert_eq!(fills.insert(fill.trade, *fill), None, "a fill came twice"),
        Event::Rejected(_) | Event::Repeated(_) => panic!("{event:?}"),
        _ => {}
    }
}

impl Member {
    /// Takes what has arrived, and says how many events that was.
    fn listen(&mut self) -> Result<usize, Error> {
        let mut events = 0;
        while let Some(event) = self.client.try_receive()? {
            note(&mut self.fills, &event);
            events += 1;
        }
        Ok(events)
    }

    fn quote(&mut self, rng: &mut Rng) {
        let [bid, ask] =
            [-rng.i64(1..5), rng.i64(1..5)].map(|ticks| Some(QuoteSide::new(price(ticks), Qty(9 * MILLION))));
        self.client
            .send(Quote { instrument: BTP.parse().unwrap(), id: 1, bid, ask, ..Default::default() })
            .unwrap();
    }

    /// The least size, so that it makes one trade at most.
    fn order(&mut self, rng: &mut Rng) {
        self.orders += 1;
        let (side, price) = if rng.bool() { (Side::Buy, price(9)) } else { (Side::Sell, price(-9)) };
        let (instrument, id, qty) = (BTP.parse().unwrap(), self.orders, Qty(MILLION / 2));
        self.client.send(Order { instrument, id, side, price, qty, ..Default::default() }).unwrap();
    }

    fn come_back(&mut self, server: &Server) {
        self.client.set_address(server.binary()).unwrap();
        self.client.reconnect(PATIENCE, |event| note(&mut self.fills, event)).unwrap();
    }
}

fn price(ticks: i64) -> Price {
    Price::from_billionths((10_205 + ticks) * Price::SCALE / 100)
}

/// The register's own words for what each party should have been told.
fn check_against_the_journal(
    venue: &TestVenue,
    members: &[Member],
    names: &[&str],
    is_caught_up: bool,
) -> usize {
    let trades = venue.stored("trade");
    assert!(
        trades.iter().zip(1..).all(|(trade, number): (_, u64)| trade["trade"] == number),
        "numbers repeat or skip"
    );
    for (member, name) in members.iter().zip(names) {
        for (&number, fill) in &member.fills {
            let stored = trades.get(number as usize - 1).unwrap_or_else(|| panic!("trade {number} is lost"));
            let party = if fill.side == Side::Buy { "buyer" } else { "seller" };
            let terms = [&stored[party], &stored[format!("{party}_id")], &stored["qty"]].map(Value::clone);
            assert_eq!(terms, [json!(name), json!(fill.id), json!(fill.qty.0)]);
            assert_eq!(stored["price"].as_str().unwrap().parse(), Ok(fill.price));
        }
        let own = trades.iter().filter(|trade| trade["buyer"] == *name || trade["seller"] == *name);
        assert!(!is_caught_up || own.count() == member.fills.len(), "{name} has missed a trade");
    }
    trades.len()
}

#[test]
fn every_trade_that_anyone_saw_is_in_the_journal_once_after_each_of_fifty_kills() {
    let (venue, mut rng, names) = (TestVenue::new(), Rng::with_seed(50), ["MM1", "MM2", "PT1", "PT2"]);
    // Small files and frequent snapshots, so that kills fall around both.
    venue.edit("venue.toml", |config| {
        config.replace("[journal]", "[journal]\nfile_mib = 1\nsnapshot_mib = 1")
    });
    let mut server = venue.serve();
    let mut members = names.map(|user| {
        let client = Client::connect(server.binary(), user, venue.password(user)).unwrap();
        Member { client, fills: BTreeMap::new(), orders: 0 }
    });
    let (mut resent, mut missed) = (0, 0);
    for _ in 0..KILLS {
        // The moment is a count of answers, with up to 40 requests still on their way.
        let (moment, mut sent, mut heard) = (rng.usize(..250), 0, 0);
        wait_until("the moment has come", || {
            while sent < heard + 40 {
                match rng.usize(..10) {
                    taker @ 0..2 => members[2 + taker].order(&mut rng),
                    maker => members[maker % 2].quote(&mut rng),
                }
                sent += 1;
            }
            heard += members.iter_mut().map(|member| member.listen().unwrap()).sum::<usize>();
            heard >= moment
        });
        drop(server);
        members.iter_mut().for_each(|member| while member.listen().is_ok() {});

        server = venue.serve();
        check_against_the_journal(&venue, &members, &names, false);
        for member in &mut members {
            let before = member.fills.len();
            member.come_back(&server);
            missed += member.fills.len() - before;
        }
        for member in &mut members {
            resent += member.client.unanswered().count();
            member.client.resend_unanswered().unwrap();
        }
    }
    server.stop(Signal::TERM);
    let server = venue.serve();
    members.iter_mut().for_each(|member| member.come_back(&server));

    let trades = check_against_the_journal(&venue, &members, &names, true);
    for taker in &members[2..] {
        let orders: BTreeSet<_> = taker.fills.values().map(|fill| fill.id).collect();
        assert_eq!(orders.len(), taker.fills.len(), "an order traded twice");
    }
    println!("{trades} trades; {missed} fills came after a restart; {resent} requests were sent again");
    assert!(trades > 200 && missed + resent > 0, "the load was too light to show anything");
    let summary =
        json_lines(&succeeds(cedola().args(["journal", "verify", "--json"]).arg(venue.journal()))).remove(0);
    assert!(summary["files"].as_u64() > Some(1) && summary["snapshots"].as_u64() > Some(1), "{summary}");
    succeeds(cedola().arg("replay").arg(venue.journal()));
}
