//! The venue at a glance, for a supervisor, a load balancer and Prometheus. None of it asks a matcher.

use std::net::SocketAddr;
use std::time::Duration;

use cedola_protocol::{Code, Timestamp, User};
use cedola_venue::{Gauges, Login};
use serde::Serialize;
use serde_json::{Value, json};

use super::watcher::Seen;
use super::{Dossier, to_json};
use crate::metrics::Reading;
use crate::{Board, Error};

/// A record that waits longer than this for its release makes the venue unhealthy.
const STALL: Duration = Duration::from_secs(5);
const PROTOCOLS: [&str; 3] = ["binary", "fix", "console"];

/// Whether the venue needs attention.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Health {
    /// True if there is no cause.
    pub ok: bool,
    /// Each thing that is wrong, in words that anyone may read.
    pub causes: Vec<String>,
}

#[derive(Serialize)]
struct Connection {
    user: User,
    segment: String,
    participant: Code,
    rate: Option<u32>,
    connected: bool,
    protocol: Option<String>,
    peer: Option<SocketAddr>,
    since: Option<Timestamp>,
}

impl Board {
    /// Each segment and each login, as the released records have them.
    pub fn status(&self) -> Result<Value, Error> {
        let mut segments = Vec::new();
        for name in self.desk().segments.iter().map(|it| &it.job.segment) {
            let (replica, records) = self.followed(name)?.read(|replica, seq| (replica.status(), seq))?;
            let status = self.desk().operator.status_from(name, replica, records)?;
            let mut segment = to_json(&status)?;
            for (index, alert) in status.alerts.iter().enumerate() {
                segment["alerts"][index]["text"] = alert.to_string().into();
            }
            segments.push(segment);
        }
        Ok(
            json!({ "now": self.now(), "segments": segments, "logins": self.connections(), "health": self.health() }),
        )
    }

    /// Whether every journal releases its records, has room, and is being followed.
    pub fn health(&self) -> Health {
        let mut causes = Vec::new();
        for dossier in &self.desk().segments {
            let (name, seen) = (&dossier.job.segment, self.desk().watcher.seen(&dossier.job.segment));
            let is_followed = seen.failure.is_none() && self.followed_to(name).is_some();
            let is_low = self.desk().operator.gauges(name).is_ok_and(|it| is_low(&it));
            let found = faults(release_wait(dossier, &seen), is_low, is_followed);
            causes.extend(found.map(|cause| format!("{name}: {cause}")));
        }
        Health { ok: causes.is_empty(), causes }
    }

    /// Everything that is counted, in the OpenMetrics text format.
    pub fn metrics(&self) -> String {
        let (desk, connections) = (self.desk(), self.connections());
        for dossier in &desk.segments {
            let Dossier { job: cedola_reports::Job { segment, .. }, journal, .. } = dossier;
            let Ok(gauges) = desk.operator.gauges(segment) else { continue };
            // In this order, so that none is ahead of the next.
            let (followed, released, flushed) =
                (self.followed_to(segment), journal.released(), journal.flushed());
            let (written, release_wait) =
                (journal.written(), release_wait(dossier, &desk.watcher.seen(segment)));
            desk.metrics
                .show(segment, &Reading { gauges, written, flushed, released, followed, release_wait });
        }
        let count =
            |protocol| connections.iter().filter(|it| it.protocol.as_deref() == Some(protocol)).count();
        desk.metrics.encode(self.health().ok, PROTOCOLS.map(|protocol| (protocol, count(protocol))))
    }

    /// The last record that the tables have heard, unless their follower has failed.
    fn followed_to(&self, segment: &str) -> Option<u64> {
        self.followed(segment).ok().filter(|it| it.failure().is_none()).map(|it| it.seq())
    }

    /// The journals say who is connected, and the gateways' notices how. Only those know of a drop copy.
    fn connections(&self) -> Vec<Connection> {
        let (desk, mut all) = (self.desk(), Vec::new());
        let mut journaled = Vec::from_iter(desk.segments.iter().map(|it| {
            let name = &it.job.segment;
            (name, desk.watcher.seen(name).connected)
        }));
        for login in desk.operator.logins() {
            let segment = journaled.iter_mut().find(|it| *it.0 == login.segment);
            let since = segment.and_then(|it| it.1.remove(&login.user)).map(|(_, since)| since);
            let connected =
                since.is_some() || (login.segment == Login::EVERY_SEGMENT && login.protocol.is_some());
            all.push(Connection {
                user: login.user,
                segment: login.segment,
                participant: login.participant,
                rate: Some(login.rate),
                connected,
                protocol: login.protocol.filter(|_| connected),
                peer: login.connected_from.filter(|_| connected),
                since,
            });
        }
        // Whoever is left has no password for a gateway, and so trades from the console.
        for (segment, connected) in journaled {
            all.extend(connected.into_iter().map(|(user, (participant, since))| Connection {
                user,
                segment: segment.clone(),
                participant,
                rate: None,
                connected: true,
                protocol: Some("console".into()),
                peer: None,
                since: Some(since),
            }));
        }
        all
    }
}

fn is_low(gauges: &Gauges) -> bool {
    gauges.free_bytes.is_some_and(|free| free < gauges.warn_below_bytes)
}

fn release_wait(dossier: &Dossier, seen: &Seen) -> Duration {
    let waiting = seen.unreleased.filter(|&(seq, _)| dossier.journal.released() < seq);
    waiting.map_or(Duration::ZERO, |(_, since)| since.elapsed())
}

fn faults(release_wait: Duration, is_low: bool, is_followed: bool) -> impl Iterator<Item = String> {
    [
        (release_wait > STALL)
            .then(|| format!("a record has waited {} s for its release", release_wait.as_secs())),
        is_low.then(|| "the journal's disk is low on space".into()),
        (!is_followed).then(|| "the console has stopped following the journal; the log says why".into()),
    ]
    .into_iter()
    .flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_release_is_stalled_only_after_five_seconds() {
        assert_eq!(faults(Duration::from_secs(5), false, true).count(), 0);
        let found = Vec::from_iter(faults(Duration::from_millis(6_500), false, false));
        assert_eq!(found[0], "a record has waited 6 s for its release");
        assert!(found[1].contains("stopped following"), "{found:?}");
    }
}
