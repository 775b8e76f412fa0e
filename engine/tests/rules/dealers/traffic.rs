//! The commands of a seeded day. Most follow up what is open, and the rest are refused.

use cedola_protocol::{Price, Timestamp};
use fastrand::Rng;
use serde_json::{Value, json};

use super::day::{BILL, BONDS, CLIENTS, CONTRACTS, DEALERS, Line, Open};

pub(super) const TICK: i64 = Price::SCALE / 1_000;
const SECOND: i64 = 1_000_000_000;
/// On each side of the thresholds for publication.
const SIZES: [u64; 4] = [500_000, 1_000_000, 2_000_000, 6_000_000];

/// Whether its quotes are yields or rates, of which a buyer wants the highest.
pub(super) fn is_rate(request: &Value, instrument: &Value) -> bool {
    request["in_yield"] == true || instrument == BILL || CONTRACTS.iter().any(|it| instrument == it)
}

pub(super) struct Traffic {
    rng: Rng,
    profile: &'static str,
    now: Timestamp,
    /// The last command or event of each of these kinds.
    indicate: Value,
    rfq_quote: Value,
    last_look: Value,
    registration: Value,
    fill: Value,
    dispute: Value,
    suspend: Value,
}

impl Traffic {
    pub(super) fn new(profile: &'static str, seed: u64) -> Self {
        let start = ["2027-03-01T07:59:40+01:00", "2027-03-01T18:25:00+01:00"][seed as usize % 2];
        let [indicate, rfq_quote, last_look, registration, fill, dispute, suspend] = Default::default();
        let (rng, now) = (Rng::with_seed(seed), start.parse().unwrap());
        Self { rng, profile, now, indicate, rfq_quote, last_look, registration, fill, dispute, suspend }
    }

    pub(super) fn follow(&mut self, line: &Line) {
        match line.command["op"].as_str().filter(|_| line.is_accepted()) {
            Some("indicate") => self.indicate = line.command.clone(),
            Some("rfq_quote") => self.rfq_quote = line.command.clone(),
            Some("suspend") => self.suspend = line.command.clone(),
            _ => {}
        }
        for told in &line.told {
            let is_client = CLIENTS.contains(&told.recipient().unwrap_or_default());
            *match told.kind() {
                "rfq_news" if told.event["stage"] == "last_look" => &mut self.last_look,
                "registration" if !is_client => &mut self.registration,
                "fill" if is_client => &mut self.fill,
                "dispute" => &mut self.dispute,
                _ => continue,
            } = told.event.clone();
        }
    }

    pub(super) fn next(&mut self, open: &Open) -> Value {
        self.now.0 += SECOND * if self.rng.u32(..100) == 0 { 60 } else { self.rng.i64(0..4) };
        let mut command = loop {
            let drawn = match self.rng.u32(..20) {
                0..3 => Some(self.rfq()),
                3..12 => self.negotiate(open),
                12..15 => self.follow_up(),
                _ => self.other(),
            };
            if let Some(command) = drawn {
                break command;
            }
        };
        command["at"] = json!(self.now.to_string());
        command
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.rng.choice(choices).unwrap()
    }

