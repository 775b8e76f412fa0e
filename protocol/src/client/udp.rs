//! A feed subscriber on UDP sockets.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4, UdpSocket};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags};
use socket2::{Domain, Socket, Type};

use super::wait::{Clock, is_idle};
use super::{Market, Subscription};
use crate::events::Event;

/// Asked of the kernel, which may grant less.
const RECEIVE_BUFFER_BYTES: usize = 8 << 20;
/// From each socket, so that a busy feed still lets the caller run.
const DATAGRAMS_PER_POLL: usize = 256;

/// A non-blocking socket that receives what a feed sends to `destination`: a multicast group, which it
/// joins on the interface with address `interface`, or an address of this machine.
pub fn feed_socket(destination: SocketAddrV4, interface: Ipv4Addr) -> io::Result<UdpSocket> {
    let open = || {
        let socket = Socket::new(Domain::IPV4, Type::DGRAM, None)?;
        if destination.ip().is_multicast() {
            socket.set_reuse_address(true)?;
            socket.join_multicast_v4(destination.ip(), &interface)?;
        }
        socket.set_recv_buffer_size(RECEIVE_BUFFER_BYTES)?;
        socket.set_nonblocking(true)?;
        // Binding the group's own address keeps out other groups on the same port.
        socket.bind(&destination.into())?;
        Ok(socket.into())
    };
    open().map_err(|error: io::Error| {
        io::Error::new(error.kind(), format!("cannot listen to {destination} on {interface}: {error}"))
    })
}

/// A [`Subscription`] with its sockets.
#[derive(Debug)]
pub struct Subscriber {
    subscription: Subscription,
    live: UdpSocket,
    answers: UdpSocket,
    requests: SocketAddrV4,
    buffer: Box<[u8]>,
    clock: Clock,
}

impl Subscriber {
    /// Joins a feed, given its `destination` and `requests` addresses. `interface` is the address of the
    /// interface to listen on: 127.0.0.1 for a venue on this machine with the default settings.
    pub fn join(destination: SocketAddrV4, requests: SocketAddrV4, interface: Ipv4Addr) -> io::Result<Self> {
        Ok(Self {
            subscription: Subscription::new(),
            live: feed_socket(destination, interface)?,
            answers: feed_socket(SocketAddrV4::new(interface, 0), interface)?,
            requests,
            buffer: vec![0; u16::MAX.into()].into(),
            clock: Clock::new(),
        })
    }

    /// Takes what has arrived, asks for what is missing, and says whether anything had arrived. It never
    /// blocks. `on_event` is as for [`Subscription::receive`].
    pub fn poll(&mut self, mut on_event: impl FnMut(u64, &Event<'_>)) -> io::Result<bool> {
        let (now_ns, mut arrived) = (self.clock.now_ns(), false);
        // Live packets may come from any of the venue's addresses, but answers only from the port asked.
        for (socket, port) in [(&self.live, None), (&self.answers, Some(self.requests.port()))] {
            for _ in 0..DATAGRAMS_PER_POLL {
                let (len, from): (usize, SocketAddr) = match socket.recv_from(&mut self.buffer) {
                    Err(error) if is_idle(&error) => break,
                    received => received?,
                };
                if port.is_none_or(|port| port == from.port()) {
                    self.subscription.receive(&self.buffer[..len], now_ns, &mut on_event);
                    arrived = true;
                }
            }
        }
        while let Some(request) = self.subscription.next_request(now_ns) {
            match self.answers.send_to(request, self.requests) {
                Err(error) if !is_idle(&error) => {
                    return Err(io::Error::new(
                        error.kind(),
                        format!("cannot ask {}: {error}", self.requests),
                    ));
                }
                _ => {}
            }
        }
        Ok(arrived)
    }

    /// Polls until something arrives or `timeout` has passed, sleeping meanwhile, and says which.
    pub fn receive(
        &mut self,
        timeout: Duration,
        mut on_event: impl FnMut(u64, &Event<'_>),
    ) -> io::Result<bool> {
        let deadline_ns = self.clock.after(timeout);
        while !self.poll(&mut on_event)? {
            if self.clock.now_ns() >= deadline_ns {
                return Ok(false);
            }
            let mut sockets = [&self.live, &self.answers].map(|socket| PollFd::new(socket, PollFlags::IN));
            self.clock.wait(&mut sockets, deadline_ns.min(self.subscription.next_due_ns()))?;
        }
        Ok(true)
    }

    /// The market. See [`Subscription::market`].
    pub fn market(&self) -> &Market {
        self.subscription.market()
    }

    /// How far it has got, and what it has met.
    pub fn subscription(&self) -> &Subscription {
        &self.subscription
    }
}
