//! Commands, uploads, cases and reports.

use cedola_protocol::commands::Command;
use cedola_protocol::record::Entry;

use super::*;

#[test]
fn a_command_is_journaled_with_its_supervisor_and_its_reason() {
    let (rig, suspend) = (Rig::new(), json!({ "op": "suspend", "instrument": BTP }));
    invalid(rig.order("  ", suspend.clone()), "reason");
    let answer = rig.order("issuer's news", suspend.clone()).unwrap();
    assert_eq!(answer["accepted"], true);
    assert_eq!(rig.status()["stopped_instruments"], json!([[BTP, "suspended"]]));

    let (_, _, journal) = rig.venue.operator().journals().next().unwrap();
    let mut tail = journal.tail(answer["events"][0]["seq"].as_u64().unwrap());
    let entry = Entry::decode(tail.next().unwrap().unwrap().payload).unwrap();
    let Ok(Command::Suspend(stored)) = Command::decode(entry.command) else { panic!("{entry:?}") };
    assert_eq!((entry.stamp.by, stored.note), (Some(code("anna")), Some("issuer's news".parse().unwrap())));

    let again = rig.order("again", suspend).unwrap();
    assert_eq!((&again["accepted"], &again["reason"]), (&json!(false), &json!("already_suspended")));
    assert_eq!(again["explanation"], cedola_board::schema()["reasons"]["already_suspended"]);
}

#[test]
fn a_supervisor_can_neither_trade_nor_speak_for_the_venue_nor_name_a_file() {
    let rig = Rig::new();
    let path = rig.folder.path().join("own.toml");
    std::fs::write(&path, cedola_engine::builtin_profile(CASH).unwrap()).unwrap();
    let records = rig.status()["records"].clone();
    for op in ["cancel", "restart", "disconnect", "restore", "segment"] {
        invalid(rig.order("why", json!({ "op": op, "profile": path })), "not an operator's command");
    }
    invalid(rig.order("why", json!({ "op": "suspend", "instrument": BTP, "by": "bruno" })), "`by`");
    assert_eq!(rig.status()["records"], records);
    assert_eq!(rig.order("why", json!({ "op": "profile", "text": path })).unwrap()["accepted"], false);
}

#[test]
fn an_upload_names_its_faults_by_line_and_a_dry_run_changes_nothing() {
    let rig = Rig::new();
    let load = |more: &[(&str, &str)], rows: &str| {
        let given =
            params(&[&[("segment", CASH), ("kind", "instruments"), ("name", "new.csv")], more].concat());
        rig.board.load(code("anna"), &given, format!("{HEADINGS}{rows}").as_bytes())
    };
    let rows = format!("{BTP},BTP,3.85,2,2035-02-01,100\nIT0005582421,BTP,4.15,2,2039-10-01,101\n");
    let bad = load(&[("dry_run", "true")], &rows.replace("4.15", "high")).unwrap();
    assert!(bad["problems"][0].as_str().unwrap().starts_with("new.csv, line 3: "), "{bad}");

    let dry = load(&[("dry_run", "true")], &rows).unwrap();
    assert_eq!(column(&dry["findings"], "effect"), ["unchanged", "added"]);
    assert_eq!(column(&dry["findings"], "line"), [2, 3]);
    invalid(load(&[], &rows), "reason");
    invalid(load(&[("reason", "why"), ("prices", "bonds.csv")], &rows), "`prices` is not one of");
    assert_eq!((&dry["loaded"], &rig.status()["instruments"]), (&json!(false), &json!(1)));

    assert_eq!(load(&[("reason", "a new issue")], &rows).unwrap()["loaded"], true);
    assert_eq!(rig.status()["instruments"], 2);
}

#[test]
fn a_case_is_opened_and_a_step_out_of_order_is_refused() {
    let rig = Rig::new();
    let step = |case: Option<u64>, step| {
        rig.board.case_step(code("anna"), &json!({ "segment": CASH, "case": case, "step": step }))
    };
    step(
        None,
        json!({ "step": "open", "participant": "MM1", "breach": "layering", "occurred": "2027-02-26" }),
    )
    .unwrap();
    invalid(step(Some(1), json!({ "step": "appeal", "grounds": "unfair" })), "");
    let case = &rig.board.cases().unwrap()["cases"][0];
    assert_eq!((&case["participant"], &case["stage"]), (&json!("MM1"), &json!("open")));
    assert_eq!(column(&case["steps"], "by"), ["anna"]);
}

#[test]
fn a_trade_has_an_instruction_for_each_party() {
    let mut rig = Rig::new();
    rig.open_office();
    rig.trade("buy", "100.10", 2_000_000);
    let status =
        eventually("it is instructed", || rig.board.settlement(CASH).ok().filter(|it| it["total"] == 2));
    assert_eq!(column(&status["rows"], "settlement_date"), ["2027-03-03"; 2]);
    assert_eq!(column(&status["rows"], "nominal"), [2_000_000; 2]);
    assert_eq!(status["fails"], 0);
}

#[test]
fn a_report_is_written_listed_and_found_and_nothing_outside_the_folder_is() {
    let rig = Rig::new();
    rig.trade("buy", "100.10", 2_000_000);
    let request = json!({ "segment": CASH, "kind": "register", "date": "2027-03-01" });
    let written = rig.board.write_report(code("anna"), &request).unwrap();
    let path = "italy-cash/requested/2027-03-01/register/register.csv";
    assert!(written["files"].as_array().unwrap().contains(&json!(path)), "{written}");
    assert!(std::fs::read_to_string(rig.board.report_file(path).unwrap()).unwrap().contains(BTP));

    let (secret, reports) = (rig.folder.path().join("venue.toml"), rig.folder.path().join("reports"));
    std::os::unix::fs::symlink(&secret, reports.join(path).with_file_name("link.csv")).unwrap();
    std::os::unix::fs::symlink(rig.folder.path(), reports.join("italy-cash/2027-02-26")).unwrap();
    let listed = rig.board.reports(CASH).unwrap();
    assert_eq!(
        column(&listed["files"], "path").len(),
        written["files"].as_array().unwrap().len(),
        "{listed}"
    );
    assert_eq!(
        (&listed["files"][0]["kind"], &listed["files"][0]["date"]),
        (&request["kind"], &request["date"])
    );
    for outside in [
        "../venue.toml",
        "italy-cash/../../venue.toml",
        secret.to_str().unwrap(),
        &path.replace("register.csv", "link.csv"),
        "italy-cash/2027-02-26/venue.toml",
        "italy-cash",
        "",
    ] {
        assert!(matches!(rig.board.report_file(outside), Err(Error::NotFound(_))), "{outside}");
    }
}
