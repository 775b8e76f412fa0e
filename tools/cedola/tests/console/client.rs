//! A venue, and a client that sends exactly the headers that it is given.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::{Value, json};

use crate::harness::*;

pub(crate) const CASH: &str = "/api/segments/italy-cash";
const OPEN: &str = "2027-03-01T10:00:00+01:00";

pub(crate) struct Site {
    pub(crate) server: Server,
    pub(crate) venue: TestVenue,
}

impl Site {
    /// The cash segment, with this `console.toml`.
    pub(crate) fn new(settings: &str) -> Self {
        Self::of(TestVenue::new(), settings)
    }

    pub(crate) fn of(venue: TestVenue, settings: &str) -> Self {
        std::fs::write(venue.path().join("console.toml"), settings).unwrap();
        Self { server: venue.serve_at(OPEN), venue }
    }

    pub(crate) fn public(&self) -> Visitor {
        Visitor::at(self.server.addresses["http"].as_str().unwrap())
    }

    #[track_caller]
    pub(crate) fn user(&self, name: &str) -> Visitor {
        self.public().logged_in(name, self.venue.password(name))
    }
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) status: u16,
    pub(crate) headers: BTreeMap<String, String>,
    pub(crate) body: String,
}

impl Answer {
    fn read_head(from: &mut impl BufRead) -> Self {
        let mut lines = from.lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let status = lines.next().expect("an answer")[9..12].parse().unwrap();
        let header = |line: String| line.split_once(": ").map(|(name, it)| (name.into(), it.into())).unwrap();
        Self { status, headers: lines.map(header).collect(), body: String::new() }
    }

    pub(crate) fn read(mut from: impl BufRead) -> Self {
        let mut answer = Self::read_head(&mut from);
        let len = match answer.headers.get("content-length") {
            Some(len) => len.parse().unwrap(),
            None if answer.headers.get("content-type").is_some_and(|it| it == "text/event-stream") => 0,
            None => u64::MAX,
        };
        from.take(len).read_to_string(&mut answer.body).unwrap();
        answer
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub(crate) fn is_refusal(&self, status: u16, words: &str) {
        let body: Value = serde_json::from_str(&self.body).unwrap_or_default();
        assert!(
            self.status == status && body["error"].as_str().is_some_and(|it| it.contains(words)),
            "{self:?}"
        );
    }
}

#[derive(Clone)]
pub(crate) struct Visitor {
    pub(crate) address: SocketAddr,
    headers: BTreeMap<&'static str, String>,
}

impl Visitor {
    pub(crate) fn at(address: &str) -> Self {
        let headers = [("Host", address.into()), ("Content-Type", "application/json".into())];
        Self { address: address.parse().unwrap(), headers: headers.into() }
    }

    /// An empty value leaves the header out.
    pub(crate) fn with(&self, name: &'static str, value: &str) -> Self {
        let mut other = self.clone();
        other.headers.insert(name, value.into());
        other.headers.retain(|_, value| !value.is_empty());
        other
    }

    pub(crate) fn with_cookie_of(&self, answer: &Answer) -> Self {
        self.with("Cookie", answer.headers["set-cookie"].split(';').next().unwrap())
    }

    pub(crate) fn try_password(&self, user: &str, password: &str) -> Answer {
        self.post("/api/login", json!({ "user": user, "password": password }))
    }

    #[track_caller]
    pub(crate) fn logged_in(&self, user: &str, password: &str) -> Self {
        let answer = self.try_password(user, password);
        self.with("X-CSRF-Token", answer.json()["csrf"].as_str().unwrap()).with_cookie_of(&answer)
    }

    pub(crate) fn connect(&self, text: &str) -> BufReader<TcpStream> {
        let mut socket = TcpStream::connect(self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.write_all(text.as_bytes()).unwrap();
        BufReader::new(socket)
    }

    /// In HTTP/1.0, so that no answer is in chunks.
    pub(crate) fn request(&self, method: &str, path: &str, body: &str) -> String {
        let mut headers = self.headers.clone();
        headers.entry("Content-Length").or_insert(body.len().to_string());
        let lines: String = headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        format!("{method} {path} HTTP/1.0\r\n{lines}\r\n{body}")
    }

    pub(crate) fn send(&self, method: &str, path: &str, body: &str) -> Answer {
        Answer::read(self.connect(&self.request(method, path, body)))
    }

    pub(crate) fn get(&self, path: &str) -> Answer {
        self.send("GET", path, "")
    }

    pub(crate) fn post(&self, path: &str, body: Value) -> Answer {
        self.send("POST", path, &body.to_string())
    }

    pub(crate) fn role(&self) -> Value {
        self.get("/api/session").json()["role"].clone()
    }

    /// A command that must be accepted. `segment` is the start of its routes, as [`CASH`] is.
    #[track_caller]
    pub(crate) fn must(&self, segment: &str, command: Value) -> Value {
        let answer = self.post(&format!("{segment}/commands"), command).json();
        assert_eq!(answer["accepted"], true, "{answer}");
        answer
    }

    /// Bids 102 and offers 102.1, for 50 million.
    #[track_caller]
    pub(crate) fn quote(&self) -> Value {
        let side = |price| json!({ "price": price, "qty": 50_000_000 });
        self.must(
            CASH,
            json!({ "op": "quote", "id": 1, "instrument": BTP, "bid": side("102"), "ask": side("102.1") }),
        )
    }

    #[track_caller]
    pub(crate) fn rows(&self, segment: &str, table: &str) -> Vec<Value> {
        self.get(&format!("{segment}/tables/{table}")).json()["rows"]
            .as_object()
            .unwrap()
            .values()
            .cloned()
            .collect()
    }

    #[track_caller]
    pub(crate) fn stream(&self, segment: &str) -> Stream {
        let mut socket = self.connect(&self.request("GET", &format!("{segment}/stream"), ""));
        assert_eq!(Answer::read_head(&mut socket).status, 200);
        Stream(socket)
    }
}

pub(crate) struct Stream(BufReader<TcpStream>);

impl Iterator for Stream {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let mut lines = self.0.by_ref().lines().map(Result::unwrap);
        lines.find_map(|line| Some(serde_json::from_str(line.strip_prefix("data: ")?).unwrap()))
    }
}

impl Stream {
    #[track_caller]
    pub(crate) fn ends(mut self) {
        wait_until("the stream ends", || self.next().is_none());
    }
}
