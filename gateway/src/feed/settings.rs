//! What the operator can set.

use std::net::{Ipv4Addr, SocketAddrV4};
use std::ops::RangeInclusive;

use cedola_protocol::mold::PACKET_LEN;
use serde::{Deserialize, Serialize};

use super::Error;

/// The smallest packet size. It holds any public event, even as an entry of a snapshot page.
pub(super) const MIN_PACKET_BYTES: usize = 512;
/// What a jumbo frame carries.
pub(super) const MAX_PACKET_BYTES: usize = 8_972;

/// The settings of one segment's feed. The defaults keep it on this machine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Where live packets go: a multicast group, for which port 0 chooses a free one, or one host.
    pub destination: SocketAddrV4,
    /// The address of the interface that they leave from.
    pub interface: Ipv4Addr,
    /// The time to live of multicast: 0 stays on this machine, 1 on its network.
    pub ttl: u8,
    /// Where to listen for re-requests and snapshot requests. Port 0 chooses a free one.
    pub requests: SocketAddrV4,
    /// The size of a full packet's UDP payload, from 512 to 8,972.
    pub packet_bytes: usize,
    /// The longest silence, from 1 to 60,000 ms.
    pub heartbeat_ms: u64,
    /// How many requests a second are answered in all, from 200 to 1,000,000.
    pub requests_per_second: u64,
    /// How many of those may come from one IP address, from 200 to 1,000,000.
    pub requests_per_second_per_address: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            destination: SocketAddrV4::new(Ipv4Addr::new(239, 255, 77, 1), 7_200),
            interface: Ipv4Addr::LOCALHOST,
            ttl: 0,
            requests: SocketAddrV4::new(Ipv4Addr::LOCALHOST, 7_300),
            packet_bytes: PACKET_LEN,
            heartbeat_ms: 1_000,
            requests_per_second: 50_000,
            requests_per_second_per_address: 10_000,
        }
    }
}

impl Settings {
    /// Checks all that can be checked without opening a socket.
    pub fn check(&self) -> Result<(), Error> {
        within("packet_bytes", self.packet_bytes as u64, MIN_PACKET_BYTES as u64..=MAX_PACKET_BYTES as u64)?;
        within("heartbeat_ms", self.heartbeat_ms, 1..=60_000)?;
        within("requests_per_second", self.requests_per_second, 200..=1_000_000)?;
        within("requests_per_second_per_address", self.requests_per_second_per_address, 200..=1_000_000)?;
        if self.destination.port() == 0 && !self.destination.ip().is_multicast() {
            let cause = format!("is {}, but only a multicast group may have port 0", self.destination);
            return Err(Error::Setting { name: "destination", cause });
        }
        Ok(())
    }
}

fn within(name: &'static str, value: u64, range: RangeInclusive<u64>) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Error::Setting { name, cause: format!("is {value}, not from {} to {}", range.start(), range.end()) })
}
