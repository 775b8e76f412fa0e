//! Reference data: checked, at a start, and loaded into a running venue.

#[path = "reference/contracts.rs"]
mod contracts;
mod harness;

use std::path::{Path, PathBuf};

use harness::*;
use rustix::process::Signal;
use serde_json::Value;

const BUND: &str = "DE0001102622";

fn check(file: &Path) -> (String, String) {
    let output = cedola().args(["instruments", "check", "--on", "2026-09-30"]).arg(file).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{error}");
    (out, error)
}

fn write(venue: &TestVenue, name: &str, text: &str) -> String {
    let path = venue.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().into()
}

/// Whether it succeeded, and its report.
fn load(venue: &TestVenue, kind: &str, text: &str, more: &[&str]) -> (bool, Value) {
    let output = venue
        .operator(&["--json", "load", kind, &write(venue, "load.csv", text)])
        .args(more)
        .output()
        .unwrap();
    let report = serde_json::from_slice(&output.stdout);
    (
        output.status.success(),
        report.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr))),
    )
}

/// The journaled commands that can come from reference data.
fn journaled(venue: &TestVenue) -> Vec<Value> {
    let kinds = ["instrument", "participant", "holiday", "fixing", "index", "limits", "role", "notice"];
    let scenario = succeeds(cedola().args(["journal", "export"]).arg(venue.journal()));
    let all = scenario.lines().filter(|line| !line.starts_with('#')).flat_map(json_lines);
    all.filter(|command| kinds.iter().any(|kind| command["op"] == *kind)).collect()
}

#[test]
fn the_treasurys_list_reads_as_published_and_agrees_with_the_list_of_bonds() {
    let Some(data) = std::env::var_os("CEDOLA_CONFORMANCE_DATA").map(PathBuf::from) else {
        return skip("CEDOLA_CONFORMANCE_DATA is not set");
    };
    let (listed, notes) = check(&data.join("treasury-list.csv"));
    let terms = |row: &str| row.split(',').take(5).collect::<Vec<_>>().join(",");
    let listed_terms: Vec<_> = listed.lines().map(terms).collect();
    let (bonds, original) =
        (check(&data.join("bonds.csv")).0, std::fs::read_to_string(data.join("bonds.csv")).unwrap());
    assert_eq!(bonds.lines().count(), 1 + 128);
    for (row, source) in bonds.lines().zip(original.lines()).skip(1) {
        let cells: Vec<_> = source.split(',').collect();
        assert_eq!(terms(row), [0, 3, 4, 5, 8].map(|column| cells[column]).join(","));
        assert_eq!(listed_terms.contains(&terms(row)), row.starts_with("IT"), "{row}");
    }
    assert!(listed.lines().any(|row| row.starts_with("IT0005534984,CCTeu,,") && row.ends_with(",0.8")));
    assert!(
        notes.contains("line 6: IT0005631533: it matured on 2026-01-14") && notes.contains("line 9: `SURE`")
    );
    let text = std::fs::read_to_string(data.join("treasury-list.csv")).unwrap();
    assert_eq!(listed.lines().count() - 1 + notes.matches("left out: ").count(), text.lines().count() - 5);

    let folder = tempfile::TempDir::new().unwrap();
    let (copy, text) = (folder.path().join("copy.csv"), text.replace('\n', "\r\n"));
    std::fs::write(&copy, text.chars().map(|it| if it == '€' { 0x80 } else { it as u8 }).collect::<Vec<_>>())
        .unwrap();
    assert_eq!(check(&copy).0, listed);
    std::fs::write(&copy, &listed).unwrap();
    assert_eq!(check(&copy).0, listed);
}

