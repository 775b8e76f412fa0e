//! What a member can make the venue hold is bounded.

use cedola_fix::session::End;

use crate::rig::{Rig, config};

#[test]
fn a_message_past_the_limit_ends_the_connection() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.offer(b"8=FIX.4.4\x019=70000\x01"), 0);
    assert_eq!(rig.read(), ["5 2 58=a message is longer than 65536 bytes|"]);
    assert_eq!(rig.session.ended(), Some(&End::MessageTooLong(65_536)));
    assert_eq!(rig.offer(&rig.wire("0", 2, "")), 0);
}

#[test]
fn too_much_behind_a_gap_ends_the_connection_and_loses_nothing() {
    let mut config = config();
    config.max_queued_bytes = 1_000;
    let mut rig = Rig::logged_on(config);
    let last = (3..20).find(|&seq| {
        rig.tell("0", seq, "");
        rig.session.ended().is_some()
    });
    assert_eq!(rig.session.ended(), Some(&End::QueueFull(1_000)));
    assert_eq!(rig.log_on(last.unwrap() + 1, "98=0|108=30|"), ["A 4 98=0|108=30|", "2 5 7=2|16=0|"]);
}

#[test]
fn a_member_who_does_not_read_is_cut_off_and_loses_nothing() {
    let mut config = config();
    config.max_backlog_bytes = 1_000;
    let mut rig = Rig::logged_on(config);
    for _ in 0..30 {
        rig.report("a");
        assert!(rig.session.backlog() <= 1_000);
    }
    assert_eq!(rig.session.ended(), Some(&End::Backlog(1_000)));
    rig.log_on(2, "98=0|108=30|");
    assert_eq!(rig.ask("2", 3, "7=2|16=31|").iter().filter(|message| message.starts_with('Y')).count(), 30);
}

#[test]
fn garbled_bytes_do_not_keep_a_connection_alive() {
    let mut rig = Rig::logged_on(config());
    for _ in 0..72 {
        assert_eq!(rig.offer(b"noise"), 5);
        rig.wait_ms(1_000);
    }
    assert_eq!(rig.session.ended(), Some(&End::Silent));
}
