//! Exactly once. A crash is a step that the file system refuses, after which the outbox is dropped.

use std::fs;
use std::path::{Path, PathBuf};

use cedola_reports::Kind;
use cedola_reports::settlement::{Outbox, status};

use super::{DAY, amend, cancel, cash, collect, files, folder, has, noon, open, sales, short, text};
use crate::rig::{Rig, validate};

const SECOND_BATCH: [&str; 4] = ["1-T1D-1.cancel", "1-T1R-1.cancel", "2-T1D-1", "2-T1R-1"];

fn restart(rig: &Rig) -> Vec<String> {
    open(rig).poll(u64::MAX, noon(DAY)).unwrap();
    collect(rig)
}

/// A venue that has sent trade 1 and has `SECOND_BATCH` to send, its tag, and its staging folder.
fn halfway() -> (Rig, String, PathBuf) {
    let rig = cash(&["PT"]);
    assert_eq!(restart(&rig), ["1-T1D-1", "1-T1R-1"]);
    rig.play(&(cancel(1) + &sales(&["PT"])));
    let tag = files(folder(&rig, "taken"))[0].file_name().unwrap().to_str().unwrap()[..8].to_owned();
    let staged = folder(&rig, &format!("work/{tag}/staged"));
    (rig, tag, staged)
}

fn crash_at(rig: &Rig, obstacle: &Path) {
    let mut outbox = open(rig);
    fs::create_dir(obstacle).unwrap();
    outbox.poll(u64::MAX, noon(DAY)).unwrap_err();
    drop(outbox);
    fs::remove_dir(obstacle).unwrap();
}

#[test]
fn a_crash_before_or_after_any_file_is_staged_or_delivered_loses_and_repeats_nothing() {
    for name in SECOND_BATCH {
        for is_staging in [true, false] {
            let (rig, tag, staged) = halfway();
            let obstacle = match is_staging {
                true => staged.join(format!("{tag}-{name}.xml.part")),
                false => folder(&rig, &format!("outbox/{tag}-{name}.xml")),
            };
            crash_at(&rig, &obstacle);
            let mut sent = collect(&rig);
            assert!(sent.is_empty() || !is_staging, "nothing leaves before it is journaled");
            sent.extend(restart(&rig));
            sent.sort();
            assert_eq!(sent, SECOND_BATCH, "{}", obstacle.display());
            assert!(restart(&rig).is_empty() && files(staged).is_empty());
        }
    }
}

