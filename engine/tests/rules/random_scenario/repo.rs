//! The lines that only a repo segment takes, and a pace at which matches are answered as often as they lapse.

use cedola_protocol::Phase;
use serde_json::{Value, json};

use super::{HOUR, LOT, MAKERS, MINUTE, RandomScenario, TAKERS};
use crate::naive::{Bond, Market};
use crate::player::BTP;

impl RandomScenario {
    pub(crate) fn repo(seed: u64) -> Self {
        Self { is_repo: true, mid_percent: 0, ..Self::new(seed) }
    }

    pub(super) fn set_up_repo(&mut self) -> Vec<Value> {
        let mut lines = vec![
            json!({"op": "segment", "profile": "italy-repo"}),
            json!({"op": "instrument", "isin": BTP, "class": "BTP", "coupon": "3.85", "frequency": 2,
                   "maturity": "2035-02-01", "reference_price": "100"}),
        ];
        for number in 0..self.pick([1, 1, 2]) {
            let mut line = self.limits(true);
            line["op"] = "contract".into();
            line["symbol"] = json!(format!("REPO{number}"));
            line["isin"] = BTP.into();
            line["term"] = self.pick(["TN", "SN"]).into();
            line["ccp"] = self.chance(90).into();
            line["reference_price"] = self.pick(["2", "0.02", "-0.46"]).into();
            lines.push(line);
        }
        let cleared_percent = self.pick([30, 60, 85]);
        for code in MAKERS.into_iter().chain(TAKERS) {
            let ccp = self.chance(cleared_percent);
            lines.push(json!({"op": "participant", "code": code, "role": "dealer", "ccp": ccp}));
        }
        lines
    }

    /// Now and then, a line that cash does not have.
    pub(super) fn repo_line(&mut self, market: &Market, bond: &Bond) -> Option<Value> {
        let everyone = [&MAKERS[..], &TAKERS].concat();
        let [by, other] = [(); 2].map(|()| *self.rng.choice(&everyone).unwrap());
        Some(match (self.rng.u32(..200), self.rng.choice(&market.matches)) {
            (0..36, Some(pending)) => {
                let (maker, taker) = (pending.maker.owner, pending.taker.owner);
                let (by, to) = if self.chance(75) { (maker, taker) } else { (taker, maker) };
                let accept = self.chance(35);
                let reason = (accept == self.chance(5)).then(|| self.pick(["credit", "documentation"]));
                let (id, number) = (pending.taker.id, self.chance(40).then_some(pending.number));
                json!({"op": "answer", "by": by, "to": to, "id": id, "accept": accept, "reason": reason, "number": number})
            }
            (36, Some(_)) => json!({"op": "restart"}),
            (37, _) => json!({"op": "answer", "by": by, "to": other, "id": 1, "accept": true}),
            (38..48, _) => {
                let limit = self.chance(80).then(|| self.rng.u64(..30) * LOT);
                json!({"op": "credit", "by": by, "counterparty": other, "limit": limit, "blocked": self.chance(15)})
            }
            (48..58, _) => json!({"op": "ladder", "by": by, "instrument": bond.isin}),
            (58..60, _) => {
                let trade = self.rng.choice(market.bilateral_trades())?;
                json!({"op": "cancel_trade", "trade": trade, "cause": "disorderly_market"})
            }
            _ => return None,
        })
    }

    pub(super) fn mark(&mut self, quote: &mut Value) {
        if self.is_repo && ["quote", "mass_quote"].iter().any(|op| quote["op"] == *op) {
            quote["ccp_only"] = self.chance(15).into();
            quote["named"] = self.chance(20).into();
        }
    }

    /// Steps that add up to 120 seconds and to a nanosecond less, and leaps to just before the close.
    pub(super) fn repo_pause(&mut self, market: &Market, line: &Value) -> i64 {
        let is_waiting = !market.matches.is_empty();
        match (market.phase(), self.rng.u32(..200)) {
            _ if line["op"] == "cancel_trade" => 0,
            (_, ..100) if market.is_paused() => self.pick([1, MINUTE, 14 * HOUR, 24 * HOUR]),
            (Phase::Closed, _) if is_waiting => self.pick([0, 0, MINUTE]),
            (Phase::Open, 0..2) => (market.next_change().0 - self.now.0 - MINUTE).max(0),
            (Phase::Open, 2..24) => self.pick([MINUTE, MINUTE, 2 * MINUTE - 1, 1]),
            (Phase::Open, _) => 0,
            (Phase::PreMarket, ..20) => 15 * MINUTE,
            (phase, _) => self.pause(phase),
        }
    }
}
