//! What a client asks of a station, and what it gets. Each is a line of JSON.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::os::fd::OwnedFd;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cedola_members::{Latencies, latencies};
use cedola_venue::Addresses;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::host::Facts;

/// Room for two histograms with every bucket in use.
const MAX_LINE_BYTES: u64 = 2 << 20;

/// Each but `Memory` first stops whatever is running. A venue's journal stays until the next is opened.
#[derive(Serialize, Deserialize)]
pub(crate) enum Order {
    /// Gives a [`Description`].
    Describe,
    /// Starts a new venue in place of the last, and gives [`Opened`].
    Open(Plan),
    /// Gives the bytes of memory that are the process's own, and those of mapped files.
    Memory,
    /// Gives the waiting and the matching [`Times`] of some commands of one kind, counted from 0.
    Stages(String, Range<u64>),
    /// Gives the number of mass quotes' quotes that were accepted, and of public events up to the last.
    Count,
    /// Gives the quotes a second at which an engine alone applies the mass quotes.
    Pace,
    /// Gives the wins of `PT1` and `PT2` in the races whose orders were both read before either was matched.
    CloseRaces,
    /// Starts an echo for one connection, and gives its address.
    Echo,
    /// Gives the [`Times`] of bare syncs at this rate, for this long.
    Sync(u32, Duration),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Description {
    pub(crate) hardware: Facts,
    /// On the journals' file system.
    pub(crate) free_bytes: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// So many makers, `MM1` on, and as many takers, `PT1` on.
    pub(crate) members: u16,
    pub(crate) durability: String,
    /// Whether the FIX acceptor spins.
    pub(crate) with_fix: bool,
    /// Where a client on another host takes the feed.
    pub(crate) feed_port: u16,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Opened {
    pub(crate) addresses: Addresses,
    /// That of every login.
    pub(crate) password: String,
    pub(crate) transport: String,
    pub(crate) fix_has_own_thread: bool,
}

/// A histogram as its values and their counts.
#[derive(Serialize, Deserialize)]
pub(crate) struct Times(Vec<(u64, u64)>);

impl Times {
    pub(super) fn of(times: &Latencies) -> Self {
        Self(times.iter_recorded().map(|it| (it.value_iterated_to(), it.count_at_value())).collect())
    }

    pub(crate) fn histogram(&self) -> Latencies {
        let mut times = latencies();
        self.0.iter().for_each(|&(ns, count)| times.saturating_record_n(ns, count));
        times
    }
}

/// One end of the connection between a client and a station.
pub(crate) struct Line(BufReader<File>);

impl Line {
    pub(crate) fn new(socket: impl Into<OwnedFd>) -> Self {
        Self(BufReader::new(socket.into().into()))
    }

    pub(crate) fn send(&mut self, message: &impl Serialize) -> Result<()> {
        // Not passed on as it is, since a broken pipe would be taken for a reader of the output leaving.
        let sent = self.0.get_mut().write_all((serde_json::to_string(message)? + "\n").as_bytes());
        sent.map_err(|error| anyhow::anyhow!("the other side has gone: {error}"))
    }

    /// `None` once the other end has hung up.
    pub(crate) fn receive<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        let mut line = Vec::new();
        let read = self.0.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line);
        if read.context("nothing came from the other side")? == 0 {
            return Ok(None);
        }
        ensure!(line.ends_with(b"\n"), "the other side sent a line that is cut short or too long");
        serde_json::from_slice(&line)
            .map(Some)
            .context("the other side is not this version of `cedola bench`")
    }
}