#[test]
fn a_crash_after_staging_and_within_the_journaled_change_promises_nothing() {
    let (rig, tag, staged) = halfway();
    SECOND_BATCH
        .iter()
        .for_each(|name| fs::write(staged.join(format!("{tag}-{name}.xml.part")), "<Doc").unwrap());
    let mut options = cedola_journal::Options::default();
    options.file_bytes = 4 << 20;
    let mut control = cedola_journal::open(rig.venue().join("control/settlement-segment"), options).unwrap();
    let half = format!(r#"["begin",{{"forget":1}},{{"send":"{tag}-2-T1D-1.xml"}}]"#);
    control.writer.append(noon(DAY).0, &[half.as_bytes()], true).unwrap();
    control.flusher.flush_all().unwrap();
    drop(control);
    assert_eq!(restart(&rig), SECOND_BATCH);
    has(&text(&files(folder(&rig, "taken")), "2-T1D-1"), &["</Document>"]);
    assert!(restart(&rig).is_empty());
    assert_eq!(status(&rig.job(DAY)).unwrap().len(), 4);
}

#[test]
fn it_carries_on_by_itself_after_an_error() {
    let (rig, tag, _) = halfway();
    let (mut outbox, obstacle) = (open(&rig), folder(&rig, &format!("outbox/{tag}-2-T1R-1.xml")));
    fs::create_dir(&obstacle).unwrap();
    for _ in 0..2 {
        has(&outbox.poll(u64::MAX, noon(DAY)).unwrap_err().to_string(), &["cannot deliver"]);
    }
    fs::remove_dir(obstacle).unwrap();
    std::thread::spawn(move || outbox.poll(u64::MAX, noon(DAY)).unwrap()).join().unwrap();
    assert_eq!(collect(&rig), SECOND_BATCH);
}

#[test]
fn changes_withdraw_and_replace_alike_however_the_journal_is_cut_into_polls() {
    let scenario = || {
        let rig = cash(&["PT", "BIL"]);
        rig.play(&[amend(2, ["MM", "BIL"], "100.02"), cancel(1), amend(2, ["MM", "BIL"], "100")].concat());
        rig
    };
    let (at_once, stepwise) = (scenario(), scenario());
    let expected =
        ["1-T1_-1", "1-T1_-1.cancel", "2-T1_-1", "2-T1_-1.cancel", "2-T1_-2", "2-T1_-2.cancel", "2-T1_-3"];
    let mut expected = ["D", "R"].map(|side| expected.map(|name| name.replace('_', side))).concat();
    let mut sent = restart(&at_once);
    sent.sort();
    expected.sort();
    assert_eq!(sent, expected);

    let mut batches = Vec::new();
    for released in 0..25 {
        let mut outbox = open(&stepwise);
        outbox.poll(released, noon(DAY)).unwrap();
        assert!(outbox.position() <= released);
        batches.push(collect(&stepwise).len());
        if released % 2 == 0 {
            outbox.close().unwrap();
        }
    }
    batches.retain(|&count| count > 0);
    assert_eq!(batches, [2, 2, 4, 2, 4]);
    let (taken, again) = (files(folder(&at_once, "taken")), files(folder(&stepwise, "taken")));
    sent.iter().for_each(|name| assert_eq!(text(&taken, name), text(&again, name)));
    has(&text(&taken, "2-T1R-2"), &["-2-T1R-1</SctiesSttlmTxId>", "2035284.00"]);
    has(&text(&taken, "2-T1R-1.cancel"), &["-2-T1R-1</AcctOwnrTxId>", "<CxlReqd>"]);
    for path in &at_once.report(Kind::Settlement, DAY).files[..2] {
        assert_eq!(fs::read_to_string(path).unwrap(), text(&taken, &short(path)));
    }
    let (withdrawals, instructions): (Vec<_>, Vec<_>) =
        taken.into_iter().partition(|it| short(it).ends_with("cancel"));
    validate("sese.023.001.11", &instructions);
    validate("sese.024.001.14", &withdrawals);
}

#[test]
fn a_backlog_takes_several_polls_and_a_restart_reads_only_what_is_remembered() {
    let rig = cash(&["PT"; 1_100]);
    let mut outbox = open(&rig);
    for count in [2_000, 200, 0] {
        outbox.poll(u64::MAX, noon(DAY)).unwrap();
        assert_eq!(collect(&rig).len(), count);
    }
    let warnings = outbox.poll(u64::MAX, noon("2027-10-01")).unwrap();
    assert_eq!(warnings, ["unsettled trades that are no longer followed: 1100"]);
    drop(outbox);
    rig.play(&format!("{{\"op\":\"clock\",\"at\":\"2027-10-04T10:00:00+02:00\"}}\n{}", sales(&["PT"])));
    let mut outbox = open(&rig);
    outbox.poll(u64::MAX, noon("2027-10-04")).unwrap();
    outbox.close().unwrap();
    assert!(rig.venue().join("control/settlement-segment.start").exists());
    assert_eq!(restart(&rig), ["1101-T1D-1", "1101-T1R-1"]);
    assert_eq!([DAY, "2027-10-04"].map(|day| status(&rig.job(day)).unwrap().len()), [2_200, 2]);
}

#[test]
fn a_second_outbox_and_a_shorter_journal_are_refused() {
    let (rig, other) = (cash(&["PT"]), cash(&[]));
    restart(&rig);
    let reopen = |journal: PathBuf| Outbox::open(rig.venue(), "segment", &journal, &Default::default());
    has(&reopen(other.journal()).unwrap_err().to_string(), &["but is instructed up to"]);
    let _first = open(&rig);
    assert!(reopen(rig.journal()).is_err());
}
