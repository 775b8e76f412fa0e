//! How many requests are answered.

use std::net::Ipv4Addr;

use super::Settings;

/// What a request costs if its answer may be far longer than itself. A forged source address would
/// turn such answers on a victim, so few are sent.
pub(super) const UNPADDED_COST: u64 = 20;

/// An allowance can be spent this far ahead, which lets a burst through.
const BURST_NS: u64 = 100_000_000;
/// Addresses share this many allowances, so that forged ones take no memory.
const ALLOWANCES_LOG2: u32 = 12;

/// Rate limits for each address and for all, each held as the time up to which it is spent.
#[derive(Debug)]
pub(super) struct Limiter {
    total_step_ns: u64,
    address_step_ns: u64,
    total_spent_ns: u64,
    address_spent_ns: Box<[u64]>,
}

impl Limiter {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            total_step_ns: 1_000_000_000 / settings.requests_per_second,
            address_step_ns: 1_000_000_000 / settings.requests_per_second_per_address,
            total_spent_ns: 0,
            address_spent_ns: vec![0; 1 << ALLOWANCES_LOG2].into(),
        }
    }

    /// Spends `cost` requests from both allowances, or nothing if either lacks them.
    pub(super) fn admit(&mut self, address: Ipv4Addr, cost: u64, now_ns: u64) -> bool {
        let slot = (address.to_bits().wrapping_mul(0x9e37_79b9) >> (u32::BITS - ALLOWANCES_LOG2)) as usize;
        let own = self.address_spent_ns[slot].max(now_ns) + cost * self.address_step_ns;
        let total = self.total_spent_ns.max(now_ns) + cost * self.total_step_ns;
        let admitted = own.max(total) <= now_ns + BURST_NS;
        if admitted {
            (self.address_spent_ns[slot], self.total_spent_ns) = (own, total);
        }
        admitted
    }
}
