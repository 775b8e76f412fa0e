//! A running venue with its members and its operator, whose events are read as JSON.

use std::net::Ipv4Addr;
use std::str::FromStr;

use cedola_protocol::client::{Client, Market, Place, Subscriber};
use cedola_protocol::commands::{Inquire, Request};
use cedola_protocol::events::Event;
use cedola_protocol::{JsonWriter, Topic};
use serde_json::Value;

use super::*;

pub(crate) fn of<T: FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn to_json(event: &Event<'_>) -> Value {
    let mut text = String::new();
    JsonWriter::write_object(&mut text, |out| event.write_json(out));
    of(&text)
}

pub(crate) struct Member {
    pub(crate) client: Client,
    /// Its stream from the start, as far as it has been read.
    pub(crate) heard: Vec<Value>,
}

impl Member {
    /// The latest event of this kind that it has read.
    #[track_caller]
    pub(crate) fn last(&self, kind: &str) -> &Value {
        self.heard.iter().rfind(|event| event["event"] == kind).expect(kind)
    }

    /// The next event of this kind, as JSON.
    #[track_caller]
    pub(crate) fn next(&mut self, kind: &str) -> Value {
        self.next_of(&[kind])
    }

    #[track_caller]
    pub(crate) fn next_of(&mut self, kinds: &[&str]) -> Value {
        loop {
            let event = to_json(&self.client.receive(PATIENCE).unwrap().expect("an event in time"));
            self.heard.push(event.clone());
            if kinds.iter().any(|&kind| event["event"] == kind) {
                return event;
            }
            assert!(event["event"] != "rejected", "{event}");
        }
    }

    /// Sends a request, and gives `accepted` or the reason.
    #[track_caller]
    pub(crate) fn ask<'a>(&mut self, request: impl Request<'a>) -> String {
        self.client.send(request).unwrap();
        self.next_of(&["accepted", "rejected"])["reason"].as_str().unwrap_or("accepted").into()
    }

    #[track_caller]
    pub(crate) fn must<'a>(&mut self, request: impl Request<'a>) {
        assert_eq!(self.ask(request), "accepted");
    }

    /// These columns of the rows about `BTP`.
    pub(crate) fn table(&mut self, topic: Topic, keys: &str) -> Value {
        self.rows(Inquire { topic, instrument: Some(of(BTP)), ..Default::default() }, keys)
    }

    pub(crate) fn rows(&mut self, inquiry: Inquire, keys: &str) -> Value {
        self.must(inquiry);
        let kinds =
            ["exposure_row", "quote_row", "trade_row", "instrument_row", "participant_row", "inquiry_ended"];
        let rows = std::iter::repeat_with(|| self.next_of(&kinds));
        rows.take_while(|row| row["event"] != "inquiry_ended").map(|row| pick(&row, keys)).collect()
    }
}

pub(crate) fn pick(event: &Value, keys: &str) -> Value {
    keys.split(' ').map(|key| event[key].clone()).collect()
}

pub(crate) struct Live {
    pub(crate) server: Server,
    pub(crate) venue: TestVenue,
}

impl Live {
    pub(crate) fn at(venue: TestVenue, time: &str) -> Self {
        Self { server: venue.serve_at(time), venue }
    }

    pub(crate) fn new() -> Self {
        Self::at(TestVenue::new(), MORNING)
    }

    /// Kills the venue, and starts it again.
    pub(crate) fn restart_at(self, time: &str) -> Self {
        drop(self.server);
        Self::at(self.venue, time)
    }

    pub(crate) fn login(&self, user: &str, password: &str) -> Member {
        let mut heard = Vec::new();
        let missed = |event: &Event<'_>| heard.push(to_json(event));
        let client =
            Client::resume(self.server.binary(), user, password, Place::STREAM_START, missed).unwrap();
        Member { client, heard }
    }

    pub(crate) fn members<const N: usize>(&self, users: [&str; N]) -> [Member; N] {
        users.map(|user| self.login(user, self.venue.password(user)))
    }

    pub(crate) fn command(&self, words: &str) -> std::process::Command {
        self.venue.operator(&words.replace("BOND", BTP).split(' ').collect::<Vec<_>>())
    }

    #[track_caller]
    pub(crate) fn says(&self, words: &str, expected: &[&str]) {
        let printed = succeeds(&mut self.command(words));
        assert!(expected.iter().all(|part| printed.contains(part)), "{words}: {printed}");
    }

    #[track_caller]
    pub(crate) fn refuses(&self, words: &str, expected: &[&str]) {
        let printed = fails(&mut self.command(words));
        assert!(expected.iter().all(|part| printed.contains(part)), "{words}: {printed}");
    }

    pub(crate) fn json(&self, words: &str) -> Vec<Value> {
        json_lines(&succeeds(self.command(words).arg("--json")))
    }

    #[track_caller]
    pub(crate) fn warns(&self, text: &str) {
        wait_until(text, || self.server.log().contains(text));
    }

    /// Joins the feed late, and waits until it shows this.
    #[track_caller]
    pub(crate) fn feed_shows(&self, is_so: impl Fn(&Market) -> bool) {
        let (destination, requests) = self.server.feed();
        let mut feed = Subscriber::join(destination, requests, Ipv4Addr::LOCALHOST).unwrap();
        wait_until("the feed shows it", || {
            while feed.poll(|_, _| {}).unwrap() {}
            feed.subscription().is_current()
                && feed.market().instrument(of(BTP)).is_some()
                && is_so(feed.market())
        });
    }
}
