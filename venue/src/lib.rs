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

mod assembly;
mod audit;
mod bell;
mod bypass;
mod clock;
mod config;
mod control;
mod credentials;
mod door;
mod error;
mod fix;
mod folder;
mod handshake;
mod layout;
mod matcher;
mod news;
mod opening;
mod recorder;
mod reference;
mod replay;
mod ring_trips;
#[cfg(feature = "simulation")]
pub mod simulation;
mod snapshotter;
mod space;
mod stages;
mod text;
mod upkeep;
mod venue;

// `handshake` takes its atomics from here, so that the loom test can give it others.
use std::sync::atomic;

pub use cedola_bypass::Attachment;
pub use cedola_gateway::{Login, verify_password};
pub use cedola_reference::Lines;
pub use clock::Clock;
pub use config::{CONFIG_FILE, Config};
pub use control::{
    Action, AlertStatus, DisputeStatus, Gauges, IncidentStatus, Load, LoadReport, LoginStatus, Operator,
    RemoteOperator, SegmentStatus, VenueStatus,
};
pub use credentials::{Credentials, new_secrets, write_private};
pub use door::{MemberDoor, Trader, Visit};
pub use error::Error;
pub use folder::{Addresses, FeedAddresses};
pub use layout::usable_cores;
pub use matcher::Matcher;
pub use news::News;
pub use recorder::Recorder;
pub use reference::{Effect, Finding};
pub use replay::Replay;
pub use ring_trips::RingTrips;
pub use snapshotter::Snapshotter;
pub use text::{Text, load_profile, read_toml};
pub use venue::Venue;
