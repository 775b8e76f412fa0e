//! The machine's clock, and the market's.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::Instant;

use cedola_protocol::Timestamp;

/// A source of time for a matcher. A simulation brings its own.
pub trait Clock {
    /// Nanoseconds since some fixed moment. It never goes back.
    fn monotonic_ns(&self) -> u64;
    /// What the market's clock shows at that monotonic time.
    fn market_time(&self, monotonic_ns: u64) -> Timestamp;
}

/// The wall clock, shifted by a fixed amount. Clones show the same time.
#[derive(Clone, Debug)]
pub(crate) struct MarketClock(Arc<Shared>);

/// Each number stands alone and guards no other data, so relaxed ordering is enough.
#[derive(Debug)]
struct Shared {
    origin: Instant,
    /// The market's time minus the wall clock's.
    shift_ns: AtomicI64,
    /// The wall clock's time minus the monotonic time, so that a command costs only one reading.
    wall_offset_ns: AtomicI64,
}

impl MarketClock {
    /// A clock that shows `start_at` now, or else the wall clock's time.
    pub(crate) fn new(start_at: Option<Timestamp>) -> Self {
        let (shift_ns, wall_offset_ns) = Default::default();
        let clock = Self(Arc::new(Shared { origin: Instant::now(), shift_ns, wall_offset_ns }));
        clock.follow_wall_clock();
        if let Some(start_at) = start_at {
            clock.0.shift_ns.store(start_at.0 - clock.now().0, Relaxed);
        }
        clock
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.market_time(self.monotonic_ns())
    }

    /// What the wall clock shows at that monotonic time.
    #[inline]
    pub(crate) fn wall_time(&self, monotonic_ns: u64) -> Timestamp {
        Timestamp(monotonic_ns as i64 + self.0.wall_offset_ns.load(Relaxed))
    }

    /// Moves on to `time`, unless that has passed.
    pub(crate) fn skip_to(&self, time: Timestamp) {
        self.0.shift_ns.fetch_add((time.0 - self.now().0).max(0), Relaxed);
    }

    /// Takes up any step of the wall clock, such as after a suspend. The engine never lets time go back.
    pub(crate) fn follow_wall_clock(&self) {
        const LONGEST_READING_NS: u64 = 20_000;
        // A reading that was interrupted would put the whole interruption into the offset.
        for attempts_left in (0..8).rev() {
            let before = self.monotonic_ns();
            let wall = Timestamp::from_jiff(jiff::Timestamp::now()).unwrap_or_default();
            if self.monotonic_ns() - before <= LONGEST_READING_NS || attempts_left == 0 {
                return self.0.wall_offset_ns.store(wall.0 - before as i64, Relaxed);
            }
        }
    }
}

impl Clock for MarketClock {
    #[inline]
    fn monotonic_ns(&self) -> u64 {
        self.0.origin.elapsed().as_nanos() as u64
    }

    #[inline]
    fn market_time(&self, monotonic_ns: u64) -> Timestamp {
        Timestamp(self.wall_time(monotonic_ns).0 + self.0.shift_ns.load(Relaxed))
    }
}
