//! QuickFIX reads all that the venue has sent in the transcripts.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use crate::transcript::messages_of;

fn validate(messages: &[Vec<u8>]) -> Option<Output> {
    let Some(python) = std::env::var_os("CEDOLA_PYTHON") else {
        let why = "CEDOLA_PYTHON names no interpreter with examples/python/requirements.txt";
        assert!(std::env::var_os("CEDOLA_NO_SKIP").is_none(), "{why}");
        std::io::stderr().write_all(format!("skipped: {why}\n").as_bytes()).unwrap();
        return None;
    };
    let mut command = Command::new(python);
    command.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/application/validate.py")]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // If it stops reading, its output says why.
    let _ = child.stdin.take().unwrap().write_all(&messages.join(&b'\n'));
    Some(child.wait_with_output().unwrap())
}

#[test]
fn every_kind_of_application_message_passes_the_published_dictionary_and_the_stock_one() {
    let pages = [crate::MANUAL, crate::BOOKS, crate::REQUESTS, crate::LAST_LOOKS, crate::TRADES];
    let Some(output) = validate(&pages.into_iter().flat_map(messages_of).collect::<Vec<_>>()) else { return };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(String::from_utf8_lossy(&output.stdout), "8 9 AE AG AI AJ AR AS B P R S W X Y b f h j r y\n");
}

#[test]
fn a_field_of_the_venues_own_fails_the_stock_dictionary_alone() {
    let (mut body, mut bytes) = (cedola_fix::Body::new("S"), Vec::new());
    let header = cedola_fix::Header { sender: "A", target: "B", seq: 1, time: cedola_protocol::Timestamp(1) };
    body.field(117, "q").field(55, "X").field(20003, 1).encode(header, &mut bytes);
    let Some(output) = validate(&[bytes]) else { return };
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(
        !output.status.success() && error.contains("fails FIX44.xml") && !error.contains("fails cedola"),
        "{error}"
    );
}
