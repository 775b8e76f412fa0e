//! What a repo segment adds to the shared mechanisms (Italy Rules 37 to 42).

mod allocation;
mod contract;
mod credit;
mod pending;
mod reservation;
mod tenor;

pub(crate) use contract::{Contract, Kind, RepoTerms};
pub(crate) use credit::{Access, Credit};
pub(crate) use pending::{Ending, Matches, PendingMatch};
pub(crate) use tenor::Tenor;
