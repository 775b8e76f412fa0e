//! The members' software: order entry and a feed subscriber.
//!
//! | Job | On sockets | Its logic, which takes bytes and a time |
//! |---|---|---|
//! | Order entry | [`Client`] | [`Session`] |
//! | Market data, kept as a [`Market`] | [`Subscriber`] | [`Subscription`] |
//!
//! None of them starts a thread, so each works only while it is called.
//!
//! ```no_run
//! use std::time::Duration;
//!
//! use cedola_protocol::client::Client;
//! use cedola_protocol::commands::AskDepth;
//!
//! let mut client = Client::connect("127.0.0.1:7100", "MM1", "password")?;
//! client.send(AskDepth { instrument: "IT0005607970".parse()?, ..Default::default() })?;
//! while let Some(event) = client.receive(Duration::from_secs(1))? {
//!     println!("{event:?}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod market;
mod missing;
mod queue;
mod session;
mod snapshot;
mod subscription;
mod tcp;
mod udp;
mod wait;

pub use error::Error;
pub use market::{Instrument, Market};
pub use session::{Place, Session};
pub use subscription::{FeedCounters, Subscription};
pub use tcp::Client;
pub use udp::{Subscriber, feed_socket};
