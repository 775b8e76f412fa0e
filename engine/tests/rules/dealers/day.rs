//! A played day: its commands, and who was told what.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use cedola_protocol::schema::Route;
use serde_json::{Value, json};

use super::traffic::Traffic;
use crate::player::Player;

pub(super) const PROFILES: [&str; 3] = ["bondvision-italia", "bondvision-europe", "bondvision-gcm"];
const SEEDS: u64 = 4;
const COMMANDS: usize = 600;

/// `DLD` is exempt from publication, and on GCM does not clear.
pub(super) const DEALERS: [&str; 4] = ["DLA", "DLB", "DLC", "DLD"];
/// They are admitted in this order, and do nothing. `DLW` is like `DLD`.
pub(super) const IDLE_DEALERS: [&str; 3] = ["DLW", "DLX", "DLY"];
pub(super) const CLIENTS: [&str; 2] = ["CLA", "CLB"];
pub(super) const IDLE_CLIENT: &str = "CLZ";

/// The last but one is illiquid, and the last is a bill.
pub(super) const BONDS: [&str; 5] =
    ["IT0005607970", "IT0000000015", "IT0000000023", "IT0000000031", "IT0000000049"];
pub(super) const BILL: &str = BONDS[4];
pub(super) const CONTRACTS: [&str; 3] = ["BTP-1W", "GC-1W", "TRI-1W"];

/// The open requests, by requester and id, each with its `rfq` event and the dealers that are still part of it.
pub(super) type Open = BTreeMap<(String, u64), (Value, Vec<String>)>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Told {
    pub(super) route: Route,
    pub(super) event: Value,
}

impl Told {
    pub(super) fn is_public(&self) -> bool {
        matches!(self.route, Route::ToFeed | Route::ToEveryone | Route::ToMembers)
    }

    /// The one firm that it goes to.
    pub(super) fn recipient(&self) -> Option<&str> {
        match self.route {
            Route::ToSender => self.event["by"].as_str(),
            Route::ToParticipant | Route::ToLogin => self.event["participant"].as_str(),
            _ => None,
        }
    }

    pub(super) fn reaches(&self, firm: &str) -> bool {
        self.is_public() || self.recipient() == Some(firm)
    }

    pub(super) fn kind(&self) -> &str {
        self.event["event"].as_str().unwrap()
    }

    pub(super) fn request(&self) -> Option<(String, u64)> {
        Some((self.event["requester"].as_str()?.into(), self.event["id"].as_u64()?))
    }

    pub(super) fn names(&self, firm: &str) -> bool {
        self.event.to_string().contains(firm)
    }
}

pub(super) fn tell(player: &mut Player, command: &Value) -> Vec<Told> {
    let events = player.play(&command.to_string()).into_iter();
    events.zip(player.events()).map(|(event, it)| Told { route: it.info().route, event }).collect()
}

pub(super) struct Line {
    pub(super) command: Value,
    /// What was open before it.
    pub(super) open: Open,
    pub(super) told: Vec<Told>,
}

pub(super) struct Day {
    pub(super) profile: &'static str,
    seed: u64,
    /// How many of the lines list the instruments and admit the firms.
    pub(super) set_up: usize,
    pub(super) lines: Vec<Line>,
}

pub(super) fn days() -> &'static [Day] {
    static DAYS: LazyLock<Vec<Day>> = LazyLock::new(|| {
        PROFILES
            .into_iter()
            .flat_map(|profile| (0..SEEDS).map(move |seed| Day::play(profile, seed)))
            .collect()
    });
    &DAYS
}

impl Day {
    fn play(profile: &'static str, seed: u64) -> Self {
        let (mut player, mut open, mut traffic) = (Player::new(), Open::new(), Traffic::new(profile, seed));
        let mut first = set_up(profile).into_iter();
        let set_up = first.len();
        let play = |place| {
            let command = first.next().unwrap_or_else(|| traffic.next(&open));
            let line = Line { told: tell(&mut player, &command), command, open: open.clone() };
            assert!(place >= set_up || line.is_accepted(), "{}", line.command);
            line.told.iter().for_each(|told| follow(&mut open, told));
            traffic.follow(&line);
            line
        };
        Self { profile, seed, set_up, lines: (0..set_up + COMMANDS).map(play).collect() }
    }

    pub(super) fn events(&self) -> impl Iterator<Item = &Told> {
        self.lines.iter().flat_map(|line| &line.told)
    }
}

impl Line {
    pub(super) fn is_accepted(&self) -> bool {
        self.told.iter().any(|told| told.kind() == "accepted")
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, seed {}", self.profile, self.seed)
    }
}

fn follow(open: &mut Open, told: &Told) {
    let (Some(key), Some(to)) = (told.request(), told.recipient()) else { return };
    match (told.kind(), told.event["stage"].as_str(), to == key.0) {
        ("rfq", _, true) => drop(open.insert(key, (told.event.clone(), Vec::new()))),
        ("rfq", _, false) => open.get_mut(&key).unwrap().1.push(to.into()),
        (_, Some("executable"), true) => open.get_mut(&key).unwrap().0["collecting"] = json!(false),
        (_, Some("declined"), false) => open.get_mut(&key).unwrap().1.retain(|dealer| dealer != to),
        (_, Some("done" | "withdrawn" | "expired" | "cancelled"), true) => drop(open.remove(&key)),
        _ => {}
    }
}

fn set_up(profile: &str) -> Vec<Value> {
    let is_repo = profile.ends_with("gcm");
    let mut lines = vec![json!({"op": "segment", "profile": profile})];
    lines.extend(BONDS.map(|isin| match isin {
        BILL => json!({"op": "instrument", "isin": isin, "class": "BOT", "maturity": "2027-12-14", "reference_price": "2"}),
        _ => json!({"op": "instrument", "isin": isin, "class": "BTP", "coupon": "2", "frequency": 2,
                    "maturity": "2035-02-01", "reference_price": "100", "liquid": isin != BONDS[3]}),
    }));
    let terms = [("isin", BONDS[0]), ("basket", "ITALY"), ("basket", "TRIPARTY")];
    for (symbol, (key, on)) in CONTRACTS.into_iter().zip(terms).filter(|_| is_repo) {
        lines
            .push(json!({"op": "contract", "symbol": symbol, key: on, "term": "1W", "reference_price": "2"}));
    }
    let [dealer, client] =
        if is_repo { ["quote_provider", "quote_requester"] } else { ["dealer", "end_user"] };
    for code in DEALERS.into_iter().chain(IDLE_DEALERS) {
        let is_odd = ["DLD", "DLW"].contains(&code);
        lines.push(
            json!({"op": "participant", "code": code, "role": dealer, "exempt": is_odd, "ccp": !is_odd}),
        );
    }
    let clients = CLIENTS.into_iter().chain([IDLE_CLIENT]);
    lines.extend(clients.map(|code| json!({"op": "participant", "code": code, "role": client})));
    lines
}
