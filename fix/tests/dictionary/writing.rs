//! Building messages.

use cedola_fix::{Body, Header, Message, tag};
use cedola_protocol::Timestamp;

use crate::{message, sealed};

fn encoded(body: &Body) -> Vec<u8> {
    let mut out = Vec::new();
    let time: Timestamp = "2027-03-01T09:00:00.0129+01:00".parse().unwrap();
    body.encode(Header { sender: "CEDOLA", target: "BICL1", seq: 7, time }, &mut out);
    out
}

#[test]
fn a_message_is_written_header_first_and_without_empty_fields() {
    let mut body = Body::new("8");
    body.field(tag::OrderID, 12).field(tag::Text, "").field(tag::ClOrdID, None::<&str>).field(tag::Side, '1');
    body.field(tag::SettlDate, jiff::civil::date(2027, 3, 3)).field(tag::Price, format_args!("{}.5", -1));
    body.header_field(tag::PossResend, true);
    let expected =
        "35=8|34=7|49=CEDOLA|52=20270301-08:00:00.012|56=BICL1|97=Y|37=12|54=1|64=20270303|44=-1.5|";
    assert_eq!(encoded(&body), sealed(expected));
}

#[test]
fn no_text_can_forge_a_field() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["\x01", "=", "10=000", "8=FIX.4.4", "354=9", "355=", "43=Y", "é", "\0"];
    for _ in 0..500 {
        let text: String = (0..rng.u8(1..8)).map(|_| rng.choice(pieces).unwrap()).collect();
        let mut body = Body::new("5");
        body.header_field(tag::SenderSubID, format_args!("{text}")).field(tag::Text, &text);
        let bytes = encoded(&body);
        let parsed = Message::parse(&bytes).unwrap();
        let tags: Vec<_> = parsed.fields().iter().map(|(tag, _)| tag).collect();
        assert_eq!(tags, [8, 9, 35, 34, 49, 52, 56, 50, 58, 10], "{text:?}");
        assert_eq!(parsed.fields().required(tag::Text), Ok(&*text.replace('\x01', " ")));
    }
}

#[test]
fn a_password_is_never_shown() {
    let bytes = message("A", "98=0|108=30|553=BICL1|554=hunter2|");
    let shown = format!("{:?}", Message::parse(&bytes).unwrap());
    assert!(shown.contains("553=BICL1|554=***|"), "{shown}");
}
