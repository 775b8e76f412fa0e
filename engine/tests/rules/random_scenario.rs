//! Seeded scenarios that crowd a few bonds, prices and ids together, so that the rules keep meeting.

use cedola_protocol::{InstrumentState, Phase, Price, Side, Timestamp};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::naive::{Bond, Market};

mod repo;

pub(crate) const MAKERS: [&str; 4] = ["MMA", "MMB", "MMC", "MMD"];
pub(crate) const TAKERS: [&str; 2] = ["PTA", "PTB"];

const WIDEST_REACH: i64 = 40;
const LOT: u64 = 500_000;
const SECOND: i64 = 1_000_000_000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;

/// A plain week, Easter with the change to summer time, the move to T+1, the change to winter time,
/// and a new year. Each is a minute before the pre-market.
const STARTS: [&str; 5] = [
    "2027-03-01T07:29:00+01:00",
    "2027-03-24T07:29:00+01:00",
    "2027-10-07T07:29:00+02:00",
    "2027-10-28T07:29:00+02:00",
    "2027-12-30T07:29:00+01:00",
];

pub(crate) struct RandomScenario {
    rng: Rng,
    now: Timestamp,
    /// How many ticks from the reference price a quote may lie. Few give long queues; many, deep books.
    reach: i64,
    /// The highest quote id, which bounds the size of a book.
    ids: u64,
    /// The share of lines that are mid-price orders.
    mid_percent: u32,
    is_repo: bool,
}

