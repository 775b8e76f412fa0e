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

mod authorities;
mod control;
mod error;
mod files;
mod job;
mod kind;
pub mod lists;
pub mod makers;
mod office;
pub mod publication;
mod register;
mod settings;
pub mod settlement;
pub mod supervision;
mod walk;

pub use error::Error;
pub use job::{Job, Written};
pub use kind::Kind;
pub use office::{Office, folder_of, lower_priority};
pub use register::{Booked, Register};
pub use settings::{SETTINGS_FILE, Settings};
pub use walk::{Step, Walk};
