//! The feed and the members' subscriber against each other, on a real journal.

mod allocations;
mod fixture;
mod live;
mod recovery;
mod requests;
mod sockets;
