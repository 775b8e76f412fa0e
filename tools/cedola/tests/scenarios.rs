//! `run`, `journal` and `replay`, as a user calls them.

mod harness;

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use harness::{cedola, fails, json_lines, run_with_input, succeeds};
use serde_json::json;
use tempfile::TempDir;

/// The example of the manual, so that it stays true.
fn example() -> String {
    let page = include_str!("../../../docs/scenarios.md");
    page.split("```json\n").nth(1).unwrap().split("```").next().unwrap().to_owned()
}

fn play(scenario: impl Into<Vec<u8>>) -> Result<String, String> {
    let output = run_with_input(cedola().args(["run", "-"]), scenario);
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{output:?}"),
    }
}

#[test]
fn the_manuals_example_trades() {
    let events = json_lines(&play(example()).unwrap());
    let trade = events.iter().find(|event| event["event"] == "trade").unwrap();
    let expected = json!({
        "trade": 1, "buyer": "PTA", "seller": "MMA", "price": "100.10", "qty": 2_000_000,
        "settlement": "2027-03-03", "at": "2027-03-01T08:00:00Z", "line": 6,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&trade[key], value, "{key}");
    }
    assert_eq!(events.last().unwrap()["asks"], json!([{ "price": "100.10", "qty": 3_000_000 }]));
}

#[test]
fn a_scenario_reads_the_same_however_it_was_saved() {
    let expected = play(example());
    let windows = format!("\u{feff}{}", example().replace('\n', "\r\n"));
    assert_eq!(play(windows.clone()), expected);
    assert_eq!(play(windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
    assert_eq!(play(example().replace("\"100.10\"", "100.1").replace("2000000", "2e6").trim_end()), expected);
}

#[test]
fn a_line_that_cannot_be_read_stops_the_run_with_its_number_and_cause() {
    for (line, cause) in [
        (r#"{"op":"clock","when":"now"}"#, "unknown key `when`"),
        (r#"{"op":"clok"}"#, "`op`: `clok` is not one of"),
        (r#"{"op":"clock","at":"2027-03-01T08:59:59+01:00"}"#, "`at`: time goes back"),
        (r#"{"op":"clock","at":"2027-03-01 10:00"}"#, "with an offset"),
        (r#"{"op":"cancel","id":1,"instrument":"X"}"#, "missing key `by`"),
        (
            r#"{"op":"quote","by":"A","id":1,"instrument":"X","bid":{"price":"1","qty":-5}}"#,
            "`bid.qty`: `-5` is not",
        ),
        (r#"{"op":"segment","profile":"narnia"}"#, "`narnia` is neither a file nor one of italy-cash"),
        (r#"{"op":"clock""#, "not a JSON object"),
        (&"[".repeat(200_000), "not a JSON object"),
    ] {
        let error = play(format!("{}\n# a comment\n{line}\n", example())).unwrap_err();
        assert!(error.contains("standard input, line 10: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_profile_of_ones_own_is_found_beside_the_scenario_and_its_faults_are_located() {
    let folder = TempDir::new().unwrap();
    let (scenario, own) = (folder.path().join("day.jsonl"), folder.path().join("own.toml"));
    std::fs::write(&scenario, example().replace("italy-cash", "own.toml")).unwrap();
    let builtin = succeeds(cedola().args(["profile", "italy-cash"]));
    std::fs::write(&own, builtin.replace("days = 2", "days = 3")).unwrap();
    assert!(
        succeeds(cedola().arg("run").arg(&scenario)).contains(r#""qty":2000000,"settlement":"2027-03-04""#)
    );

    std::fs::write(&own, builtin.replace("open = \"08:15\"", "open = \"8h15\"")).unwrap();
    let line = 1 + builtin.lines().position(|line| line.starts_with("open =")).unwrap();
    let error = fails(cedola().arg("run").arg(&scenario));
    assert!(error.contains(&format!("own.toml, line {line}: `8h15` is not a time")), "{error}");
}

#[test]
fn a_journal_dumps_what_the_run_printed_and_replays() {
    let folder = TempDir::new().unwrap();
    let (scenario, journal) = (folder.path().join("day.jsonl"), folder.path().join("journal"));
    std::fs::write(&scenario, format!("# a comment\n\n{}", example())).unwrap();
    let printed = succeeds(cedola().arg("run").arg(&scenario).arg("--journal").arg(&journal));
    assert_eq!(printed, succeeds(cedola().arg("run").arg(&scenario)));
    assert_eq!(printed, succeeds(cedola().args(["journal", "dump"]).arg(&journal)));
    assert_eq!(
        json_lines(&succeeds(cedola().args(["journal", "verify", "--json"]).arg(&journal)))[0]["records"],
        7
    );
    assert_eq!(json_lines(&succeeds(cedola().args(["replay", "--json"]).arg(&journal)))[0]["trades"], 1);
    assert!(
        fails(cedola().arg("run").arg(&scenario).arg("--journal").arg(&journal))
            .contains("already holds a journal")
    );

    let file = journal.join("0000000001.journal");
    let mut bytes = std::fs::read(&file).unwrap();
    let last = bytes.len() - 40;
    bytes[last] ^= 1;
    std::fs::write(&file, bytes).unwrap();
    for tool in [&["journal", "verify"][..], &["journal", "dump"], &["replay"]] {
        let error = fails(cedola().args(tool).arg(&journal));
        assert!(error.contains("0000000001.journal is damaged at sequence number 7"), "{error}");
        assert!(
            fails(cedola().args(tool).arg(folder.path().join("nowhere"))).contains("there is no journal")
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = TempDir::new().unwrap();
    let scenario = folder.path().join("long.jsonl");
    std::fs::write(
        &scenario,
        example() + &"{\"op\":\"depth\",\"instrument\":\"IT0005607970\"}\n".repeat(20_000),
    )
    .unwrap();
    let mut child =
        cedola().arg("run").arg(&scenario).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}
