//! The Cedola venue and its members on one thread, on a fake clock, network and disk, under one seed.
//!
//! The gateway, the feed, the start, the matcher, the snapshots, the journal and the members' logic are
//! the real ones. The seed chooses the market, the traffic, the order in which stages are polled, and the faults. An
//! oracle holds all that leaves the venue, and all that members see, against each [`Invariant`].

#![forbid(unsafe_code)]

mod clock;
mod dice;
mod failure;
mod machine;
mod member;
mod oracle;
mod process;
mod subscriber;
mod tally;
mod traffic;
mod wire;
mod world;

use std::panic::catch_unwind;

use failure::Violation;
pub use failure::{Failure, Invariant};
pub use tally::{Case, Tally};

/// What a run did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The name of its market.
    pub market: &'static str,
    /// How often each case was reached.
    pub tally: Tally,
    /// A checksum of every record, and of every message that left the venue, in order.
    pub digest: u32,
}

/// A defect put in from outside, to show that the checks can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Defect {
    /// The disk reports syncs that it has not done.
    IgnoredSyncs,
    /// The venue runs in `process` durability, whatever it promises.
    WeakDurability,
    /// A snapshot holds a later state than it says.
    ForgedSnapshot,
    /// A member sends an order again under a new number.
    RenumberedRepeat,
    /// A connection loses one event and goes on.
    SwallowedEvent,
    /// The network changes a byte of the feed.
    AlteredDatagram,
}

/// Runs one seed. The same arguments give the same result.
pub fn run(seed: u64, defect: Option<Defect>) -> Result<Run, Failure> {
    let outcome = catch_unwind(|| world::World::new(seed, defect).run()).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(Invariant::KeepsRunning.broken(format!("panic: {}", text.unwrap_or_default())))
    });
    outcome.map_err(|Violation { invariant, detail }| Failure { seed, defect, invariant, detail })
}
