//! The live tables, questions and commands behind the console of the Cedola bond venue.
//!
//! A [`Board`] follows the released records of each segment with a replica of its engine, so nothing that a
//! screen asks reaches a matcher. It knows nothing of HTTP: the caller says who is looking, as a [`Viewer`],
//! and gets only what the route of each event lets that viewer see.

#![forbid(unsafe_code)]

mod blotter;
mod board;
mod commands;
mod error;
mod follower;
mod json;
mod metrics;
mod params;
mod questions;
mod refusal;
mod supervision;
mod tables;

pub use board::{Board, SegmentInfo, Viewer};
pub use cedola_venue::Trader;
pub use error::Error;
pub use metrics::{METRICS_TYPE, StreamGuard};
pub use supervision::{Health, MAX_UPLOAD_BYTES, schema};
pub use tables::Cursor;
