//! Order entry and market data gateways of the Cedola bond venue.
//!
//! Order entry is SoupBinTCP. Members' requests go to each segment's matcher through an [`inbound`] ring,
//! and everything that members are sent is read from the segment's journal, up to its released position.
//! The crate knows no market rule, starts no thread and reads no clock: [`assemble`] gives the parts, and
//! the caller polls them and tells them the time. The [`fix`] acceptor is made and driven the same way.

mod accounts;
mod authenticator;
mod connections;
mod control;
mod error;
pub mod feed;
pub mod fix;
pub mod inbound;
mod intake;
mod login;
mod notice;
mod order_entry;
mod password;
mod settings;
mod stream;
mod throttle;
pub mod transport;
mod turns;

pub use authenticator::Authenticator;
pub use control::{Control, Counters, SessionStatus, Status};
pub use error::Error;
pub use intake::SegmentLink;
pub use login::{Login, hash_password};
pub use notice::{Ending, Notice, Refusal};
pub use order_entry::{IdleGateway, OrderEntry, Parts, assemble};
pub use password::{hash_secret, verify_password};
pub use settings::Settings;
pub use throttle::{Throttle, cost_of};
pub use transport::TransportKind;