impl RandomScenario {
    pub(crate) fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let now = rng.choice(STARTS).unwrap().parse().unwrap();
        let (reach, ids) =
            rng.choice([(2, 1), (2, 12), (4, 3), (4, 3), (8, 3), (20, 3), (WIDEST_REACH, 30)]).unwrap();
        let mid_percent = rng.choice([0, 0, 10, 30]).unwrap();
        Self { rng, now, reach, ids, mid_percent, is_repo: false }
    }

    pub(crate) fn set_up(&mut self) -> Vec<String> {
        let lines = if self.is_repo { self.set_up_repo() } else { self.set_up_cash() };
        lines.iter().map(Value::to_string).collect()
    }

    fn set_up_cash(&mut self) -> Vec<Value> {
        let mut lines = vec![json!({"op": "segment", "profile": "../profiles/bilateral.toml"})];
        let mut bonds = [
            ("IT0005607970", "BTP", "2035-02-01", "100"),
            ("IT0005582421", "BTP", "2039-10-01", self.pick(["87.35", "112.405"])),
            ("IT0005722514", "BOT", "2028-03-14", self.pick(["2.1", "0.02", "-0.35"])),
        ];
        self.rng.shuffle(&mut bonds);
        for (isin, class, maturity, reference) in &bonds[..self.rng.usize(1..=3)] {
            let mut line = self.limits(true);
            line["op"] = "instrument".into();
            line["isin"] = json!(isin);
            line["class"] = json!(class);
            line["maturity"] = json!(maturity);
            line["reference_price"] = json!(reference);
            lines.push(line);
        }
        for (codes, role) in [(&MAKERS[..], "market_maker"), (&TAKERS[..], "price_taker")] {
            for code in codes {
                lines.push(json!({"op": "participant", "code": code, "role": role, "ccp": self.chance(80)}));
            }
        }
        lines
    }

    /// The next line. It looks at the market so as to amend quotes that exist and to end halts soon.
    pub(crate) fn next_line(&mut self, market: &Market) -> String {
        let bond = self.rng.choice(&market.bonds).unwrap();
        let maker = self.pick(MAKERS);
        let stopped = bond.state != InstrumentState::Trading;
        let suspended = market.participants.iter().find(|it| it.suspended);
        let of_repo = if self.is_repo { self.repo_line(market, bond) } else { None };
        let mut line = of_repo.unwrap_or_else(|| match (self.rng.u32(..200), suspended) {
            (0..80, _) if stopped => self.resume(bond),
            (190.., Some(participant)) => json!({"op": "resume", "participant": participant.code}),
            _ if self.chance(self.mid_percent) => self.mid_order(bond),
            (0..90, _) => {
                let by = if self.chance(1) { self.pick(TAKERS) } else { maker };
                let mut quote = self.quote(bond, by);
                quote["op"] = "quote".into();
                quote["by"] = by.into();
                quote
            }
            (90..110, _) => {
                let bonds: Vec<_> =
                    (0..self.rng.u32(1..6)).flat_map(|_| self.rng.choice(&market.bonds)).collect();
                let quotes: Vec<_> = bonds.into_iter().map(|bond| self.quote(bond, maker)).collect();
                json!({"op": "mass_quote", "by": maker, "quotes": quotes})
            }
            (110..120, _) => {
                json!({"op": "cancel", "by": maker, "instrument": bond.isin, "id": self.rng.u64(..=self.ids)})
            }
            (120..122, _) => {
                json!({"op": "mass_cancel", "by": maker, "instrument": self.rng.bool().then_some(bond.isin)})
            }
            (122..128, _) => json!({"op": "depth", "instrument": bond.isin}),
            (128..130, _) => json!({"op": "clock"}),
            (130..138, _) => self.operator(bond, maker),
            _ => self.order(bond),
        });
        self.mark(&mut line);
        self.now.0 += if self.is_repo { self.repo_pause(market, &line) } else { self.pause(market.phase()) };
        line["at"] = json!(self.now);
        line.to_string()
    }

    /// Whole minutes are common, so that commands land on phase changes and on the breaker's window.
    fn pause(&mut self, phase: Phase) -> i64 {
        match (phase, self.rng.u32(..100)) {
            (Phase::Closed, _) => {
                // To 5:30 UTC, the earliest that the pre-market starts, and then by half hours.
                let since_dawn = (self.now.0 - 5 * HOUR - 30 * MINUTE) % (24 * HOUR);
                if since_dawn < HOUR {
                    30 * MINUTE - since_dawn % (30 * MINUTE)
                } else {
                    24 * HOUR - since_dawn
                }
            }
            (Phase::PreMarket, ..30) => 5 * MINUTE,
            (Phase::Open, 0) => self.pick([4, 9, 24]) * HOUR,
            (Phase::Open, 1..5) => 15 * MINUTE + self.pick([0, 0, 1]),
            (_, 50..) => MINUTE,
            _ => 0,
        }
    }

    fn quote(&mut self, bond: &Bond, by: &str) -> Value {
        let id = self.rng.u64(..=self.ids);
        let amend = self.chance(50);
        let lean = if self.chance(25) { self.rng.i64(-self.reach..=self.reach) } else { 0 };
        let mut quote = json!({"instrument": bond.isin, "id": id});
        for (key, side, sign) in [("bid", Side::Buy, -1), ("ask", Side::Sell, 1)] {
            let old = bond.sides.iter().find(|it| it.owner.to_str() == by && (it.id, it.side) == (id, side));
            if self.chance(12) {
                continue;
            }
            quote[key] = if let Some(old) = old.filter(|_| amend) {
                let qty = self.nudge(old.open);
                let shown = self.pick([old.displayed, old.show.unwrap_or(old.displayed)]);
                let show = (old.show.is_some() != self.chance(15)).then(|| self.nudge(shown));
                json!({"price": old.price, "qty": qty, "show": show})
            } else {
                let ticks = lean + sign * self.rng.i64(0..=self.reach);
                let (least, step) = (bond.limits.min_quote.unwrap().0, bond.limits.increment.unwrap().0);
                let qty = self.qty(bond, least.min(bond.limits.min_single.unwrap().0), 12);
                let show = self.chance(35).then(|| self.qty(bond, bond.min_show(), 2).min(qty + step));
                json!({"price": self.price(bond, ticks), "qty": qty, "show": show})
            };
        }
        quote
    }

    fn order(&mut self, bond: &Bond) -> Value {
        let (side, sign) = self.pick([("buy", 1), ("sell", -1)]);
        let ticks = sign * self.rng.i64(-1..=self.reach);
        let most_steps = self.pick([2, 8, 30]);
        json!({
            "op": "order",
            "by": if self.chance(30) { self.pick(MAKERS) } else { self.pick(TAKERS) },
            "instrument": bond.isin,
            "id": self.rng.u64(..=self.ids),
            "side": side,
            "price": self.price(bond, ticks),
            "qty": self.qty(bond, bond.limits.min_trade.unwrap().0, most_steps),
            "tif": if self.is_repo { self.pick(["fak", "fak", "aon"]) } else { self.pick(["fak", "fok"]) },
        })
    }

    fn mid_order(&mut self, bond: &Bond) -> Value {
        let mut order = self.order(bond);
        order["op"] = "mid_order".into();
        order["qty"] = self.qty(bond, bond.min_mid(), 12).into();
        order["min_fill"] = json!(self.chance(20).then(|| self.qty(bond, bond.min_mid(), 4)));
        order["tif"] = self.pick(["fas", "fas", "fas", "fok"]).into();
        order
    }

    fn resume(&mut self, bond: &Bond) -> Value {
        json!({"op": "resume", "instrument": bond.isin, "reference_price": self.reference(bond)})
    }

    fn reference(&mut self, bond: &Bond) -> Option<Price> {
        let ticks = self.rng.i64(-3..=3);
        self.chance(40).then(|| self.price(bond, ticks))
    }

    fn operator(&mut self, bond: &Bond, maker: &str) -> Value {
        match self.rng.u32(..12) {
            0 => json!({"op": "suspend", "instrument": bond.isin}),
            1 => json!({"op": "suspend", "participant": maker}),
            2 => json!({"op": "resume", "participant": maker}),
            3 => json!({"op": "kill", "participant": maker}),
            4 => self.resume(bond),
            scope => {
                let mut line = self.limits(false);
                line["op"] = "limits".into();
                line["waive_notice"] = true.into();
                match scope {
                    5 if !self.is_repo => {}
                    6 => line["class"] = json!(bond.class),
                    _ => {
                        line["instrument"] = json!(bond.isin);
                        line["reference_price"] = json!(self.reference(bond));
                    }
                }
                line
            }
        }
    }

    /// All the limits of a new bond, or a few that change.
    fn limits(&mut self, all: bool) -> Value {
        let min_trade = self.rng.u64(1..=3);
        let mut limits = json!({
            "tick": self.pick(["0.01", "0.01", "0.005", "0.02"]),
            "increment": self.pick([LOT, LOT, 2 * LOT]),
            "max_qty": self.pick([16, 1000, 1000]) * LOT,
            "max_value": self.pick([14, 2000, 2000]) * LOT,
            "max_quotes": self.limit([2, 100, 100]),
            "price_collar": self.limit(["0.06", "20", "20", "20"]),
            "static_band": self.limit(["0.03", "0.1", "5", "5"]),
            "dynamic_band": self.limit(["0.02", "0.08", "2.5", "2.5"]),
            "min_mid": self.pick([1, 2, 4]) * LOT,
            "pre_trade_lis": self.pick([1, 6]) * LOT,
            "liquid": self.rng.bool(),
            "mid_max_spread": self.pick(["0.02", "0.04", "0.5"]),
            "mid_min_depth": self.pick([1, 4, 10]) * LOT,
        });
        let fields = limits.as_object_mut().unwrap();
        let of_repo = ["tick", "increment", "max_qty", "max_value", "max_quotes"];
        fields.retain(|key, _| !self.is_repo || of_repo.contains(&key.as_str()));
        fields.retain(|_, _| all || self.chance(25));
        if all || self.chance(40) {
            // A minimum trade above the others is refused whatever the bond or its class had before.
            let excess = if !all && self.chance(10) { 4 } else { 0 };
            limits["min_trade"] = json!((min_trade + excess) * LOT);
            limits["min_quote"] = json!((min_trade + self.rng.u64(..4)) * LOT);
            limits["min_single"] = json!((min_trade + self.rng.u64(..4)) * LOT);
        }
        limits
    }

    /// The last choice is the loosest. Only that lets a scenario of the widest reach build a deep book.
    fn limit<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        if self.reach == WIDEST_REACH { choices[N - 1] } else { self.pick(choices) }
    }

    /// This many ticks dearer than the reference price, and now and then off the tick.
    fn price(&mut self, bond: &Bond, ticks: i64) -> Price {
        let tick = bond.limits.tick.unwrap().billionths();
        let ticks = bond.reference.billionths() / tick + if bond.in_yield { -ticks } else { ticks };
        Price::from_billionths(ticks * tick + if self.chance(1) { 1_000_000 } else { 0 })
    }

    fn qty(&mut self, bond: &Bond, least: u64, most_steps: u64) -> u64 {
        let step = bond.limits.increment.unwrap().0;
        match self.rng.u32(..100) {
            0 => least + 1,
            1 => (least - 1) / step * step,
            _ => least.next_multiple_of(step) + self.rng.u64(..=most_steps) * step,
        }
    }

    fn nudge(&mut self, qty: u64) -> u64 {
        (qty + self.pick([0, 2, 2, 4]) * LOT).saturating_sub(2 * LOT)
    }

    fn pick<T: Copy, const N: usize>(&mut self, choices: [T; N]) -> T {
        choices[self.rng.usize(..N)]
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }
}
