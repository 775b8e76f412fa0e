//! The feed and the members' subscriber against each other, on a real journal.

mod allocations;
mod contents;
mod fixture;
#[path = "../heap/mod.rs"]
mod heap;
mod live;
mod recovery;
mod requests;
mod sockets;
