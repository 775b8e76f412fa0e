//! A token bucket, kept as the time at which it will be full again.

use cedola_protocol::commands::{Command, Inquire};

use crate::settings::after;

/// How many tokens a request takes.
#[inline]
pub fn cost_of(command: &Command<'_>) -> usize {
    match command {
        Command::MassQuote(many) => many.quotes.len().max(1),
        Command::Inquire(_) | Command::AskLadder(_) | Command::AskPage(_) => Inquire::MAX_ROWS,
        _ => 1,
    }
}

/// One login's token bucket. It starts full.
#[derive(Clone, Copy, Debug, Default)]
pub struct Throttle {
    full_at_ns: u64,
}

impl Throttle {
    /// When the bucket next holds a token. A request may overdraw it, so that none is too large to pass.
    #[inline]
    pub fn opens_at_ns(&self, burst_ms: u64) -> u64 {
        self.full_at_ns.saturating_add(1).saturating_sub(after(0, burst_ms))
    }

    /// Takes `cost` tokens, which come back at `rate` a second. The rate must not be 0.
    #[inline]
    pub fn spend(&mut self, cost: usize, rate: u32, now_ns: u64) {
        let refill_ns = (cost as u64 * 1_000_000_000).div_ceil(rate.into());
        self.full_at_ns = self.full_at_ns.max(now_ns).saturating_add(refill_ns);
    }
}
