//! Taking a card: its ports, the program and a socket on each queue.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::SocketAddrV4;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::time::Duration;

use cedola_gateway::feed::{self, Network};
use rustix::io::Errno;
use rustix::process::{Resource, getrlimit};
use serde::{Deserialize, Serialize};
use socket2::{Domain, Type};

use crate::datagrams::{Datagrams, MAX_FEEDS};
use crate::doorbell::Doorbell;
use crate::kernel::{FRAME_BYTES, Facts, Inbound, Interface, Outbound, Redirect, Socket, Steering};
use crate::monitor::OwnMac;
use crate::receiver::Receiver;
use crate::tcp::Tcp;
use crate::transmitter::Transmitter;
use crate::watch::Watch;
use crate::{Error, Mode, Monitor, Outlet, Port, Settings, check_feed};

/// The kernel frees a queue and its locked memory some time after their last user has ended.
const RETRIES: u32 = 200;
const RETRY_PAUSE: Duration = Duration::from_millis(10);

/// What the bypass got.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attachment {
    /// The card.
    pub interface: String,
    /// Never [`Mode::Auto`].
    pub mode: Mode,
    /// How many queues it reads, which is all that the card has.
    pub queues: u32,
    /// Whether the polling thread drives the queues itself.
    pub busy_poll: bool,
    /// Whether the feeds bypass the kernel too.
    pub feed: bool,
}

impl fmt::Display for Attachment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { interface, mode, queues, busy_poll, feed } = self;
        let (plural, polling) =
            (if *queues == 1 { "" } else { "s" }, if *busy_poll { "with" } else { "without" });
        let users = if *feed { "order entry and the feed" } else { "order entry alone" };
        write!(f, "{mode} mode on {queues} queue{plural} of {interface}, {polling} busy polling, for {users}")
    }
}

/// The parts of an open bypass, which go to different threads.
#[derive(Debug)]
#[non_exhaustive]
pub struct Bypass {
    /// For the gateway.
    pub port: Port,
    /// Where that listens.
    pub address: SocketAddrV4,
    /// One for each feed.
    pub outlets: Vec<Outlet>,
    /// For a thread whose pauses matter to nobody.
    pub monitor: Monitor,
    /// For the log.
    pub attachment: Attachment,
}

impl Bypass {
    /// Takes TCP at `listen`, and the requests of `feeds`, from the card that has the address. Port 0 is a free
    /// one.
    pub fn open(
        settings: &Settings,
        listen: SocketAddrV4,
        feeds: &[feed::Settings],
        max_connections: usize,
    ) -> Result<Self, Error> {
        settings.check()?;
        if feeds.len() > MAX_FEEDS {
            return Err(Error::Setting { name: "feed", cause: format!("serves at most {MAX_FEEDS} feeds") });
        }
        let (interface, facts) = Interface::with_address(*listen.ip())?;
        let (mut held, mtu) = (Vec::new(), settings.mtu.min(facts.mtu));
        feeds.iter().try_for_each(|feed| check_feed(feed, *listen.ip(), mtu))?;
        let address = reserve(listen, Type::STREAM, &mut held)?;
        let doorbell = Doorbell::new()?;
        let (mut datagrams, mut outlets) = (Datagrams::new(Arc::clone(&doorbell)), Vec::new());
        for feed in feeds {
            let requests = reserve(feed.requests, Type::DGRAM, &mut held)?;
            outlets.push(Outlet::new(datagrams.add(requests)?, feed, requests));
        }
        let udp_ports: Vec<_> = outlets.iter().map(|outlet| outlet.requests().port()).collect();

        let steering = Steering { tcp: address, udp_ports: &udp_ports, stamps: facts.queues > 1 };
        let redirect = Redirect::load(&steering, facts.queues)?;
        let (link, mode) = attach(&redirect, &interface, settings.mode)?;
        held.insert(0, link);
        let (queues, outbound) = open_queues(&redirect, (&interface, facts), mode, settings.frames)?;
        let (mode, busy_poll) = tune(&queues, mode, settings.busy_poll)?;

        let mac = Arc::new(OwnMac::default());
        mac.set(facts.mac);
        let port = Port {
            watch: Watch::new(&doorbell).map_err(Error::io("make an epoll descriptor"))?,
            receiver: Receiver { queues, busy_poll },
            out: Transmitter::new(outbound, Arc::clone(&mac), mtu as usize),
            tcp: Tcp::new(address, settings, max_connections),
            datagrams,
            unsummed: interface.is_veth(),
            doorbell,
            pace: Default::default(),
            _held: held,
        };
        let (queues, feed) = (facts.queues, !outlets.is_empty());
        let attachment = Attachment { interface: interface.name.clone(), mode, queues, busy_poll, feed };
        let monitor = Monitor { interface, mac, queues, mtu, trouble: None, due_ns: 0 };
        Ok(Self { port, address, outlets, monitor, attachment })
    }
}

