//! The client's side of a measurement: its link to a station, and the venues that it opens there.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV4, TcpStream, UdpSocket};
use std::os::unix::net::UnixStream;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use cedola_link::Link;
use cedola_members::load::Load;
use cedola_protocol::Quoting;
use cedola_protocol::client::{Client, Market, Place, Subscriber};
use cedola_protocol::events::Listing;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::cores::{self, Cores};
use super::report::Report;
use super::station::orders::{Description, Line, Opened, Order, Plan};
use super::station::{Ends, Station};
use super::{MAX_SECONDS, Serving, host};

/// Longer than any one step of a measurement.
pub(super) const LONGEST_SILENCE: Duration = Duration::from_secs(2 * MAX_SECONDS as u64);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// More than a quote or an order, with all of its events, takes in a journal.
const MOST_RECORD_BYTES: u64 = 1 << 10;
const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";

/// Where a station on another host listens, and the key that it asks for.
#[derive(Clone)]
pub(super) struct Ticket {
    pub(super) key: String,
    pub(super) address: SocketAddrV4,
}

impl FromStr for Ticket {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.trim().split_once('@');
        let ticket =
            parts.and_then(|(key, address)| Some(Self { key: key.into(), address: address.parse().ok()? }));
        ticket.ok_or("expected KEY@ADDRESS:PORT, as `cedola bench serve` prints it")
    }
}

impl fmt::Display for Ticket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{}", self.key, self.address)
    }
}

pub(super) fn secret(len: usize) -> Result<String> {
    let mut bytes = vec![0; len];
    getrandom::fill(&mut bytes).map_err(|error| anyhow!("cannot get random bytes: {error}"))?;
    Ok(bytes.iter().map(|&byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()])).collect())
}

pub(super) struct Site {
    line: Line,
    /// The client's own.
    address: Ipv4Addr,
    /// As in "measured on loopback".
    link: String,
    core: usize,
    shares_core: bool,
    /// Takes a feed that nobody reads, so that the host does not answer each packet with an error.
    feed_sink: Option<UdpSocket>,
    station: Description,
    transport: String,
    /// How bypass got hold of its card.
    mode: Option<String>,
    is_remote: bool,
}

/// Runs `measure` on the client's core, against the station of the ticket or else against one of its own.
pub(super) fn visit(
    serving: &Serving,
    ticket: Option<&Ticket>,
    measure: impl FnOnce(&mut Site) -> Result<()> + Send,
) -> Result<()> {
    if let Some(ticket) = ticket {
        let cores = Cores::or_last(serving.cores)?;
        return cores::on(cores.client, || measure(&mut Site::call(ticket, cores)?));
    }
    let station = Station::new(serving)?;
    let link = station.bypasses_kernel().then(|| Link::new(1)).transpose()?;
    let (venue, client, name) = match link {
        Some(_) => (Link::VENUE_ADDRESS, Link::MEMBERS_ADDRESS, "a veth pair between two network namespaces"),
        None => (Ipv4Addr::LOCALHOST, Ipv4Addr::LOCALHOST, "loopback"),
    };
    let ((near, far), ends) = (UnixStream::pair()?, Ends { venue: venue.into(), client: client.into() });
    std::thread::scope(|scope| {
        let served = scope.spawn(|| {
            let line = Line::new(far);
            link.iter().try_for_each(|link| link.venue.enter())?;
            station.serve(line, ends)
        });
        let measured = cores::on(station.cores.client, || {
            let line = Line::new(near);
            link.iter().try_for_each(|link| link.members.enter())?;
            measure(&mut Site::new(line, client, name.into(), station.cores)?)
        });
        // A venue's own failure says more than what its members make of it.
        served.join().map_err(|_| anyhow!("a thread panicked"))?.and(measured)
    })
}

fn ask<T: DeserializeOwned>(line: &mut Line, message: &impl serde::Serialize) -> Result<T> {
    line.send(message)?;
    line.receive::<Result<T, String>>()?
        .context("the serving side has hung up")?
        .map_err(|cause| anyhow!(cause))
}

impl Site {
    fn new(mut line: Line, address: Ipv4Addr, link: String, cores: Cores) -> Result<Self> {
        let station = ask(&mut line, &Order::Describe)?;
        let (core, shares_core, transport) = (cores.client, cores.are_shared(), String::new());
        Ok(Self {
            line,
            address,
            link,
            core,
            shares_core,
            feed_sink: None,
            station,
            transport,
            mode: None,
            is_remote: false,
        })
    }

