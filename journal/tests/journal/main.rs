//! The journal as its users see it.

mod crashes;
mod damage;
mod failing_disk;
mod fixture;
mod opening;
mod reading;
mod release;
mod retention;
mod snapshots;
mod tampering;
