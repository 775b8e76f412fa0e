//! What is asked of the kernel. All of the crate's `unsafe` is here.

mod bpf;
mod interface;
mod program;
mod ring;
mod socket;

pub(crate) use bpf::Redirect;
pub(crate) use interface::{Facts, Interface};
pub(crate) use program::Steering;
use rustix::io::Errno;
pub(crate) use socket::{FRAME_BYTES, Inbound, Outbound, Socket};

/// The result of a C function that returns -1 when it fails.
fn checked(result: impl Into<i64>) -> Result<i64, Errno> {
    match result.into() {
        -1 => Err(Errno::from_io_error(&std::io::Error::last_os_error()).unwrap_or(Errno::IO)),
        value => Ok(value),
    }
}
