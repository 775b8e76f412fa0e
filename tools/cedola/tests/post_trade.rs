//! The duties after the trade, as a running venue and the `report` and `case` commands meet them.

mod harness;
#[path = "post_trade/week.rs"]
mod week;

use std::path::Path;

use cedola_protocol::commands::Quote;
use cedola_protocol::{Qty, QuoteSide};
use harness::live::*;
use harness::*;
use serde_json::json;

fn report(kind: &str, journal: &Path, date: &str, out: &Path) -> std::process::Command {
    let mut command = cedola();
    command.args(["report", kind, "--date", date, "--out"]).arg(out).arg(journal);
    command
}

fn two_sided(bid: &str, ask: &str) -> Quote {
    let side = |price| Some(QuoteSide::new(of(price), Qty(50_000_000)));
    Quote { instrument: of(BTP), id: 1, bid: side(bid), ask: side(ask), ..Default::default() }
}

fn files_under(folder: &Path) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        paths.flat_map(|it| if it.is_dir() { files_under(&it) } else { vec![it] }).collect();
    files.sort();
    files
}

#[test]
fn every_report_of_every_kind_of_segment_is_reproducible_and_says_when_nothing_traded() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(cedola().args(["demo", "--json", "--seconds", "3", "--dir"]).arg(folder.path()));
    let write = |kind: &str, segment: &str, date: &str| {
        let (out, journal) = (tempfile::tempdir().unwrap(), folder.path().join("journal").join(segment));
        let printed = json_lines(&succeeds(report(kind, &journal, date, out.path()).arg("--json")));
        let content =
            |path: &Path| (path.strip_prefix(&out).unwrap().to_owned(), std::fs::read(path).unwrap());
        (
            Vec::from_iter(files_under(out.path()).iter().map(|path| content(path))),
            printed[0]["notes"].clone(),
        )
    };
    for kind in cedola_reports::Kind::ALL.iter().map(|kind| kind.name()).filter(|&it| it != "allocation") {
        for segment in ["italy-cash", "italy-repo", "bondvision-europe", "bondvision-gcm"] {
            assert!(
                write(kind, segment, "2027-03-01") == write(kind, segment, "2027-03-01"),
                "{kind} {segment}"
            );
        }
        assert_ne!(
            write(kind, "italy-cash", "2026-01-03").1,
            json!([]),
            "{kind} does not say that nothing traded"
        );
    }
}

#[test]
fn bad_requests_for_a_report_name_their_cause() {
    let (venue, out) = (TestVenue::new(), tempfile::tempdir().unwrap());
    let command = || report("fees", &venue.journal(), "2027-03-01", out.path());
    assert!(fails(&mut command()).contains("journal/italy-cash"));
    drop(venue.serve());
    let for_one =
        fails(report("orders", &venue.journal(), "2027-03-01", out.path()).args(["--participant", "MM1"]));
    assert!(for_one.contains("not written for one participant"), "{for_one}");
    assert!(fails(command().args(["--participant", "NOBODY"])).contains("no participant NOBODY"));
    std::fs::write(venue.path().join("reports.toml"), "[venue]\nmic = \"too long\"\n").unwrap();
    for error in [fails(&mut command()), fails(&mut venue.serve_command(MORNING))] {
        assert!(
            error.contains("reports.toml") && error.contains("2") && error.contains("market identifier"),
            "{error}"
        );
    }
    assert!(files_under(out.path()).is_empty());
}

#[test]
fn a_month_begins_with_its_allocation_in_the_engine() {
    let venue = TestVenue::new();
    let makers: String = (5..=12).map(|number| format!("MM{number},market_maker,true,false\n")).collect();
    venue.edit("italy-cash/participants.csv", |rows| rows + &makers);
    let live = Live::at(venue, "2027-03-31T09:00:00Z").restart_at("2027-03-31T16:00:00Z");
    wait_until("every maker has its bonds", || live.venue.stored("allocated").len() == 12);
    for allocated in live.venue.stored("allocated") {
        assert_eq!(
            (&allocated["from"], allocated["instruments"].as_array().unwrap().len()),
            (&json!("2027-04-01"), 31)
        );
    }
}

#[test]
fn a_maker_gets_its_figures_and_the_public_its_delayed_prices_during_the_day() {
    let live = Live::new();
    live.says("allocate MM1 --instruments BOND", &[]);
    let [mut maker] = live.members(["MM1"]);
    maker.must(two_sided("102.00", "102.07"));
    let folder = live.venue.path().join("reports/italy-cash");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap_or_default();
    wait_until("the tape has the quote", || read("live/2027-03-01/tape-quotes.csv").contains("102.07"));
    assert!(!read("live/2027-03-01/tape-quotes-delayed.csv").contains("102.07"));
    wait_until("the agenda is kept", || read("agenda.json").contains("2027-03-01"));

    let live = live.restart_at("2027-03-01T10:00:00+01:00");
    wait_until("the delayed tape has it", || {
        read("live/2027-03-01/tape-quotes-delayed.csv").contains("102.07")
    });
    let own = "2027-03-01/market-making/makers/MM1/market-making.csv";
    wait_until("the maker has its figures", || read(own).contains(&format!("MM1,{BTP},")));
    assert!(!read(own).contains("MM2"));
    live.server.stop(rustix::process::Signal::TERM);
}

#[test]
fn a_disciplinary_suspension_takes_effect_in_the_running_venue() {
    let live = Live::new();
    let case = |live: &Live, words: &str| {
        let mut command = cedola();
        command.arg("case").arg(live.venue.path()).args(words.split(' '));
        command
    };
    for step in ["open MM1 Layering --occurred 2027-03-01", "notice 1", "defence 1 Sorry"] {
        succeeds(&mut case(&live, step));
    }
    assert!(fails(&mut case(&live, "decision 1 reprimand Early")).contains("may answer until 2027-03-16"));
    let live = live.restart_at("2027-03-17T09:00:00+01:00");
    assert!(fails(&mut case(&live, "decision 1 fine=500001 Grave")).contains("51.1"));
    succeeds(&mut case(&live, "decision 1 suspension=2 Grave"));
    let is_suspended =
        |live: &Live| live.json("status")[0]["segments"][0]["suspended_participants"] == json!(["MM1"]);
    wait_until("it is suspended", || is_suspended(&live));
    assert_eq!(live.members(["MM1"])[0].ask(two_sided("102.00", "102.07")), "participant_suspended");

    let live = live.restart_at("2027-04-05T10:00:00+02:00");
    wait_until("it has served, and the measure is public", || {
        !is_suspended(&live)
            && live.venue.stored("notice").iter().any(|it| it["text"].to_string().contains("MM1"))
    });
    assert!(succeeds(&mut case(&live, "show 1")).contains("Layering"));
}
