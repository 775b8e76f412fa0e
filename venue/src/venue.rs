//! Starting a venue, tending it and stopping it.

use std::fmt;
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cedola_bypass::Monitor;
use cedola_gateway::Notice;
use cedola_protocol::Timestamp;
use crossbeam_channel::{Receiver, select};

use crate::assembly::{Segments, add_gateway, add_segments};
use crate::bypass::Entrance;
use crate::clock::{Clock, MarketClock};
use crate::config::SegmentConfig;
use crate::control::{Controls, Server};
use crate::folder::FolderLock;
use crate::opening::{Recovered, Started};
use crate::snapshotter::SnapshotThread;
use crate::stages::Threads;
use crate::upkeep::Upkeep;
use crate::{Addresses, Config, Credentials, Error, MemberDoor, News, Operator, fix};

const MAX_WARNINGS: usize = 256;

/// A running venue. Dropping it without [`Venue::stop`] loses nothing, but is like killing it.
pub struct Venue {
    // In the order in which they must end.
    server: Option<Server>,
    snapshots: Option<SnapshotThread>,
    upkeep: Option<Upkeep>,
    threads: Threads,
    operator: Operator,
    notices: Receiver<Notice>,
    fix_notices: Receiver<Notice>,
    warnings: Receiver<String>,
    addresses: Addresses,
    transport: String,
    burst_ms: u64,
    monitor: Option<Monitor>,
    lock: FolderLock,
}

impl fmt::Debug for Venue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Venue").field("addresses", &self.addresses).finish_non_exhaustive()
    }
}

impl Venue {
    /// Recovers each segment from its journal, and returns once members can log in.
    ///
    /// The market's clock starts at `start_at`, or else now; or at the last journaled time if that is later.
    pub fn start(
        config: Config,
        start_at: Option<Timestamp>,
        mut warn: impl FnMut(String),
    ) -> Result<Self, Error> {
        let lock = FolderLock::take(&config.folder)?;
        let credentials = Credentials::load(&config.folder)?;
        credentials.check_segments(&config)?;
        let Entrance { door, address: binary, outlets, monitor, xdp } = Entrance::open(&config)?;
        let (operators, operator_address) = listen(config.operator_listen)?;
        let (fix_members, fix) = listen(config.fix.listen)?;
        let clock = MarketClock::new(start_at);
        let started = open_segments(&config, &credentials, &clock, &mut warn)?;

        let mut threads = Threads::new(&config.threads)?;
        let (warner, warnings) = crossbeam_channel::bounded(MAX_WARNINGS);
        let Segments { links, fix_links, controls: segments, feeds, snapshotters } =
            add_segments(&mut threads, &config, started, outlets, &clock, &warner)?;
        let logins = || credentials.logins.clone();
        let (fell_back, fallback) = crossbeam_channel::bounded(1);
        let (gateway, notices) = add_gateway(&mut threads, &config, door, links, logins(), fell_back)?;
        let (acceptor, fix_notices) =
            fix::add_stages(&mut threads, &config, fix_members, fix_links, logins(), &clock)?;
        threads.start(&clock)?;
        fallback
            .try_iter()
            .for_each(|cause| warn(format!("using epoll, because io_uring is not available: {cause}")));

        let transport = gateway.status().map_err(Error::failed)?.transport;
        let (credentials, peers) = (Mutex::new(credentials), Mutex::default());
        let controls =
            Controls { segments, gateway, fix: acceptor, xdp: xdp.clone(), credentials, clock, peers };
        let operator = Operator(Arc::new(controls));
        let server = Some(Server::start(operators, &operator).map_err(Error::io("serve the operator"))?);
        let addresses = Addresses { binary, fix, http: None, operator: operator_address, feeds, xdp };
        let upkeep = Some(Upkeep::start(&operator.0.segments, warner.clone())?);
        let snapshots = Some(SnapshotThread::start(snapshotters, warner)?);
        lock.publish(&addresses)?;
        Ok(Self {
            server,
            snapshots,
            upkeep,
            threads,
            operator,
            notices,
            fix_notices,
            warnings,
            addresses,
            transport,
            burst_ms: config.gateway.burst_ms,
            monitor,
            lock,
        })
    }

