//! The feed on the kernel's UDP sockets.

use std::io;
use std::net::{SocketAddr, SocketAddrV4, UdpSocket};
use std::os::fd::{AsFd, BorrowedFd};

use socket2::SockRef;

use super::live::LiveSocket;
use super::{Error, Link, Network, Settings};

/// Asked of the kernel, which may grant less.
const SOCKET_BUFFER_BYTES: usize = 4 << 20;

#[derive(Debug)]
pub(super) struct Sockets {
    live: LiveSocket,
    destination: SocketAddrV4,
    requests: UdpSocket,
    requests_address: SocketAddrV4,
    failures: u64,
}

pub(super) fn failed(action: &'static str, address: SocketAddrV4) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Socket { action, address, cause }
}

/// Returns the socket and the port that it got.
fn bind(address: SocketAddrV4) -> io::Result<(UdpSocket, u16)> {
    let socket = UdpSocket::bind(address)?;
    socket.set_nonblocking(true)?;
    SockRef::from(&socket).set_send_buffer_size(SOCKET_BUFFER_BYTES)?;
    SockRef::from(&socket).set_recv_buffer_size(SOCKET_BUFFER_BYTES)?;
    let port = socket.local_addr()?.port();
    Ok((socket, port))
}

fn bind_sender(settings: &Settings) -> Result<(UdpSocket, u16), Error> {
    let source = SocketAddrV4::new(settings.interface, 0);
    let open = || {
        let (socket, port) = bind(source)?;
        SockRef::from(&socket).set_multicast_if_v4(&settings.interface)?;
        socket.set_multicast_ttl_v4(settings.ttl.into())?;
        Ok((socket, port))
    };
    open().map_err(failed("send from", source))
}

impl Sockets {
    pub(super) fn open(settings: &Settings) -> Result<Self, Error> {
        let (live, own_port) = bind_sender(settings)?;
        let mut destination = settings.destination;
        if destination.port() == 0 {
            // No other feed on this interface can get the sender's port, and a group's members can bind it.
            destination.set_port(own_port);
        }
        // Connecting sends nothing and finds a missing route now.
        bind_sender(settings)?.0.connect(destination).map_err(failed("send to", destination))?;
        let live = LiveSocket::new(live, destination).map_err(failed("send to", destination))?;
        let (requests, port) = bind(settings.requests).map_err(failed("listen on", settings.requests))?;
        let requests_address = SocketAddrV4::new(*settings.requests.ip(), port);
        Ok(Self { live, destination, requests, requests_address, failures: 0 })
    }
}

impl Link for Sockets {
    fn publish(&mut self, packet: &[u8]) {
        self.live.publish(packet);
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        self.failures += u64::from(self.requests.send_to(packet, to).is_err());
    }
}

impl Network for Sockets {
    fn destination(&self) -> SocketAddrV4 {
        self.destination
    }

    fn requests(&self) -> SocketAddrV4 {
        self.requests_address
    }

    fn flush(&mut self) -> bool {
        self.live.flush()
    }

    fn is_backlogged(&self) -> bool {
        self.live.is_backlogged()
    }

    fn receive(&mut self, buffer: &mut [u8]) -> io::Result<(usize, SocketAddr)> {
        self.requests.recv_from(buffer)
    }

    fn block(&mut self) -> io::Result<()> {
        self.live.block()
    }

    fn failures(&self) -> u64 {
        self.failures + self.live.failures()
    }
}

impl AsFd for Sockets {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.requests.as_fd()
    }
}
