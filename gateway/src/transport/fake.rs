//! A network in memory, which a test or a simulation drives by hand.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::net::SocketAddr;
use std::os::fd::BorrowedFd;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Waker;

use super::slots::Slots;
use super::{Activity, SocketId, Transport};

const DEFAULT_WINDOW_BYTES: usize = 64 << 10;

#[derive(Debug, Default)]
struct Pipe {
    /// Set while the gateway has the connection open.
    socket: Option<SocketId>,
    to_gateway: VecDeque<u8>,
    to_client: VecDeque<u8>,
    window_bytes: usize,
    client_finished: bool,
    gateway_finished: bool,
    reset: bool,
}

#[derive(Debug)]
struct Wires {
    open: Slots<Arc<Mutex<Pipe>>>,
    activity: Vec<Activity>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A [`Transport`] with no kernel and no clock. Give a clone to the gateway, and connect through another.
#[derive(Clone, Debug)]
pub struct FakeNetwork(Arc<Mutex<Wires>>);

impl Default for FakeNetwork {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Wires { open: Slots::new(), activity: Vec::new() })))
    }
}

impl FakeNetwork {
    /// Connects a client that seems to be at `peer`.
    pub fn connect(&self, peer: SocketAddr) -> FakeSocket {
        let pipe = Arc::new(Mutex::new(Pipe { window_bytes: DEFAULT_WINDOW_BYTES, ..Pipe::default() }));
        let mut wires = lock(&self.0);
        let socket = wires.open.insert(Arc::clone(&pipe));
        lock(&pipe).socket = Some(socket);
        wires.activity.push(Activity::Opened(socket, peer));
        FakeSocket { network: self.clone(), pipe }
    }

    fn with_pipe<T>(&self, socket: SocketId, act: impl FnOnce(&mut Pipe) -> T) -> T {
        act(&mut lock(lock(&self.0).open.get(socket)))
    }
}

impl Transport for FakeNetwork {
    fn name(&self) -> &'static str {
        "fake"
    }

    fn poll(&mut self, _now_ns: u64, activity: &mut Vec<Activity>) {
        activity.append(&mut lock(&self.0).activity);
    }

    fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_pipe(socket, |pipe| match pipe.to_gateway.is_empty() {
            _ if pipe.reset => Err(ErrorKind::ConnectionReset.into()),
            true if !pipe.client_finished => Err(ErrorKind::WouldBlock.into()),
            _ => pipe.to_gateway.read(buffer),
        })
    }

    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize> {
        self.with_pipe(socket, |pipe| match pipe.window_bytes.saturating_sub(pipe.to_client.len()) {
            _ if pipe.reset => Err(ErrorKind::BrokenPipe.into()),
            0 => Err(ErrorKind::WouldBlock.into()),
            room => {
                let len = room.min(bytes.len());
                pipe.to_client.extend(&bytes[..len]);
                Ok(len)
            }
        })
    }

    fn finish(&mut self, socket: SocketId) {
        self.with_pipe(socket, |pipe| pipe.gateway_finished = true);
    }

    fn close(&mut self, socket: SocketId) {
        self.with_pipe(socket, |pipe| {
            (pipe.socket, pipe.gateway_finished) = (None, true);
            // As in TCP, closing with input unread resets the connection, and what is on its way is lost.
            if !pipe.to_gateway.is_empty() {
                pipe.to_client.clear();
            }
        });
        let mut wires = lock(&self.0);
        wires.open.remove(socket);
        wires
            .activity
            .retain(|seen| !matches!(seen, Activity::Readable(id) | Activity::Writable(id) if *id == socket));
    }

    fn prepare_to_sleep(&mut self) -> u64 {
        if lock(&self.0).activity.is_empty() { u64::MAX } else { 0 }
    }

    fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    fn waker(&self) -> Waker {
        Waker::noop().clone()
    }
}

/// A client's end of a connection. Dropping it tells the gateway nothing, like a link that has died.
#[derive(Debug)]
pub struct FakeSocket {
    network: FakeNetwork,
    pipe: Arc<Mutex<Pipe>>,
}

impl FakeSocket {
    /// Sends bytes, which wait for as long as the gateway does not read them.
    pub fn send(&self, bytes: &[u8]) {
        self.change(Activity::Readable, |pipe| pipe.to_gateway.extend(bytes));
    }

    /// Takes up to `max_bytes` of what the gateway has sent.
    pub fn receive(&self, max_bytes: usize) -> Vec<u8> {
        if lock(&self.pipe).to_client.is_empty() {
            return Vec::new();
        }
        self.change(Activity::Writable, |pipe| {
            pipe.to_client.drain(..max_bytes.min(pipe.to_client.len())).collect()
        })
    }

    /// Sets how many bytes the gateway can send ahead of the client's reading; 64 KiB at first.
    pub fn set_window(&self, bytes: usize) {
        self.change(Activity::Writable, |pipe| pipe.window_bytes = bytes);
    }

    /// Ends the client's half of the connection, behind what it has sent.
    pub fn finish(&self) {
        self.change(Activity::Readable, |pipe| pipe.client_finished = true);
    }

    /// Breaks the connection. The gateway loses what it has not read.
    pub fn reset(&self) {
        self.change(Activity::Readable, |pipe| pipe.reset = true);
        self.change(Activity::Writable, |_| {});
    }

    /// How many of the bytes sent the gateway has not read.
    pub fn unread_bytes(&self) -> usize {
        lock(&self.pipe).to_gateway.len()
    }

    /// Whether the gateway has ended its half, and all that it sent has been received.
    pub fn is_at_end(&self) -> bool {
        let pipe = lock(&self.pipe);
        pipe.gateway_finished && pipe.to_client.is_empty()
    }

    fn change<T>(&self, activity: fn(SocketId) -> Activity, change: impl FnOnce(&mut Pipe) -> T) -> T {
        let mut wires = lock(&self.network.0);
        let mut pipe = lock(&self.pipe);
        wires.activity.extend(pipe.socket.map(activity));
        change(&mut pipe)
    }
}
