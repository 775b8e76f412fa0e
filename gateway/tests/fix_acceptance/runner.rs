//! Playing a script against a new acceptor.
//!
//! A line is `iCONNECT`, `iDISCONNECT`, `eDISCONNECT`, or `I` or `E` and a message to send or to expect. After
//! its first letter, `2,` names a second connection.

use std::collections::BTreeMap;

use cedola_gateway::transport::FakeSocket;

use crate::text::{SOH, complete, is_as_expected, take_message};
use crate::venue::Venue;

const TICK_MS: u64 = 50;
/// How long QuickFIX's runner waits for a connection to end. Here a message must come as soon.
const PATIENCE_MS: u64 = 10_000;

/// How what a script sends reaches the acceptor. A real network may do any of these.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pace {
    ByteByByte,
    MessageByMessage,
    /// All that is sent before the next thing expected comes at once.
    InBursts,
}

/// The line at which a script failed, from 1, and why.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Failure(pub(crate) usize, pub(crate) String);

struct Peer {
    socket: FakeSocket,
    unread: String,
}

impl Peer {
    fn read(&mut self) {
        self.unread += str::from_utf8(&self.socket.receive(usize::MAX)).expect("the scripts are ASCII");
    }

    fn has_nothing_unread(&self) -> Result<(), String> {
        self.unread.is_empty().then_some(()).ok_or_else(|| format!("unexpected: {}", self.unread))
    }

    /// Lets time pass until `look` finds something.
    fn wait<T>(&mut self, venue: &mut Venue, look: impl Fn(&mut Self) -> Option<T>) -> Option<T> {
        (0..=PATIENCE_MS / TICK_MS).find_map(|tick| {
            venue.advance_ms(tick.min(1) * TICK_MS);
            venue.settle();
            self.read();
            look(self)
        })
    }
}

struct Runner {
    venue: Venue,
    peers: BTreeMap<u8, Peer>,
    pace: Pace,
}

pub(crate) fn run(script: &str, pace: Pace) -> Result<(), Failure> {
    let mut runner = Runner { venue: Venue::new(), peers: BTreeMap::new(), pace };
    let at = |line| move |cause: String| Failure(line, cause.replace(SOH, "|"));
    for (number, line) in (1..).zip(script.lines()) {
        if !line.trim().is_empty() && !line.starts_with('#') {
            runner.follow(line).map_err(at(number))?;
        }
    }
    runner.venue.settle();
    runner.peers.values_mut().for_each(Peer::read);
    runner.peers.values().try_for_each(Peer::has_nothing_unread).map_err(at(script.lines().count()))
}

impl Runner {
    fn follow(&mut self, line: &str) -> Result<(), String> {
        let (verb, id, text) = match line.as_bytes() {
            [verb, id @ b'1'..=b'9', b',', ..] => (*verb, *id, &line[3..]),
            bytes => (bytes[0], b'1', &line[1..]),
        };
        let Self { venue, peers, pace } = self;
        if (verb, text) == (b'i', "CONNECT") {
            peers.insert(id, Peer { socket: venue.connect(), unread: String::new() });
            return Ok(());
        }
        let peer = peers.get_mut(&id).ok_or("no such connection")?;
        match (verb, text) {
            (b'i', "DISCONNECT") => peer.socket.finish(),
            (b'e', "DISCONNECT") => {
                let has_ended = peer.wait(venue, |peer| peer.socket.is_at_end().then_some(()));
                peer.has_nothing_unread()?;
                has_ended.ok_or("the connection is still open")?;
                peer.socket.finish();
            }
            (b'I', _) => {
                let size = if matches!(pace, Pace::ByteByByte) { 1 } else { usize::MAX };
                for bytes in complete(text, venue.now()).as_bytes().chunks(size) {
                    peer.socket.send(bytes);
                    if !matches!(pace, Pace::InBursts) {
                        venue.settle();
                    }
                }
            }
            (b'E', _) => {
                let received =
                    peer.wait(venue, |peer| take_message(&mut peer.unread)).ok_or("nothing came")?;
                if !is_as_expected(&received, &complete(text, venue.now())) {
                    return Err(format!("received {received}"));
                }
            }
            _ => return Err("not a line of a script".into()),
        }
        Ok(())
    }
}
