//! Counting what each client does: its requests, its failed logins and what it holds open.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use cedola_protocol::Code;

use crate::app::lock;
use crate::settings::Limits;

/// Failures are forgotten this long after the last. With the speed of hashing, that bounds their table.
const FAILURES_KEPT: Duration = Duration::from_secs(15 * 60);
const LONGEST_WAIT: Duration = Duration::from_secs(5 * 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Client {
    Address(IpAddr),
    User(Code),
}

impl Client {
    /// One machine has a whole /64 of IPv6 to choose from.
    pub(crate) fn at(address: IpAddr) -> Self {
        Self::Address(match address {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            IpAddr::V4(_) => address,
        })
    }
}

#[derive(Default)]
pub(crate) struct Throttle {
    /// When each client's allowance of requests will be whole again.
    rested_at: HashMap<Client, Instant>,
    /// How many, and when the last was.
    failures: HashMap<Client, (usize, Instant)>,
}

impl Throttle {
    /// Counts a request, or says how long to wait.
    pub(crate) fn request(&mut self, client: Client, limits: &Limits, now: Instant) -> Result<(), Duration> {
        let cost = Duration::from_secs(1) / limits.requests_per_second.count() as u32;
        let rested_at = self.rested_at.entry(client).or_insert(now);
        let debt = rested_at.saturating_duration_since(now) + cost;
        match debt.saturating_sub(cost * limits.request_burst.count() as u32) {
            Duration::ZERO => *rested_at = now + debt,
            wait => return Err(wait),
        }
        Ok(())
    }

    /// How long a client must wait before it tries a password again. Each failure doubles it.
    pub(crate) fn login_wait(&self, client: Client, limits: &Limits, now: Instant) -> Option<Duration> {
        let free = match client {
            Client::Address(_) => limits.failures_per_address,
            Client::User(_) => limits.failures_per_user,
        };
        let &(count, last) = self.failures.get(&client)?;
        let doublings = count.checked_sub(free.count())?.min(16);
        let wait = (limits.failure_wait_seconds.seconds() * (1 << doublings)).min(LONGEST_WAIT);
        Some((last + wait).saturating_duration_since(now)).filter(|left| !left.is_zero())
    }

    pub(crate) fn fail(&mut self, client: Client, now: Instant) {
        let entry = self.failures.entry(client).or_insert((0, now));
        *entry = (entry.0 + 1, now);
    }

    pub(crate) fn forgive(&mut self, client: Client) {
        self.failures.remove(&client);
    }

    pub(crate) fn sweep(&mut self, now: Instant) {
        self.rested_at.retain(|_, rested_at| *rested_at > now);
        self.failures.retain(|_, (_, last)| now - *last < FAILURES_KEPT);
    }
}

/// Connections or streams that are open, by client.
#[derive(Clone, Default)]
pub(crate) struct Places(Arc<Mutex<HashMap<Client, usize>>>);

/// Given back when it is dropped.
pub(crate) struct Place(Places, Client);

impl Places {
    /// `None` if the client holds `own` places already, or everybody together `all`.
    pub(crate) fn take(&self, client: Client, own: usize, all: usize) -> Option<Place> {
        let mut held = lock(&self.0);
        (held.get(&client).is_none_or(|&count| count < own) && held.values().sum::<usize>() < all).then(
            || {
                *held.entry(client).or_default() += 1;
                Place(self.clone(), client)
            },
        )
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let mut held = lock(&self.0.0);
        if let Some(count) = held.remove(&self.1).filter(|&count| count > 1) {
            held.insert(self.1, count - 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(address: &str) -> Client {
        Client::at(address.parse().unwrap())
    }

    #[test]
    fn a_burst_is_followed_by_the_steady_rate() {
        let (mut throttle, limits, start) = (Throttle::default(), Limits::default(), Instant::now());
        let mut taken =
            |client, now| (0..5_000).filter(|_| throttle.request(client, &limits, now).is_ok()).count();
        assert_eq!(taken(at("2001:db8::1"), start), 2_000);
        assert_eq!(taken(at("2001:db8::2"), start + Duration::from_secs(1)), 200);
        assert_eq!(taken(at("2001:db8:0:1::1"), start), 2_000);
    }

    #[test]
    fn the_wait_doubles_from_the_fifth_failure_up_to_five_minutes_and_is_forgotten() {
        let (mut throttle, limits, now) = (Throttle::default(), Limits::default(), Instant::now());
        let user = Client::User("ada".parse().unwrap());
        let waits = [(); 15].map(|()| {
            throttle.fail(user, now);
            throttle.login_wait(user, &limits, now).map_or(0, |wait| wait.as_secs())
        });
        assert_eq!(waits, [0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
        throttle.sweep(now + FAILURES_KEPT);
        assert!(throttle.failures.is_empty());
    }
}
