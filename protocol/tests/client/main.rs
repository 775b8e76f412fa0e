//! The order entry client, against scripted venues.

mod session;
mod sockets;
mod wire;
