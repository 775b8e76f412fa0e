//! The commands and the clocks that only a repo segment has.

mod bilateral;
mod clearing;
mod collateral;
mod contracts;
mod ladder;
