//! Finding messages in a stream.

use cedola_fix::{Frame, Garbled, MAX_MESSAGE_BYTES, Message, frame};

use crate::{message, sealed};

fn look(text: &str) -> Frame {
    frame(text.replace('|', "\x01").as_bytes(), MAX_MESSAGE_BYTES)
}

/// The bytes before `10=` add up to 931, which is 163 modulo 256.
const SHORTEST: &str = "8=FIX.4.4|9=5|35=0|10=163|";

#[test]
fn a_message_is_found_only_once_its_last_byte_has_come() {
    for length in 0..SHORTEST.len() {
        assert_eq!(look(&SHORTEST[..length]), Frame::Incomplete, "{length}");
    }
    assert_eq!(look(SHORTEST), Frame::Message(26));
    assert_eq!(look(&SHORTEST.repeat(2)), Frame::Message(26));
}

#[test]
fn garbled_bytes_are_skipped_up_to_the_next_message() {
    for (bad, why) in [
        ("GET / HTTP/1.1\r\n8\r\n", Garbled::Start),
        ("8=FIX.4.4|35=0|9=5|10=163|", Garbled::Start),
        ("8=FIX.4.4|9=-5|35=0|10=163|", Garbled::Start),
        ("8=FIX.4.4|9=|35=0|10=163|", Garbled::Start),
        ("8=FIX.4.4|9=5|34=1|10=163|", Garbled::Start),
        ("8=FIX.4.4|9=4|35=0|10=162|", Garbled::BodyLength),
        ("8=FIX.4.4|9=5|35=0|10=164|", Garbled::CheckSum),
        ("8=FIX.4.4|9=5|35=0|10=419|", Garbled::CheckSum),
        ("8=FIX.4.4|9=5|35=0|10=0|", Garbled::CheckSum),
    ] {
        assert_eq!(look(&format!("{bad}{SHORTEST}")), Frame::Garbled(bad.len(), why), "{bad}");
    }
}

#[test]
fn the_limit_is_exact_and_is_applied_before_the_bytes_come() {
    let bytes = message("0", "");
    assert_eq!(frame(&bytes, bytes.len()), Frame::Message(bytes.len()));
    assert_eq!(frame(&bytes[..20], bytes.len() - 1), Frame::TooLong);
    assert_eq!(look("8=FIX.4.4|9=65536|"), Frame::TooLong);
    assert_eq!(look("8=FIX.4.4|9=18446744073709551615|"), Frame::TooLong);
    assert_eq!(look("8=FIX.4.4|9=99999999999999999999|"), Frame::TooLong);
    assert_eq!(look(&format!("8=FIX.4.4|9=5|{}", "x".repeat(MAX_MESSAGE_BYTES))), Frame::TooLong);
}

#[test]
fn a_data_field_may_hold_delimiters_and_even_a_message() {
    let bytes = message("5", &format!("354=26|355={SHORTEST}|58=bye|"));
    assert_eq!(frame(&bytes, MAX_MESSAGE_BYTES), Frame::Message(bytes.len()));
    let parsed = Message::parse(&bytes).unwrap();
    assert_eq!((parsed.fault(), parsed.msg_type()), (None, "5"));
    assert_eq!(parsed.fields().raw(355), Some(SHORTEST.replace('|', "\x01").as_bytes()));
    assert_eq!(parsed.fields().required(58), Ok("bye"));

    let mut spoilt = bytes.clone();
    spoilt[30] ^= 1;
    assert_eq!(frame(&spoilt, MAX_MESSAGE_BYTES), Frame::Garbled(bytes.len(), Garbled::CheckSum));
}

#[test]
fn what_is_not_a_field_garbles_the_message() {
    for (fields, why) in [
        ("58|", Garbled::Field),
        ("|", Garbled::Field),
        ("=x|", Garbled::Field),
        ("5x8=x|", Garbled::Field),
        ("4294967354=x|", Garbled::Field),
        ("354=2|355=abc|", Garbled::DataLength),
        ("354=9999|355=abc|", Garbled::DataLength),
        // The data would swallow the checksum.
        ("354=10|355=abc|", Garbled::Start),
    ] {
        assert_eq!(Message::parse(&message("5", fields)).err(), Some(why), "{fields}");
    }
    assert_eq!(Message::parse(&sealed("")).err(), Some(Garbled::Start));
}
