//! The reports, from journals that scenarios make.

#[cfg(feature = "authorities")]
mod authorities;
#[cfg(feature = "lists")]
mod lists;
#[cfg(feature = "makers")]
mod makers;
#[cfg(feature = "publication")]
mod publication;
mod register;
mod rig;
#[cfg(feature = "settlement")]
mod settlement;
#[cfg(feature = "supervision")]
mod supervision;
