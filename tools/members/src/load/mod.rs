//! An open-loop load generator, and the things that it can be pointed at.
//!
//! Requests fall due at a fixed rate whatever the answers do, and each is timed from the moment it was
//! due. So a stall counts against every request that it holds up, not only the first.

mod fix;
mod floors;
mod pipe;
mod venue;

use std::time::{Duration, Instant};

pub use fix::FixQuotes;
pub use floors::{Echo, EchoServer, SyncedFile};
pub use venue::{Orders, Quotes};

use crate::{Error, Latencies, PATIENCE, latencies};

/// Beyond this many unanswered requests, later ones wait. Their time still counts.
const MAX_OUTSTANDING: u64 = 20_000;

/// Something that answers requests in order.
pub trait Target {
    /// Sends one request without waiting for its answer.
    fn send(&mut self) -> Result<(), Error>;
    /// Takes one answer, if one has come.
    fn answered(&mut self) -> Result<bool, Error>;
    /// Does whatever must be done off the clock. Called when nothing is outstanding.
    fn tidy(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// How to load a target.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    rate: u64,
    warm_up: u64,
    count: u64,
    shares_core: bool,
}

impl Load {
    /// `rate` requests a second for `duration`, after a warm-up of a tenth as many. A generator that
    /// `shares_core` with its target yields where it would spin.
    pub fn new(rate: u32, duration: Duration, shares_core: bool) -> Self {
        let rate = u64::from(rate.max(1));
        let count = ((duration.as_micros() * u128::from(rate) / 1_000_000) as u64).max(1);
        Self { rate, warm_up: count / 10, count, shares_core }
    }

    /// Runs it, spinning on the calling thread.
    pub fn measure(&self, target: &mut impl Target) -> Result<Latencies, Error> {
        let (start, mut latencies) = (Instant::now(), latencies());
        let due = |request: u64| {
            Duration::from_nanos((u128::from(request) * 1_000_000_000 / u128::from(self.rate)) as u64)
        };
        let (total, mut sent, mut answered, mut heard) = (self.warm_up + self.count, 0, 0, Duration::ZERO);
        while answered < total {
            let now = start.elapsed();
            if sent < total && due(sent) <= now && sent - answered < MAX_OUTSTANDING {
                heard = if sent == answered { now } else { heard };
                target.send()?;
                sent += 1;
            }
            while answered < sent && target.answered()? {
                heard = start.elapsed();
                if answered >= self.warm_up {
                    latencies.saturating_record((heard - due(answered)).as_nanos() as u64);
                }
                answered += 1;
                if answered == sent {
                    target.tidy()?;
                }
            }
            if answered < sent && now > heard + PATIENCE {
                return Err(Error::NoAnswer);
            }
            if self.shares_core {
                std::thread::yield_now();
            }
        }
        Ok(latencies)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Answers nothing until it holds all the requests that there will be.
    struct Stalled {
        held: u64,
        until: u64,
    }

    impl Target for Stalled {
        fn send(&mut self) -> Result<(), Error> {
            self.held += 1;
            Ok(())
        }

        fn answered(&mut self) -> Result<bool, Error> {
            Ok(self.held == self.until)
        }
    }

    #[test]
    fn a_stall_counts_against_every_request_that_fell_due_in_it() {
        // 10 to warm up and 100 measured, a millisecond apart. The last is due at 109 ms, and none is
        // answered before then: the first measured waits at least 99 ms, and the median 49 ms.
        let load = Load::new(1_000, Duration::from_millis(100), true);
        let latencies = load.measure(&mut Stalled { held: 0, until: 110 }).unwrap();
        assert_eq!(latencies.len(), 100);
        assert!(latencies.max() >= 99_000_000 && latencies.value_at_quantile(0.5) >= 49_000_000);
    }
}