/// Binds a kernel socket that never listens or reads, so that the port is given to nobody else.
fn reserve(address: SocketAddrV4, kind: Type, held: &mut Vec<OwnedFd>) -> Result<SocketAddrV4, Error> {
    let mut bind = || {
        let socket = socket2::Socket::new(Domain::IPV4, kind, None)?;
        match socket.bind(&address.into()) {
            // The last connections of a venue that used the kernel may be in TIME-WAIT.
            Err(error) if error.kind() == ErrorKind::AddrInUse && kind == Type::STREAM => {
                socket.set_reuse_address(true)?;
                socket.bind(&address.into())?;
                socket.set_reuse_address(false)?;
            }
            bound => bound?,
        }
        let bound = socket.local_addr()?.as_socket_ipv4().unwrap_or(address);
        held.push(socket.into());
        io::Result::Ok(bound)
    };
    bind().map_err(Error::io(format!("listen on {address}")))
}

fn patiently<T>(mut attempt: impl FnMut() -> Result<T, Errno>) -> Result<T, Errno> {
    for _ in 0..RETRIES {
        match attempt() {
            Err(Errno::BUSY | Errno::EXIST | Errno::NOBUFS) => std::thread::sleep(RETRY_PAUSE),
            result => return result,
        }
    }
    attempt()
}

/// Returns the link, and the mode that is left to ask of the sockets.
fn attach(redirect: &Redirect, interface: &Interface, mode: Mode) -> Result<(OwnedFd, Mode), Error> {
    let name = interface.name.clone();
    match patiently(|| redirect.attach(interface.index, mode == Mode::Generic)) {
        Ok(link) => Ok((link, mode)),
        Err(Errno::BUSY | Errno::EXIST) => Err(Error::Busy(name)),
        Err(cause) if cause == Errno::PERM || mode == Mode::Generic => {
            Err(Error::privileged(format!("attach an XDP program to {name}"))(cause))
        }
        Err(_) if mode == Mode::Auto => attach(redirect, interface, Mode::Generic),
        Err(cause) => Err(Error::Unsupported { interface: name, mode, cause: cause.into() }),
    }
}

fn open_queues(
    redirect: &Redirect,
    (interface, facts): (&Interface, Facts),
    mode: Mode,
    frames: u32,
) -> Result<(Vec<Inbound>, Outbound), Error> {
    let (mut queues, mut outbound, name) = (Vec::new(), None, || interface.name.clone());
    for queue in 0..facts.queues {
        let opened = patiently(|| {
            let opened = Socket::open((interface.index, queue), mode, frames, queue == 0);
            opened.map_err(|error| Errno::from_io_error(&error).unwrap_or(Errno::IO))
        });
        let (inbound, sender) = opened.map_err(|cause| match cause {
            Errno::BUSY => Error::Busy(name()),
            Errno::NOBUFS => Error::LockedMemory {
                needed_kib: (u64::from(facts.queues + 1) * u64::from(frames) * FRAME_BYTES as u64) >> 10,
                limit_kib: getrlimit(Resource::Memlock).current.unwrap_or(u64::MAX) >> 10,
            },
            Errno::OPNOTSUPP | Errno::INVAL if mode == Mode::ZeroCopy => {
                Error::Unsupported { interface: name(), mode, cause: cause.into() }
            }
            _ => Error::privileged(format!("open an AF_XDP socket on queue {queue} of {}", name()))(cause),
        })?;
        redirect.steer(queue, inbound.socket().as_fd())?;
        queues.push(inbound);
        outbound = outbound.or(sender);
    }
    Ok((queues, outbound.expect("a card has a first queue")))
}

/// Returns the mode that the sockets have, and whether they poll busily.
fn tune(queues: &[Inbound], asked: Mode, busy_poll: Option<bool>) -> Result<(Mode, bool), Error> {
    let sockets = || queues.iter().map(Inbound::socket);
    let mode = match asked {
        Mode::Auto if sockets().all(Socket::is_zero_copy) => Mode::ZeroCopy,
        Mode::Auto => Mode::Copy,
        demanded => demanded,
    };
    let can_poll = mode == Mode::ZeroCopy || (mode == Mode::Copy && sockets().all(Socket::has_poller));
    let busy_poll = busy_poll.unwrap_or(can_poll);
    if busy_poll {
        sockets().try_for_each(Socket::start_busy_polling).map_err(Error::privileged("poll busily"))?;
    }
    Ok((mode, busy_poll))
}
