//! The same gateway on the kernel's sockets, under each transport.

use std::io::{ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::{Duration, Instant};

use cedola_gateway::transport::{Activity, Opened, Transport};
use cedola_gateway::{Settings, TransportKind};
use cedola_protocol::Message;
use cedola_protocol::soup::{LoginRequest, Packet};

use crate::fixture::*;

struct Peer {
    stream: TcpStream,
    output: Vec<u8>,
    input: Vec<u8>,
    heard: Vec<String>,
    reads: bool,
}

impl Peer {
    fn new(listener: &TcpListener, user: &str, quotes: u64) -> Self {
        let stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        stream.set_nonblocking(true).unwrap();
        let mut output = wire(Packet::LoginRequest(LoginRequest::new(user, PASSWORD, "", 0).unwrap()));
        (1..=quotes)
            .for_each(|request| Packet::UnsequencedData(&quote(request, 1).to_bytes()).encode(&mut output));
        Self { stream, output, input: vec![], heard: vec![], reads: true }
    }

    fn poll(&mut self) {
        if !self.output.is_empty() {
            self.output.drain(..self.stream.write(&self.output).unwrap_or(0));
        }
        if self.reads {
            let read = self.stream.read_to_end(&mut self.input).map_err(|error| error.kind());
            assert!(matches!(read, Ok(_) | Err(ErrorKind::WouldBlock)), "{read:?}");
            self.heard.extend(describe(&mut self.input));
        }
    }
}

#[track_caller]
fn run_until(venue: &mut Venue, peers: &mut [Peer], done: impl Fn(&Venue, &[Peer]) -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !done(venue, peers) {
        assert!(Instant::now() < deadline, "{:?}", venue.gateway.status());
        peers.iter_mut().for_each(Peer::poll);
        while venue.turn() {}
    }
}

/// `None` if the kernel does not allow it.
fn unless_skipped(opened: std::io::Result<Opened>) -> Option<Box<dyn Transport>> {
    let skip = |error: &std::io::Error| {
        assert!(std::env::var_os("CEDOLA_NO_SKIP").is_none(), "{error}");
        std::io::stderr().write_all(format!("skipped: {error}\n").as_bytes()).unwrap();
    };
    opened.inspect_err(skip).ok().map(|opened| opened.transport)
}

fn floods_a_slow_reader_a_bad_frame_and_a_drop(open: impl FnOnce(TcpListener) -> std::io::Result<Opened>) {
    const FLOOD: u64 = 60_000;
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    socket2::SockRef::from(&listener).set_send_buffer_size(16 << 10).unwrap();
    let Some(transport) = unless_skipped(open(listener.try_clone().unwrap())) else { return };
    let mut venue = Venue::start(Matcher::new(), Settings::default(), Some(transport));
    let mut peers = vec![
        Peer::new(&listener, "A1", FLOOD),
        Peer::new(&listener, "B1", 1_000),
        Peer::new(&listener, "A2", 0),
    ];
    peers[0].reads = false;
    peers[2].output.extend(b"GET / HTTP/1.1\r\n\r\n".repeat(10_000));

    run_until(&mut venue, &mut peers, |venue, peers| {
        let said_why = peers[2].heard.last().is_some_and(|last| last.starts_with("+ bad packet"));
        said_why && peers[1].heard.len() == 1_002 && venue.gateway.status().counters.requests == FLOOD + 1_000
    });
    assert!(venue.gateway.status().sessions[0].lag > 0);
    peers[0].reads = true;
    run_until(&mut venue, &mut peers, |_, peers| peers[0].heard.len() as u64 == FLOOD + 2);
    assert_eq!(peers[0].heard[2..], accepted(1..=FLOOD));

    drop(peers);
    run_until(&mut venue, &mut [], |venue, _| {
        venue.resting_quotes() == 0 && venue.gateway.status().pending == 0
    });
    run_until(&mut venue, &mut [Peer::new(&listener, "B1", 0)], |_, peers| {
        peers[0].heard.contains(&"connected 1000".into())
    });
}

#[test]
fn io_uring_carries_it_all() {
    floods_a_slow_reader_a_bad_frame_and_a_drop(|listener| TransportKind::IoUring.open(listener));
}

#[test]
fn io_uring_for_a_spinning_thread_carries_it_all() {
    floods_a_slow_reader_a_bad_frame_and_a_drop(|listener| TransportKind::IoUring.open_spinning(listener));
}

/// The kernel does only some deferred work each time that the ring is entered.
#[test]
fn io_uring_for_a_spinning_thread_reports_a_crowd_in_order_of_arrival() {
    const CROWD: usize = 100;
    let (listener, deadline) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), Instant::now() + Duration::from_secs(120));
    let address = listener.local_addr().unwrap();
    let Some(mut transport) = unless_skipped(TransportKind::IoUring.open_spinning(listener)) else { return };
    let hear = |transport: &mut dyn Transport, count| {
        let mut activity = Vec::new();
        while activity.len() < count {
            assert!(Instant::now() < deadline, "{activity:?}");
            transport.poll(0, &mut activity);
        }
        activity
    };
    let mut crowd = Vec::new();
    for _ in 0..CROWD {
        let stream = TcpStream::connect(address).unwrap();
        let [Activity::Opened(socket, _)] = hear(&mut *transport, 1)[..] else { panic!("nobody came") };
        assert_eq!(transport.read(socket, &mut [0]).unwrap_err().kind(), ErrorKind::WouldBlock);
        crowd.push((stream, socket));
    }
    transport.flush();
    // Pinned, so that the kernel cannot deliver two of them on different cores.
    let mut one_core = rustix::thread::CpuSet::new();
    one_core.set(rustix::thread::sched_getcpu());
    rustix::thread::sched_setaffinity(None, &one_core).unwrap();
    crowd.reverse();
    crowd.iter_mut().for_each(|(stream, _)| stream.write_all(b"!").unwrap());
    for (heard, (_, socket)) in hear(&mut *transport, CROWD).iter().zip(&crowd) {
        assert!(matches!(heard, Activity::Readable(it) if it == socket), "{heard:?} in place of {socket:?}");
    }
}

#[test]
fn epoll_carries_it_all() {
    floods_a_slow_reader_a_bad_frame_and_a_drop(|listener| TransportKind::Epoll.open(listener));
}
