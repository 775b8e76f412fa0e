//! The reports, from journals that scenarios make.

mod authorities;
mod lists;
mod makers;
mod publication;
mod register;
mod rig;
mod settlement;
mod supervision;
