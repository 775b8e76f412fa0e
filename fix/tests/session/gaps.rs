//! The member's messages reach the application once each, in order.

use crate::rig::{NOTHING, Rig, config};

const AGAIN: &str = "43=Y|122=NOW|";

#[test]
fn early_messages_wait_for_the_gap_which_is_asked_for_once() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.order(4, "", "c"), ["2 2 7=2|16=0|"]);
    assert_eq!(rig.order(5, "", "d"), NOTHING);
    assert_eq!(rig.desk.orders, NOTHING);
    for (seq, id) in (2..).zip(["a", "b", "c", "d"]) {
        assert_eq!(rig.order(seq, AGAIN, id), NOTHING);
    }
    assert_eq!(rig.desk.orders, ["a", "b", "c", "d"]);
    assert_eq!(rig.disk.memory.numbers().next_in, 6);
}

#[test]
fn a_gap_that_stays_open_is_asked_for_again() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.ask("0", 3, ""), ["2 2 7=2|16=0|"]);
    assert_eq!(rig.wait_ms(30_000), ["0 3"]);
    rig.tell("0", 4, "");
    assert_eq!(rig.wait_ms(30_000), ["0 4", "2 5 7=2|16=0|"]);
}

#[test]
fn a_gap_fill_may_not_go_back_and_a_reset_drops_what_it_passes() {
    let mut rig = Rig::logged_on(config());
    let out_of_range = "58=Value is incorrect (out of range) for this tag|372=4|373=5|";
    assert_eq!(rig.ask("4", 2, "123=Y|36=2|"), [format!("3 2 45=2|{out_of_range}")]);
    assert_eq!(rig.order(5, "", "passed"), ["2 3 7=3|16=0|"]);
    assert_eq!(rig.ask("4", 1, "36=9223372036854775807|"), NOTHING);
    assert_eq!(rig.order(i64::MAX as u64, "", "last"), NOTHING);
    assert_eq!(rig.desk.orders, ["last"]);
    assert_eq!(rig.ask("0", 1 << 63, ""), ["5 4 58=MsgSeqNum is missing or not a number|"]);
}

#[test]
fn a_bad_message_is_rejected_in_its_turn_and_uses_up_its_number() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.ask("D", 3, "11=a|"), ["2 2 7=2|16=0|"]);
    assert_eq!(rig.ask("0", 2, ""), ["3 3 45=3|58=Required tag missing|371=54|372=D|373=1|"]);
    assert_eq!(rig.ask("E", 4, "66=list|"), ["j 4 45=4|58=Unsupported Message Type|372=E|380=3|"]);
    assert_eq!(rig.order(5, "43=Y|", "b"), ["3 5 45=5|58=Required tag missing|371=122|372=D|373=1|"]);
    assert_eq!(rig.order(6, "97=Y|", "c"), NOTHING);
    assert_eq!(rig.desk.orders, ["c"]);
}

#[test]
fn a_busy_application_holds_up_the_queue_and_the_input() {
    let mut rig = Rig::logged_on(config());
    rig.order(3, "", "b");
    rig.desk.room = 1;
    rig.order(2, AGAIN, "a");
    let next = rig.wire("D", 4, "11=c|54=1|60=NOW|40=1|");
    for _ in 0..3 {
        assert_eq!(rig.offer(&next), 0);
        rig.wait_ms(30_000);
    }
    assert!(rig.session.is_logged_on());
    assert_eq!(rig.desk.orders, ["a"]);
    rig.desk.room = 2;
    assert_eq!(rig.offer(&next), next.len());
    assert_eq!(rig.desk.orders, ["a", "b", "c"]);
}

/// The member loses or damages a fifth of what it sends, resends included, and answers each ResendRequest.
#[test]
fn a_lossy_member_gets_every_order_in_once() {
    for seed in 0..30 {
        let (mut rig, mut rng) = (Rig::logged_on(config()), fastrand::Rng::with_seed(seed));
        let mut pending = std::collections::VecDeque::new();
        let mut next = 2;
        while rig.desk.orders.len() < 40 {
            assert!(next < 2_000 && rig.session.is_logged_on(), "seed {seed}");
            let (seq, header) = pending.pop_front().unwrap_or_else(|| {
                next += 1;
                (next - 1, "")
            });
            let mut bytes = rig.wire("D", seq, &format!("{header}11={seq}|54=1|60=NOW|40=1|"));
            match rng.u8(..10) {
                0 => bytes.clear(),
                1 => bytes[rng.usize(20..60)] ^= 0x40,
                _ => {}
            }
            assert_eq!(rig.offer(&bytes), bytes.len());
            for request in rig.wait_ms(2_000).iter().filter(|message| message.starts_with("2 ")) {
                let begin: u64 = request.split(['=', '|']).nth(1).unwrap().parse().unwrap();
                pending.extend((begin..next).map(|seq| (seq, AGAIN)));
            }
        }
        assert!(rig.desk.orders.iter().zip(2..).all(|(id, seq)| *id == seq.to_string()), "seed {seed}");
    }
}
