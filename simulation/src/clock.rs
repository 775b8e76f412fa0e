//! Time that moves only when it is told to.

use std::cell::Cell;
use std::rc::Rc;

use cedola_protocol::Timestamp;
use cedola_venue::Clock;

pub(crate) const MS: u64 = 1_000_000;

/// Clones show the same time.
#[derive(Clone, Debug, Default)]
pub(crate) struct FakeClock {
    monotonic_ns: Rc<Cell<u64>>,
    /// The market's time minus the monotonic time.
    shift_ns: Rc<Cell<i64>>,
}

impl FakeClock {
    pub(crate) fn advance(&self, span_ns: u64) {
        self.monotonic_ns.update(|now_ns| now_ns + span_ns);
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.market_time(self.monotonic_ns())
    }

    /// Moves the market's clock alone, either way.
    pub(crate) fn set(&self, time: Timestamp) {
        self.shift_ns.set(time.0 - self.monotonic_ns() as i64);
    }
}

impl Clock for FakeClock {
    fn monotonic_ns(&self) -> u64 {
        self.monotonic_ns.get()
    }

    fn market_time(&self, monotonic_ns: u64) -> Timestamp {
        Timestamp(monotonic_ns as i64 + self.shift_ns.get())
    }
}
