//! How long members' commands waited and matched, from the stamps of their records.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use cedola_protocol::record::Stamp;
use cedola_protocol::{Code, Timestamp};
use hdrhistogram::Histogram;
use serde::Serialize;

use crate::records::Records;
use crate::{Error, History, Window};

/// The times of a window's commands. Only those that came through a gateway have any.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Latency {
    /// The number of records with no times.
    pub untimed: u64,
    /// All timed commands.
    pub all: Stages,
    /// Those of each kind.
    pub kinds: BTreeMap<&'static str, Stages>,
    /// The slowest in total, slowest first.
    pub slowest: Vec<SlowCommand>,
}

/// The times of some commands, by stage.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Stages {
    /// How many commands.
    pub commands: u64,
    /// From the gateway reading a command to the matcher taking it.
    pub wait: Percentiles,
    /// In the matcher.
    #[serde(rename = "match")]
    pub matching: Percentiles,
    /// Both together.
    pub total: Percentiles,
}

/// A spread of times. A percentile is at most 0.1% too high; the greatest time is exact.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Percentiles {
    /// The median.
    pub p50_ns: u64,
    /// The 99th percentile.
    pub p99_ns: u64,
    /// The 99.9th.
    pub p999_ns: u64,
    /// The greatest.
    pub max_ns: u64,
}

/// One of the slowest commands.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct SlowCommand {
    /// Its record.
    pub seq: u64,
    /// Its time.
    pub at: Timestamp,
    /// Its kind.
    pub op: &'static str,
    /// Its sender.
    pub by: Option<Code>,
    /// How long it waited.
    pub wait_ns: u64,
    /// How long it took the matcher.
    pub match_ns: u64,
    /// The number of events that it caused.
    pub events: u64,
}

/// For each of the three stages, its times and the greatest of them.
struct Tally([(Histogram<u64>, u64); 3]);

impl Default for Tally {
    fn default() -> Self {
        let most_ns = 2 * u64::from(u32::MAX);
        Self(std::array::from_fn(|_| (Histogram::new_with_max(most_ns, 3).expect("valid bounds"), 0)))
    }
}

impl Tally {
    fn add(&mut self, wait_ns: u64, match_ns: u64) {
        for ((times, max_ns), ns) in self.0.iter_mut().zip([wait_ns, match_ns, wait_ns + match_ns]) {
            times.saturating_record(ns);
            *max_ns = ns.max(*max_ns);
        }
    }

    fn stages(&self) -> Stages {
        let [wait, matching, total] = self.0.each_ref().map(|&(ref times, max_ns)| {
            let [p50_ns, p99_ns, p999_ns] =
                [0.5, 0.99, 0.999].map(|share| times.value_at_quantile(share).min(max_ns));
            Percentiles { p50_ns, p99_ns, p999_ns, max_ns }
        });
        Stages { commands: self.0[0].0.len(), wait, matching, total }
    }
}

impl History {
    /// The times of a window's commands, with the `slowest` few of them.
    pub fn latency(&self, window: Window, slowest: usize) -> Result<Latency, Error> {
        let (mut all, mut kinds, mut worst) =
            (Tally::default(), BTreeMap::<_, Tally>::new(), BTreeMap::new());
        let (mut records, mut untimed) = (Records::new(self, window)?, 0);
        while let Some(stored) = records.next()? {
            let Stamp { at, wait_ns, match_ns, .. } = stored.stamp;
            let (seq, op, wait_ns, match_ns) =
                (stored.seq(), stored.command_info()?.name, wait_ns.into(), match_ns.into());
            if (wait_ns, match_ns) == (0, 0) {
                untimed += 1;
                continue;
            }
            all.add(wait_ns, match_ns);
            kinds.entry(op).or_default().add(wait_ns, match_ns);
            let rank = (Reverse(wait_ns + match_ns), seq);
            if worst.len() < slowest || worst.last_key_value().is_some_and(|(last, _)| rank < *last) {
                let events = stored.events().count() as u64;
                worst.insert(rank, SlowCommand { seq, at, op, by: stored.sender, wait_ns, match_ns, events });
                if worst.len() > slowest {
                    worst.pop_last();
                }
            }
        }
        let kinds = kinds.into_iter().map(|(op, tally)| (op, tally.stages())).collect();
        Ok(Latency { untimed, all: all.stages(), kinds, slowest: worst.into_values().collect() })
    }
}
