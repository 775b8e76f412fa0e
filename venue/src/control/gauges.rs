//! What can be known of a running venue without asking a matcher or a gateway.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::{MutexGuard, PoisonError};

use cedola_engine::Status;
use cedola_protocol::User;

use super::{LoginStatus, Operator, SegmentStatus};
use crate::{Error, Login, News};

/// Where each login is connected from, and over what.
pub(crate) type Peers = BTreeMap<User, (SocketAddr, &'static str)>;

/// A segment's rings and disk at one moment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Gauges {
    /// About how many commands wait in the binary gateway's ring.
    pub binary_ring: usize,
    /// The same for FIX.
    pub fix_ring: usize,
    /// The same for the console.
    pub console_ring: usize,
    /// The room that is left on the journal's file system, if that says.
    pub free_bytes: Option<u64>,
    /// Less than this is low: `journal.warn_free_mib`.
    pub warn_below_bytes: u64,
    /// The record with which this run of the venue began.
    pub first_record: u64,
}

impl Operator {
    /// A segment's rings and disk.
    pub fn gauges(&self, segment: &str) -> Result<Gauges, Error> {
        let segment = self.segment(segment)?;
        let [binary_ring, fix_ring, console_ring] = segment.rings.each_ref().map(|ring| ring.commands());
        let (free_bytes, warn_below_bytes) = (segment.space.free_bytes(), segment.space.warn_below_bytes);
        Ok(Gauges {
            binary_ring,
            fix_ring,
            console_ring,
            free_bytes,
            warn_below_bytes,
            first_record: segment.stream_start,
        })
    }

    /// A segment at a glance, from a replica of its engine that has heard so many `records`.
    pub fn status_from(&self, segment: &str, replica: Status, records: u64) -> Result<SegmentStatus, Error> {
        Ok(self.segment(segment)?.describe(replica, records))
    }

    /// Each login, with its connection as far as [`Venue::tend`](crate::Venue::tend) has heard.
    pub fn logins(&self) -> Vec<LoginStatus> {
        let peers = self.peers().clone();
        let login = |login: &Login| LoginStatus::new(login, peers.get(&login.user).copied());
        self.credentials().logins.iter().map(login).collect()
    }

    pub(crate) fn hear(&self, news: &News) {
        let (Some(user), Some(peer)) = (news.user, news.peer) else { return };
        let (mut peers, connection) = (self.peers(), (peer, news.source));
        match news.kind {
            "connected" => drop(peers.insert(user, connection)),
            // A connection that was taken over may end after its successor began.
            "ended" if peers.get(&user) == Some(&connection) => drop(peers.remove(&user)),
            _ => {}
        }
    }

    fn peers(&self) -> MutexGuard<'_, Peers> {
        self.0.peers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
