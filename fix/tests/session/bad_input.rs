//! What each kind of bad message gets, and that none of it reaches the application.

use cedola_fix::session::End;

use crate::rig::{NOTHING, Rig, config};

const ORDER: &str = "11=a|54=1|60=NOW|40=1|";

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

/// Puts the checksum right, after a change that keeps the length.
fn resealed(message: &str) -> String {
    let summed = &message[..message.len() - "10=000|".len()];
    format!("{summed}10={:03}\x01", summed.bytes().map(u32::from).sum::<u32>() % 256)
}

fn offer_all(rig: &mut Rig, text: &str) -> Vec<String> {
    let mut rest = text.as_bytes();
    while let used @ 1.. = rig.offer(rest) {
        rest = &rest[used..];
    }
    rig.read()
}

#[test]
fn a_garbled_message_is_ignored_and_then_asked_for_again() {
    let spoilers: [fn(&str) -> String; 6] = [
        |order| order.replace("11=a", "11=b"),
        |order| resealed(&order.replace("\x019=82\x01", "\x019=81\x01")),
        |order| resealed(&order.replace("\x019=82\x01", "\x019=83\x01")),
        |order| resealed(&order.replace("54=1", "5x=1")),
        |order| resealed(&order.replace("11=a\x0154=1", "11=a\x01text")),
        |order| resealed(&order.replace("35=D\x0134=2", "34=2\x0135=D")),
    ];
    for spoil in spoilers {
        let mut rig = Rig::logged_on(config());
        let order = text(rig.wire("D", 2, ORDER));
        let spoilt = spoil(&order);
        assert_ne!(spoilt, order);
        // A length that is too great takes the next message with it, so two follow.
        let beats = text([rig.wire("0", 3, ""), rig.wire("0", 4, "")].concat());
        assert_eq!(offer_all(&mut rig, &format!("{spoilt}{beats}")), ["2 2 7=2|16=0|"], "{spoilt}");
        assert_eq!(rig.desk.orders, NOTHING);
        assert_eq!(rig.order(2, "43=Y|122=NOW|", "a"), NOTHING);
        assert_eq!(rig.desk.orders, ["a"]);
    }
}

#[test]
fn a_bad_tag_or_group_count_gets_a_reject_and_the_session_goes_on() {
    for (more, reject) in [
        ("9999=x|", "58=Invalid tag number|371=9999|372=D|373=0|"),
        ("112=x|", "58=Tag not defined for this message type|371=112|372=D|373=2|"),
        ("453=2|448=x|", "58=Incorrect NumInGroup count for repeating group|371=453|372=D|373=16|"),
        // What a delimiter in a member's own text comes to.
        ("58=hello|54=2|", "58=Tag appears more than once|371=54|372=D|373=13|"),
    ] {
        let mut rig = Rig::logged_on(config());
        assert_eq!(rig.ask("D", 2, &format!("{ORDER}{more}")), [format!("3 2 45=2|{reject}")]);
        assert_eq!(rig.order(3, "", "next"), NOTHING);
        assert_eq!(rig.desk.orders, ["next"]);
    }
}

#[test]
fn a_number_used_twice_is_one_order_if_marked_and_ends_the_connection_if_not() {
    let mut rig = Rig::logged_on(config());
    rig.order(2, "", "a");
    assert_eq!(rig.order(2, "43=Y|122=NOW|", "a"), NOTHING);
    assert_eq!(rig.order(2, "", "a"), ["5 2 58=MsgSeqNum too low, expecting 3 but received 2|"]);
    assert_eq!(rig.session.ended(), Some(&End::SeqNumTooLow { expected: 3, received: 2 }));
    assert_eq!(rig.desk.orders, ["a"]);
}

#[test]
fn another_sender_target_time_or_version_gets_a_logout_and_no_order_after_it_is_taken() {
    let comp_id = ["3 2 45=2|58=CompID problem|372=D|373=9|", "5 3"];
    let time = ["3 2 45=2|58=SendingTime accuracy problem|372=D|373=10|", "5 3"];
    for (from, to, answer) in [
        ("49=M", "49=N", &comp_id[..]),
        ("56=CEDOLA", "56=CEDOLB", &comp_id),
        ("52=20270301-08:00:00", "52=20270301-08:02:01", &time),
        ("52=20270301-08:00:00", "52=20270301-07:57:59", &time),
        ("FIX.4.4", "FIX.4.2", &["5 2 58=Incorrect BeginString|"]),
    ] {
        let mut rig = Rig::logged_on(config());
        let order = resealed(&text(rig.wire("D", 2, ORDER)).replace(from, to));
        assert_eq!(offer_all(&mut rig, &order), answer);
        assert_eq!(rig.order(3, "", "b"), NOTHING);
        assert_eq!(rig.desk.orders, NOTHING);
        rig.wait_ms(2_000);
        assert!(rig.session.ended().is_some());
    }
}

#[test]
fn what_waited_behind_a_gap_does_not_touch_the_next_connection() {
    let mut rig = Rig::logged_on(config());
    rig.order(3, "", "old");
    assert_eq!(rig.ask("0", 1, ""), ["5 3 58=MsgSeqNum too low, expecting 2 but received 1|"]);
    assert_eq!(rig.log_on(2, "98=0|108=30|"), ["A 4 98=0|108=30|"]);
    assert_eq!(rig.order(3, "", "new"), NOTHING);
    assert_eq!(rig.desk.orders, ["new"]);
}

#[test]
fn a_members_reject_is_counted_and_not_answered() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.ask("3", 2, "45=1|"), NOTHING);
    assert_eq!(rig.ask("j", 3, "45=1|372=j|380=3|"), NOTHING);
    assert_eq!(rig.session.numbers().next_in, 4);
}
