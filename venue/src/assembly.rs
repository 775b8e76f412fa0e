//! Making the stages of a venue whose segments have started, and joining them with rings and bells.

use std::io;

use cedola_bypass::Outlet;
use cedola_gateway::feed::{Feed, Publisher};
use cedola_gateway::fix::Interest;
use cedola_gateway::{Authenticator, Control, Login, Notice, SegmentLink, inbound};
use crossbeam_channel::{Receiver, Sender};

use crate::bypass::Door;
use crate::clock::MarketClock;
use crate::config::SegmentConfig;
use crate::control::SegmentControl;
use crate::door::Lane;
use crate::fix::FIX;
use crate::layout::{Kind, StageId};
use crate::opening::Started;
use crate::space::Space;
use crate::stages::{DiskStage, FeedStage, GatewayStage, MatcherStage, MidStage, Supplier, Threads};
use crate::{Config, Error, FeedAddresses, Matcher, Snapshotter};

/// About two thousand quotes, and small enough to stay in a core's cache. Beyond that, members' sockets wait.
const RING_BYTES: usize = 256 << 10;
pub(crate) const GATEWAY: StageId = (Kind::Gateway, 0);

/// What the rest of the venue holds of each segment.
#[derive(Default)]
pub(crate) struct Segments {
    pub(crate) links: Vec<SegmentLink>,
    pub(crate) fix_links: Vec<(SegmentLink, Interest)>,
    pub(crate) controls: Vec<SegmentControl>,
    pub(crate) feeds: Vec<FeedAddresses>,
    pub(crate) snapshotters: Vec<(String, Snapshotter)>,
}

/// Gives the threads the stages of every segment. A feed with no outlet uses the kernel.
pub(crate) fn add_segments(
    threads: &mut Threads,
    config: &Config,
    started: Vec<Started>,
    outlets: Vec<Outlet>,
    clock: &MarketClock,
    warnings: &Sender<String>,
) -> Result<Segments, Error> {
    let (stream_starts, mut all): (Vec<_>, _) =
        (started.iter().map(stream_start).collect(), Segments::default());
    let mut outlets = outlets.into_iter();
    for (segment, started) in config.segments.iter().zip(started) {
        let space =
            Space { folder: config.journal_folder(&segment.name), warn_below_bytes: config.warn_free_bytes };
        add_segment(threads, &mut all, segment, started, space, outlets.next(), clock)?;
    }
    add_mid_stages(threads, config, &all.controls, &stream_starts, warnings).map(|()| all)
}

/// Gives the threads the binary gateway. `fell_back` is told why, if that has to do without io_uring.
pub(crate) fn add_gateway(
    threads: &mut Threads,
    config: &Config,
    door: Door,
    links: Vec<SegmentLink>,
    logins: Vec<Login>,
    fell_back: Sender<io::Error>,
) -> Result<(Control, Receiver<Notice>), Error> {
    let matchers = threads.bells(Some(GATEWAY), &matchers(config));
    let parts = cedola_gateway::assemble(config.gateway.clone(), links, logins).map_err(Error::failed)?;
    check_passwords(parts.authenticator)?;
    let (kind, open, idle) = (config.transport, threads.opener(GATEWAY), parts.gateway);
    threads.add(GATEWAY, move || {
        let transport = match door {
            Door::Xdp(port) => port,
            Door::Kernel(listener) => {
                let opened = open(kind, listener).map_err(Error::io(format!("use {kind}")))?;
                opened.fallback.into_iter().for_each(|cause| drop(fell_back.send(cause)));
                opened.transport
            }
        };
        Ok(GatewayStage { gateway: idle.start(transport), matchers, stopping: false })
    });
    Ok((parts.control, parts.notices))
}

pub(crate) fn matchers(config: &Config) -> Vec<StageId> {
    (0..config.segments.len()).map(|index| (Kind::Matcher, index)).collect()
}

/// Starts a thread that ends when its gateway is dropped.
pub(crate) fn check_passwords(authenticator: Authenticator) -> Result<(), Error> {
    let thread = std::thread::Builder::new().name("passwords".into()).spawn(|| authenticator.run());
    thread.map(drop).map_err(Error::io("start a thread"))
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

/// Gives the threads one segment's stages, and `all` the other ends of what joins them to the rest.
fn add_segment(
    threads: &mut Threads,
    all: &mut Segments,
    config: &SegmentConfig,
    started: Started,
    space: Space,
    outlet: Option<Outlet>,
    clock: &MarketClock,
) -> Result<(), Error> {
    let (index, stream_start) = (all.links.len(), stream_start(&started));
    let Started { recorder, flusher, preparer, journal, snapshotter } = started;
    let streams = recorder.streams().to_vec();
    let name = || config.name.clone();
    let [matcher_id, flusher_id, preparer_id, feed_id] =
        [Kind::Matcher, Kind::Flusher, Kind::Preparer, Kind::Feed].map(|kind| (kind, index));
    let ((sender, commands), (errand_sender, errands)) =
        (inbound::ring(RING_BYTES), crossbeam_channel::bounded(16));
    let ((fix_sender, fix_commands), interest) = (inbound::ring(RING_BYTES), Interest::default());
    let (door_sender, door_commands) = inbound::ring(inbound::MIN_CAPACITY);
    let rings = [&commands, &fix_commands, &door_commands].map(inbound::Receiver::depth);
    let readers = |threads: &Threads, ringer, others: &[StageId]| {
        let always = threads.bells(Some(ringer), &[&[GATEWAY, feed_id], others].concat());
        always.and_if(&interest, threads.bells(Some(ringer), &[FIX]))
    };

    let stage = MatcherStage {
        segment: name(),
        matcher: Some(
            Matcher::new(recorder, commands, errands, clock.clone())
                .with_ring(fix_commands)
                .with_ring(door_commands),
        ),
        readers: readers(threads, matcher_id, &[]),
        flusher: threads.bells(Some(matcher_id), &[flusher_id]),
        preparer: threads.bells(Some(matcher_id), &[preparer_id]),
        has_written: false,
    };
    threads.add(matcher_id, || Ok(stage));
    let stage = DiskStage { segment: name(), work: flusher, waiting: readers(threads, flusher_id, &[]) };
    threads.add(flusher_id, || Ok(stage));
    let waiting = readers(threads, preparer_id, &[matcher_id]);
    let stage = DiskStage { segment: name(), work: preparer, waiting };
    threads.add(preparer_id, || Ok(stage));

    let feed = match outlet {
        Some(outlet) => Publisher::new(&config.feed, &journal, stream_start)
            .map(|publisher| Feed::new(publisher, Box::new(outlet))),
        None => Feed::open(&config.feed, &journal, stream_start),
    };
    let feed = feed.map_err(|error| Error::failed(error).in_segment(&config.name))?;
    let addresses =
        FeedAddresses { segment: name(), destination: feed.destination(), requests: feed.requests() };
    let stage = FeedStage { segment: name(), feed, stopping: false };
    threads.add(feed_id, || Ok(stage));

    let matcher = threads.bells(None, &[matcher_id]);
    let control = SegmentControl {
        name: name(),
        errands: errand_sender,
        matcher,
        journal: journal.clone(),
        space,
        rings,
        door: Lane::new(door_sender),
        stream_start,
        incidents: Default::default(),
        fair_value_from: config.fair_value_from,
    };
    let link = SegmentLink::new(name(), sender, journal, streams);
    all.fix_links.push((link.beside(fix_sender), interest));
    all.links.push(link);
    all.controls.push(control);
    all.feeds.push(addresses);
    all.snapshotters.push((name(), snapshotter));
    Ok(())
}
