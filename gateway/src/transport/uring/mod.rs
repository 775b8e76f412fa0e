//! Sockets under io_uring.
//!
//! Each connection has one receive and one send in flight at most, each with a buffer of its own. One
//! send at a time cannot be reordered. A multishot receive from a shared pool would go on reading a
//! throttled member until the pool was empty for everyone; a single receive stops when it is not
//! renewed, and it is renewed after the answer has left. Multishot receives, registered files and a
//! registered ring measure no faster than this.

mod ring;

use std::io::{self, ErrorKind};
use std::net::{Shutdown, TcpStream};
use std::ops::Range;
use std::os::fd::{AsFd, BorrowedFd};
use std::sync::Arc;
use std::task::Waker;

use ring::Operation;
pub(super) use ring::{Ring, TaskWork};

use super::acceptor::Acceptor;
use super::slots::Slots;
use super::{Activity, SocketId, Transport};

/// A receive buffer starts at the first size, and doubles up to the second each time it is filled.
const MIN_RECEIVE_BYTES: usize = 4 << 10;
const MAX_RECEIVE_BYTES: usize = 64 << 10;
const MAX_SEND_BYTES: usize = 256 << 10;

#[derive(Debug)]
struct Link {
    stream: TcpStream,
    /// `None` while the kernel has it.
    received: Option<Vec<u8>>,
    unread: Range<usize>,
    at_end: bool,
    /// `None` while the kernel has it.
    to_send: Option<Vec<u8>>,
    writer_waits: bool,
    failure: Option<ErrorKind>,
    finishing: bool,
    /// Its number is not reused until the kernel has given both buffers back.
    closed: bool,
}

impl Link {
    fn shut_down(&self, how: Shutdown) {
        // If the connection is gone already, its operations have ended too.
        let _ = self.stream.shutdown(how);
    }
}

#[derive(Debug)]
pub(super) struct Uring {
    /// Dropped first, so that no operation outlives its descriptor.
    ring: Ring,
    acceptor: Acceptor,
    listening: bool,
    links: Slots<Link>,
}

impl Uring {
    pub(super) fn new(ring: Ring, acceptor: Acceptor) -> Self {
        Self { ring, acceptor, listening: false, links: Slots::new() }
    }

    fn on_received(
        &mut self,
        socket: SocketId,
        buffer: Vec<u8>,
        result: io::Result<usize>,
    ) -> Option<Activity> {
        let link = self.links.get(socket);
        link.received = Some(buffer);
        match result {
            Ok(len) => (link.unread, link.at_end) = (0..len, len == 0),
            Err(error) => link.failure = Some(error.kind()),
        }
        self.still_open(socket).then_some(Activity::Readable(socket))
    }

    fn on_sent(
        &mut self,
        socket: SocketId,
        mut buffer: Vec<u8>,
        result: io::Result<usize>,
    ) -> Option<Activity> {
        let link = self.links.get(socket);
        match result {
            Ok(len) if len < buffer.len() && !link.closed => {
                buffer.drain(..len);
                self.ring.start(link.stream.as_fd(), Operation::Send { socket, buffer });
                return None;
            }
            Ok(_) => {}
            Err(error) => link.failure = Some(error.kind()),
        }
        link.to_send = Some(buffer);
        if link.finishing {
            link.shut_down(Shutdown::Write);
        }
        let writer_waits = std::mem::take(&mut link.writer_waits);
        (self.still_open(socket) && writer_waits).then_some(Activity::Writable(socket))
    }

    /// Frees a closed link once the kernel is done with it.
    fn still_open(&mut self, socket: SocketId) -> bool {
        let link = self.links.get(socket);
        let closed = link.closed;
        if closed && link.received.is_some() && link.to_send.is_some() {
            self.links.remove(socket);
        }
        !closed
    }
}

impl Transport for Uring {
    fn name(&self) -> &'static str {
        "io-uring"
    }

    fn poll(&mut self, now_ns: u64, activity: &mut Vec<Activity>) {
        self.ring.stop_signalling();
        activity.extend(self.ring.enter().err().map(Activity::Trouble));
        while let Some((operation, result)) = self.ring.complete() {
            match operation {
                Operation::Receive { socket, buffer } => {
                    activity.extend(self.on_received(socket, buffer, result))
                }
                Operation::Send { socket, buffer } => activity.extend(self.on_sent(socket, buffer, result)),
                Operation::Listen => {
                    self.listening = false;
                    self.acceptor.on_readable();
                }
            }
        }
        if let Some((stream, peer)) = self.acceptor.accept(now_ns, activity) {
            let socket = self.links.insert(Link {
                stream,
                received: Some(vec![0; MIN_RECEIVE_BYTES]),
                unread: 0..0,
                at_end: false,
                to_send: Some(Vec::new()),
                writer_waits: false,
                failure: None,
                finishing: false,
                closed: false,
            });
            activity.push(Activity::Opened(socket, peer));
        }
        if self.acceptor.is_empty() && !self.listening {
            self.listening = true;
            self.ring.start(self.acceptor.as_fd(), Operation::Listen);
        }
    }

    fn read(&mut self, socket: SocketId, out: &mut [u8]) -> io::Result<usize> {
        let link = self.links.get(socket);
        if let Some(received) = link.received.as_ref().filter(|_| !link.unread.is_empty()) {
            let len = link.unread.len().min(out.len());
            out[..len].copy_from_slice(&received[link.unread.start..][..len]);
            link.unread.start += len;
            return Ok(len);
        }
        if let Some(failure) = link.failure {
            return Err(failure.into());
        }
        if link.at_end {
            return Ok(0);
        }
        if let Some(mut buffer) = link.received.take() {
            if link.unread.end == buffer.len() {
                buffer.resize((2 * buffer.len()).min(MAX_RECEIVE_BYTES), 0);
            }
            self.ring.start(link.stream.as_fd(), Operation::Receive { socket, buffer });
        }
        Err(ErrorKind::WouldBlock.into())
    }

    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize> {
        let link = self.links.get(socket);
        if let Some(failure) = link.failure {
            return Err(failure.into());
        }
        let Some(mut buffer) = link.to_send.take() else {
            link.writer_waits = true;
            return Err(ErrorKind::WouldBlock.into());
        };
        let len = bytes.len().min(MAX_SEND_BYTES);
        buffer.clear();
        buffer.extend_from_slice(&bytes[..len]);
        self.ring.start(link.stream.as_fd(), Operation::Send { socket, buffer });
        Ok(len)
    }

    fn flush(&mut self) {
        // The submissions stay queued after a failure, so the next poll meets it again and reports it.
        let _ = self.ring.enter();
    }

    fn finish(&mut self, socket: SocketId) {
        let link = self.links.get(socket);
        link.finishing = true;
        if link.to_send.is_some() {
            link.shut_down(Shutdown::Write);
        }
    }

    fn close(&mut self, socket: SocketId) {
        // A last send gets its one chance. Closing the descriptor would cancel nothing, but a shutdown
        // ends both operations.
        self.flush();
        let link = self.links.get(socket);
        link.closed = true;
        link.shut_down(Shutdown::Both);
        self.still_open(socket);
    }

    fn prepare_to_sleep(&mut self) -> u64 {
        self.flush();
        if self.ring.start_signalling() { 0 } else { self.acceptor.due_ns() }
    }

    fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        Some(self.ring.signal().as_fd())
    }

    fn waker(&self) -> Waker {
        Arc::clone(self.ring.signal()).into()
    }
}
