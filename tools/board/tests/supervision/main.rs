//! A supervisor's side of a board, on a real venue in this process.

mod actions;
mod monitoring;
mod questions;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::{Duration, Instant};

use cedola_board::{Board, Error, Trader, Viewer};
use cedola_protocol::Code;
use cedola_reports::{Office, Settings};
use cedola_venue::{Config, Venue};
use serde_json::{Value, json};
use tempfile::TempDir;

const CASH: &str = "italy-cash";
const BTP: &str = "IT0005607970";
const HEADINGS: &str = "isin,class,coupon,frequency,maturity,reference_price\n";

struct Rig {
    board: Board,
    office: Option<Office>,
    venue: Venue,
    folder: TempDir,
}

impl Rig {
    fn new() -> Self {
        Self::warning_below(0)
    }

    /// An open cash segment with one bond, the makers MM1 and MM2, and the taker PT1.
    fn warning_below(mib: u64) -> Self {
        let folder = TempDir::new().unwrap();
        let config = format!(
            "listen = \"127.0.0.1:0\"\ntransport = \"epoll\"\n[fix]\nlisten = \"127.0.0.1:0\"\n\
             [journal]\nfile_mib = 4\nwarn_free_mib = {mib}\n\
             [[segments]]\nprofile = \"{CASH}\"\ninstruments = \"bonds.csv\"\nparticipants = \"firms.csv\"\n"
        );
        for (name, text) in [
            ("venue.toml", config),
            ("bonds.csv", format!("{HEADINGS}{BTP},BTP,3.85,2,2035-02-01,100\n")),
            ("firms.csv", "code,role\nMM1,market_maker\nMM2,market_maker\nPT1,price_taker\n".into()),
        ] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let start = "2027-03-01T09:00:00+01:00".parse().unwrap();
        let venue = Venue::start(Config::load(folder.path()).unwrap(), Some(start), drop).unwrap();
        let board =
            Board::start(folder.path(), venue.operator(), venue.member_door(), &Settings::default()).unwrap();
        Self { board, office: None, venue, folder }
    }

    fn open_office(&mut self) {
        let office = Office::start(self.folder.path(), &Settings::default(), self.venue.operator(), drop);
        self.office = Some(office.unwrap());
    }

    fn skip_to(&self, time_in_rome: &str) {
        self.venue.skip_to(format!("2027-03-01T{time_in_rome}:00+01:00").parse().unwrap());
    }

    fn send(&self, firm: &str, command: Value) -> Value {
        let trader = Trader::new(firm.to_lowercase().parse().unwrap(), code(firm), Default::default(), 1_000);
        self.board.send(CASH, &trader, &command.to_string()).unwrap()
    }

    fn quote(&self, firm: &str, bid: &str, ask: &str, qty: u64) {
        let (bid, ask) = (json!({ "price": bid, "qty": qty }), json!({ "price": ask, "qty": qty }));
        let answer =
            self.send(firm, json!({ "op": "quote", "instrument": BTP, "id": 1, "bid": bid, "ask": ask }));
        assert_eq!(answer["accepted"], true, "{answer}");
    }

    /// PT1 buys from MM1, or sells to it.
    fn trade(&self, side: &str, price: &str, qty: u64) {
        let (bid, ask) = if side == "buy" { ("99.50", price) } else { (price, "100.50") };
        self.quote("MM1", bid, ask, qty);
        let order = json!({ "op": "order", "instrument": BTP, "id": 1, "side": side, "price": price, "qty": qty, "tif": "fok" });
        let answer = self.send("PT1", order);
        assert!(column(&answer["events"], "event").contains(&json!("fill")), "{answer}");
    }

    fn order(&self, reason: &str, command: Value) -> Result<Value, Error> {
        self.board.order(code("anna"), &json!({ "segment": CASH, "reason": reason, "command": command }))
    }

    fn ask(&self, viewer: Viewer, question: &str, pairs: &[(&str, &str)]) -> Result<Value, Error> {
        self.board.ask(CASH, viewer, question, &params(pairs))
    }

    fn status(&self) -> Value {
        self.board.status().unwrap()["segments"][0].take()
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.board.stop();
    }
}

fn code(name: &str) -> Code {
    name.parse().unwrap()
}

fn params(pairs: &[(&str, &str)]) -> BTreeMap<String, String> {
    pairs.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

fn column(rows: &Value, name: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

#[track_caller]
fn invalid(result: Result<impl Debug, Error>, words: &str) {
    assert!(matches!(&result, Err(Error::Invalid(cause)) if cause.contains(words)), "{result:?}");
}

#[track_caller]
fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
