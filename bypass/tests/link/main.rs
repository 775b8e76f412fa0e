//! The bypass on a real veth pair, against the kernel's own TCP and UDP.

mod datagrams;
mod frames;
#[path = "../../../gateway/tests/heap/mod.rs"]
mod heap;
mod opening;
mod rig;
mod streams;
