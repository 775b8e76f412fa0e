//! Logging on and off, and staying alive.

use cedola_fix::session::{End, Logon, LogonError, Numbers};
use cedola_fix::{Message, tag};
use cedola_protocol::Timestamp;

use crate::rig::{NOTHING, Rig, config};

#[test]
fn the_caller_sees_the_credentials_and_can_refuse_them() {
    let rig = Rig::new(config());
    let bytes = rig.wire("A", 9, "98=0|108=30|553=M|554=hunter2|");
    assert!(Logon::read(&bytes[..bytes.len() - 1], "CEDOLA", rig.now).unwrap().is_none());
    let (logon, used) = Logon::read(&[&bytes[..], b"8=FIX"].concat(), "CEDOLA", rig.now).unwrap().unwrap();
    assert_eq!((logon.sender(), logon.username(), logon.password()), ("M", Some("M"), Some("hunter2")));
    assert_eq!(used, bytes.len());
    assert!(!format!("{logon:?}").contains("hunter2"));

    let refusal = logon.refuse("no", rig.now);
    let refusal = Message::parse(&refusal).unwrap();
    assert_eq!((refusal.msg_type(), refusal.fault()), ("5", None));
    assert_eq!(refusal.fields().required(tag::TargetCompID), Ok("M"));
}

#[test]
fn a_first_message_that_is_no_logon_to_this_venue_is_an_error() {
    let rig = Rig::new(config());
    let logon = rig.wire("A", 1, "98=0|108=30|");
    let read = |bytes: &[u8], venue, late_ms: i64| {
        Logon::read(bytes, venue, Timestamp(rig.now.0 + late_ms * 1_000_000)).err()
    };
    assert_eq!(read(&logon, "OTHER", 0), Some(LogonError::CompId));
    assert_eq!(read(&logon, "CEDOLA", 120_000), None);
    assert_eq!(read(&logon, "CEDOLA", 120_001), Some(LogonError::SendingTime));
    assert_eq!(read(&logon, "CEDOLA", -120_001), Some(LogonError::SendingTime));
    assert_eq!(read(&rig.wire("0", 1, ""), "CEDOLA", 0), Some(LogonError::NotLogon));
    assert_eq!(read(&rig.wire("A", u64::MAX, ""), "CEDOLA", 0), Some(LogonError::SeqNum));
    assert_eq!(read(b"8=FIX.4.4\x019=5000\x01", "CEDOLA", 0), Some(LogonError::TooLong));
    assert!(matches!(read(b"\x16\x03\x01", "CEDOLA", 0), Some(LogonError::Garbled(_))));
}

#[test]
fn terms_that_cannot_be_had_get_a_logout_that_says_why() {
    for (seq, fields, text) in [
        (1, "98=0|108=0|", "HeartBtInt must be from 1 to 300"),
        (1, "98=0|108=9223372036854775807|", "HeartBtInt must be from 1 to 300"),
        (1, "98=1|108=30|", "EncryptMethod must be 0"),
        (1, "98=0|", "Required tag missing (tag 108)"),
        (2, "98=0|108=30|141=Y|", "MsgSeqNum must be 1 when ResetSeqNumFlag is Y"),
        (1, "98=0|108=30|789=0|", "NextExpectedMsgSeqNum must be at least 1"),
        (1, "98=0|108=30|789=2|", "NextExpectedMsgSeqNum too high, sending 1 but 2 is expected"),
        (0, "98=0|108=30|", "MsgSeqNum too low, expecting 1 but received 0"),
    ] {
        let mut rig = Rig::new(config());
        assert_eq!(rig.log_on(seq, fields), [format!("5 1 58={text}|")]);
        assert!(rig.session.ended().is_some());
        assert_eq!(rig.session.numbers().next_in, 1);
    }
}