#[test]
fn a_load_is_shown_first_and_then_taken_whole_or_not_at_all() {
    let venue = TestVenue::new();
    let _server = venue.serve();
    let before = journaled(&venue).len();
    let bonds =
        format!("isin;tipo;cedola;scadenza\n{BTP};BTP 10;3,85;01/02/2035\n{BUND};Bund;2,1;15/11/2029\n");
    let (is_ok, report) = load(&venue, "instruments", &bonds, &[]);
    assert!(
        !is_ok && report["rows"][1]["detail"].as_str().unwrap().contains("no reference price"),
        "{report}"
    );
    let prices = write(&venue, "prices.csv", &format!("ISIN,Price\n{BUND},99.5\n"));
    let (is_ok, report) = load(&venue, "instruments", &bonds, &["--prices", &prices, "--dry-run"]);
    assert!(
        is_ok && report["added"] == 1 && report["unchanged"] == 1 && report["loaded"] == false,
        "{report}"
    );
    let (is_ok, report) = load(&venue, "instruments", &bonds.replace("3,85", "3,9"), &["--prices", &prices]);
    assert!(!is_ok && report["added"] == 1 && report["refused"] == 1, "{report}");
    assert_eq!(journaled(&venue).len(), before);

    assert!(load(&venue, "instruments", &bonds, &["--prices", &prices, "--note", "new issue"]).0);
    let [listed] = &journaled(&venue)[before..] else { panic!() };
    assert!(listed["note"] == "new issue" && listed["by"] == "operator", "{listed}");
    assert!(listed["isin"] == BUND && listed["reference_price"] == "99.50", "{listed}");

    // Five trading days from Monday 1 March.
    let sizes = format!("class,isin,min_quote\nBTP,,3000000\n,{BTP},4000000\n");
    let (_, report) = load(&venue, "thresholds", &sizes, &[]);
    let last = report["rows"].as_array().unwrap().last().unwrap();
    assert_eq!(last["detail"], format!("{BTP}: min_quote 2000000 → 4000000, from 2027-03-08"));
    assert_eq!(load(&venue, "thresholds", &sizes, &[]).1["changed"], 0);
    assert_eq!(load(&venue, "participants", "code,role\nMM1,price taker\nNEW,PT\n", &[]).1["changed"], 1);
    assert_eq!(journaled(&venue).iter().filter(|it| it["op"] == "role").count(), 1);
}

#[test]
fn a_restart_adds_only_what_is_new_and_undoes_nothing() {
    let venue = TestVenue::new();
    write(&venue, "days.csv", "01/03/2027\n02/06/2027\n");
    write(&venue, "sizes.csv", &format!("isin,liquid,min_quote\n{BTP},no,3000000\n"));
    let keys = "holidays = { file = \"days.csv\", dates = \"day-first\" }\nthresholds = \"sizes.csv\"\n";
    venue.edit("venue.toml", |config| {
        config.replacen("\ninstruments =", &format!("\n{keys}instruments ="), 1)
    });
    let server = venue.serve();
    assert_eq!(
        json_lines(&succeeds(&mut venue.operator(&["--json", "status"])))[0]["segments"][0]["phase"],
        "closed"
    );
    assert_eq!(venue.stored("listing").last().unwrap()["min_quote"], 3_000_000);
    let instrument = format!("instrument={BTP}");
    for order in [
        &["holiday", "date=2027-06-02", "closed=false"][..],
        &["limits", &instrument, "liquid=true"],
        &["limits", &instrument, "min_quote=5000000"],
        &["role", "participant=MM1", "role=price_taker"],
        &["delist", "instrument=IT0005323032"],
    ] {
        succeeds(venue.operator(&["do"]).args(order));
    }
    server.stop(Signal::TERM);
    let before = journaled(&venue);
    // By then two bills have matured.
    for time in [MORNING, "2027-04-20T09:00:00+02:00"] {
        let server = venue.serve_at(time);
        let log = server.log();
        assert!(
            log.matches(".csv").count() == 1 && log.contains("MM1: the journal has other terms"),
            "{log}"
        );
        server.stop(Signal::TERM);
        assert_eq!(journaled(&venue)[before.len()..], [] as [Value; 0]);
    }

    venue.edit("sizes.csv", |text| text.replace("3000000", "4000000"));
    venue.edit("days.csv", |text| text + "16/08/2027\n");
    venue.serve_at("2027-05-10T09:00:00+02:00").stop(Signal::TERM);
    let [holiday, limits] = &journaled(&venue)[before.len()..] else { panic!() };
    assert!(
        holiday["date"] == "2027-08-16" && limits["min_quote"] == 4_000_000 && limits["liquid"].is_null()
    );
    assert_eq!(venue.stored("limits_notice").last().unwrap()["effective"], "2027-05-17");
    succeeds(cedola().arg("replay").arg(venue.journal()));
}

#[test]
fn five_thousand_rows_load_in_one_go() {
    let venue = TestVenue::new();
    let _server = venue.serve();
    let rows = (0..5000).map(|number| {
        // Luhn's check digit, where IT counts as 1829.
        let digits = format!("18299{number:08}");
        let weighted = digits
            .bytes()
            .rev()
            .zip([2, 1].into_iter().cycle())
            .map(|(digit, by)| u32::from(digit - b'0') * by);
        let check = (10 - weighted.map(|it| it / 10 + it % 10).sum::<u32>() % 10) % 10;
        format!("IT9{number:08}{check},BTP,3,2040-03-01,100\n")
    });
    let bonds = format!("isin,class,coupon,maturity,price\n{}", rows.collect::<String>());
    assert_eq!(load(&venue, "instruments", &bonds, &[]).1["added"], 5000);
    assert_eq!(load(&venue, "instruments", &bonds, &[]).1["unchanged"], 5000);
}
