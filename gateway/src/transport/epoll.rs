//! Non-blocking sockets under edge-triggered epoll.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::task::Waker;

use rustix::buffer::spare_capacity;
use rustix::event::Timespec;
use rustix::event::epoll::{self, CreateFlags, Event, EventData, EventFlags};
use rustix::io::Errno;

use super::acceptor::Acceptor;
use super::signal::Signal;
use super::slots::Slots;
use super::{Activity, SocketId, Transport, failed};

const LISTENER: u64 = u64::MAX;
const SIGNAL: u64 = u64::MAX - 1;
const EVENTS_PER_POLL: usize = 1_024;

pub(super) struct Epoll {
    epoll: OwnedFd,
    acceptor: Acceptor,
    signal: Arc<Signal>,
    streams: Slots<TcpStream>,
    events: Vec<Event>,
}

impl Epoll {
    pub(super) fn new(acceptor: Acceptor) -> io::Result<Self> {
        let (epoll, signal) = (epoll::create(CreateFlags::CLOEXEC)?, Signal::new()?);
        epoll::add(&epoll, &acceptor, EventData::new_u64(LISTENER), EventFlags::IN | EventFlags::ET)?;
        epoll::add(&epoll, &signal, EventData::new_u64(SIGNAL), EventFlags::IN)?;
        Ok(Self {
            epoll,
            acceptor,
            signal,
            streams: Slots::new(),
            events: Vec::with_capacity(EVENTS_PER_POLL),
        })
    }

    fn watch(&mut self, stream: TcpStream) -> io::Result<SocketId> {
        stream.set_nonblocking(true)?;
        let socket = self.streams.insert(stream);
        let (data, flags) = (EventData::new_u64(socket.0 as u64), EventFlags::IN | EventFlags::OUT);
        epoll::add(&self.epoll, self.streams.get(socket), data, flags | EventFlags::ET)
            .inspect_err(|_| drop(self.streams.remove(socket)))?;
        Ok(socket)
    }
}

impl Transport for Epoll {
    fn name(&self) -> &'static str {
        "epoll"
    }

    fn poll(&mut self, now_ns: u64, activity: &mut Vec<Activity>) {
        match epoll::wait(&self.epoll, spare_capacity(&mut self.events), Some(&Timespec::default())) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => activity.push(Activity::Trouble(failed("cannot poll the sockets", error))),
        }
        for Event { flags, data, .. } in self.events.drain(..) {
            match data.u64() {
                LISTENER => self.acceptor.on_readable(),
                SIGNAL => self.signal.clear(),
                index => {
                    let (socket, ended) = (SocketId(index as usize), EventFlags::HUP | EventFlags::ERR);
                    if flags.intersects(EventFlags::IN | ended) {
                        activity.push(Activity::Readable(socket));
                    }
                    if flags.intersects(EventFlags::OUT | ended) {
                        activity.push(Activity::Writable(socket));
                    }
                }
            }
        }
        if let Some((stream, peer)) = self.acceptor.accept(now_ns, activity) {
            activity.push(match self.watch(stream) {
                Ok(socket) => Activity::Opened(socket, peer),
                Err(error) => Activity::Trouble(failed("cannot watch a connection", error)),
            });
        }
    }

    fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize> {
        self.streams.get(socket).read(buffer)
    }

    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize> {
        self.streams.get(socket).write(bytes)
    }

    fn finish(&mut self, socket: SocketId) {
        // If the connection is gone already, the next read says so.
        let _ = self.streams.get(socket).shutdown(Shutdown::Write);
    }

    fn close(&mut self, socket: SocketId) {
        if let Some(stream) = self.streams.remove(socket) {
            // Closing would not end the watch while a forked child still has the descriptor.
            let _ = epoll::delete(&self.epoll, &stream);
        }
    }

    fn prepare_to_sleep(&mut self) -> u64 {
        self.acceptor.due_ns()
    }

    fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        Some(self.epoll.as_fd())
    }

    fn waker(&self) -> Waker {
        Arc::clone(&self.signal).into()
    }
}

impl fmt::Debug for Epoll {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Epoll").field("acceptor", &self.acceptor).finish_non_exhaustive()
    }
}
