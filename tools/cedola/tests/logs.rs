//! The log of `cedola serve` as JSON Lines.

mod harness;

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use cedola_protocol::client::Client;
use harness::{MORNING, TestVenue, cedola, fails, json_lines};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

#[test]
fn every_line_is_an_object_with_its_fields_and_no_password() {
    let venue = TestVenue::new();
    let mut serve = cedola();
    serve.args(["serve", "--log-format", "json", "--start-at", MORNING]).arg(venue.path());
    let log = venue.path().join("log.jsonl");
    let mut child =
        serve.stdout(Stdio::piped()).stderr(std::fs::File::create(&log).unwrap()).spawn().unwrap();
    let addresses = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = json_lines(&addresses)[0]["binary"].as_str().unwrap().to_owned();
    let user = venue.logins()[0]["user"].as_str().unwrap();
    let outcomes =
        ["mistyped", venue.password(user)].map(|password| Client::connect(&address, user, password).is_ok());
    harness::wait_until("the login is logged", || {
        std::fs::read_to_string(&log).unwrap().contains("\"connected\"")
    });
    let second = fails(serve.stdout(Stdio::null()).stderr(Stdio::piped()));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert!(child.wait().unwrap().success());

    assert_eq!(outcomes, [false, true]);
    assert_eq!(json_lines(&second)[0]["level"], "ERROR");
    let text = std::fs::read_to_string(&log).unwrap();
    assert!(!text.contains("mistyped") && !text.contains(venue.password(user)), "{text}");
    let lines = json_lines(&text);
    let facts = |kind: &str| -> Value {
        let line = lines.iter().find(|line| line["kind"] == kind).unwrap();
        json!([line["level"], line["source"], line["user"]])
    };
    assert_eq!(facts("refused"), json!(["WARN", "binary", user]));
    assert_eq!(facts("connected"), json!(["INFO", "binary", user]));
}
