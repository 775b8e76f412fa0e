//! The venue's duties after the trade: settlement, transparency, scoring and supervision.
//!
//! Everything here is worked out from a journal's stored events, away from the matchers, so the same journal
//! gives the same files.
//!
//! ```no_run
//! use cedola_reports::{Job, Kind};
//!
//! let job = Job::new("venue/journal/italy-cash".as_ref(), "2027-03-01".parse()?, "out".as_ref())?;
//! for file in Kind::OfficialList.write(&job)?.files {
//!     println!("{}", file.display());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

#[cfg(feature = "authorities")]
pub mod authorities;
mod control;
mod error;
mod files;
mod job;
mod kind;
#[cfg(feature = "lists")]
pub mod lists;
#[cfg(feature = "makers")]
pub mod makers;
#[cfg(feature = "publication")]
pub mod publication;
mod register;
mod settings;
#[cfg(feature = "settlement")]
pub mod settlement;
#[cfg(feature = "supervision")]
pub mod supervision;
mod walk;

pub use error::Error;
pub use job::{Job, Written};
pub use kind::Kind;
pub use register::{Booked, Register};
pub use settings::{SETTINGS_FILE, Settings};
pub use walk::{Step, Walk};
