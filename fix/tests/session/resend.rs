//! Answering ResendRequests.

use cedola_fix::{Body, tag};

use crate::rig::{Rig, config};

#[test]
fn what_was_sent_while_away_is_resent_and_the_rest_is_gap_filled() {
    let mut rig = Rig::logged_on(config());
    let prices = Body::new("W");
    assert_eq!(rig.session.send_transient(&prices, rig.now, &mut rig.disk), Some(2));
    rig.session.disconnected();
    assert_eq!(rig.session.send_transient(&prices, rig.now, &mut rig.disk), None);
    assert_eq!(rig.report("a"), 3);
    let mut again = Body::new("Y");
    again.header_field(tag::PossResend, true).field(tag::MDReqID, "b");
    rig.session.send(&again, rig.now, &mut rig.disk);
    assert!(rig.wait_ms(61_000).is_empty());

    assert_eq!(rig.log_on(2, "98=0|108=30|"), ["A 5 98=0|108=30|"]);
    let expected = [
        "4 2 43=Y|122=01:01|36=3|123=Y|",
        "Y 3 43=Y|122=00:00|262=a|",
        "Y 4 43=Y|122=00:00|97=Y|262=b|",
        "4 5 43=Y|122=01:01|36=6|123=Y|",
    ];
    assert_eq!(rig.ask("2", 3, "7=2|16=0|"), expected);
    assert_eq!(rig.ask("2", 4, "7=2|16=999999|"), expected);
    assert_eq!(rig.ask("2", 5, "7=3|16=3|"), expected[1..2]);
}

#[test]
fn when_both_sides_have_a_gap_neither_waits() {
    let mut rig = Rig::logged_on(config());
    rig.session.disconnected();
    rig.report("a");
    assert_eq!(rig.log_on(3, "98=0|108=30|"), ["A 3 98=0|108=30|", "2 4 7=2|16=0|"]);
    assert_eq!(rig.ask("2", 4, "7=2|16=0|"), ["Y 2 43=Y|122=00:00|262=a|", "4 3 43=Y|122=00:00|36=5|123=Y|"]);
    assert!(rig.order(2, "43=Y|122=NOW|", "lost").is_empty());
    assert!(rig.ask("4", 3, "43=Y|122=NOW|123=Y|36=5|").is_empty());
    assert!(rig.order(5, "", "new").is_empty());
    assert_eq!(rig.desk.orders, ["lost", "new"]);
}

#[test]
fn a_logon_that_names_the_next_number_expected_gets_the_rest_unasked() {
    let mut rig = Rig::logged_on(config());
    rig.session.disconnected();
    rig.report("a");
    let expected = ["A 3 98=0|108=30|", "Y 2 43=Y|122=00:00|262=a|", "4 3 43=Y|122=00:00|36=4|123=Y|"];
    assert_eq!(rig.log_on(2, "98=0|108=30|789=2|"), expected);
    assert_eq!(rig.log_on(3, "98=0|108=30|789=4|"), ["A 4 98=0|108=30|"]);
    let both_behind = ["A 5 98=0|108=30|", "4 4 43=Y|122=00:00|36=6|123=Y|", "2 6 7=4|16=0|"];
    assert_eq!(rig.log_on(9, "98=0|108=30|789=4|"), both_behind);
    assert_eq!(rig.log_on(1, "98=0|108=30|141=Y|789=7|"), ["A 1 98=0|108=30|141=Y|"]);
}

#[test]
fn a_range_that_was_never_sent_is_rejected() {
    for (range, tag) in [("7=0|16=0|", 7), ("7=3|16=0|", 7), ("7=2|16=1|", 16)] {
        let mut rig = Rig::logged_on(config());
        rig.report("a");
        let reject =
            format!("3 3 45=2|58=Value is incorrect (out of range) for this tag|371={tag}|372=2|373=5|");
        assert_eq!(rig.ask("2", 2, range)[1..], [reject]);
        assert_eq!(rig.session.numbers().next_in, 3);
    }
}

#[test]
fn a_long_resend_goes_in_slices_with_new_messages_behind_it() {
    let mut config = config();
    (config.resend_slice_bytes, config.max_backlog_bytes) = (1_000, 2_000);
    let mut rig = Rig::logged_on(config);
    rig.session.disconnected();
    (2..=500).for_each(|seq| assert_eq!(rig.report(&seq.to_string()), seq));
    rig.log_on(2, "98=0|108=30|");
    rig.tell("2", 3, "7=2|16=0|");
    assert_eq!(rig.report("new"), 502);
    // Asking again must not bring a copy of 502 ahead of the original.
    rig.tell("2", 4, "7=400|16=0|");
    assert!(rig.session.deadline() > Some(rig.now), "nothing to do until the member reads");

    let mut got = rig.read();
    while rig.session.deadline() <= Some(rig.now) {
        let slice = rig.wait_ms(0);
        assert!((1..=12).contains(&slice.len()), "{slice:?}");
        got.extend(slice);
    }
    let mut expected: Vec<_> = (2..=500).map(|seq| format!("Y {seq} 43=Y|122=00:00|262={seq}|")).collect();
    expected.extend(["4 501 43=Y|122=00:00|36=502|123=Y|".into(), "Y 502 262=new|".into()]);
    assert_eq!(got, expected);
}

#[test]
fn a_link_that_drops_again_during_a_resend_loses_and_repeats_nothing() {
    let mut config = config();
    config.resend_slice_bytes = 150;
    let mut rig = Rig::logged_on(config);
    (2..=4).for_each(|_| drop((rig.report("seen"), rig.read())));
    rig.session.disconnected();
    (5..=9).for_each(|seq| assert_eq!(rig.report(&seq.to_string()), seq));
    let copy = |seq| format!("Y {seq} 43=Y|122=00:00|262={seq}|");

    rig.log_on(2, "98=0|108=30|");
    assert_eq!(rig.ask("2", 3, "7=5|16=0|"), [5, 6].map(copy));
    assert_eq!(rig.report("11"), 11);
    rig.session.disconnected();

    assert_eq!(rig.log_on(4, "98=0|108=30|"), ["A 12 98=0|108=30|"]);
    let got = [rig.ask("2", 5, "7=7|16=0|"), rig.wait_ms(0), rig.wait_ms(0), rig.wait_ms(0)].concat();
    let fill = |seq: u64| format!("4 {seq} 43=Y|122=00:00|36={}|123=Y|", seq + 1);
    assert_eq!(got, [copy(7), copy(8), copy(9), fill(10), copy(11), fill(12)]);
}

#[test]
fn a_reject_is_resent_since_it_may_be_the_only_answer_to_an_order() {
    let mut rig = Rig::logged_on(config());
    rig.ask("D", 2, "11=a|");
    assert_eq!(
        rig.ask("2", 3, "7=2|16=0|"),
        ["3 2 43=Y|122=00:00|45=2|58=Required tag missing|371=54|372=D|373=1|"]
    );
}
