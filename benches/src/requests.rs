//! The cost of a request for quote on BondVision, alone and among many that are open.

use std::hint::black_box;

use anyhow::{Result, ensure};
use cedola_engine::Segment;
use cedola_protocol::record::Frames;
use cedola_protocol::scenario::Step;
use serde_json::{Value, json};

use crate::books::thread_cpu_time;
use crate::market::{member, steps};
use crate::members::{LOT, MORNING, isin};

const BONDS: usize = 100;
/// Each has a request open on every bond.
const WAITING_CLIENTS: usize = 100;
const DEALERS: [&str; 3] = ["DLA", "DLB", "DLC"];
const REQUESTS: usize = 5_000;
const ROUNDS: usize = 21;

fn request(client: &str, id: usize) -> Value {
    json!({"op": "rfq", "by": client, "id": id, "dealers": DEALERS,
           "legs": [{"instrument": isin(id % BONDS), "side": "buy", "qty": LOT}]})
}

/// A request, a quote from each dealer, and an acceptance.
fn life(id: usize) -> impl Iterator<Item = Value> {
    let quote = |dealer| json!({"op": "rfq_quote", "by": dealer, "to": "CLIENT", "id": id, "prices": ["100.01"], "live_seconds": 30});
    let accept = json!({"op": "rfq_accept", "by": "CLIENT", "id": id, "dealer": DEALERS[id % DEALERS.len()]});
    [request("CLIENT", id)].into_iter().chain(DEALERS.map(quote)).chain([accept])
}

fn market(waiting_clients: usize) -> Result<Segment> {
    let mut lines = vec![json!({"op": "segment", "profile": "bondvision-italia", "at": MORNING})];
    lines.extend((0..BONDS).map(|number| {
        json!({"op": "instrument", "isin": isin(number), "class": "BTP", "coupon": "3.85", "frequency": 2,
               "maturity": "2035-02-01", "reference_price": 100})
    }));
    lines.extend(DEALERS.map(|code| json!({"op": "participant", "code": code, "role": "dealer"})));
    let clients = (0..WAITING_CLIENTS).map(member).chain(["CLIENT".into()]);
    lines.extend(clients.map(|code| json!({"op": "participant", "code": code, "role": "end_user"})));
    lines.extend((0..waiting_clients * BONDS).map(|id| request(&member(id / BONDS), id)));
    let mut segment = Segment::new();
    segment.keep_warm();
    play(&mut segment, &steps(&lines));
    ensure!(segment.status().open_requests == waiting_clients * BONDS, "the requests are not open");
    Ok(segment)
}

/// Has a symbol of its own, so that a profiler can count it alone.
#[inline(never)]
fn play(segment: &mut Segment, steps: &[Step]) {
    let mut events = Frames::default();
    for step in steps {
        events.clear();
        segment.apply(&step.stamp, &step.command(), &mut events);
        black_box(&events);
    }
}

/// The median of requests a second, each of which trades. The two markets take turns.
pub(crate) fn race() -> Result<Vec<(&'static str, u64)>> {
    let work = steps(&(0..REQUESTS).flat_map(life).collect::<Vec<_>>());
    let mut markets =
        [("alone", market(0)?, Vec::new()), ("among-10000", market(WAITING_CLIENTS)?, Vec::new())];
    for round in 1..=ROUNDS {
        for (name, segment, rates) in &mut markets {
            let start = thread_cpu_time();
            play(segment, &work);
            rates.push((REQUESTS as f64 / (thread_cpu_time() - start).as_secs_f64()) as u64);
            ensure!(segment.status().trades == (round * REQUESTS) as u64, "{name}: a request did not trade");
        }
    }
    let median = |(name, _, mut rates): (_, _, Vec<u64>)| {
        rates.sort_unstable();
        (name, rates[ROUNDS / 2])
    };
    Ok(markets.map(median).into())
}
