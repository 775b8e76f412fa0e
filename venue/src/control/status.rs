//! A running venue at a glance.

use std::net::SocketAddr;
use std::sync::PoisonError;

use cedola_protocol::events::IncidentDeclared;
use cedola_protocol::record::Frames;
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{
    Class, Code, Date, InstrumentState, Message, Note, Phase, Price, Side, Symbol, Timestamp, User,
};
use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use super::{AlertStatus, Operator, SegmentControl};
use crate::{Attachment, Error, Login};

/// A running venue at a glance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VenueStatus {
    /// The market's time.
    pub now: Timestamp,
    /// The transport of order entry.
    pub transport: String,
    /// What the bypass got, if that is `xdp`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub xdp: Option<Attachment>,
    /// Each segment.
    pub segments: Vec<SegmentStatus>,
    /// Each login.
    pub logins: Vec<LoginStatus>,
    /// The gateway's totals since the start.
    pub gateway: cedola_gateway::Counters,
    /// The FIX acceptor's.
    pub fix: cedola_gateway::Counters,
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
    /// The number of bilateral repo matches that wait for an answer.
    pub pending_matches: usize,
    /// The number of open requests for quote.
    pub open_requests: usize,
    /// The number of the last trade.
    pub trades: u64,
    /// The number of the journal's last record.
    pub records: u64,
    /// The room that is left on the journal's file system, if that says.
    pub free_bytes: Option<u64>,
    /// Whether that is below `journal.warn_free_mib`.
    pub low_on_space: bool,
    /// The instruments that are halted, suspended or removed, each by itself.
    pub stopped_instruments: Vec<(Symbol, InstrumentState)>,
    /// The participants that are suspended.
    pub suspended_participants: Vec<Code>,
    /// The classes that are suspended.
    pub suspended_classes: Vec<Class>,
    /// Whether the whole segment is suspended.
    pub suspended: bool,
    /// The disputes that wait for a decision, the most urgent first.
    pub disputes: Vec<DisputeStatus>,
    /// The Major Market Incidents declared since the venue started.
    pub incidents: Vec<IncidentStatus>,
    /// What needs the operator.
    pub alerts: Vec<AlertStatus>,
}

/// A dispute that waits for a decision.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DisputeStatus {
    /// The trade's number.
    pub trade: u64,
    /// The side of the party that asked.
    pub asked_by: Side,
    /// The price that it asks for, unless it asks for a cancellation.
    pub price: Option<Price>,
    /// Whether both parties want that price.
    pub price_agreed: bool,
    /// Whether a party asked in time for the unilateral test.
    pub in_time: bool,
    /// Whether the operator has named the parties to each other.
    pub disclosed: bool,
    /// When the other party's reply is due, where the rules give it a time and until it replies.
    pub reply_by: Option<Timestamp>,
    /// When the decision is due.
    pub decide_by: Timestamp,
}

impl From<SavedDispute> for DisputeStatus {
    fn from(dispute: SavedDispute) -> Self {
        let SavedDispute { trade, asked_by, price, price_agreed, disclosed, reply_by, decide_by, .. } =
            dispute;
        let in_time = dispute.in_time.is_some();
        Self { trade, asked_by, price, price_agreed, in_time, disclosed, reply_by, decide_by }
    }
}

/// A Major Market Incident. Its trades were cancelled when it was declared, so it has no deadline.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IncidentStatus {
    /// Its first instant.
    pub from: Timestamp,
    /// Its last instant.
    pub until: Timestamp,
    /// The number of trades that it cancelled.
    pub cancelled: u64,
    /// What happened.
    pub note: Option<Note>,
}

impl From<IncidentDeclared> for IncidentStatus {
    fn from(
        IncidentDeclared { from, until, in_period, excepted, added, note, .. }: IncidentDeclared,
    ) -> Self {
        Self { from, until, cancelled: in_period - excepted + added, note }
    }
}

/// One login at a glance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LoginStatus {
    /// Its user name.
    pub user: User,
    /// Its segment, or `*` for a drop copy.
    pub segment: String,
    /// Its participant.
    pub participant: Code,
    /// The networks that it may connect from.
    pub allow: Vec<IpNet>,
    /// Its limit of requests a second.
    pub rate: u32,
    /// Where it is connected from, if it is.
    pub connected_from: Option<SocketAddr>,
    /// Over what: `binary` or `fix`.
    pub protocol: Option<String>,
}

impl LoginStatus {
    pub(super) fn new(login: &Login, connection: Option<(SocketAddr, &str)>) -> Self {
        let (connected_from, protocol) = connection.unzip();
        let Login { user, segment, participant, allow, rate, .. } = login.clone();
        Self { user, segment, participant, allow, rate, connected_from, protocol: protocol.map(String::from) }
    }
}

impl Operator {
    /// The venue at a glance. It shows only what has been released.
    pub fn status(&self) -> Result<VenueStatus, Error> {
        let segments = self.0.segments.iter().map(SegmentControl::status).collect::<Result<_, _>>()?;
        let gateway = self.0.gateway.status().map_err(Error::failed)?;
        let fix = self.0.fix.status().map_err(Error::failed)?;
        let login = |login: &Login| {
            let connection =
                [("fix", &fix), ("binary", &gateway)].into_iter().find_map(|(protocol, status)| {
                    status.sessions.iter().find(|it| it.user == login.user).map(|it| (it.peer, protocol))
                });
            LoginStatus::new(login, connection)
        };
        let logins = self.credentials().logins.iter().map(login).collect();
        let (transport, gateway) = (gateway.transport, gateway.counters);
        let (now, xdp) = (self.0.clock.now(), self.0.xdp.clone());
        Ok(VenueStatus { now, transport, xdp, segments, logins, gateway, fix: fix.counters })
    }
}

impl SegmentControl {
    /// The engine keeps no list of incidents, and only an operator's command declares one.
    pub(super) fn note_incidents(&self, events: &Frames) {
        let declared = events.iter().filter_map(|bytes| IncidentDeclared::decode(bytes).ok());
        self.incidents
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend(declared.map(IncidentStatus::from));
    }

    fn status(&self) -> Result<SegmentStatus, Error> {
        self.ask(None, None).map(|outcome| self.describe(outcome.status, outcome.seq))
    }

    pub(super) fn describe(&self, mut status: cedola_engine::Status, records: u64) -> SegmentStatus {
        let free_bytes = self.space.free_bytes();
        status.disputes.sort_by_key(|dispute| dispute.decide_by);
        SegmentStatus {
            name: self.name.clone(),
            phase: status.phase.phase,
            until: status.phase.until,
            trade_date: status.phase.trade_date,
            stream: status.stream,
            instruments: status.instruments,
            participants: status.participants,
            quotes: status.quotes,
            pending_matches: status.pending_matches,
            open_requests: status.open_requests,
            trades: status.trades,
            records,
            free_bytes,
            low_on_space: free_bytes.is_some_and(|free| free < self.space.warn_below_bytes),
            stopped_instruments: status.stopped_instruments,
            suspended_participants: status.suspended_participants,
            suspended_classes: status.suspended_classes,
            suspended: status.suspended,
            disputes: status.disputes.into_iter().map(Into::into).collect(),
            incidents: self.incidents.lock().unwrap_or_else(PoisonError::into_inner).clone(),
            alerts: status.alerts.into_iter().map(Into::into).collect(),
        }
    }
}
