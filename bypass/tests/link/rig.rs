//! A port on a private link, polled by the test's own thread.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddrV4, TcpStream};
use std::ops::Range;
use std::os::fd::AsFd;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use cedola_bypass::{Bypass, Error, Settings};
use cedola_gateway::feed;
use cedola_gateway::transport::{Activity, SocketId, Transport};
use cedola_link::{Link, Namespace};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Only a test that fails waits this long.
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);
pub(crate) const ANY_PORT: SocketAddrV4 = SocketAddrV4::new(Link::VENUE_ADDRESS, 0);

/// `None` says that the test is skipped, on the real standard error, or fails where none may be.
pub(crate) fn link(queues: u32) -> Option<Link> {
    match Link::new(queues).and_then(|link| link.members.execute("nft list tables").map(|_| link)) {
        Err(why @ (cedola_link::Error::Unprivileged(_) | cedola_link::Error::Missing(_))) => {
            assert!(std::env::var_os("CEDOLA_NO_SKIP").is_none(), "{why}");
            io::stderr().write_all(format!("skipped: {why}\n").as_bytes()).unwrap();
            None
        }
        link => Some(link.unwrap()),
    }
}

pub(crate) fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

pub(crate) fn feed_on_the_card() -> feed::Settings {
    let mut feed = feed::Settings::default();
    (feed.interface, feed.requests, feed.ttl) = (Link::VENUE_ADDRESS, ANY_PORT, 1);
    feed.destination.set_port(0);
    feed
}

pub(crate) fn open(link: &Link, settings: &Settings) -> Result<Bypass, Error> {
    link.venue.run(|| Bypass::open(settings, ANY_PORT, &[feed_on_the_card(), feed_on_the_card()], 256))
}

struct Echo {
    bytes: Box<[u8]>,
    unsent: Range<usize>,
}

pub(crate) struct Rig {
    pub(crate) bypass: Bypass,
    start: Instant,
    /// How far the port's time is ahead of the real one.
    pub(crate) skip_ns: u64,
    activity: Vec<Activity>,
    echoes: Vec<Option<Echo>>,
    /// How often a write has had to wait.
    pub(crate) blocked: usize,
    /// How each connection that is gone has ended.
    pub(crate) endings: Vec<Result<(), ErrorKind>>,
}

impl Rig {
    pub(crate) fn new(link: &Link, settings: &Settings) -> Self {
        Self::with(open(link, settings).unwrap())
    }

    pub(crate) fn with(bypass: Bypass) -> Self {
        let (start, activity) = (Instant::now(), Vec::with_capacity(256));
        Self { bypass, start, skip_ns: 0, activity, echoes: Vec::new(), blocked: 0, endings: Vec::new() }
    }

    pub(crate) fn now_ns(&self) -> u64 {
        self.start.elapsed().as_nanos() as u64 + self.skip_ns
    }

    /// Polls once, and echoes. It returns what was reported, and calls the port only for that.
    pub(crate) fn turn(&mut self) -> &[Activity] {
        self.activity.clear();
        let now_ns = self.now_ns();
        self.bypass.port.poll(now_ns, &mut self.activity);
        for index in 0..self.activity.len() {
            match self.activity[index] {
                Activity::Opened(socket, _) => {
                    self.echoes.resize_with(self.echoes.len().max(socket.0 + 1), || None);
                    let echo = Echo { bytes: vec![0; 16 << 10].into(), unsent: 0..0 };
                    assert!(self.echoes[socket.0].replace(echo).is_none(), "a number is in use twice");
                    self.echo(socket);
                }
                Activity::Readable(socket) | Activity::Writable(socket) => self.echo(socket),
                ref other => panic!("{other:?}"),
            }
        }
        if !self.activity.is_empty() {
            self.bypass.port.flush();
        }
        &self.activity
    }

    fn echo(&mut self, socket: SocketId) {
        let (port, Some(Echo { bytes, unsent })) = (&mut self.bypass.port, &mut self.echoes[socket.0]) else {
            return;
        };
        let ending = loop {
            let is_reading = unsent.start == unsent.end;
            let moved = match is_reading {
                true => port.read(socket, bytes).inspect(|&len| *unsent = 0..len),
                false => port.write(socket, &bytes[unsent.clone()]).inspect(|len| unsent.start += len),
            };
            match moved.map_err(|error| error.kind()) {
                Ok(1..) => {}
                Err(ErrorKind::WouldBlock) => return self.blocked += usize::from(!is_reading),
                ended => break ended.map(drop),
            }
        };
        port.close(socket);
        self.echoes[socket.0] = None;
        self.endings.push(ending);
    }

    /// Sleeps whenever the port allows, so a wake-up that it fails to give fails the test.
    pub(crate) fn serve_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let is_idle = self.turn().is_empty();
            if is_done(self) {
                return;
            }
            if is_idle {
                let wait =
                    Duration::from_nanos(self.bypass.port.prepare_to_sleep().saturating_sub(self.now_ns()));
                is_readable(&self.bypass.port.wake_fd().unwrap(), wait.min(PATIENCE));
            }
            assert!(Instant::now() < deadline, "gave up");
        }
    }

    /// Serves while `client` runs on `host`.
    pub(crate) fn serve<T: Send>(
        &mut self,
        host: &Namespace,
        client: impl FnOnce(SocketAddrV4) -> T + Send,
    ) -> T {
        struct Finish<'a>(&'a AtomicBool, std::task::Waker);
        impl Drop for Finish<'_> {
            fn drop(&mut self) {
                self.0.store(true, SeqCst);
                self.1.wake_by_ref();
            }
        }
        let (address, is_done) = (self.bypass.address, AtomicBool::new(false));
        let finish = Finish(&is_done, self.bypass.port.waker());
        std::thread::scope(|scope| {
            let client = scope.spawn(move || {
                let _finish = finish;
                host.run(|| client(address))
            });
            self.serve_until(|_| is_done.load(SeqCst));
            client.join().unwrap()
        })
    }
}

pub(crate) fn is_readable(fd: &impl AsFd, wait: Duration) -> bool {
    poll(&mut [PollFd::new(fd, PollFlags::IN)], Some(&Timespec::try_from(wait).unwrap())) == Ok(1)
}

pub(crate) fn connect(address: SocketAddrV4) -> TcpStream {
    patient(TcpStream::connect_timeout(&address.into(), PATIENCE).unwrap())
}

pub(crate) fn patient(stream: TcpStream) -> TcpStream {
    stream.set_nodelay(true).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_write_timeout(Some(PATIENCE)).unwrap();
    stream
}

pub(crate) fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

#[track_caller]
pub(crate) fn expect(mut stream: &TcpStream, expected: &[u8]) {
    let mut got = vec![0; expected.len()];
    stream.read_exact(&mut got).unwrap();
    assert!(got == expected, "the echo differs");
}

#[track_caller]
pub(crate) fn round_trip(mut stream: &TcpStream, bytes: &[u8]) {
    stream.write_all(bytes).unwrap();
    expect(stream, bytes);
}

/// Sends `bytes` and then the end of the stream, while it reads the same back.
pub(crate) fn stream_through(mut stream: &TcpStream, bytes: &[u8]) {
    std::thread::scope(|scope| {
        scope.spawn(move || {
            stream.write_all(bytes).unwrap();
            stream.shutdown(Shutdown::Write).unwrap();
        });
        expect(stream, bytes);
        assert_eq!(stream.read(&mut [0]).unwrap(), 0);
    });
}
