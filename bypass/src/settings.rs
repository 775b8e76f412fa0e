//! What the operator can set.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::Error;

/// The largest IP packet that is sent, whatever the link could carry.
pub(crate) const MAX_MTU: u32 = 1_500;

/// How packets pass between the card and the rings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// The first of the others that the driver has.
    #[default]
    Auto,
    /// The card reads and writes the rings' frames itself.
    ZeroCopy,
    /// The program runs in the driver, and the kernel copies each packet.
    Copy,
    /// The program runs just above a driver that knows nothing of XDP, and the kernel copies each packet.
    Generic,
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::ZeroCopy => "zero-copy",
            Self::Copy => "copy",
            Self::Generic => "generic",
        })
    }
}

/// The settings of the bypass. A field left out of a config file keeps its default.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Any but [`Mode::Auto`] is a demand.
    pub mode: Mode,
    /// Whether the polling thread drives the card's queues itself; by default, if the driver lets it.
    pub busy_poll: Option<bool>,
    /// Whether the feeds bypass the kernel too; they do.
    pub feed: bool,
    /// The frames of 2 KiB for each queue to receive into, and once more to send from; 2,048.
    pub frames: u32,
    /// The largest IP packet to send, unless the interface's MTU is less; 1,500.
    pub mtu: u32,
    /// The least wait before a segment that is not acknowledged is sent again; 50 ms.
    pub retransmit_ms: u32,
    /// The most handshakes under way. A new one beyond that replaces the oldest; 1,024.
    pub max_half_open: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Auto,
            busy_poll: None,
            feed: true,
            frames: 2_048,
            mtu: MAX_MTU,
            retransmit_ms: 50,
            max_half_open: 1_024,
        }
    }
}

impl Settings {
    /// Names the first setting that is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        within("frames", self.frames, 64..=65_536)?;
        within("mtu", self.mtu, 576..=MAX_MTU)?;
        within("retransmit_ms", self.retransmit_ms, 5..=1_000)?;
        within("max_half_open", self.max_half_open, 1..=16_384)?;
        if !self.frames.is_power_of_two() {
            let cause = format!("is {}, and must be a power of two", self.frames);
            return Err(Error::Setting { name: "frames", cause });
        }
        Ok(())
    }
}

fn within(name: &'static str, value: u32, range: RangeInclusive<u32>) -> Result<(), Error> {
    let cause = format!("is {value}, and must be from {} to {}", range.start(), range.end());
    if range.contains(&value) { Ok(()) } else { Err(Error::Setting { name, cause }) }
}
