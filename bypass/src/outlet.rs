//! One feed's way to the card.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4};
use std::os::fd::{AsFd, BorrowedFd};

use cedola_gateway::feed::{self, Link, Network};
use foldhash::{HashMap, HashMapExt};

use crate::Error;
use crate::datagrams::Mailbox;
use crate::frame::{DATAGRAM_HEADER_BYTES, Mac, Peer};

/// Beyond this all are forgotten, and whoever still waits for an answer asks again.
const MAX_ASKERS: usize = 4_096;
const ANSWER_TTL: u8 = 64;

/// Says why a feed cannot bypass the kernel on a card that has `address` and sends packets of up to `mtu`.
pub fn check_feed(feed: &feed::Settings, address: Ipv4Addr, mtu: u32) -> Result<(), Error> {
    let most = (mtu as usize).saturating_sub(DATAGRAM_HEADER_BYTES);
    let (name, need) = if feed.interface != address {
        ("feed.interface", format!("{address}"))
    } else if *feed.requests.ip() != address {
        ("feed.requests", format!("a port of {address}"))
    } else if !feed.destination.ip().is_multicast() {
        ("feed.destination", "a multicast group".into())
    } else if feed.ttl == 0 {
        ("feed.ttl", "1 or more".into())
    } else if feed.packet_bytes > most {
        ("feed.packet_bytes", format!("at most {most}"))
    } else {
        return Ok(());
    };
    let cause = format!("must be {need} on xdp. Or set `xdp.feed = false` to leave the feeds to the kernel");
    Err(Error::Setting { name, cause })
}

/// One feed's way to the card, for any thread. Its packets leave when the [`Port`](crate::Port) is next polled.
#[derive(Debug)]
pub struct Outlet {
    mailbox: Mailbox,
    group: Peer,
    ttl: u8,
    requests: SocketAddrV4,
    max_packet_bytes: usize,
    /// Live packets for which the port had no room.
    backlog: VecDeque<Vec<u8>>,
    /// The neighbour that each asker's last request came from.
    askers: HashMap<Ipv4Addr, Mac>,
    failures: u64,
}

impl Outlet {
    pub(crate) fn new(mailbox: Mailbox, feed: &feed::Settings, requests: SocketAddrV4) -> Self {
        let mut destination = feed.destination;
        if destination.port() == 0 {
            // No other feed on this card has that port.
            destination.set_port(requests.port());
        }
        Self {
            mailbox,
            group: Peer::group(destination),
            ttl: feed.ttl,
            requests,
            max_packet_bytes: feed.packet_bytes,
            backlog: VecDeque::new(),
            askers: HashMap::with_capacity(MAX_ASKERS),
            failures: 0,
        }
    }
}

impl Link for Outlet {
    fn publish(&mut self, packet: &[u8]) {
        if packet.len() > self.max_packet_bytes {
            self.failures += 1;
        } else if self.is_backlogged() || !self.mailbox.send(self.group, self.ttl, packet) {
            self.backlog.push_back(packet.to_vec());
        }
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        let peer = self.askers.get(to.ip()).map(|&via| Peer { address: to, via });
        let peer = peer.filter(|_| packet.len() <= self.max_packet_bytes);
        self.failures += u64::from(!peer.is_some_and(|peer| self.mailbox.send(peer, ANSWER_TTL, packet)));
    }
}

impl Network for Outlet {
    fn destination(&self) -> SocketAddrV4 {
        self.group.address
    }

    fn requests(&self) -> SocketAddrV4 {
        self.requests
    }

    fn flush(&mut self) -> bool {
        while self.backlog.pop_front_if(|packet| self.mailbox.send(self.group, self.ttl, packet)).is_some() {}
        if self.is_backlogged() && self.mailbox.is_abandoned() {
            self.failures += self.backlog.drain(..).count() as u64;
        }
        !self.is_backlogged()
    }

    fn is_backlogged(&self) -> bool {
        !self.backlog.is_empty()
    }

    fn receive(&mut self, buffer: &mut [u8]) -> io::Result<(usize, SocketAddr)> {
        let (from, request) = self.mailbox.receive().ok_or(ErrorKind::WouldBlock)?;
        let len = request.len().min(buffer.len());
        buffer[..len].copy_from_slice(&request[..len]);
        if self.askers.len() == MAX_ASKERS {
            self.askers.clear();
        }
        self.askers.insert(*from.address.ip(), from.via);
        Ok((len, from.address.into()))
    }

    fn failures(&self) -> u64 {
        self.failures
    }
}

impl AsFd for Outlet {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.mailbox.doorbell.as_fd()
    }
}
