//! The `[schedule]` table of `reports.toml`.

use serde::Deserialize;

use crate::Kind;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    /// The reports that a running venue does not write.
    pub(super) skip: Vec<Kind>,
    /// How often each maker's figures are written during the day. 0 is never.
    pub(super) makers_minutes: u16,
    pub(super) live_tape: bool,
    /// Whether each month's allocation is also given to the engine.
    pub(super) allocate: bool,
    pub(super) settle: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { skip: Vec::new(), makers_minutes: 15, live_tape: true, allocate: true, settle: true }
    }
}
