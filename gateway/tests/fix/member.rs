//! A member's FIX engine: it keeps its messages, resends them when asked, and asks for what it has missed.

use std::collections::BTreeMap;

use cedola_gateway::transport::FakeSocket;

use crate::rig::{PASSWORD, Venue};
use crate::wire::{Counterparty, Received};

const BOND: &str = "48=IT0005607970|22=4";

pub(crate) fn quote(id: u64) -> String {
    format!("35=S|117=Q{id}|{BOND}|132=99.90|133=100.10|134=50000000|135=50000000")
}

/// Each order has a quantity of its own, by which the segment's journal shows it.
pub(crate) fn quantity(order: u64) -> u64 {
    2_000_000 + order * 500_000
}

pub(crate) fn buy(order: u64) -> String {
    let qty = quantity(order);
    format!("35=D|11=O{order}|{BOND}|54=1|60=20270301-08:00:00|38={qty}|40=2|44=100.10|59=3")
}

pub(crate) struct Member {
    pub(crate) socket: FakeSocket,
    pub(crate) session: Counterparty,
    /// What it has taken in sequence, and so acted on.
    pub(crate) taken: Vec<Received>,
    /// Its application messages, by number.
    sent: BTreeMap<u64, String>,
    /// What each of the venue's numbers has stood for, in sequence or not.
    meanings: BTreeMap<u64, String>,
    /// The number that its last ResendRequest will reach.
    awaited: u64,
}

impl Member {
    pub(crate) fn connect(venue: &Venue, user: &str) -> Self {
        let (taken, sent, meanings) = Default::default();
        Self { socket: dial(venue), session: Counterparty::new(user), taken, sent, meanings, awaited: 0 }
    }

    #[track_caller]
    pub(crate) fn log_on(venue: &mut Venue, user: &str) -> Self {
        let mut member = Self::connect(venue, user);
        let logon = member.ask(venue, &member.session.logon(PASSWORD));
        assert!(logon[0].has("35=A|34=1"), "{logon:?}");
        member
    }

    pub(crate) fn redial(&mut self, venue: &Venue) {
        (self.socket, self.session.input, self.awaited) = (dial(venue), Vec::new(), 0);
    }

    /// Logs on again with the numbers that it had, and gives all that follows.
    pub(crate) fn resume(&mut self, venue: &mut Venue) -> Vec<Received> {
        self.redial(venue);
        self.ask(venue, &self.session.logon(PASSWORD))
    }

    pub(crate) fn send(&mut self, venue: &Venue, text: &str) {
        if !["35=A|", "35=1|", "35=2|", "35=5"].iter().any(|kind| text.starts_with(kind)) {
            self.sent.insert(self.session.next_out, text.into());
        }
        self.socket.send(&self.session.encode(text, &venue.time()));
    }

    pub(crate) fn ask(&mut self, venue: &mut Venue, text: &str) -> Vec<Received> {
        self.send(venue, text);
        self.hear(venue)
    }

    /// All that it takes in sequence, until neither side has more to say at this time.
    pub(crate) fn hear(&mut self, venue: &mut Venue) -> Vec<Received> {
        let first = self.taken.len();
        venue.settle();
        while self.read(venue) {
            venue.settle();
        }
        self.taken[first..].to_vec()
    }

    /// Acts on what its socket holds, and says whether that was anything.
    pub(crate) fn read(&mut self, venue: &Venue) -> bool {
        let bytes = self.socket.receive(usize::MAX);
        self.session.input.extend(&bytes);
        while let Some(message) = self.session.decode() {
            self.note_meaning(&message);
            if message.has("35=2") {
                self.resend(venue, message.get(7).unwrap().parse().unwrap());
            }
            if self.session.count(&message) {
                self.taken.push(message);
            } else if message.seq() > self.session.next_in && self.session.next_in > self.awaited {
                self.awaited = message.seq();
                self.send(venue, &format!("35=2|7={}|16=0", self.session.next_in));
            }
        }
        !bytes.is_empty()
    }

    fn note_meaning(&mut self, message: &Received) {
        let is_content =
            |field: &&str| !["9=", "10=", "43=", "52=", "122="].iter().any(|tag| field.starts_with(tag));
        let meaning = message.0.split('|').filter(is_content).collect::<Vec<_>>().join("|");
        if !message.has("35=4") {
            assert_eq!(
                *self.meanings.entry(message.seq()).or_insert(meaning.clone()),
                meaning,
                "a number means two things"
            );
        }
    }

    fn resend(&mut self, venue: &Venue, first: u64) {
        let time = venue.time();
        for seq in first..self.session.next_out {
            let gap_fill = format!("35=4|36={}|123=Y", seq + 1);
            let text =
                self.sent.get(&seq).unwrap_or(&gap_fill).replacen('|', &format!("|43=Y|122={time}|"), 1);
            self.socket.send(&self.session.encode_as(seq, &text, &time));
        }
    }

    /// The quantity of each trade that it has been told of.
    pub(crate) fn fills(&self) -> Vec<u64> {
        let fills = self.taken.iter().filter(|message| message.has("150=F"));
        fills.map(|fill| fill.get(32).unwrap().parse().unwrap()).collect()
    }

    /// Whether the venue answers it.
    pub(crate) fn is_served(&mut self, venue: &mut Venue) -> bool {
        self.ask(venue, "35=1|112=there").iter().any(|answer| answer.has("35=0|112=there"))
    }
}

fn dial(venue: &Venue) -> FakeSocket {
    venue.network.connect("127.0.0.1:5000".parse().unwrap())
}

/// Fails unless exactly one of the messages has these fields, and gives that.
#[track_caller]
pub(crate) fn one(messages: &[Received], fields: &str) -> Received {
    let found: Vec<_> = messages.iter().filter(|message| message.has(fields)).collect();
    assert_eq!(found.len(), 1, "{fields} in {messages:#?}");
    found[0].clone()
}