#[test]
fn numbers_go_on_from_one_connection_to_the_next_unless_they_are_reset() {
    let mut rig = Rig::logged_on(config());
    rig.report("old");
    assert_eq!(rig.ask("5", 2, ""), ["Y 2 262=old|", "5 3"]);
    assert_eq!(rig.session.ended(), Some(&End::MemberLogout));
    rig.session.disconnected();
    assert_eq!(rig.log_on(1, "98=0|108=30|"), ["5 4 58=MsgSeqNum too low, expecting 3 but received 1|"]);
    assert_eq!(rig.log_on(3, "98=0|108=30|"), ["A 5 98=0|108=30|"]);
    assert_eq!(rig.log_on(1, "98=0|108=30|141=Y|"), ["A 1 98=0|108=30|141=Y|"]);
    assert_eq!(rig.session.numbers(), Numbers { next_in: 2, next_out: 2 });
    assert_eq!(rig.ask("1", 2, "112=x|"), ["0 2 112=x|"]);
    assert_eq!(rig.ask("2", 3, "7=1|16=0|"), ["4 1 43=Y|122=00:00|36=3|123=Y|"]);
}

#[test]
fn silence_gets_a_heartbeat_then_a_test_request_then_the_end() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.session.deadline(), Some(Timestamp(rig.now.0 + 30_000_000_000)));
    assert_eq!(rig.wait_ms(29_999), NOTHING);
    assert_eq!(rig.wait_ms(1), ["0 2"]);
    assert_eq!(rig.wait_ms(5_999), NOTHING);
    assert_eq!(rig.wait_ms(1), ["1 3 112=TEST|"]);
    assert_eq!(rig.wait_ms(35_999), NOTHING);
    assert_eq!(rig.session.ended(), None);
    rig.wait_ms(1);
    assert_eq!((rig.session.ended(), rig.session.deadline()), (Some(&End::Silent), None));
}

#[test]
fn a_jump_of_the_clock_neither_ends_nor_silences_a_session() {
    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.wait_ms(-3_600_000), NOTHING);
    assert_eq!(rig.wait_ms(30_000), ["0 2"]);
    assert_eq!(rig.wait_ms(7_200_000), ["1 3 112=TEST|"]);
    assert_eq!(rig.ask("0", 2, "112=TEST|"), NOTHING);
    assert!(rig.session.is_logged_on());
}

#[test]
fn a_clock_set_back_holds_up_no_wait_for_an_answer() {
    let set_back = |rig: &mut Rig| assert_eq!(rig.wait_ms(-3_600_000), NOTHING);

    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.wait_ms(36_000), ["0 2", "1 3 112=TEST|"]);
    set_back(&mut rig);
    rig.wait_ms(36_000);
    assert_eq!(rig.session.ended(), Some(&End::Silent));

    let mut rig = Rig::logged_on(config());
    rig.session.logout("", rig.now, &mut rig.disk);
    rig.read();
    set_back(&mut rig);
    rig.wait_ms(2_000);
    assert_eq!(rig.session.ended(), Some(&End::VenueLogout));

    let mut rig = Rig::logged_on(config());
    assert_eq!(rig.ask("0", 3, ""), ["2 2 7=2|16=0|"]);
    set_back(&mut rig);
    assert_eq!(rig.wait_ms(30_000), ["0 3"]);
    rig.tell("0", 4, "");
    assert_eq!(rig.wait_ms(30_000), ["0 4", "2 5 7=2|16=0|"]);
}

#[test]
fn after_the_venues_logout_it_resends_but_takes_no_order() {
    let mut rig = Rig::logged_on(config());
    rig.report("a");
    rig.session.logout("closing", rig.now, &mut rig.disk);
    assert_eq!(rig.read(), ["Y 2 262=a|", "5 3 58=closing|"]);
    assert_eq!(rig.ask("2", 2, "7=2|16=2|"), ["Y 2 43=Y|122=00:00|262=a|"]);
    assert_eq!(rig.order(3, "", "late"), NOTHING);
    assert_eq!(rig.ask("5", 4, ""), NOTHING);
    assert_eq!((rig.session.ended(), rig.session.numbers().next_in), (Some(&End::VenueLogout), 3));
    assert_eq!(rig.desk.orders, NOTHING);
}

#[test]
fn a_logout_that_is_not_answered_ends_after_two_seconds() {
    let mut rig = Rig::logged_on(config());
    rig.session.logout("", rig.now, &mut rig.disk);
    assert_eq!((rig.wait_ms(1_999), rig.session.ended()), (vec!["5 2".into()], None));
    rig.wait_ms(1);
    assert_eq!(rig.session.ended(), Some(&End::VenueLogout));
}
