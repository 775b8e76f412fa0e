//! A script's messages: completing them, and comparing them with the acceptor's. None of the venue's FIX
//! code is used here.

use cedola_protocol::Timestamp;

pub(crate) const SOH: char = '\x01';

/// SendingTime, TransactTime and OrigSendingTime.
const TIMES: [&str; 3] = ["52", "60", "122"];

fn checksum(text: &str) -> String {
    format!("{:03}", text.bytes().map(u32::from).sum::<u32>() % 256)
}

/// Puts the time for `<TIME>`, and that many seconds later or sooner for `<TIME+n>` and `<TIME-n>`.
fn with_times(text: &str, now: Timestamp) -> String {
    let Some((before, rest)) = text.split_once("<TIME") else { return text.into() };
    let (shift, after) = rest.split_once('>').expect("<TIME is closed");
    let seconds: i64 = if shift.is_empty() { 0 } else { shift.parse().expect("a shift is a number") };
    let time = Timestamp(now.0 + seconds * 1_000_000_000).to_jiff().strftime("%Y%m%d-%H:%M:%S");
    format!("{before}{time}{}", with_times(after, now))
}

/// Fills in the times, and adds BodyLength and CheckSum unless the script gives them, right or wrong.
pub(crate) fn complete(text: &str, now: Timestamp) -> String {
    let mut text = with_times(text, now);
    let Some(second) = text.find(SOH).filter(|_| text.starts_with("8=")).map(|end| end + 1) else {
        return text;
    };
    if !text.contains("\x019=") {
        let end = text.find("\x0110=").map_or(text.len(), |at| at + 1);
        text.insert_str(second, &format!("9={}{SOH}", end - second));
    }
    if !text.contains("\x0110=") {
        text = format!("{text}10={}{SOH}", checksum(&text));
    }
    text
}

/// Takes the first message off `input`, if all of it has come.
pub(crate) fn take_message(input: &mut String) -> Option<String> {
    let trailer = input.find("\x0110=")? + 1;
    let end = trailer + input[trailer..].find(SOH)? + 1;
    Some(input.drain(..end).collect())
}

/// The same fields in the same order with the same values, BodyLength among them. Only a time may be any
/// time, and the checksum must be that of the bytes received.
pub(crate) fn is_as_expected(received: &str, expected: &str) -> bool {
    let summed = &received[..received.rfind("\x0110=").map_or(0, |at| at + 1)];
    let agree = |(got, wanted): (&str, &str)| match (got.split_once('='), wanted.split_once('=')) {
        (Some(("10", sum)), Some(("10", _))) => sum == checksum(summed),
        (Some((tag, time)), Some((other, _))) if tag == other && TIMES.contains(&tag) => is_time(time),
        _ => got == wanted,
    };
    let (got, wanted) = (received.split(SOH), expected.split(SOH));
    got.clone().count() == wanted.clone().count() && got.zip(wanted).all(agree)
}

fn is_time(text: &str) -> bool {
    let shape = text.replace(|letter: char| letter.is_ascii_digit(), "0");
    matches!(&*shape, "00000000-00:00:00" | "00000000-00:00:00.000")
}
