//! Each login's numbered stream of messages, as derived from the journal.
//!
//! Nothing but the journal decides a message's number, so a live send, a resend and a replay after a
//! restart all agree.

mod audience;
mod index;
mod resend;
mod walker;

pub(crate) use index::{Index, Indexer};
pub(crate) use resend::Resend;
pub(crate) use walker::{LargeRecords, ReadError, Walker};
