//! An open-loop load generator, and the things that it can be pointed at.
//!
//! Requests fall due at a fixed rate whatever the answers do, and each is timed from the moment it was
//! due. So a stall counts against every request that it holds up, not only the first.

mod fix;
mod floors;
mod pipe;
mod race;
mod venue;

use std::time::{Duration, Instant};

pub use fix::FixQuotes;
pub use floors::{Echo, EchoServer, SyncedFile};
pub use race::{Wins, race};
pub use venue::{Orders, QUOTES_PER_MESSAGE, Quotes};

use crate::{Error, Latencies, PATIENCE, latencies};

/// The most requests between two flushes.
const BURST: u64 = 256;
/// How long a flood sleeps when it must wait, which leaves its core to the venue's slower threads.
const NAP: Duration = Duration::from_micros(100);

/// Something that answers requests in order.
pub trait Target {
    /// Beyond this many unanswered requests, later ones wait. Their time still counts.
    fn window(&self) -> u64 {
        20_000
    }
    /// Makes one request without waiting for its answer. It may be held until the next flush.
    fn send(&mut self) -> Result<(), Error>;
    /// Lets the requests go that were held.
    fn flush(&mut self) -> Result<(), Error> {
        Ok(())
    }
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

/// What came of a [`Load`], leaving out its warm-up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The time of each request that was sent, from when it was due.
    pub latencies: Latencies,
    /// Answers a second, from the end of the warm-up.
    pub per_second: f64,
    /// The requests that were never sent, because the target was too far behind.
    pub unsent: u64,
}

impl Load {
    /// `rate` requests a second for `duration`, after a warm-up of a tenth as many. A generator that
    /// `shares_core` with its target yields where it would spin.
    pub fn new(rate: u32, duration: Duration, shares_core: bool) -> Self {
        let rate = u64::from(rate.max(1));
        let count = ((duration.as_micros() * u128::from(rate) / 1_000_000) as u64).max(1);
        Self { rate, warm_up: count / 10, count, shares_core }
    }

    /// The numbers of the requests that are timed, counted from 0.
    pub fn timed(&self) -> std::ops::Range<u64> {
        self.warm_up..self.warm_up + self.count
    }

    fn due(&self, request: u64) -> Duration {
        Duration::from_nanos((u128::from(request) * 1_000_000_000 / u128::from(self.rate)) as u64)
    }

    /// Runs all of it, spinning on the calling thread.
    pub fn measure(&self, target: &mut impl Target) -> Result<Latencies, Error> {
        self.offer(target, Duration::MAX).map(|outcome| outcome.latencies)
    }

    /// As [`Load::measure`], but gives up sending once it is `most_late` with a request. The warm-up
    /// then ends too, so that something is timed.
    pub fn offer(&self, target: &mut impl Target, most_late: Duration) -> Result<Outcome, Error> {
        let (mut latencies, window, mut timed) = (latencies(), target.window(), self.timed());
        let (mut sent, mut answered, mut heard, mut warm) = (0, 0, Duration::ZERO, Duration::ZERO);
        let start = Instant::now();
        while answered < timed.end {
            let (now, before) = (start.elapsed(), sent);
            if sent < timed.end && now.saturating_sub(self.due(sent)) > most_late {
                timed = timed.start.min(answered)..sent + 1;
            }
            while sent < timed.end.min(answered + window).min(before + BURST) && self.due(sent) <= now {
                target.send()?;
                sent += 1;
            }
            if sent > before {
                heard = if before == answered { now } else { heard };
                target.flush()?;
            }
            while answered < sent && target.answered()? {
                heard = start.elapsed();
                if answered < timed.start {
                    warm = heard;
                } else {
                    latencies.saturating_record((heard - self.due(answered)).as_nanos() as u64);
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
        let per_second = latencies.len() as f64 / (heard - warm).as_secs_f64();
        Ok(Outcome { latencies, per_second, unsent: self.timed().end - sent })
    }
}

/// Keeps a target's window full for `duration`, or until `most` requests are sent, and then takes the
/// last answers. Returns how many there were. It calls `meanwhile` often, which says whether it had work.
pub fn flood(
    target: &mut impl Target,
    duration: Duration,
    most: u64,
    mut meanwhile: impl FnMut() -> Result<bool, Error>,
) -> Result<u64, Error> {
    let (start, window) = (Instant::now(), target.window());
    let (mut sent, mut answered, mut heard, mut end) = (0, 0, Duration::ZERO, most);
    while answered < end {
        // Topping up by halves keeps the writes large.
        if sent - answered <= window / 2 {
            while sent < end.min(answered + window) {
                target.send()?;
                sent += 1;
            }
            target.flush()?;
        }
        let before = answered;
        while answered < sent && target.answered()? {
            answered += 1;
        }
        let (had_work, now) = (meanwhile()?, start.elapsed());
        end = if now >= duration { sent } else { end };
        if answered > before {
            heard = now;
        } else if now > heard + PATIENCE {
            return Err(Error::NoAnswer);
        } else if !had_work {
            std::thread::sleep(NAP);
        }
    }
    Ok(answered)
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

    /// Takes one request at a time, and two milliseconds over each.
    #[derive(Default)]
    struct Slow {
        sent: u64,
    }

    impl Target for Slow {
        fn window(&self) -> u64 {
            1
        }

        fn send(&mut self) -> Result<(), Error> {
            self.sent += 1;
            Ok(())
        }

        fn answered(&mut self) -> Result<bool, Error> {
            std::thread::sleep(Duration::from_millis(2));
            Ok(true)
        }
    }

    #[test]
    fn an_overload_is_given_up_and_every_request_is_accounted_for() {
        // 1,000 to warm up and 10,000 more. Each is at least 1.99 ms later than the last, so by the
        // twelfth the generator is 20 ms behind.
        let (load, mut slow) = (Load::new(100_000, Duration::from_millis(100), true), Slow::default());
        let outcome = load.offer(&mut slow, Duration::from_millis(20)).unwrap();
        assert!(slow.sent <= 12 && slow.sent + outcome.unsent == 11_000, "{}", slow.sent);
        assert!(outcome.latencies.max() >= 20_000_000 && outcome.per_second <= 500.0);
    }

    #[test]
    fn a_flood_ends_at_its_count_or_its_time() {
        assert_eq!(flood(&mut Slow::default(), PATIENCE, 5, || Ok(false)).unwrap(), 5);
        assert_eq!(flood(&mut Slow::default(), Duration::ZERO, 5, || Ok(false)).unwrap(), 1);
    }
}
