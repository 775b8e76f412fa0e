//! A venue of three small segments, and a board on it.

use std::collections::BTreeMap;
use std::fs;

use cedola_board::{Board, Cursor, Error, Trader, Viewer};
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::{JsonObject, JsonWriter, ShortCodes, Timestamp};
use cedola_venue::{CONFIG_FILE, Config, Venue};
use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) const CASH: &str = "italy-cash";
pub(crate) const REPO: &str = "italy-repo";
pub(crate) const VISION: &str = "bondvision-europe";
pub(crate) const BTP: &str = "IT0005561888";
pub(crate) const BOT: &str = "IT0005704447";
pub(crate) const ILLIQUID: &str = "IT0005637399";

const BONDS: &str = "isin,class,coupon,frequency,accrual_start,maturity,reference_price,liquid
IT0005561888,BTP,4,2,2023-09-15,2030-11-15,103.68,true
IT0005704447,BOT,0,0,2026-04-14,2027-04-14,2.086,true
IT0005637399,BTP,2.95,2,2025-03-03,2030-07-01,100.24,false
";
const CONTRACTS: &str = "symbol,isin,basket,term,form,reference_price
GC-1W,,ITALY,1W,classic,2.00
GC-3M,,ITALY,3M,classic,2.00
SPECIAL,IT0005561888,,3M,buy_sell_back,1.85
";
const MEMBERS: [(&str, &str); 3] = [
    (CASH, "MM1,market_maker,true\nMM2,market_maker,true\nPT1,price_taker,true\nPT2,price_taker,true"),
    (REPO, "DL1,dealer,true\nDL2,dealer,true\nDL4,dealer,false"),
    (VISION, "DL1,dealer,true\nDL2,dealer,true\nDL4,dealer,true\nCL1,end_user,true\nCL2,end_user,true"),
];

pub(crate) struct Rig {
    pub(crate) board: Board,
    pub(crate) venue: Venue,
    pub(crate) folder: TempDir,
}

pub(crate) fn firm(code: &str) -> Viewer {
    Viewer::Trader(code.parse().unwrap())
}

pub(crate) fn trader(code: &str) -> Trader {
    Trader::new(code.to_lowercase().parse().unwrap(), code.parse().unwrap(), ShortCodes::default(), 100_000)
}

pub(crate) fn time(of_day: &str) -> Timestamp {
    format!("2027-03-01T{of_day}+01:00").parse().unwrap()
}

pub(crate) fn keys(rows: &Value) -> Vec<&str> {
    let mut keys: Vec<_> = rows.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

/// Fails unless `row` has all that `expected` has. Null stands for a key that is absent.
#[track_caller]
pub(crate) fn assert_has(row: &Value, expected: Value) {
    assert!(row.is_object(), "there is no row like {expected}");
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&row[key], value, "`{key}` of {row}");
    }
}

