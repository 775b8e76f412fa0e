//! `cedola bench`, as an operator uses it. Nothing here depends on how fast the machine is.

#[path = "bench/deployment.rs"]
mod deployment;
mod harness;
#[path = "bench/host.rs"]
mod host;
#[path = "bench/links.rs"]
mod links;

use std::collections::BTreeMap;
use std::path::Path;

use harness::{cedola, fails, json_lines, succeeds, wait_until};
use hdrhistogram::serialization::interval_log::{IntervalLogIterator, LogEntry};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::TempDir;

fn bench(arguments: &str) -> std::process::Command {
    let mut command = cedola();
    command.arg("bench").args(arguments.split_whitespace());
    command
}

#[track_caller]
fn measured(command: &mut std::process::Command) -> Value {
    json_lines(&succeeds(command.arg("--json"))).remove(0)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[test]
fn a_report_has_its_plots_its_hardware_and_a_log_of_every_round() {
    let folder = TempDir::new().unwrap();
    let (settings, out) = (folder.path().join("settings.toml"), folder.path().join("new/out"));
    std::fs::write(&settings, "[feed]\npacket_bytes = 600\n").unwrap();
    let mut command = bench("--seconds 2 --rate 500 --members 3 --durability all --out");
    let report = measured(command.arg(&out).arg("--settings").arg(&settings));
    for (key, samples) in [("venue", 200), ("quote_wait", 200), ("quote_match", 200), ("order_match", 100)] {
        assert_eq!(report[key]["samples"], samples, "{key}");
    }
    // Each quote's time in the matcher is a part of its round trip.
    let [matching, whole] = ["quote_match", "venue"].map(|key| number(&report[key]["p50_ns"]));
    assert!(0.0 < matching && matching < whole, "{report}");
    assert_eq!(report["rounds"]["quote_p99_ratio"].as_array().unwrap().len(), 2);

    let read = |name: &str| std::fs::read_to_string(out.join(name)).unwrap();
    let (page, kernel) =
        (read("report.html"), std::fs::read_to_string("/proc/sys/kernel/osrelease").unwrap());
    assert!(page.contains(&read("round-trips.svg")) && page.contains(&read("stages.svg")));
    assert!(page.contains(kernel.trim()) && page.contains("packet_bytes = 600"));
    assert!(!page.contains("src=") && !page.contains("href="));
    assert_eq!(serde_json::from_str::<Value>(&read("result.json")).unwrap(), report);
    let (log, mut maxima_ms) = (read("latency.hlog"), BTreeMap::<_, Vec<_>>::new());
    for entry in IntervalLogIterator::new(log.as_bytes()) {
        if let LogEntry::Interval(interval) = entry.unwrap() {
            maxima_ms.entry(interval.tag().unwrap().as_str()).or_default().push(interval.max());
        }
    }
    assert!(maxima_ms.len() == 9 && maxima_ms.values().all(|rounds| rounds.len() == 2), "{maxima_ms:?}");
    let longest_ms = maxima_ms["venue"][0].max(maxima_ms["venue"][1]);
    assert!((longest_ms - number(&report["venue"]["max_ns"]) / 1e6).abs() < 0.001);
}

#[test]
fn a_sweep_ends_each_case_at_the_first_rate_that_saturates_it() {
    let report = measured(&mut bench(
        "sweep --workload quote,mass-quote,order --durability process --members 200 --rates 9000000,10000000",
    ));
    let cases = report["cases"].as_array().unwrap();
    assert_eq!(
        cases.iter().map(|case| &case["workload"]).collect::<Vec<_>>(),
        ["quote", "mass_quote", "order"]
    );
    for case in cases {
        let [step] = &case["steps"].as_array().unwrap()[..] else { panic!("{case}") };
        assert!(step["saturated"] == true && case["saturation"] == step["answered"], "{case}");
        assert!(
            number(&step["venue"]["samples"]) > 0.0 && step["match"]["samples"] == step["venue"]["samples"]
        );
    }
}

#[test]
fn a_flood_of_mass_quotes_loses_nothing_in_the_journal_or_on_the_feed() {
    let report = measured(&mut bench("sustained --seconds 1 --rounds 2 --members 2"));
    assert!(report["dropped"] == 0 && report["feed_missed"] == 0, "{report}");
    let rounds = report["details"].as_array().unwrap();
    assert_eq!(rounds.len(), 2);
    for round in rounds {
        assert!(number(&round["quotes"]) > 0.0 && round["journaled"] == round["quotes"], "{round}");
        // With two makers every quote is among the five best, and every message moves some.
        assert!(number(&round["feed_events"]) >= number(&round["quotes"]) / 50.0, "{round}");
        assert!(number(&round["matcher_quotes_per_second"]) > 0.0 && number(&round["own_bytes"][4]) > 0.0);
    }
}

#[test]
fn a_signal_in_a_flood_leaves_no_journal_behind() {
    let folder = TempDir::new().unwrap();
    let mut child =
        bench("sustained --seconds 100 --rounds 1 --members 1 --dir").arg(folder.path()).spawn().unwrap();
    let only_entry = |path: &Path| Some(std::fs::read_dir(path).ok()?.next()?.ok()?.path());
    wait_until("the venue runs", || {
        let venue = only_entry(folder.path()).and_then(|scratch| only_entry(&scratch));
        venue.is_some_and(|venue| venue.join("running.json").exists())
    });
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(only_entry(folder.path()), None);
}

/// Fair tosses would miss these bounds about once in a hundred million runs.
#[track_caller]
fn assert_fair(transport: &str) {
    let report = measured(&mut bench(&format!(
        "fairness --races 200 --rounds 1 --seed 7 --durability process {transport}"
    )));
    for order in ["pt1_first", "pt2_first"] {
        let [one, two] = [0, 1].map(|racer| number(&report[order]["wins"][racer]));
        assert!(one + two == 200.0 && (60.0..=140.0).contains(&one), "{report}");
        // Only a close race leaves the choice to the gateway.
        let close = [0, 1].map(|racer| number(&report[order]["close_wins"][racer]));
        assert!(close[0] > 0.0 && close[1] > 0.0, "{report}");
    }
}

#[test]
fn neither_racer_is_favoured_on_the_kernels_transports() {
    assert_fair("--transport epoll");
    assert_fair("");
}

#[test]
fn the_ring_is_timed_beside_its_floor() {
    if std::thread::available_parallelism().unwrap().get() < 2 {
        return harness::skip("the ring's measurement needs two cores");
    }
    let report = measured(&mut bench("ring --trips 50 --rounds 2"));
    assert_eq!([&report["ring"]["samples"], &report["floor"]["samples"]], [&json!(100); 2]);
    assert_eq!(report["rounds"]["ratio"].as_array().unwrap().len(), 2);
}

#[test]
fn bad_options_and_settings_are_named() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("settings.toml");
    for (settings, cause) in [
        ("\nlisten 5", "settings.toml, line 2"),
        ("[[threads]]\nstages = [\"macher\"]", "settings.toml: `macher` is not one of"),
        ("[feed]\npacket_bytes = 5", "is 5, not from 512"),
        ("transport = \"epoll\"", "use --transport"),
        ("[journal]\ndurability = \"process\"", "use --durability"),
    ] {
        std::fs::write(&file, settings).unwrap();
        let error = fails(bench("--settings").arg(&file));
        assert!(error.contains(cause), "{error}");
    }
    assert!(fails(bench("--out").arg(file.join("out"))).contains("cannot create"));
    assert!(fails(&mut bench("sweep --rates 20,10")).contains("must rise"));
    for arguments in
        ["--members 201", "--cores 1", "--connect nowhere", "--connect k@127.0.0.1:1 --transport xdp"]
    {
        assert_eq!(bench(arguments).output().unwrap().status.code(), Some(2), "{arguments}");
    }
}
