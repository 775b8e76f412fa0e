//! Every scenario of the rules, held against what must be true of any day's order records.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use cedola_engine::Segment;
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;
use cedola_protocol::scenario::Parser;

use super::*;

/// The scenario as the rig takes it, played to the end of its last day, with its days and its number of fills.
fn prepare(path: &Path) -> Option<(String, BTreeSet<String>, usize)> {
    let text = std::fs::read_to_string(path).unwrap();
    let (mut parser, mut segment) = (Parser::default(), Segment::new());
    let (mut lines, mut days, mut fills) = (String::new(), BTreeSet::new(), 0);
    let mut play = |line: &str, days: &mut BTreeSet<String>| {
        let load = |name: &str| cedola_venue::load_profile(name, Path::new("")).map_err(|it| it.to_string());
        let Some(step) = parser.parse(line, load).ok()? else { return Some(()) };
        let mut frames = Frames::default();
        segment.apply(&step.stamp, &Command::decode(&step.bytes).unwrap(), &mut frames);
        let events: Vec<_> = frames.iter().map(|event| Event::decode(event).unwrap()).collect();
        fills += events.iter().filter(|it| matches!(it, Event::Fill(_))).count();
        let is_rejected = events.iter().any(|it| matches!(it, Event::Rejected(_)));
        lines += &format!("{line}{}\n", if is_rejected { " !" } else { "" });
        if line.contains("\"by\"") && step.stamp.at.0 > 0 {
            days.insert(segment.timetable()?.date_at(step.stamp.at).to_string());
        }
        Some(())
    };
    text.lines().try_for_each(|line| play(line.trim(), &mut days))?;
    let after = days.last()?.parse::<jiff::civil::Date>().unwrap().tomorrow().unwrap();
    // Unless the scenario has gone further already.
    play(&format!(r#"{{"op":"clock","at":"{after}T01:00:00Z"}}"#), &mut days);
    Some((lines, days, fills))
}

#[test]
fn every_order_begins_once_and_ends_and_every_fill_has_its_order() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../engine/tests/scenarios");
    let (mut faults, mut played) = (BTreeSet::new(), 0);
    for path in folder.read_dir().unwrap().map(|it| it.unwrap().path()) {
        let is_scenario = path.extension().is_some_and(|it| it == "jsonl");
        let Some((lines, days, fills)) = is_scenario.then(|| prepare(&path)).flatten() else { continue };
        let (rig, mut recorded) = (Rig::new(&lines), 0);
        let mut fault =
            |what: String| faults.insert(format!("{}: {what}", path.file_name().unwrap().display()));
        for day in &days {
            let mut last = BTreeMap::new();
            for record in &entries(&rig, Kind::Orders, day) {
                let [id, event, left] = ["OrdrId", "EvtTp/Cd", "RmngQty/NmnlVal"].map(|it| at(record, it));
                let is_over = (left == "0" || at(record, "RmngQty/MntryVal") == "0")
                    && ["REMO", "FILL", "CAME", "CAMO", "EXPI"].contains(&event);
                let is_first = ["NEWO", "RFQS", "RFQR", "REMO"].contains(&event);
                if last.insert(id.to_owned(), is_over).is_none() != is_first {
                    fault(format!("{id} has {event} out of turn"));
                }
                recorded += usize::from(at(record, "TxId") != "-");
            }
            for (id, _) in last.iter().filter(|(_, is_over)| !**is_over) {
                fault(format!("{id} never ends"));
            }
        }
        if recorded != fills {
            fault(format!("{recorded} of {fills} fills"));
        }
        played += 1;
    }
    assert!(played > 30 && faults.is_empty(), "{played} played: {faults:#?}");
}
