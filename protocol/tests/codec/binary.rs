//! The binary form.

use cedola_protocol::commands::{Command, Quote, request_number};
use cedola_protocol::events::{Event, Levels, PhaseChanged, subject_of, time_of};
use cedola_protocol::{DecodeError, Group, Level, Message, Phase, Qty, QuoteSide, Symbol, Timestamp};

use crate::samples::{Any, variety};

fn hex(lines: &[&str]) -> Vec<u8> {
    let digits = lines.concat().replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

const BOND: &str = "495430303035363037393730 000000000000000000000000";

fn bond() -> Symbol {
    "IT0005607970".parse().unwrap()
}

#[test]
fn a_quote_has_these_bytes() {
    let bid = QuoteSide::new("99.95".parse().unwrap(), Qty(5_000_000));
    let mut quote = Quote { request: 258, instrument: bond(), id: 7, bid: Some(bid), ..Default::default() };
    (quote.codes.trader, quote.codes.market_making) = (9, true);
    quote.named = true;
    let bytes = hex(&[
        "6c00 0100 ddcd 0000", // 108 bytes, template 1, schema 52701, version 0
        "0201000000000000",    // request
        "09000000 00000000 00000000 00000000 00 01", // short codes
        BOND,                  // instrument
        "0700000000000000",    // id
        "80f77b4517000000 404b4c0000000000 ffffffffffffffff", // 99,950,000,000; 5,000,000; all shown
        "0000000000000080 ffffffffffffffff ffffffffffffffff", // no ask
        "00 01",               // for anyone, and named
    ]);
    assert_eq!(quote.to_bytes(), bytes);
    assert_eq!(Command::decode(&bytes), Ok(Command::Quote(quote)));
    assert_eq!(request_number(&bytes), Ok(258));
}

#[test]
fn levels_have_these_bytes() {
    let bids = [Level { price: "-0.000000001".parse().unwrap(), qty: Qty(256) }];
    let levels =
        Levels { at: Timestamp(1), instrument: bond(), bids: Group::new(&bids), ..Default::default() };
    let bytes = hex(&[
        "2000 3201 ddcd 0000",               // 32 bytes, template 306
        "0100000000000000",                  // at
        BOND,                                // instrument
        "1000 0100",                         // one bid of 16 bytes
        "ffffffffffffffff 0001000000000000", // a negative yield
        "1000 0000",                         // no asks
    ]);
    assert_eq!(levels.to_bytes(), bytes);
    assert_eq!(Event::decode(&bytes), Ok(Event::Levels(levels)));
    assert_eq!((time_of(&bytes), subject_of(&bytes)), (Ok(Timestamp(1)), Ok(bond())));
}

#[test]
fn a_phase_has_these_bytes() {
    let phase = PhaseChanged {
        at: "1970-01-01T01:00:01+01:00".parse().unwrap(),
        phase: Phase::Open,
        until: Timestamp(2),
        trade_date: "2027-03-01".parse().unwrap(),
        settlement: "2027-03-03".parse().unwrap(),
        ..Default::default()
    };
    let bytes = hex(&[
        "1900 2d01 ddcd 0000", // 25 bytes, template 301
        "00ca9a3b00000000",    // one second
        "04",                  // open
        "0200000000000000",    // until
        "dd4c3501 df4c3501",   // 20270301 and 20270303
    ]);
    assert_eq!(phase.to_bytes(), bytes);
}

#[test]
fn every_message_of_the_schema_decodes_and_encodes_to_the_same_bytes() {
    for (name, bytes) in variety(40) {
        assert_eq!(Any::decode(&bytes).map(|message| message.to_bytes()), Ok(bytes.clone()), "{name}");
    }
}

#[test]
fn every_truncation_is_refused() {
    for (name, bytes) in variety(4) {
        for len in 0..bytes.len() {
            assert_eq!(Any::decode(&bytes[..len]), Err(DecodeError::Truncated), "{len} bytes of {name}");
        }
    }
}

#[test]
fn a_corrupted_message_is_refused_or_can_be_used() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut refused, mut decoded) = (0, 0);
    for (name, bytes) in variety(4) {
        for _ in 0..150 {
            let mut bytes = bytes.clone();
            for _ in 0..rng.usize(1..=4) {
                let at = rng.usize(..bytes.len());
                bytes[at] = [0, 0x80, 0xff, rng.u8(..)][rng.usize(..4)];
            }
            let Ok(message) = Any::decode(&bytes) else {
                refused += 1;
                continue;
            };
            decoded += 1;
            assert_eq!(Any::decode(&message.to_bytes()).as_ref(), Ok(&message), "{name}");
            let json = message.to_json();
            assert!(serde_json::from_str::<serde_json::Value>(&json).is_ok(), "{json}");
        }
    }
    assert!(refused > 1_000 && decoded > 1_000, "{refused} refused, {decoded} decoded");
}

#[test]
fn a_refusal_names_its_cause() {
    let quote = Quote::default().to_bytes();
    let with = |at: usize, byte: u8| {
        let mut bytes = quote.clone();
        bytes[at] = byte;
        Command::decode(&bytes).unwrap_err()
    };
    assert_eq!(with(0, 105), DecodeError::Truncated, "a block shorter than its fields");
    assert_eq!(with(2, 99), DecodeError::UnknownTemplate(99));
    assert_eq!(with(5, 0), DecodeError::WrongSchema(0xdd));
    assert_eq!(with(32, 9), DecodeError::UnknownValue { kind: "Capacity", value: 9 });
    assert_eq!(with(33, 2), DecodeError::UnknownValue { kind: "Flag", value: 2 });
    assert_eq!(Event::decode(&quote), Err(DecodeError::UnknownTemplate(1)));
    let wide_text = hex(&["f000 6400 ddcd 0000", &"00".repeat(240), "0200 0100", "6162"]);
    assert_eq!(Command::decode(&wide_text), Err(DecodeError::BadText));
}
