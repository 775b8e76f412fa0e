//! Order entry and market data on AF_XDP, without the kernel's network stack.
//!
//! A small program in the card's driver steers the venue's ports to rings in this process, and leaves all else
//! to the kernel. One [`Port`] owns the rings and is the gateway's transport, with TCP by `smoltcp`. Each feed
//! reaches it through an [`Outlet`], from any thread. The crate starts no thread, and is told the time.

mod datagrams;
mod doorbell;
mod error;
mod frame;
mod kernel;
mod monitor;
mod opening;
mod outlet;
mod port;
mod receiver;
mod settings;
mod tcp;
mod transmitter;
mod watch;

pub use error::Error;
pub use monitor::Monitor;
pub use opening::{Attachment, Bypass};
pub use outlet::{Outlet, check_feed};
pub use port::Port;
pub use settings::{Mode, Settings};
