//! A FIX member on a real socket.

#[path = "../../../../gateway/tests/fix/wire.rs"]
mod wire;

use std::io::{ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};

pub(crate) use wire::{Counterparty, Received};

use super::{PATIENCE, Server, TestVenue};

pub(crate) fn now() -> String {
    jiff::Timestamp::now().strftime("%Y%m%d-%H:%M:%S%.3f").to_string()
}

pub(crate) fn connect(address: SocketAddr) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

pub(crate) struct FixMember<S = TcpStream> {
    pub(crate) stream: S,
    pub(crate) session: Counterparty,
}

impl FixMember {
    /// Sends a first Logon, and leaves the answer unread.
    pub(crate) fn knock(server: &Server, user: &str, password: &str) -> Self {
        let mut member = Self { stream: connect(server.fix()), session: Counterparty::new(user) };
        member.send(&member.session.logon(password));
        member
    }

    /// Logs on for the first time.
    #[track_caller]
    pub(crate) fn log_on(venue: &TestVenue, server: &Server, user: &str) -> Self {
        let mut member = Self::knock(server, user, venue.password(user));
        member.expect("35=A|34=1");
        member
    }

    /// Logs out, and waits until the venue has closed the connection.
    #[track_caller]
    pub(crate) fn log_out(&mut self) {
        self.send("35=5");
        self.expect("35=5");
        assert_eq!(self.read(), None);
    }

    /// Logs on again with the same numbers, and gives the application messages that it had missed.
    #[track_caller]
    pub(crate) fn resume(&mut self, venue: &TestVenue, server: &Server) -> Vec<Received> {
        self.resume_with(server, venue.password(&self.session.user))
    }

    #[track_caller]
    pub(crate) fn resume_with(&mut self, server: &Server, password: &str) -> Vec<Received> {
        (self.stream, self.session.input) = (connect(server.fix()), Vec::new());
        self.send(&self.session.logon(password));
        let logon = self.read().unwrap_or_else(|| panic!("no answer to the Logon: {}", server.log()));
        assert!(logon.has("35=A"), "{logon:?}");
        if !self.session.count(&logon) {
            self.send(&format!("35=2|7={}|16=0", self.session.next_in));
        }
        self.drain()
    }
}

impl<S: Read + Write> FixMember<S> {
    /// `text` is as in `35=1|112=a`.
    pub(crate) fn send(&mut self, text: &str) {
        self.stream.write_all(&self.session.encode(text, &now())).unwrap();
    }

    /// The next message, whatever its number, or `None` once the venue has closed the connection.
    pub(crate) fn read(&mut self) -> Option<Received> {
        let mut buffer = [0; 4096];
        loop {
            if let Some(message) = self.session.decode() {
                return Some(message);
            }
            match self.stream.read(&mut buffer) {
                Ok(0) => return None,
                Ok(len) => self.session.input.extend(&buffer[..len]),
                Err(error) if error.kind() == ErrorKind::ConnectionReset => return None,
                Err(error) => panic!("{}: {error}", self.session.user),
            }
        }
    }

    /// The next message in sequence.
    pub(crate) fn receive(&mut self) -> Option<Received> {
        loop {
            let message = self.read()?;
            if self.session.count(&message) {
                return Some(message);
            }
        }
    }

    /// Passes over messages until one has these fields, given as in `35=8|150=F`. A reject is a failure.
    #[track_caller]
    pub(crate) fn expect(&mut self, fields: &str) -> Received {
        loop {
            let Some(message) = self.receive() else { panic!("disconnected before {fields}") };
            if message.has(fields) {
                return message;
            }
            assert!(
                !["35=3", "35=j", "35=5"].iter().any(|kind| message.has(kind)),
                "not {fields}: {message:?}"
            );
        }
    }

    /// The application messages that come before the answer to a TestRequest.
    #[track_caller]
    pub(crate) fn drain(&mut self) -> Vec<Received> {
        let (id, mut messages) = (format!("112=drain{}", self.session.next_out), Vec::new());
        self.send(&format!("35=1|{id}"));
        loop {
            let message = self.receive().expect("a connection");
            match message.get(35) {
                Some("0") if message.has(&id) => return messages,
                // On a busy machine a stopping venue may not have waited for the member's Logout.
                Some("2") => {
                    let seq: u64 = message.get(7).unwrap().parse().unwrap();
                    let gap_fill = format!("35=4|43=Y|36={}|123=Y", seq + 1);
                    self.stream.write_all(&self.session.encode_as(seq, &gap_fill, &now())).unwrap();
                }
                Some("0" | "1" | "4" | "A") => {}
                _ => messages.push(message),
            }
        }
    }
}