    fn some_of(&mut self, codes: &[&'static str]) -> Vec<&'static str> {
        codes.iter().copied().filter(|_| self.rng.u32(..3) > 0).collect()
    }

    fn is_repo(&self) -> bool {
        self.profile.ends_with("gcm")
    }

    fn instruments(&self) -> &'static [&'static str] {
        if self.is_repo() { &CONTRACTS } else { &BONDS }
    }

    /// So many ticks from the usual number, give or take 300.
    fn price(&mut self, is_rate: bool, ticks: i64) -> Price {
        Price::from_billionths(
            (if is_rate { 2_000 } else { 100_000 } + ticks + self.rng.i64(-300..=300)) * TICK,
        )
    }

    /// The clients use the same few ids.
    fn rfq(&mut self) -> Value {
        let kinds = [("outright", 1), ("outright", 1), ("list", 2), ("switch", 2), ("butterfly", 3)];
        let (kind, count) = self.pick(&kinds[..if self.is_repo() { 3 } else { 5 }]);
        let (mut instruments, first) = (self.instruments().to_vec(), self.rng.usize(..2));
        self.rng.shuffle(&mut instruments);
        let leg = |place: usize| json!({"instrument": instruments[place], "side": (["buy", "sell"][(first + place) % 2]), "qty": self.pick(&SIZES)});
        let legs: Vec<_> = (0..count).map(leg).collect();
        let dealers = if self.rng.u32(..6) == 0 { Vec::new() } else { self.some_of(&DEALERS) };
        json!({"op": "rfq", "by": self.pick(&CLIENTS), "id": self.rng.u64(1..5), "kind": kind,
               "in_yield": !self.is_repo() && self.rng.u32(..6) == 0, "dealers": dealers, "legs": legs})
    }

    fn prices(&mut self, request: &Value) -> Vec<Option<Price>> {
        let price = |leg: &Value| {
            let price = self.price(is_rate(request, &leg["instrument"]), 0);
            (self.rng.u32(..15) > 0).then_some(price)
        };
        request["legs"].as_array().unwrap().iter().map(price).collect()
    }

    fn negotiate(&mut self, open: &Open) -> Option<Value> {
        let ((client, id), (request, dealers)) = self.rng.choice(open)?;
        let dealer = self.rng.choice(dealers)?;
        Some(match self.rng.u32(..40) {
            0..24 => {
                json!({"op": "rfq_quote", "by": dealer, "to": client, "id": id, "prices": self.prices(request),
                            "live_seconds": self.pick(&[None, Some(1), Some(20)])})
            }
            24..33 if request["collecting"] == true => {
                let auto = self.rng.bool();
                let limits = if auto && self.rng.bool() { self.prices(request) } else { Vec::new() };
                json!({"op": "rfq_execute", "by": client, "id": id, "auto": auto, "limits": limits})
            }
            24..28 => json!({"op": "rfq_accept", "by": client, "id": id, "dealer": dealer}),
            28..36 => {
                let quote = self.rfq_quote.as_object()?;
                json!({"op": "rfq_accept", "by": quote["to"], "id": quote["id"], "dealer": quote["by"]})
            }
            36..38 => json!({"op": "rfq_decline", "by": dealer, "to": client, "id": id}),
            38 => json!({"op": "rfq_extend", "by": client, "id": id}),
            _ => json!({"op": "rfq_withdraw", "by": client, "id": id}),
        })
    }

    fn follow_up(&mut self) -> Option<Value> {
        let yes = self.rng.u32(..3) > 0;
        let waiting = |event: &mut Value| event.take().as_object().cloned();
        Some(match self.rng.u32(..20) {
            0..9 => {
                let look = waiting(&mut self.last_look)?;
                json!({"op": "answer", "by": look["dealer"], "to": look["requester"], "id": look["id"], "accept": yes})
            }
            9..12 => {
                let it = waiting(&mut self.registration).filter(|it| it["stage"] != "accepted")?;
                json!({"op": "reply", "by": it["participant"], "registration": it["registration"],
                       "reply": if yes { "accept" } else { "reject" }})
            }
            12..16 => json!({"op": "resume", "participant": waiting(&mut self.suspend)?["participant"]}),
            16 => {
                let fill = self.fill.as_object()?;
                json!({"op": "dispute", "by": fill["participant"], "trade": fill["trade"]})
            }
            17 => {
                // So far from any price that the verdict does not depend on it.
                let (trade, far) = (waiting(&mut self.dispute)?["trade"].clone(), "50");
                match self.is_repo() {
                    true => json!({"op": "poll", "trade": trade, "fair_rate": far}),
                    false => json!({"op": "poll", "trade": trade, "values": ([far; 5])}),
                }
            }
            _ if self.is_repo() => json!({"op": "ccp_confirm", "trade": self.fill.get("trade")?}),
            _ => {
                let fill = self.fill.as_object()?;
                let shares =
                    json!([{"account": "F1", "qty": 7}, {"account": "F2", "qty": fill["qty"].as_u64()? - 7}]);
                json!({"op": "split", "by": fill["participant"], "trade": fill["trade"], "shares": shares})
            }
        })
    }

    fn other(&mut self) -> Option<Value> {
        let (dealer, client, side) = (self.pick(&DEALERS), self.pick(&CLIENTS), self.pick(&["buy", "sell"]));
        let (instrument, is_repo, has_clicks) =
            (self.instruments()[0], self.is_repo(), self.profile.ends_with("europe"));
        Some(match self.rng.u32(..100) {
            0..30 => {
                let away = if is_repo { -400 } else { 400 };
                let [bid, ask] =
                    [-away, away].map(|ticks| json!({"price": self.price(is_repo, ticks), "qty": 9_000_000}));
                json!({"op": "indicate", "by": dealer, "id": 1, "instrument": instrument, "bid": bid, "ask": ask,
                       "named": has_clicks || self.rng.bool(), "to": self.some_of(&CLIENTS)})
            }
            30..45 if has_clicks => {
                let (qty, shown) = (self.pick(&SIZES), self.indicate.as_object()?);
                json!({"op": "click", "by": client, "id": self.rng.u64(1..9), "dealer": shown["by"], "instrument": instrument,
                       "side": side, "price": shown[if side == "buy" { "ask" } else { "bid" }]["price"], "qty": qty})
            }
            45..53 => json!({"op": "register", "by": client, "id": 9, "instrument": instrument, "side": side,
                             "price": self.price(is_repo, 0), "qty": 6_000_000, "counterparty": dealer}),
            53..61 => json!({"op": "page", "by": self.pick(&[dealer, client]), "instrument": instrument}),
            61..65 => {
                json!({"op": self.pick(&["depth", "ladder"]), "by": DEALERS[0], "instrument": instrument})
            }
            65..85 => {
                let topics = ["quotes", "trades", "instruments", "participants", "repos", "exposures"];
                json!({"op": "inquire", "by": self.pick(&[DEALERS[0], dealer, client]), "topic": self.pick(&topics)})
            }
            85..92 => {
                json!({"op": "serve", "by": dealer, "counterparty": client, "serves": self.rng.u32(..5) > 0})
            }
            92..95 => json!({"op": "mass_cancel", "by": dealer}),
            95..97 => json!({"op": "kill", "participant": dealer}),
            97..99 if self.suspend.is_null() => json!({"op": "suspend", "participant": dealer}),
            99 => json!({"op": "restart"}),
            _ => return None,
        })
    }
}