    /// Where it listens.
    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// Adds the web console to its addresses, here and in its folder.
    pub fn announce_http(&mut self, address: SocketAddr) -> Result<(), Error> {
        self.addresses.http = Some(address);
        self.lock.publish(&self.addresses)
    }

    /// The name of the transport that order entry got.
    pub fn transport(&self) -> &str {
        &self.transport
    }

    /// The operator's handle.
    pub fn operator(&self) -> &Operator {
        &self.operator
    }

    /// The way in for traders whom the caller has authenticated.
    pub fn member_door(&self) -> MemberDoor {
        MemberDoor { operator: self.operator.clone(), burst_ms: self.burst_ms }
    }

    /// The market's time.
    pub fn now(&self) -> Timestamp {
        self.operator.now()
    }

    /// Moves the market's clock on to `time`, unless that has passed. It is for demonstrations and tests.
    pub fn skip_to(&self, time: Timestamp) {
        self.operator.0.clock.skip_to(time);
        self.threads.wake_all();
    }

    /// Waits for up to `timeout`, passing on what the operator should know. Call it over and over.
    ///
    /// False means that a stage has failed: [`Venue::stop`] then says why.
    pub fn tend(&mut self, timeout: Duration, mut on_news: impl FnMut(News)) -> bool {
        self.operator.0.clock.follow_wall_clock();
        let now_ns = self.operator.0.clock.monotonic_ns();
        if let Some(change) = self.monitor.as_mut().and_then(|monitor| monitor.look(now_ns)) {
            on_news(News::warning(format!("xdp: {change}")));
        }
        let reports = self.threads.reports.clone();
        let mut from_gateway = |source, notice| {
            let news = News::of_gateway(source, &notice);
            self.operator.hear(&news);
            on_news(news);
        };
        select! {
            recv(reports) -> report => report.into_iter().for_each(|report| self.threads.hear(report)),
            recv(self.notices) -> notice => notice.into_iter().for_each(|notice| from_gateway("binary", notice)),
            recv(self.fix_notices) -> notice => notice.into_iter().for_each(|notice| from_gateway("fix", notice)),
            recv(self.warnings) -> warning => warning.into_iter().for_each(|warning| on_news(News::warning(warning))),
            default(timeout) => {}
        }
        !self.threads.have_failed()
    }

    /// Puts every record on the disk, sends members what they are owed, and ends their connections.
    pub fn stop(mut self) -> Result<(), Error> {
        self.server.take();
        self.snapshots.take();
        let stopped = self.threads.stop();
        self.upkeep.take();
        stopped.inspect(|()| Upkeep::finish(&self.operator.0.segments))
    }
}

pub(crate) fn listen(address: SocketAddr) -> Result<(TcpListener, SocketAddr), Error> {
    let bound =
        TcpListener::bind(address).and_then(|listener| listener.local_addr().map(|bound| (listener, bound)));
    bound.map_err(Error::io(format!("listen on {address}")))
}

/// Adds to no journal until every segment has recovered and every file has passed its trial.
pub(crate) fn open_segments(
    config: &Config,
    credentials: &Credentials,
    clock: &MarketClock,
    warn: &mut dyn FnMut(String),
) -> Result<Vec<Started>, Error> {
    let mut recovered = Vec::new();
    for SegmentConfig { name, .. } in &config.segments {
        let opened = cedola_journal::open(config.journal_folder(name), config.journal.clone());
        let segment = opened
            .map_err(Error::from)
            .and_then(|opened| Recovered::new(opened, |warning| warn(format!("segment {name}: {warning}"))));
        recovered.push(segment.map_err(|error| error.in_segment(name))?);
    }
    recovered.iter().for_each(|segment| clock.skip_to(segment.now()));
    let plans = recovered
        .iter()
        .zip(&config.segments)
        .map(|(it, segment)| it.plan(segment, credentials, clock.now(), warn));
    match plans.collect::<Result<Vec<_>, _>>() {
        Ok(plans) => recovered
            .into_iter()
            .zip(plans)
            .map(|(segment, plan)| segment.start(&plan, clock.now(), config.snapshot_bytes))
            .collect(),
        Err(error) => recovered.into_iter().try_for_each(Recovered::close).and(Err(error)),
    }
}