impl Rig {
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
        let mut config =
            "listen = \"127.0.0.1:0\"\n[fix]\nlisten = \"127.0.0.1:0\"\n[journal]\nfile_mib = 4\n".to_owned();
        for (name, members) in MEMBERS {
            write(&format!("{name}.csv"), &format!("code,role,ccp\n{members}\n"));
            config += &format!("[[segments]]\nprofile = \"{name}\"\nparticipants = \"{name}.csv\"\n");
            config += if name == REPO { "contracts = \"contracts.csv\"\n" } else { "" };
            config += "instruments = \"bonds.csv\"\n";
            config += "feed = { destination = \"239.255.77.1:0\", requests = \"127.0.0.1:0\" }\n";
        }
        write("bonds.csv", BONDS);
        write("contracts.csv", CONTRACTS);
        write(CONFIG_FILE, &config);
        Self::start(folder, time("10:00:00"))
    }

    fn start(folder: TempDir, at: Timestamp) -> Self {
        let venue = Venue::start(Config::load(folder.path()).unwrap(), Some(at), drop).unwrap();
        let board =
            Board::start(folder.path(), venue.operator(), venue.member_door(), &Default::default()).unwrap();
        Self { board, venue, folder }
    }

    pub(crate) fn restart(self, at: Timestamp) -> Self {
        drop(self.board);
        self.venue.stop().unwrap();
        Self::start(self.folder, at)
    }

    pub(crate) fn try_send(&self, segment: &str, code: &str, command: Value) -> Result<Value, Error> {
        self.board.send(segment, &trader(code), &command.to_string())
    }

    #[track_caller]
    pub(crate) fn send(&self, segment: &str, code: &str, command: Value) -> Value {
        let answer = self.try_send(segment, code, command).unwrap();
        assert_eq!(answer["accepted"], true, "{answer}");
        answer
    }

    /// A two-sided quote of 5 million, with the id 1.
    #[track_caller]
    pub(crate) fn quote(&self, segment: &str, code: &str, instrument: &str, [bid, ask]: [&str; 2]) {
        let [bid, ask] = [bid, ask].map(|price| json!({"price": price, "qty": 5_000_000}));
        self.send(
            segment,
            code,
            json!({"op": "quote", "instrument": instrument, "id": 1, "bid": bid, "ask": ask}),
        );
    }

    /// An order for 5 million on repo, and for 2 million elsewhere.
    #[track_caller]
    pub(crate) fn buy(&self, segment: &str, code: &str, instrument: &str, price: &str) -> Value {
        let qty = if segment == REPO { 5_000_000 } else { 2_000_000 };
        let order = json!({"op": "order", "instrument": instrument, "id": 7, "side": "buy", "price": price, "qty": qty, "tif": "fak"});
        self.send(segment, code, order)
    }

    #[track_caller]
    pub(crate) fn operate(&self, segment: &str, command: Value) {
        let line = command.to_string();
        let mut object = JsonObject::parse(&line).unwrap();
        let op = object.take_text("op").unwrap().unwrap();
        let bytes = Command::json_to_bytes(&op, &mut object).unwrap();
        object.finish().unwrap();
        let by = "operator".parse().unwrap();
        let (_, events) =
            self.venue.operator().command(segment, by, &Command::decode(&bytes).unwrap()).unwrap();
        let rejection =
            events.iter().map(|it| Event::decode(it).unwrap()).find(|it| matches!(it, Event::Rejected(_)));
        assert_eq!(rejection, None);
    }

    /// Moves the clock on, and returns once the segment has done what fell due.
    pub(crate) fn skip_to(&self, segment: &str, at: Timestamp) {
        self.venue.skip_to(at);
        self.operate(segment, json!({"op": "clock"}));
    }

    #[track_caller]
    pub(crate) fn rows(&self, segment: &str, viewer: Viewer, table: &str) -> Value {
        serde_json::from_str::<Value>(&self.board.table(segment, viewer, table).unwrap()).unwrap()["rows"]
            .take()
    }

    /// A stream's next message. Reading a table first brings every row up to date.
    pub(crate) fn changes(&self, segment: &str, viewer: Viewer, cursor: &mut Cursor) -> Value {
        self.rows(segment, viewer, "segment");
        serde_json::from_str(&self.board.changes(segment, viewer, cursor).unwrap()).unwrap()
    }

    /// Every row that the viewer has.
    pub(crate) fn everything(&self, segment: &str, viewer: Viewer) -> Value {
        self.changes(segment, viewer, &mut Cursor::default())["rows"].take()
    }

    /// `question` is as in an address: `name?key=value&key=value`.
    pub(crate) fn ask(&self, segment: &str, viewer: Viewer, question: &str) -> Result<Value, Error> {
        let (name, query) = question.split_once('?').unwrap_or((question, ""));
        let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
        let params: BTreeMap<_, _> = pairs.map(|(key, value)| (key.into(), value.into())).collect();
        self.board.ask(segment, viewer, name, &params)
    }

    /// The commands in a journal that came from a login, with their stamps' `by` and `user`.
    pub(crate) fn journaled(&self, segment: &str) -> Vec<Value> {
        let (.., journal) = self.venue.operator().journals().find(|it| it.0 == segment).unwrap();
        let (mut tail, mut lines) = (journal.tail(1), Vec::new());
        while let Some(record) = tail.next().unwrap() {
            let Entry { stamp, command, .. } = Entry::decode(record.payload).unwrap();
            let (Some((by, user)), mut line) = (stamp.by.zip(stamp.user), String::new()) else { continue };
            JsonWriter::write_object(&mut line, |out| {
                Command::decode(command).unwrap().write_json(out);
                out.text("by", by);
                out.text("user", user);
            });
            lines.push(serde_json::from_str(&line).unwrap());
        }
        lines
    }
}
