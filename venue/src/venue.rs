//! Starting a venue, tending it and stopping it.

use std::fmt;
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use cedola_gateway::feed::Feed;
use cedola_gateway::{Notice, SegmentLink, inbound};
use cedola_protocol::Timestamp;
use crossbeam_channel::{Receiver, Sender, select};

use crate::clock::MarketClock;
use crate::config::SegmentConfig;
use crate::control::{Controls, SegmentControl, Server};
use crate::folder::FolderLock;
use crate::layout::{Kind, StageId};
use crate::opening::{Recovered, Started};
use crate::snapshotter::SnapshotThread;
use crate::space::Space;
use crate::stages::{DiskStage, FeedStage, GatewayStage, MatcherStage, MidStage, Supplier, Threads};
use crate::upkeep::Upkeep;
use crate::{Addresses, Config, Credentials, Error, FeedAddresses, Matcher, Operator, Snapshotter};

/// Some thousands of quotes. Beyond that, members' sockets wait.
const RING_BYTES: usize = 1 << 20;
const MAX_WARNINGS: usize = 256;
const GATEWAY: StageId = (Kind::Gateway, 0);

/// A running venue. Dropping it without [`Venue::stop`] loses nothing, but is like killing it.
pub struct Venue {
    // In the order in which they must end.
    server: Option<Server>,
    snapshots: Option<SnapshotThread>,
    upkeep: Option<Upkeep>,
    threads: Threads,
    operator: Operator,
    notices: Receiver<Notice>,
    warnings: Receiver<String>,
    addresses: Addresses,
    transport: String,
    _lock: FolderLock,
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
        let ((members, binary), (operators, operator_address)) =
            (listen(config.listen)?, listen(config.operator_listen)?);
        let clock = MarketClock::new(start_at);
        let started = open_segments(&config, &credentials, &clock, &mut warn)?;

