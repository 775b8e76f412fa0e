//! The limits of order entry.

use std::net::SocketAddr;

use serde::{Deserialize, Serialize};

use crate::{Ending, Error};

const HOUR_MS: u64 = 3_600_000;
/// How often deadlines are looked at, and so how late one may be noticed.
pub(crate) const SWEEP_MS: u64 = 50;

/// The limits of order entry. A field left out of a config file keeps its default.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The most connections at once; 2,048.
    pub max_connections: usize,
    /// The most connections from one address that have not logged in; 512.
    pub max_pending_per_address: usize,
    /// How long a new connection has to send its Login Request; 10 seconds.
    pub login_deadline_ms: u64,
    /// How long after its Login Request a failed login is told so; half a second.
    pub refusal_delay_ms: u64,
    /// How long a member may send nothing, not even a heartbeat; 15 seconds.
    pub silence_limit_ms: u64,
    /// How long a member's socket may take nothing while messages wait for it; 10 seconds.
    pub stall_limit_ms: u64,
    /// How many messages a member may fall behind the nearest it has been to its stream's end; 2 million.
    pub max_lag_messages: u64,
    /// How much of its rate a login may spend at once; one second's worth.
    pub burst_ms: u64,
    /// How long an ended connection has to read its last packets; 2 seconds.
    pub linger_ms: u64,
    /// How long a stop waits for members to read what is released; 3 seconds.
    pub stop_limit_ms: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_connections: 2_048,
            max_pending_per_address: 512,
            login_deadline_ms: 10_000,
            refusal_delay_ms: 500,
            silence_limit_ms: 15_000,
            stall_limit_ms: 10_000,
            max_lag_messages: 2_000_000,
            burst_ms: 1_000,
            linger_ms: 2_000,
            stop_limit_ms: 3_000,
        }
    }
}

impl Settings {
    /// Names the first setting that is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let ranges = [
            ("max_connections", self.max_connections as u64, 1, 65_536),
            ("max_pending_per_address", self.max_pending_per_address as u64, 1, 65_536),
            ("login_deadline_ms", self.login_deadline_ms, 100, HOUR_MS),
            ("refusal_delay_ms", self.refusal_delay_ms, 0, 60_000),
            // Members send a heartbeat each second, so anything shorter would cut off healthy ones.
            ("silence_limit_ms", self.silence_limit_ms, 1_500, HOUR_MS),
            ("stall_limit_ms", self.stall_limit_ms, 100, HOUR_MS),
            ("max_lag_messages", self.max_lag_messages, 1_000, 1 << 40),
            ("burst_ms", self.burst_ms, 1, 60_000),
            ("linger_ms", self.linger_ms, 100, 60_000),
            ("stop_limit_ms", self.stop_limit_ms, 100, HOUR_MS),
        ];
        check_ranges(ranges)
    }

    /// Why there is no room for `peer` beside `open` connections, of which `pending` have not logged in.
    pub(crate) fn crowding(
        &self,
        open: usize,
        pending: impl Iterator<Item = SocketAddr>,
        peer: SocketAddr,
    ) -> Option<Ending> {
        if open >= self.max_connections {
            return Some(Ending::TooManyConnections(self.max_connections));
        }
        let (there, most) =
            (pending.filter(|other| other.ip() == peer.ip()).count(), self.max_pending_per_address);
        (there >= most).then_some(Ending::TooManyPending(most))
    }
}

/// Each is a setting's name, its value, and the least and the most that it may be.
pub(crate) fn check_ranges<const N: usize>(ranges: [(&'static str, u64, u64, u64); N]) -> Result<(), Error> {
    match ranges.into_iter().find(|&(_, value, min, max)| !(min..=max).contains(&value)) {
        Some((name, value, min, max)) => Err(Error::OutOfRange { name, value, min, max }),
        None => Ok(()),
    }
}

/// The time `delay_ms` after `start_ns`.
pub(crate) const fn after(start_ns: u64, delay_ms: u64) -> u64 {
    start_ns.saturating_add(delay_ms * 1_000_000)
}
