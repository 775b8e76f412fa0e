//! Noticing that the card has changed under a running venue.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::frame::Mac;
use crate::kernel::Interface;

const INTERVAL_NS: u64 = 500_000_000;

/// The card's Ethernet address, as last seen. It guards no other data.
#[derive(Debug, Default)]
pub(crate) struct OwnMac(AtomicU64);

impl OwnMac {
    pub(crate) fn set(&self, [a, b, c, d, e, f]: Mac) {
        self.0.store(u64::from_le_bytes([a, b, c, d, e, f, 0, 0]), Relaxed);
    }

    #[inline]
    pub(crate) fn get(&self) -> Mac {
        let [mac @ .., _, _] = self.0.load(Relaxed).to_le_bytes();
        mac
    }
}

/// Watches the card. Its questions can wait for a lock in the kernel, so keep it off the hot threads.
#[derive(Debug)]
pub struct Monitor {
    pub(crate) interface: Interface,
    pub(crate) mac: Arc<OwnMac>,
    pub(crate) queues: u32,
    pub(crate) mtu: u32,
    pub(crate) trouble: Option<String>,
    pub(crate) due_ns: u64,
}

impl Monitor {
    /// Follows a change of the card's Ethernet address. Returns what the operator should know, once.
    /// It asks the kernel at most twice a second, however often it is called.
    pub fn look(&mut self, now_ns: u64) -> Option<String> {
        if now_ns < self.due_ns {
            return None;
        }
        self.due_ns = now_ns + INTERVAL_NS;
        let trouble = self.find_trouble();
        if trouble == self.trouble {
            return None;
        }
        self.trouble = trouble;
        Some(format!("{} {}", self.interface.name, self.trouble.as_deref().unwrap_or("is in order again")))
    }

    fn find_trouble(&self) -> Option<String> {
        let facts = match self.interface.facts() {
            Ok(facts) => facts,
            Err(cause) => return Some(format!("is gone ({cause}). Restart the venue once it is back")),
        };
        self.mac.set(facts.mac);
        let remedy = "Undo that, or restart the venue";
        if !facts.is_up {
            Some("is down".into())
        } else if facts.queues > self.queues {
            Some(format!("now has {} queues, and only {} are read. {remedy}", facts.queues, self.queues))
        } else if facts.mtu < self.mtu {
            Some(format!("now has an MTU of {}, and packets of {} are sent. {remedy}", facts.mtu, self.mtu))
        } else {
            None
        }
    }
}
