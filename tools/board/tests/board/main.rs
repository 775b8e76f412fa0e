//! A board on a real venue in this process.

mod commands;
mod dealing;
mod public;
mod restart;
mod rig;
mod trading;
