//! Plays scenario lines through a real segment.

use std::fs;
use std::path::Path;

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Messages, write_event_line};
use cedola_protocol::scenario::{Parser, Step};
use cedola_protocol::state::Saved;
use serde_json::Value;

/// The folder of the scenarios, from which a profile's path also starts.
pub(crate) const SCENARIOS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scenarios");
pub(crate) const BTP: &str = "IT0005607970";
pub(crate) const SPECIAL: &str = "BTP35-SN";

pub(crate) struct Player {
    pub(crate) segment: Segment,
    parser: Parser,
    frames: Frames,
}

impl Player {
    pub(crate) fn new() -> Self {
        Self { segment: Segment::new(), parser: Parser::default(), frames: Frames::default() }
    }

    /// The Italian cash market with [`BTP`] at 100, makers `MMA` and `MMB`, and taker `PTA`. `limits`
    /// are more keys for the bond's line, each after a comma.
    pub(crate) fn with_bond(limits: &str) -> Self {
        let mut player = Self::new();
        player.accept(r#"{"op":"segment","profile":"italy-cash"}"#);
        player.accept(&format!(
            r#"{{"op":"instrument","isin":"{BTP}","class":"BTP","coupon":"3.85","frequency":2,
                "maturity":"2035-02-01","reference_price":"100"{limits}}}"#
        ));
        for (code, role) in [("MMA", "market_maker"), ("MMB", "market_maker"), ("PTA", "price_taker")] {
            player.accept(&format!(r#"{{"op":"participant","code":"{code}","role":"{role}"}}"#));
        }
        player
    }

    /// The Italian repo market with [`SPECIAL`] at 2, cleared dealers `MMA`, `MMB` and `PTA`, and dealer
    /// `BIL`, which does not clear. `limits` are more keys for the contract's line.
    pub(crate) fn with_contract(limits: &str) -> Self {
        let mut player = Self::new();
        player.accept(r#"{"op":"segment","profile":"italy-repo"}"#);
        player.accept(&format!(
            r#"{{"op":"instrument","isin":"{BTP}","class":"BTP","coupon":"3.85","frequency":2,
                "maturity":"2035-02-01","reference_price":"100"}}"#
        ));
        player.accept(&format!(
            r#"{{"op":"contract","symbol":"{SPECIAL}","isin":"{BTP}","term":"SN","reference_price":"2"{limits}}}"#
        ));
        for (code, ccp) in [("MMA", true), ("MMB", true), ("PTA", true), ("BIL", false)] {
            player.accept(&format!(r#"{{"op":"participant","code":"{code}","role":"dealer","ccp":{ccp}}}"#));
        }
        player
    }

    /// Applies a line, and returns its command unless it is blank or a comment.
    pub(crate) fn apply(&mut self, line: &str) -> Option<Step> {
        let load = |name: &str| match builtin_profile(name) {
            Some(text) => Ok(text.to_owned()),
            None => fs::read_to_string(Path::new(SCENARIOS).join(name)).map_err(|error| error.to_string()),
        };
        let step = self.parser.parse(line, load).unwrap_or_else(|error| panic!("{line}: {error}"))?;
        self.frames.clear();
        self.segment.apply(&step.stamp, &step.command(), &mut self.frames);
        Some(step)
    }

    /// The state, as a snapshot holds it.
    pub(crate) fn state(&self) -> Vec<u8> {
        let mut state = Frames::default();
        self.segment.save(&mut state);
        state.as_bytes().into()
    }

    /// Goes on with a segment made from a snapshot of this one.
    pub(crate) fn reload(&mut self) {
        let state = self.state();
        self.segment = Segment::new();
        Messages::new(&state).for_each(|saved| self.segment.restore(&Saved::decode(saved).unwrap()).unwrap());
        assert!(self.state() == state, "a restored state saves differently");
    }

    /// The events of the last command.
    pub(crate) fn events(&self) -> impl Iterator<Item = Event<'_>> {
        events_in(&self.frames)
    }

    /// Applies a line, and returns its events as `cedola run` prints them.
    pub(crate) fn play(&mut self, line: &str) -> Vec<Value> {
        let Some(step) = self.apply(line) else { return Vec::new() };
        let to_json = |event| {
            let mut text = String::new();
            write_event_line(&event, &step.stamp, 0, &mut text);
            serde_json::from_str(&text).unwrap()
        };
        self.events().map(to_json).collect()
    }

    /// Applies a line that must not be rejected.
    pub(crate) fn accept(&mut self, line: &str) {
        self.apply(line);
        let rejection = self.events().find(|event| matches!(event, Event::Rejected(_)));
        assert_eq!(rejection, None, "{line}");
    }
}

pub(crate) fn events_in(frames: &Frames) -> impl Iterator<Item = Event<'_>> {
    frames.iter().map(|bytes| Event::decode(bytes).expect("the engine writes whole events"))
}
