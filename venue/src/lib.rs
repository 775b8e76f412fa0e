//! A running Cedola bond venue: its config, its threads and rings, and its start and stop.
//!
//! ```no_run
//! use cedola_venue::{Config, Venue};
//!
//! let venue = Venue::start(Config::load("my-venue".as_ref())?, None, |warning| eprintln!("{warning}"))?;
//! println!("members connect to {}", venue.addresses().binary);
//! venue.stop()?;
//! # Ok::<(), cedola_venue::Error>(())
//! ```

#![forbid(unsafe_code)]

mod bell;
mod clock;
mod config;
mod control;
mod credentials;
mod error;
mod folder;
mod layout;
mod matcher;
mod opening;
mod recorder;
mod reference;
mod replay;
mod snapshotter;
mod stages;
mod text;
mod venue;

pub use cedola_gateway::Login;
pub use clock::Clock;
pub use config::{CONFIG_FILE, Config};
pub use control::{Action, LoginStatus, Operator, RemoteOperator, SegmentStatus, VenueStatus};
pub use credentials::{Credentials, write_private};
pub use error::Error;
pub use folder::{Addresses, FeedAddresses};
pub use layout::usable_cores;
pub use matcher::Matcher;
pub use recorder::Recorder;
pub use replay::Replay;
pub use snapshotter::Snapshotter;
pub use text::{Lines, load_profile};
pub use venue::Venue;
