//! FIX 4.4 as an acceptor speaks it. Nothing here opens a socket or a file, or reads a clock.
//!
//! - [`frame`] finds messages in a byte stream, [`Message`] reads one, and [`Body`] writes one.
//! - [`Dictionary`] says which messages are valid; [`tag`] names their fields.
//! - [`session`] numbers, resends and keeps alive.
//! - [`application`] translates between FIX messages and the venue's commands and events.

#![forbid(unsafe_code)]

pub mod application;
mod body;
mod dictionary;
mod framing;
mod message;
mod rejection;
pub mod session;
mod value;

pub use body::{Body, Header};
pub use dictionary::{Dictionary, tag};
pub use framing::{Frame, Garbled, MAX_MESSAGE_BYTES, frame};
pub use message::{Entries, Fields, Message};
pub use rejection::{RejectReason, Rejection};
pub use value::{FromField, ToField};

/// The number of a field.
pub type Tag = u32;

/// The byte that ends every field.
const SOH: u8 = 1;

/// The only BeginString spoken.
const BEGIN_STRING: &str = "FIX.4.4";
