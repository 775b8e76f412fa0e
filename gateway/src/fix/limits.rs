//! The limits that only FIX has. Those of [`Settings`](crate::Settings) apply to it too.

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::settings::check_ranges;

/// The limits that only FIX has. A field left out of a config file keeps its default.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// How much of a login's newest reports of trades and other lasting changes can be sent again; 16 MiB.
    pub resend_trades_kib: u64,
    /// How much of its other messages can; 1 MiB.
    pub resend_other_kib: u64,
    /// How much may wait for a member's socket before it is cut off; 8 MiB.
    pub backlog_kib: u64,
    /// How much the FIX journal grows before it is begun afresh; 64 MiB.
    pub journal_kib: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            resend_trades_kib: 16 << 10,
            resend_other_kib: 1 << 10,
            backlog_kib: 8 << 10,
            journal_kib: 64 << 10,
        }
    }
}

impl Limits {
    /// Names the first limit that is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        check_ranges([
            ("resend_trades_kib", self.resend_trades_kib, 64, 1 << 20),
            ("resend_other_kib", self.resend_other_kib, 1, 1 << 20),
            ("backlog_kib", self.backlog_kib, 256, 1 << 20),
            ("journal_kib", self.journal_kib, 4, 4 << 20),
        ])
    }
}