    fn call(Ticket { key, address }: &Ticket, cores: Cores) -> Result<Self> {
        let socket = TcpStream::connect_timeout(&SocketAddr::V4(*address), CONNECT_TIMEOUT);
        let socket = socket.with_context(|| format!("cannot reach `cedola bench serve` at {address}"))?;
        socket.set_nodelay(true)?;
        socket.set_read_timeout(Some(LONGEST_SILENCE))?;
        let IpAddr::V4(own) = socket.local_addr()?.ip() else { unreachable!("it called an IPv4 address") };
        let mut line = Line::new(socket);
        ask::<()>(&mut line, &(key, env!("CARGO_PKG_VERSION")))?;
        let link = format!("the link from {own} to {}", address.ip());
        Ok(Self { is_remote: true, ..Self::new(line, own, link, cores)? })
    }

    pub(super) fn ask<T: DeserializeOwned>(&mut self, order: Order) -> Result<T> {
        ask(&mut self.line, &order)
    }

    pub(super) fn load(&self, rate: u32, time: Duration) -> Load {
        Load::new(rate, time, self.shares_core)
    }

    /// The quotes or orders that one venue may be sent, so that its journal leaves half of the free space.
    pub(super) fn room(&self) -> u64 {
        self.station.free_bytes / 2 / MOST_RECORD_BYTES
    }

    /// Starts a new venue. Drop its clients before the next order, which stops it.
    pub(super) fn open(&mut self, members: u16, durability: &str, with_fix: bool) -> Result<Opened> {
        let sink = self.feed_sink.insert(UdpSocket::bind((self.address, 0))?);
        let plan =
            Plan { members, durability: durability.into(), with_fix, feed_port: sink.local_addr()?.port() };
        let opened: Opened = self.ask(Order::Open(plan))?;
        self.transport.clone_from(&opened.transport);
        self.mode = opened.addresses.xdp.as_ref().map(ToString::to_string);
        Ok(opened)
    }

    pub(super) fn subscribe(&mut self, venue: &Opened) -> Result<Subscriber> {
        self.feed_sink = None;
        let feed = venue.addresses.feeds.first().context("the venue has no feed")?;
        Ok(Subscriber::join(feed.destination, feed.requests, self.address)?)
    }

    /// Adds the transport, the link and the hardware.
    pub(super) fn describe(&self, report: &mut Report) {
        let Self { transport, link, core, .. } = self;
        (report.json["transport"], report.json["link"]) = (json!(transport), json!(link));
        report.json["xdp_mode"] = json!(self.mode);
        let mode = self.mode.as_ref().map(|mode| format!(" ({mode})")).unwrap_or_default();
        report.notes.insert(0, format!("{transport}{mode} on {link}."));
        let (mut venue, core) =
            (self.station.hardware.clone(), ("client's core".to_owned(), core.to_string()));
        let mut client = self.is_remote.then(|| host::describe(None));
        client.as_mut().unwrap_or(&mut venue).push(core);
        report.hardware.push(("venue", "The venue's host", venue));
        report.hardware.extend(client.map(|facts| ("client", "The client's host", facts)));
    }
}

impl Opened {
    pub(super) fn log_in(&self, user: &str) -> Result<Client> {
        Client::connect(self.addresses.binary, user, &self.password).with_context(|| format!("login {user}"))
    }

    /// Logs in the first so many makers, and gives the instruments that they can quote in price.
    pub(super) fn makers(&self, count: u16) -> Result<(Vec<Client>, Vec<Listing>)> {
        let (address, mut market) = (self.addresses.binary, Market::default());
        let first =
            Client::resume(address, "MM1", &self.password, Place::STREAM_START, |it| market.apply(it))?;
        let others = (2..=count).map(|number| self.log_in(&format!("MM{number}")));
        let listings = market.instruments().map(|it| it.listing).filter(|it| it.quoting == Quoting::Price);
        Ok(([Ok(first)].into_iter().chain(others).collect::<Result<_>>()?, listings.collect()))
    }

    pub(super) fn takers(&self, count: u16) -> Result<Vec<Client>> {
        (1..=count).map(|number| self.log_in(&format!("PT{number}"))).collect()
    }
}
