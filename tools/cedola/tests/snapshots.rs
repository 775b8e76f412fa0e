//! Starting from snapshots, sound and otherwise.

mod harness;

use std::path::PathBuf;

use cedola_journal::Reader;
use cedola_protocol::client::Client;
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::Event;
use cedola_protocol::{Qty, QuoteSide, Side};
use harness::*;
use rustix::process::Signal;

/// Starts the venue, trades once and stops it. Returns the trade's number, and the log.
fn trade_once(venue: &TestVenue) -> (u64, String) {
    let server = venue.serve();
    let [mut maker, mut taker] =
        ["MM1", "PT1"].map(|user| Client::connect(server.binary(), user, venue.password(user)).unwrap());
    let (instrument, price, qty) = (BTP.parse().unwrap(), "102.10".parse().unwrap(), Qty(2_000_000));
    maker
        .send(Quote { instrument, id: 1, ask: Some(QuoteSide::new(price, qty)), ..Default::default() })
        .unwrap();
    maker.receive(PATIENCE).unwrap().unwrap();
    taker.send(Order { instrument, side: Side::Buy, price, qty, ..Default::default() }).unwrap();
    let trade = loop {
        if let Event::Fill(fill) = taker.receive(PATIENCE).unwrap().unwrap() {
            break fill.trade;
        }
    };
    drop((maker, taker));
    let log = server.log();
    server.stop(Signal::TERM);
    (trade, log)
}

fn snapshot_files(venue: &TestVenue) -> Vec<PathBuf> {
    let snapshots = Reader::open(venue.journal()).unwrap().snapshots();
    snapshots.list().unwrap().into_iter().map(|seq| snapshots.path(seq)).collect()
}

/// Changes the latest snapshot's state, and keeps its checksum right.
fn rewrite_latest(journal: &std::path::Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut reader = Reader::open(journal).unwrap();
    let snapshots = reader.snapshots();
    let seq = *snapshots.list().unwrap().last().unwrap();
    let mut state = snapshots.read(seq).unwrap();
    change(&mut state);
    reader.seek(seq).unwrap();
    snapshots.write(seq, reader.next().unwrap().unwrap().time, &state).unwrap();
}

#[test]
fn a_bad_snapshot_falls_back_to_an_older_one_and_then_to_the_log() {
    let venue = TestVenue::new();
    assert_eq!([trade_once(&venue).0, trade_once(&venue).0], [1, 2]);
    let damage = |file: &PathBuf| {
        let mut bytes = std::fs::read(file).unwrap();
        bytes[1_000] ^= 1;
        std::fs::write(file, bytes).unwrap();
    };
    damage(&snapshot_files(&venue)[1]);
    assert!(
        fails(cedola().args(["journal", "verify"]).arg(venue.journal())).contains("its checksum is wrong")
    );
    let (trade, log) = trade_once(&venue);
    assert_eq!((trade, log.matches("cannot be used").count()), (3, 1), "{log}");

    let files = snapshot_files(&venue);
    std::fs::write(&files[0], "").unwrap();
    rewrite_latest(&venue.journal(), |state| state.truncate(state.len() - 3));
    let (trade, log) = trade_once(&venue);
    assert_eq!((trade, log.matches("cannot be used").count()), (4, 3), "{log}");
}

#[test]
fn a_snapshot_of_a_later_schema_is_refused_by_name() {
    let venue = TestVenue::new();
    trade_once(&venue);
    // The first message's version is behind its length and three words of its header.
    rewrite_latest(&venue.journal(), |state| state[8] = 200);
    let error = fails(&mut venue.serve_command(MORNING));
    assert!(error.contains(".snapshot is refused: schema version 200 is later"), "{error}");
}

#[test]
fn two_processes_write_the_same_state_and_replay_notices_another_queue_order() {
    let ask = |by| {
        format!(
            r#"{{"op":"quote","at":"{MORNING}","by":"{by}","id":1,"instrument":"{BTP}","ask":{{"price":"100","qty":5000000}}}}"#
        )
    };
    let scenario = format!(
        r#"{{"op":"segment","profile":"italy-cash"}}
           {{"op":"instrument","isin":"{BTP}","class":"BTP","maturity":"2035-02-01","reference_price":"100"}}
           {{"op":"participant","code":"MMA","role":"market_maker"}}
           {{"op":"participant","code":"MMB","role":"market_maker"}}
           {}
           {}"#,
        ask("MMA"),
        ask("MMB")
    );
    let [first, second] = [(); 2].map(|()| {
        let folder = tempfile::tempdir().unwrap();
        assert!(
            run_with_input(cedola().args(["run", "-", "--journal"]).arg(folder.path()), &*scenario)
                .status
                .success()
        );
        folder
    });
    let state = |folder: &tempfile::TempDir| Reader::open(folder).unwrap().snapshots().read(6).unwrap();
    assert!(state(&first) == state(&second));

    succeeds(cedola().arg("replay").arg(first.path()));
    rewrite_latest(first.path(), |state| {
        let side_len = 2 + cedola_protocol::record::Messages::new(state).last().unwrap().len();
        let both_sides = state.len() - 2 * side_len;
        state[both_sides..].rotate_left(side_len);
    });
    let error = fails(cedola().arg("replay").arg(first.path()));
    assert!(
        error.contains("replay differs from snapshot") && error.contains("MMA") && error.contains("MMB"),
        "{error}"
    );
}
