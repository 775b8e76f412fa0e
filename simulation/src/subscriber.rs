//! A subscriber to the feed, behind a network that drops, repeats and reorders datagrams.

use std::net::{Ipv4Addr, SocketAddrV4};

use cedola_gateway::feed::Link;
use cedola_journal::Journal;
use cedola_protocol::client::{Market, Subscription};
use cedola_protocol::events::Event;
use cedola_protocol::mold::{Packet, Page, Session};

use crate::clock::MS;
use crate::dice::Dice;
use crate::failure::{Checked, Invariant};
use crate::oracle::{Channel, Oracle, check_recipient};
use crate::{Case, Defect, Tally};

/// What the publisher has just sent, and to whom unless to all.
#[derive(Debug, Default)]
pub(crate) struct Outbox(Vec<(Option<SocketAddrV4>, Vec<u8>)>);

impl Link for Outbox {
    fn publish(&mut self, packet: &[u8]) {
        self.0.push((None, packet.into()));
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        self.0.push((Some(to), packet.into()));
    }
}

impl Outbox {
    /// Checks each datagram as it leaves, and puts it on its way.
    pub(crate) fn send(
        &mut self,
        journal: &Journal,
        subscribers: &mut [Subscriber],
        now_ns: u64,
        dice: &mut Dice,
        oracle: &mut Oracle,
    ) -> Checked {
        for (to, mut datagram) in self.0.drain(..) {
            let packet = Packet::decode(&datagram)?;
            let (stream, events): (_, Vec<_>) = match packet.session() {
                Session::Stream(stream) => (stream, packet.seqs().zip(packet.messages()).collect()),
                _ => Page::decode(packet).map(|it| (it.summary().stream, it.entries().collect()))?,
            };
            for &(seq, event) in &events {
                check_recipient(None, &Event::decode(event)?)?;
                oracle.leaves(journal, (Channel::Feed, stream.into(), seq), event)?;
            }
            if !events.is_empty() && dice.shows(Defect::AlteredDatagram, 50) {
                *datagram.last_mut().expect("it holds an event") ^= 1;
            }
            for subscriber in subscribers.iter_mut().filter(|it| to.is_none_or(|to| to == it.address)) {
                subscriber.incoming.send(&datagram, now_ns, dice, &mut oracle.tally);
            }
        }
        Ok(())
    }
}

/// Datagrams on their way, each with the time at which it arrives.
#[derive(Debug, Default)]
pub(crate) struct Path(Vec<(u64, Vec<u8>)>);

impl Path {
    fn send(&mut self, datagram: &[u8], now_ns: u64, dice: &mut Dice, tally: &mut Tally) {
        if tally.note_if(Case::DroppedDatagram, dice.fault(10)) {
            return;
        }
        for _ in 0..=u8::from(tally.note_if(Case::RepeatedDatagram, dice.fault(20))) {
            let delayed = tally.note_if(Case::DelayedDatagram, dice.fault(10));
            self.0.push((now_ns + if delayed { dice.u64(..300 * MS) } else { 0 }, datagram.into()));
        }
    }

    pub(crate) fn next(&mut self, now_ns: u64) -> Option<Vec<u8>> {
        let arrived = self.0.iter().position(|&(due_ns, _)| due_ns <= now_ns)?;
        Some(self.0.remove(arrived).1)
    }
}

#[derive(Debug)]
pub(crate) struct Subscriber {
    pub(crate) address: SocketAddrV4,
    pub(crate) requests: Path,
    incoming: Path,
    subscription: Subscription,
    /// The stream that it follows, and the number after the last event seen.
    due: (Option<u32>, u64),
}

impl Subscriber {
    pub(crate) fn new(port: u16) -> Self {
        let (requests, incoming, subscription, due) = Default::default();
        Self { address: SocketAddrV4::new(Ipv4Addr::LOCALHOST, port), requests, incoming, subscription, due }
    }

    pub(crate) fn turn(&mut self, now_ns: u64, dice: &mut Dice, oracle: &mut Oracle) -> Checked {
        if dice.fault(400) {
            *self = Self::new(self.address.port());
        }
        while let Some(datagram) = self.incoming.next(now_ns) {
            self.receive(&datagram, now_ns, oracle)?;
        }
        while let Some(request) = self.subscription.next_request(now_ns) {
            self.requests.send(request, now_ns, dice, &mut oracle.tally);
        }
        Ok(())
    }

    fn receive(&mut self, datagram: &[u8], now_ns: u64, oracle: &mut Oracle) -> Checked {
        let (before, mut seen) = (self.subscription.counters(), Vec::new());
        self.subscription.receive(datagram, now_ns, |seq, event| {
            let mut bytes = Vec::new();
            event.encode(&mut bytes);
            seen.push((seq, bytes));
        });
        let (after, stream) = (self.subscription.counters(), self.subscription.stream());
        oracle.tally.add(Case::FeedGap, after.gaps - before.gaps);
        let may_skip = oracle.tally.note_if(Case::FeedSnapshot, after.snapshots > before.snapshots);
        if stream != self.due.0 {
            self.due = (stream, 1);
        }
        for (seq, event) in seen {
            oracle.arrives((Channel::Feed, stream.unwrap_or(0).into(), seq), &event)?;
            Invariant::WholeStreams.require(seq == self.due.1 || (may_skip && seq > self.due.1), || {
                format!("a subscriber is due {:?}, and gets {seq}", self.due)
            })?;
            self.due.1 = seq + 1;
        }
        // A snapshot also stands in for the messages behind its last entry.
        if may_skip {
            self.due.1 = self.due.1.max(self.subscription.next_seq());
        }
        Ok(())
    }

    pub(crate) fn is_settled(&self, oracle: &Oracle) -> bool {
        let (stream, subscription) = (oracle.streams.current, &self.subscription);
        subscription.stream().map(u64::from) == Some(stream)
            && subscription.next_seq() == oracle.streams.all(Channel::Feed, stream).len() as u64 + 1
    }

    /// A settled subscriber has the market of one that lost nothing.
    pub(crate) fn audit(&self, oracle: &Oracle) -> Checked {
        let (mut whole, own) = (Market::default(), self.subscription.market());
        for stored in oracle.streams.all(Channel::Feed, oracle.streams.current) {
            whole.apply(&Event::decode(&stored.event)?);
        }
        Invariant::WholeStreams.require(*own == whole, || format!("a subscriber has {own:?}, not {whole:?}"))
    }
}
