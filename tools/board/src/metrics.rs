//! The metrics that Prometheus scrapes. They come from released records and from readings, never from a matcher.

use std::sync::atomic::AtomicU64;
use std::time::Duration;

use cedola_protocol::Message;
use cedola_protocol::events::{Event, Halted, Rejected, Trade, TradeCancelled};
use cedola_protocol::record::Entry;
use cedola_protocol::schema::{MessageInfo, Route};
use cedola_venue::Gauges;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::{Metric, Registry};

use crate::Board;

/// The content type of [`Board::metrics`].
pub const METRICS_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
/// In seconds.
const BUCKETS: [f64; 16] =
    [2.5e-7, 5e-7, 1e-6, 2.5e-6, 5e-6, 1e-5, 2.5e-5, 1e-4, 2.5e-4, 1e-3, 2.5e-3, 0.01, 0.025, 0.1, 1.0, 5.0];

type Labels = Vec<(&'static str, String)>;
type Counters = Family<Labels, Counter>;
type Levels = Family<Labels, Gauge<f64, AtomicU64>>;

#[derive(Debug)]
pub(crate) struct Metrics {
    registry: Registry,
    commands: Counters,
    rejections: Counters,
    trades: Counters,
    cancelled_trades: Counters,
    halts: Counters,
    latency: Family<Labels, Histogram>,
    ring_depth: Levels,
    position: Levels,
    lag: Levels,
    release_wait: Levels,
    disk_free: Levels,
    disk_low: Levels,
    connections: Levels,
    healthy: Gauge,
    streams: Gauge,
    console_logins: Counters,
}

/// One segment's counters, looked up once.
pub(crate) struct SegmentMetrics {
    name: String,
    /// From members, the operator and the venue.
    commands: [Counter; 3],
    rejections: Counters,
    /// The counter of each kind of event that has one.
    events: [(u16, Counter); 3],
    /// In the ring, in the matcher, and until the release.
    latency: [Histogram; 3],
}

/// One segment at the moment of a scrape.
pub(crate) struct Reading {
    pub(crate) gauges: Gauges,
    pub(crate) written: u64,
    pub(crate) flushed: u64,
    pub(crate) released: u64,
    pub(crate) followed: Option<u64>,
    pub(crate) release_wait: Duration,
}

/// Counts as one open stream until it is dropped.
#[derive(Debug)]
pub struct StreamGuard(Gauge);

impl Drop for StreamGuard {
    fn drop(&mut self) {
        self.0.dec();
    }
}

impl Board {
    /// For whoever serves a stream to hold while it is open.
    pub fn stream_guard(&self) -> StreamGuard {
        let streams = self.desk().metrics.streams.clone();
        streams.inc();
        StreamGuard(streams)
    }

    /// Counts an attempt to log in to the console.
    pub fn count_console_login(&self, ok: bool) {
        self.desk().metrics.console_login(ok).inc();
    }
}

fn labels(segment: &str, more: &[(&'static str, &str)]) -> Labels {
    [("segment", segment)].iter().chain(more).map(|&(name, value)| (name, value.into())).collect()
}

fn add<M: Metric + Clone + Default>(registry: &mut Registry, name: &str, help: &str) -> M {
    let metric = M::default();
    registry.register(name, help, metric.clone());
    metric
}

impl Metrics {
    pub(crate) fn new() -> Self {
        let mut registry = Registry::with_prefix("cedola");
        let latency = Family::<Labels, Histogram>::new_with_constructor(|| Histogram::new(BUCKETS));
        registry.register("latency_seconds", "Time in each stage of a command", latency.clone());
        let all = &mut registry;
        let metrics = Self {
            commands: add(all, "commands", "Commands journaled, by who sent them"),
            rejections: add(all, "rejections", "Commands and quotes that broke a rule"),
            trades: add(all, "trades", "Trades concluded"),
            cancelled_trades: add(all, "cancelled_trades", "Trades cancelled"),
            halts: add(all, "halts", "Circuit breakers tripped"),
            ring_depth: add(all, "ring_depth", "Commands waiting for the matcher"),
            position: add(all, "journal_position", "The last record written, flushed or released"),
            lag: add(all, "journal_lag_records", "Records waiting for the flush, the release or the console"),
            release_wait: add(all, "release_wait_seconds", "How long an unreleased record has waited"),
            disk_free: add(all, "disk_free_bytes", "Room on the journal's file system"),
            disk_low: add(all, "disk_low_bytes", "The room below which the venue warns"),
            connections: add(all, "connections", "Logins connected"),
            healthy: add(all, "healthy", "1 if /health finds nothing wrong"),
            streams: add(all, "console_streams", "Open streams of the console"),
            console_logins: add(all, "console_logins", "Attempts to log in to the console"),
            latency,
            registry,
        };
        // A rate misses the first step of a counter that was not there at zero.
        let _ = [true, false].map(|ok| metrics.console_login(ok));
        metrics
    }

    fn console_login(&self, ok: bool) -> Counter {
        let outcome = if ok { "accepted" } else { "refused" };
        self.console_logins.get_or_create(&vec![("outcome", outcome.into())]).clone()
    }

    pub(crate) fn segment(&self, name: &str) -> SegmentMetrics {
        let events = [
            (Trade::INFO.id, &self.trades),
            (TradeCancelled::INFO.id, &self.cancelled_trades),
            (Halted::INFO.id, &self.halts),
        ];
        SegmentMetrics {
            name: name.into(),
            commands: ["member", "operator", "venue"]
                .map(|from| self.commands.get_or_create(&labels(name, &[("from", from)])).clone()),
            rejections: self.rejections.clone(),
            events: events.map(|(id, family)| (id, family.get_or_create(&labels(name, &[])).clone())),
            latency: ["ring", "match", "release"]
                .map(|stage| self.latency.get_or_create(&labels(name, &[("stage", stage)])).clone()),
        }
    }

    pub(crate) fn show(&self, segment: &str, reading: &Reading) {
        let &Reading { gauges, written, flushed, released, followed, release_wait } = reading;
        let set = |family: &Levels, more: &[_], value: u64| {
            family.get_or_create(&labels(segment, more)).set(value as f64);
        };
        set(&self.ring_depth, &[("ring", "binary")], gauges.binary_ring as u64);
        set(&self.ring_depth, &[("ring", "fix")], gauges.fix_ring as u64);
        set(&self.ring_depth, &[("ring", "console")], gauges.console_ring as u64);
        for (position, seq) in [("written", written), ("flushed", flushed), ("released", released)] {
            set(&self.position, &[("position", position)], seq);
        }
        set(&self.lag, &[("stage", "flush")], written.saturating_sub(flushed));
        set(&self.lag, &[("stage", "release")], written.saturating_sub(released));
        set(&self.lag, &[("stage", "console")], released.saturating_sub(followed.unwrap_or(0)));
        gauges.free_bytes.into_iter().for_each(|free| set(&self.disk_free, &[], free));
        set(&self.disk_low, &[], gauges.warn_below_bytes);
        self.release_wait.get_or_create(&labels(segment, &[])).set(release_wait.as_secs_f64());
    }

    pub(crate) fn encode(&self, is_healthy: bool, connections: [(&str, usize); 3]) -> String {
        self.healthy.set(is_healthy.into());
        for (protocol, count) in connections {
            self.connections.get_or_create(&vec![("protocol", protocol.into())]).set(count as f64);
        }
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &self.registry)
            .expect("a string takes any text");
        text
    }
}

impl SegmentMetrics {
    pub(crate) fn count(&self, command: &MessageInfo, entry: &Entry<'_>) {
        let ([member, operator, venue], [ring, matching, _]) = (&self.commands, &self.latency);
        match command.route {
            Route::FromMember => member.inc(),
            Route::FromOperator => operator.inc(),
            _ => venue.inc(),
        };
        // Only a command that came through a gateway's ring is timed.
        if command.route == Route::FromMember && (entry.stamp.wait_ns, entry.stamp.match_ns) != (0, 0) {
            ring.observe(f64::from(entry.stamp.wait_ns) / 1e9);
            matching.observe(f64::from(entry.stamp.match_ns) / 1e9);
        }
        for event in entry.events.clone() {
            let Ok(&MessageInfo { id, .. }) = Event::identify(event) else { continue };
            if let Some((_, counter)) = self.events.iter().find(|counted| counted.0 == id) {
                counter.inc();
            } else if id == Rejected::INFO.id
                && let Ok(Rejected { reason, .. }) = Rejected::decode(event)
            {
                self.rejections.get_or_create(&labels(&self.name, &[("reason", reason.as_str())])).inc();
            }
        }
    }

    pub(crate) fn released_after(&self, wait: Duration) {
        self.latency[2].observe(wait.as_secs_f64());
    }
}
