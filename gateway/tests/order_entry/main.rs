//! Order entry in front of the real engine and journal, on a virtual clock.

mod bad_input;
mod fixture;
#[path = "../heap/mod.rs"]
mod heap;
mod load;
mod logins;
mod sockets;
mod streams;
