//! The market data feed: a segment's public events on MoldUDP64, with re-request and snapshots.
//!
//! A [`Publisher`] holds all the logic, takes bytes and a time, and has no sockets. A [`Feed`] drives one
//! over the kernel's UDP, or another [`Network`].

mod index;
mod limiter;
mod live;
mod publisher;
mod resend;
mod settings;
mod snapshot;
mod stage;
mod udp;

use std::io;
use std::net::SocketAddrV4;

use cedola_journal::Record;
use cedola_protocol::DecodeError;
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::schema::{MessageInfo, Route};

pub use publisher::{Counters, Link, Publisher};
pub use settings::Settings;
pub use stage::{Feed, Network};

/// Why a feed cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range.
    #[error("the feed's `{name}` {cause}")]
    Setting {
        /// Its name.
        name: &'static str,
        /// What is wrong with it.
        cause: String,
    },
    /// The system refused something to do with a socket.
    #[error("the feed cannot {action} {address}: {cause}")]
    Socket {
        /// What was tried.
        action: &'static str,
        /// The address concerned.
        address: SocketAddrV4,
        /// The system's reason.
        cause: io::Error,
    },
    /// The journal cannot be read.
    #[error("the feed cannot read the journal: {0}")]
    Journal(#[from] cedola_journal::Error),
    /// A record holds no command and events.
    #[error("the feed cannot decode journal record {seq}: {cause}")]
    Record {
        /// The record's number.
        seq: u64,
        /// What is wrong with it.
        cause: DecodeError,
    },
}

/// The events of a record that are messages of the feed. Live and resent data are both numbered by this.
#[inline]
fn public_events(record: Record<'_>) -> Result<impl Iterator<Item = (&'static MessageInfo, &[u8])>, Error> {
    let entry = Entry::decode(record.payload).map_err(|cause| Error::Record { seq: record.seq, cause })?;
    Ok(entry.events.filter_map(|event| {
        let info = Event::identify(event).ok()?;
        matches!(info.route, Route::ToFeed | Route::ToEveryone).then_some((info, event))
    }))
}
