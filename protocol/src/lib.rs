//! The vocabulary of the Cedola bond venue: its values, commands and events, and their forms on the
//! wire.
//!
//! Each message is defined once, in [`commands`] or [`events`]. Its Simple Binary Encoding, its JSON
//! form, and its entries in the XML [`schema`] and the reference page all come from that definition.
//!
//! Later versions add fields to messages, so build one with `..Default::default()`:
//!
//! ```
//! use cedola_protocol::commands::{Command, Quote};
//! use cedola_protocol::{Message, Qty, QuoteSide};
//!
//! let quote = Quote {
//!     instrument: "IT0005607970".parse()?,
//!     id: 1,
//!     bid: Some(QuoteSide::new("99.95".parse()?, Qty(5_000_000))),
//!     ..Default::default()
//! };
//! assert_eq!(Command::decode(&quote.to_bytes())?, Command::Quote(quote));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

#[macro_use]
mod codec;
pub mod client;
pub mod commands;
pub mod events;
pub mod mold;
pub mod record;
pub mod scenario;
pub mod schema;
pub mod soup;
pub mod state;
mod values;

pub use codec::{DecodeError, Group, JsonError, JsonObject, JsonWriter, LongText, Message};
pub use values::*;
