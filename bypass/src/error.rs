//! Why the card cannot be used.

use std::io;
use std::net::Ipv4Addr;

use rustix::io::Errno;

/// Why the card cannot be used. Each message has its remedy, where there is one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    /// A setting cannot be used.
    #[error("`{name}` {cause}")]
    Setting { name: &'static str, cause: String },
    /// No card has the address.
    #[error("no Ethernet interface has the address {0}. Set `listen` to the card's own IPv4 address")]
    NoInterface(Ipv4Addr),
    /// The process lacks a capability.
    #[error(
        "not permitted to {0}. Run as root, or grant three capabilities: \
         `setcap cap_bpf,cap_net_admin,cap_net_raw+ep` on the program, or \
         `AmbientCapabilities=CAP_BPF CAP_NET_ADMIN CAP_NET_RAW` in its systemd unit"
    )]
    Unprivileged(String),
    /// The frames cannot be locked in memory.
    #[error(
        "its frames need {needed_kib} KiB of locked memory, and this user's processes may lock {limit_kib} KiB \
         in all. Raise that with `ulimit -l` or systemd's `LimitMEMLOCK=`, grant CAP_IPC_LOCK, or lower `xdp.frames`"
    )]
    LockedMemory { needed_kib: u64, limit_kib: u64 },
    /// The card is taken.
    #[error("{0} has another XDP program or socket. Stop its owner; `ip link show {0}` names the program")]
    Busy(String),
    /// The driver lacks the mode that was asked for.
    #[error(
        "the driver of {interface} refuses {mode} mode: {cause}. Set `xdp.mode` to `auto` for the best it has"
    )]
    Unsupported { interface: String, mode: crate::Mode, cause: io::Error },
    /// The system refused something else.
    #[error("cannot {action}: {cause}")]
    Io { action: String, cause: io::Error },
}

impl Error {
    /// For `map_err`. The action completes "cannot …".
    pub(crate) fn io<E: Into<io::Error>>(action: impl ToString) -> impl FnOnce(E) -> Self {
        move |cause| Self::Io { action: action.to_string(), cause: cause.into() }
    }

    /// The same, for an action that takes a capability.
    pub(crate) fn privileged(action: impl ToString) -> impl FnOnce(Errno) -> Self {
        move |cause| match cause {
            Errno::PERM => Self::Unprivileged(action.to_string()),
            _ => Self::io(action)(cause),
        }
    }
}
