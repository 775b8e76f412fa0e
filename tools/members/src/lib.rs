//! Simulated members of the Cedola bond venue, and an open-loop load generator.

#![forbid(unsafe_code)]

mod client_desk;
mod collateral;
mod crowd;
mod curve;
pub mod load;
mod member;
mod negotiation;
mod outsiders;
mod repo_desk;
mod tally;
mod terms;

use cedola_protocol::{Reason, User, client};
pub use client_desk::{ClientDesk, Ways};
pub use crowd::Crowd;
pub use member::Seat;
pub use repo_desk::RepoDesk;
pub use tally::Tally;

/// Why simulated members cannot go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A member's connection failed.
    #[error(transparent)]
    Client(#[from] client::Error),
    /// A bare socket or file failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The venue rejected a request that a measurement depends on.
    #[error("the venue rejected a request: {0}")]
    Rejected(Reason),
    /// The FIX acceptor refused a message that a measurement depends on.
    #[error("the venue answered {0}")]
    Fix(String),
    /// An order that a measurement depends on found nothing to trade.
    #[error("an order was not filled")]
    Unfilled,
    /// Both of two orders traded with one quote, or neither did.
    #[error("a race had no single winner")]
    NoSingleWinner,
    /// Answers stopped coming.
    #[error("no answer came for {} seconds", PATIENCE.as_secs())]
    NoAnswer,
    /// A member is not allowed in.
    #[error("login {0}: {1}")]
    Login(User, client::Error),
}

const PATIENCE: std::time::Duration = std::time::Duration::from_secs(30);

/// Latencies in nanoseconds, to three significant digits.
pub type Latencies = hdrhistogram::Histogram<u64>;

/// An empty histogram for latencies of up to an hour.
pub fn latencies() -> Latencies {
    Latencies::new_with_max(3_600_000_000_000, 3).expect("valid bounds")
}