        let mut threads = Threads::new(&config.threads)?;
        let (warner, warnings) = crossbeam_channel::bounded(MAX_WARNINGS);
        let stream_starts: Vec<_> = started.iter().map(stream_start).collect();
        let (mut links, mut segments, mut feeds, mut snapshotters) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, (segment, started)) in config.segments.iter().zip(started).enumerate() {
            let folder = config.journal_folder(&segment.name);
            let space = Space { folder, warn_below_bytes: config.warn_free_bytes };
            let (link, control, feed, snapshotter) =
                add_segment(&mut threads, index, segment, started, space, &clock)?;
            links.push(link);
            segments.push(control);
            feeds.push(feed);
            snapshotters.push((segment.name.clone(), snapshotter));
        }
        add_mid_stages(&mut threads, &config, &segments, &stream_starts, &warner)?;
        let parts = cedola_gateway::assemble(config.gateway.clone(), links, credentials.logins.clone())
            .map_err(Error::failed)?;
        let authenticator = parts.authenticator;
        // It ends when the gateway is dropped.
        std::thread::Builder::new()
            .name("passwords".into())
            .spawn(|| authenticator.run())
            .map_err(Error::io("start a thread"))?;
        let matchers: Vec<_> = (0..segments.len()).map(|index| (Kind::Matcher, index)).collect();
        let (matchers, (fell_back, fallback)) =
            (threads.bells(Some(GATEWAY), &matchers), crossbeam_channel::bounded(1));
        let (kind, idle_gateway) = (config.transport, parts.gateway);
        threads.add(GATEWAY, move || {
            let opened = kind.open(members).map_err(Error::io(format!("use {kind}")))?;
            opened.fallback.into_iter().for_each(|cause| drop(fell_back.send(cause)));
            Ok(GatewayStage { gateway: idle_gateway.start(opened.transport), matchers, stopping: false })
        });
        threads.start(&clock)?;
        fallback
            .try_iter()
            .for_each(|cause| warn(format!("using epoll, because io_uring is not available: {cause}")));

        let transport = parts.control.status().map_err(Error::failed)?.transport;
        let controls =
            Controls { segments, gateway: parts.control, credentials: Mutex::new(credentials), clock };
        let operator = Operator(Arc::new(controls));
        let server = Some(Server::start(operators, &operator).map_err(Error::io("serve the operator"))?);
        let addresses = Addresses { binary, operator: operator_address, feeds };
        let upkeep = Some(Upkeep::start(&operator.0.segments, warner.clone())?);
        let snapshots = Some(SnapshotThread::start(snapshotters, warner)?);
        lock.publish(&addresses)?;
        Ok(Self {
            server,
            snapshots,
            upkeep,
            threads,
            operator,
            notices: parts.notices,
            warnings,
            addresses,
            transport,
            _lock: lock,
        })
    }

    /// Where it listens.
    pub fn addresses(&self) -> &Addresses {
        &self.addresses
    }

    /// The name of the transport that order entry got.
    pub fn transport(&self) -> &str {
        &self.transport
    }

    /// The operator's handle.
    pub fn operator(&self) -> &Operator {
        &self.operator
    }

    /// The market's time.
    pub fn now(&self) -> Timestamp {
        self.operator.0.clock.now()
    }

    /// Moves the market's clock on to `time`, unless that has passed. It is for demonstrations and tests.
    pub fn skip_to(&self, time: Timestamp) {
        self.operator.0.clock.skip_to(time);
        self.threads.wake_all();
    }

    /// Waits for up to `timeout`, passing on what the operator should know. Call it over and over.
    ///
    /// False means that a stage has failed: [`Venue::stop`] then says why.
    pub fn tend(&mut self, timeout: Duration, mut on_notice: impl FnMut(String)) -> bool {
        self.operator.0.clock.follow_wall_clock();
        let reports = self.threads.reports.clone();
        select! {
            recv(reports) -> report => report.into_iter().for_each(|report| self.threads.hear(report)),
            recv(self.notices) -> notice => notice.into_iter().for_each(|notice| on_notice(notice.to_string())),
            recv(self.warnings) -> warning => warning.into_iter().for_each(|warning| on_notice(format!("warning: {warning}"))),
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

fn listen(address: SocketAddr) -> Result<(TcpListener, SocketAddr), Error> {
    let bound =
        TcpListener::bind(address).and_then(|listener| listener.local_addr().map(|bound| (listener, bound)));
    bound.map_err(Error::io(format!("listen on {address}")))
}

/// Adds to no journal until every segment has recovered and every file has passed its trial.
fn open_segments(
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

/// The first record of the present stream.
fn stream_start(started: &Started) -> u64 {
    *started.recorder.streams().last().expect("starting begins a stream")
}

/// Gives the threads a stage for each segment that takes its mid prices from another.
fn add_mid_stages(
    threads: &mut Threads,
    config: &Config,
    segments: &[SegmentControl],
    stream_starts: &[u64],
    warnings: &Sender<String>,
) -> Result<(), Error> {
    let tail = |index: usize| segments[index].journal.tail(stream_starts[index]);
    for (target, segment) in config.segments.iter().enumerate() {
        let Some(source) = segment.mid_from else { continue };
        let id = (Kind::Mid, target);
        let stage = MidStage {
            segment: segment.name.clone(),
            supplier: Supplier::new(segments[source].name.parse().map_err(Error::failed)?),
            source: tail(source),
            target: tail(target),
            errands: segments[target].errands.clone(),
            matcher: threads.bells(Some(id), &[(Kind::Matcher, target)]),
            warnings: warnings.clone(),
        };
        threads.add(id, || Ok(stage));
    }
    Ok(())
}

/// Gives the threads one segment's stages, and returns the other ends of what joins them to the rest.
fn add_segment(
    threads: &mut Threads,
    index: usize,
    config: &SegmentConfig,
    started: Started,
    space: Space,
    clock: &MarketClock,
) -> Result<(SegmentLink, SegmentControl, FeedAddresses, Snapshotter), Error> {
    let stream_start = stream_start(&started);
    let Started { recorder, flusher, preparer, journal, snapshotter } = started;
    let streams = recorder.streams().to_vec();
    let name = || config.name.clone();
    let [matcher_id, flusher_id, preparer_id, feed_id] =
        [Kind::Matcher, Kind::Flusher, Kind::Preparer, Kind::Feed].map(|kind| (kind, index));
    let ((sender, commands), (errand_sender, errands)) =
        (inbound::ring(RING_BYTES), crossbeam_channel::bounded(16));

    let stage = MatcherStage {
        segment: name(),
        matcher: Some(Matcher::new(recorder, commands, errands, clock.clone())),
        readers: threads.bells(Some(matcher_id), &[GATEWAY, feed_id]),
        flusher: threads.bells(Some(matcher_id), &[flusher_id]),
        preparer: threads.bells(Some(matcher_id), &[preparer_id]),
    };
    threads.add(matcher_id, || Ok(stage));
    let stage = DiskStage {
        segment: name(),
        work: flusher,
        waiting: threads.bells(Some(flusher_id), &[GATEWAY, feed_id]),
    };
    threads.add(flusher_id, || Ok(stage));
    let waiting = threads.bells(Some(preparer_id), &[matcher_id, GATEWAY, feed_id]);
    let stage = DiskStage { segment: name(), work: preparer, waiting };
    threads.add(preparer_id, || Ok(stage));

    let feed = Feed::open(&config.feed, &journal, stream_start);
    let feed = feed.map_err(|error| Error::failed(error).in_segment(&config.name))?;
    let addresses =
        FeedAddresses { segment: name(), destination: feed.destination(), requests: feed.requests() };
    let stage = FeedStage { segment: name(), feed };
    threads.add(feed_id, || Ok(stage));

    let matcher = threads.bells(None, &[matcher_id]);
    let control = SegmentControl {
        name: name(),
        errands: errand_sender,
        matcher,
        journal: journal.clone(),
        space,
        incidents: Default::default(),
        fair_value_from: config.fair_value_from,
    };
    Ok((SegmentLink::new(name(), sender, journal, streams), control, addresses, snapshotter))
}
