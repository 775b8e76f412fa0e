//! A running venue at a glance.

use std::net::SocketAddr;

use cedola_protocol::{Code, Date, InstrumentState, Phase, Symbol, Timestamp, User};
use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use super::{Operator, SegmentControl};
use crate::{Error, Login};

/// A running venue at a glance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VenueStatus {
    /// The market's time.
    pub now: Timestamp,
    /// The transport of order entry.
    pub transport: String,
    /// Each segment.
    pub segments: Vec<SegmentStatus>,
    /// Each login.
    pub logins: Vec<LoginStatus>,
    /// The gateway's totals since the start.
    pub gateway: cedola_gateway::Counters,
}

/// One segment at a glance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SegmentStatus {
    /// Its name.
    pub name: String,
    /// Its phase.
    pub phase: Phase,
    /// When that is due to end.
    pub until: Timestamp,
    /// The trading day; when closed, the next one.
    pub trade_date: Date,
    /// The number of the present stream.
    pub stream: u32,
    /// The number of listed instruments.
    pub instruments: usize,
    /// The number of participants.
    pub participants: usize,
    /// The number of resting quotes.
    pub quotes: usize,
    /// The number of the last trade.
    pub trades: u64,
    /// The number of the journal's last record.
    pub records: u64,
    /// The room that is left on the journal's file system, if that says.
    pub free_bytes: Option<u64>,
    /// Whether that is below `journal.warn_free_mib`.
    pub low_on_space: bool,
    /// The instruments that are halted or suspended.
    pub stopped_instruments: Vec<(Symbol, InstrumentState)>,
    /// The participants that are suspended.
    pub suspended_participants: Vec<Code>,
}

/// One login at a glance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LoginStatus {
    /// Its user name.
    pub user: User,
    /// Its segment.
    pub segment: String,
    /// Its participant.
    pub participant: Code,
    /// The networks that it may connect from.
    pub allow: Vec<IpNet>,
    /// Its limit of requests a second.
    pub rate: u32,
    /// Where it is connected from, if it is.
    pub connected_from: Option<SocketAddr>,
}

impl Operator {
    /// The venue at a glance. It shows only what has been released.
    pub fn status(&self) -> Result<VenueStatus, Error> {
        let segments = self.0.segments.iter().map(SegmentControl::status).collect::<Result<_, _>>()?;
        let gateway = self.0.gateway.status().map_err(Error::failed)?;
        let login = |login: &Login| LoginStatus {
            user: login.user,
            segment: login.segment.clone(),
            participant: login.participant,
            allow: login.allow.clone(),
            rate: login.rate,
            connected_from: gateway.sessions.iter().find(|it| it.user == login.user).map(|it| it.peer),
        };
        let logins = self.credentials().logins.iter().map(login).collect();
        let (transport, gateway) = (gateway.transport, gateway.counters);
        Ok(VenueStatus { now: self.0.clock.now(), transport, segments, logins, gateway })
    }
}

impl SegmentControl {
    fn status(&self) -> Result<SegmentStatus, Error> {
        let outcome = self.ask(None, None)?;
        let (status, free_bytes) = (outcome.status, self.space.free_bytes());
        Ok(SegmentStatus {
            name: self.name.clone(),
            phase: status.phase.phase,
            until: status.phase.until,
            trade_date: status.phase.trade_date,
            stream: status.stream,
            instruments: status.instruments,
            participants: status.participants,
            quotes: status.quotes,
            trades: status.trades,
            records: outcome.seq,
            free_bytes,
            low_on_space: free_bytes.is_some_and(|free| free < self.space.warn_below_bytes),
            stopped_instruments: status.stopped_instruments,
            suspended_participants: status.suspended_participants,
        })
    }
}
