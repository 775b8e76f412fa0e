//! Reference data held against a segment: what each row would add or change, tried on a copy of the engine.

mod contracts;
mod finding;
mod memo;
mod source;
mod thresholds;
mod trial;

use std::path::PathBuf;

pub use finding::{Effect, Finding};
pub(crate) use memo::Memo;
pub(crate) use source::read_source;
pub(crate) use trial::{Occasion, Trial};

/// An encoded command that comes from no table, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
    pub(crate) command: Vec<u8>,
}
