//! Plays every file in `tests/scenarios`.
//!
//! A `#>` comment gives fields of an event that the command above it must cause, and `null` stands for
//! a field that is absent. A `#-` comment lists kinds of event that it must not cause. The events of a
//! command are compared whole and in order, for [`ALWAYS_COMPARED`] and each kind that its comments name.

mod interdealer;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;
use cedola_protocol::{Message, Price, Reason, Timestamp, events};
use serde_json::Value;

use crate::player::{Player, SCENARIOS, events_in};

const ALWAYS_COMPARED: [&str; 5] = ["trade", "trade_cancelled", "rejected", "halted", "depth"];

pub(crate) fn files() -> Vec<PathBuf> {
    let folder = fs::read_dir(SCENARIOS).unwrap();
    let mut files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

fn agrees(want: &Value, got: &Value) -> bool {
    match (want, got) {
        (Value::Object(want), Value::Object(_)) => want.iter().all(|(key, want)| agrees(want, &got[key])),
        (Value::Array(want), Value::Array(got)) => {
            want.len() == got.len() && want.iter().zip(got).all(|(want, got)| agrees(want, got))
        }
        (Value::String(want), Value::String(got)) => {
            want == got
                || want.parse::<Price>().is_ok_and(|want| got.parse() == Ok(want))
                || want
                    .parse::<Timestamp>()
                    .is_ok_and(|want| got.parse::<Timestamp>().is_ok_and(|got| got == want))
        }
        _ => want == got,
    }
}

fn differences(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    let lines: Vec<_> = text.lines().collect();
    let mut player = Player::new();
    let mut differences = Vec::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| line.starts_with('{')) {
        let comments = || lines[index + 1..].iter().take_while(|line| !line.starts_with('{'));
        let want: Vec<Value> = comments()
            .filter_map(|it| it.strip_prefix("#>"))
            .map(|it| serde_json::from_str(it).unwrap())
            .collect();
        let forbidden = comments().filter_map(|it| it.strip_prefix("#-")).flat_map(str::split_whitespace);
        let named = want.iter().map(|event| event["event"].as_str().unwrap());
        let kinds: Vec<_> = named.chain(forbidden).chain(ALWAYS_COMPARED).collect();
        for kind in &kinds {
            assert!(
                Event::ALL.iter().any(|info| info.name == *kind),
                "{}: no event is `{kind}`",
                path.display()
            );
        }

        let mut got = player.play(line);
        got.retain(|event| kinds.contains(&event["event"].as_str().unwrap()));
        let differs =
            |&at: &usize| !want.get(at).zip(got.get(at)).is_some_and(|(want, got)| agrees(want, got));
        if let Some(at) = (0..want.len().max(got.len())).find(differs) {
            let [want, got] =
                [&want, &got].map(|events| events.get(at).map_or("nothing".into(), Value::to_string));
            differences.push(format!("{}:{}: expected {want}, got {got}", path.display(), index + 1));
        }
    }
    differences
}

#[test]
fn every_scenario_gives_the_events_in_its_comments() {
    let differences: Vec<_> = files().iter().flat_map(|path| differences(path)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

fn all_scenarios() -> String {
    files().iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn the_scenarios_use_every_command_and_expect_every_event() {
    let text = all_scenarios();
    let commands = Command::ALL.iter().map(|info| format!(r#""op":"{}""#, info.name));
    let events = Event::ALL.iter().map(|info| format!(r#""event":"{}""#, info.name));
    let missing: Vec<_> = commands.chain(events).filter(|key| !text.contains(key)).collect();
    assert_eq!(missing, [""; 0]);
}

/// The reasons that the schema defines, found by decoding each number in a rejection.
fn all_reasons() -> BTreeSet<Reason> {
    let with = |reason| events::Rejected { reason, ..Default::default() }.to_bytes();
    let mut bytes = with(Reason::Unknown);
    let offset = bytes.iter().zip(with(Reason::NoProfile)).position(|(a, b)| *a != b).unwrap();
    let decode = |number: u16| {
        bytes[offset..][..2].copy_from_slice(&number.to_le_bytes());
        events::Rejected::decode(&bytes).unwrap().reason
    };
    (0..=u16::MAX).map(decode).collect()
}

#[test]
fn the_scenarios_reach_every_reason_that_a_short_file_can() {
    let text = all_scenarios();
    let mut unreached = all_reasons();
    unreached.retain(|reason| {
        !["reason", "unvalued"].iter().any(|key| text.contains(&format!(r#""{key}":"{reason}""#)))
    });
    // The first two need a later version of the schema, the third bytes that no scenario can hold, and the
    // others a full segment: see `capacity`.
    let elsewhere = [
        Reason::Unknown,
        Reason::UnsupportedCommand,
        Reason::InvalidAccount,
        Reason::BookFull,
        Reason::TooManyInstruments,
        Reason::TooManyParticipants,
        Reason::TooManyLogins,
        Reason::TooManyMidOrders,
        Reason::TooManyRegistrations,
        Reason::TooManyRates,
        Reason::TooManyNotices,
        Reason::TooManyRequests,
        Reason::TooManyExemptions,
    ];
    assert_eq!(unreached, elsewhere.into());
}

#[test]
fn a_sub_account_from_the_wire_needs_a_name_that_a_scenario_could_give() {
    let mut player = Player::new();
    let text = fs::read_to_string(Path::new(SCENARIOS).join("bondvision-italia.jsonl")).unwrap();
    text.lines().for_each(|line| drop(player.apply(line)));
    let line = r#"{"op":"split","by":"EUA","trade":1,"shares":[{"account":"FUND","qty":5000000}]}"#;
    let step = player.apply(line).unwrap();
    let at = step.bytes.windows(4).position(|bytes| bytes == b"FUND").unwrap();
    let mut refusal_of = |name: &[u8; 4]| {
        let (mut bytes, mut frames) = (step.bytes.clone(), Frames::default());
        bytes[at..][..4].copy_from_slice(name);
        player.segment.apply(&step.stamp, &Command::decode(&bytes).unwrap(), &mut frames);
        events_in(&frames)
            .find_map(|event| if let Event::Rejected(it) = event { Some(it.reason) } else { None })
    };
    assert_eq!(refusal_of(b"F=1\0"), None);
    for name in [b"\0\0\0\0", b"F\x01ND", b"F\0ND", b"F ND", b" FND", b"F\xffND"] {
        assert_eq!(refusal_of(name), Some(Reason::InvalidAccount), "{name:?}");
    }
}
