//! The FIX acceptor on a fake network and fake disks, with the real engine behind it.

mod crashes;
mod limits;
mod logons;
mod member;
mod restarts;
mod rig;
mod wire;
