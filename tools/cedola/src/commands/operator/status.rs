//! `cedola operator status`.

use anyhow::{Result, ensure};
use cedola_protocol::{Side, Timestamp};
use cedola_venue::{DisputeStatus, IncidentStatus, LoginStatus, SegmentStatus, VenueStatus};
use serde_json::json;

use crate::console::{YELLOW, grouped, say, section};

pub(super) fn show(mut status: VenueStatus, only: Option<&str>, json: bool) -> Result<()> {
    if let Some(name) = only {
        status.segments.retain(|segment| segment.name == name);
        status.logins.retain(|login| login.segment == name);
        ensure!(!status.segments.is_empty(), "there is no segment `{name}`");
    }
    if json {
        return Ok(say(json!(status))?);
    }
    say(format_args!("market time {:.0}", status.now.to_jiff()))?;
    status.xdp.iter().try_for_each(|xdp| say(format_args!("xdp: {xdp}")))?;
    let headings = ["segment", "phase", "until", ">instruments", ">quotes", ">trades", ">records"];
    section(headings, status.segments.iter().map(segment_row))?;
    for segment in &status.segments {
        remarks(segment).try_for_each(|remark| say(format_args!("{}: {remark}", segment.name)))?;
    }
    let disputes = status.segments.iter().flat_map(|segment| {
        segment.disputes.iter().map(|dispute| dispute_row(&segment.name, dispute, status.now))
    });
    section(
        ["segment", ">disputed trade", "asked by", "for", "reply by", "decide by", "waits for"],
        disputes,
    )?;
    Ok(section(
        ["login", "segment", "participant", "connected from", "over"],
        status.logins.iter().map(login_row),
    )?)
}

fn segment_row(segment: &SegmentStatus) -> [String; 7] {
    [
        segment.name.clone(),
        segment.phase.to_string(),
        segment.until.to_string(),
        grouped(segment.instruments as u64),
        grouped(segment.quotes as u64),
        grouped(segment.trades),
        grouped(segment.records),
    ]
}

fn remarks(segment: &SegmentStatus) -> impl Iterator<Item = String> {
    let space = segment.free_bytes.filter(|_| segment.low_on_space);
    let space = space.map(|bytes| format!("only {} MiB are free for its journal", bytes >> 20));
    let waiting =
        [("pending matches", segment.pending_matches), ("open requests for quote", segment.open_requests)];
    space
        .into_iter()
        .chain(segment.alerts.iter().map(|alert| format!("{YELLOW}warning:{YELLOW:#} {alert}")))
        .chain(segment.suspended.then(|| "the whole segment is suspended".into()))
        .chain(segment.suspended_classes.iter().map(|class| format!("class {class} is suspended")))
        .chain(
            segment.stopped_instruments.iter().map(|(instrument, state)| format!("{instrument} is {state}")),
        )
        .chain(segment.suspended_participants.iter().map(|participant| format!("{participant} is suspended")))
        .chain(waiting.into_iter().filter(|it| it.1 > 0).map(|(what, count)| format!("{what}: {count}")))
        .chain(segment.incidents.iter().map(incident))
}

fn incident(IncidentStatus { from, until, cancelled, note, .. }: &IncidentStatus) -> String {
    let (from, until) = (from.to_jiff(), until.to_jiff());
    let note = note.map(|note| format!(" ({note})")).unwrap_or_default();
    format!("Major Market Incident from {from:.0} to {until:.0}{note}; trades cancelled: {cancelled}")
}

/// A deadline, with the time that is left.
fn clock(due: Timestamp, now: Timestamp) -> String {
    let left = due.to_jiff().duration_since(now.to_jiff()).as_secs();
    let left = if due <= now { "overdue".into() } else { format!("{}:{:02} left", left / 60, left % 60) };
    format!("{:.0} ({left})", due.to_jiff())
}

fn dispute_row(segment: &str, dispute: &DisputeStatus, now: Timestamp) -> [String; 7] {
    let next = match (dispute.price_agreed, dispute.in_time) {
        (true, _) => "amend-trade",
        (_, true) => "the other party, or a poll",
        _ => "the other party",
    };
    [
        segment.into(),
        dispute.trade.to_string(),
        if dispute.asked_by == Side::Buy { "buyer" } else { "seller" }.into(),
        dispute.price.map_or("cancellation".into(), |price| format!("price {price}")),
        dispute.reply_by.map_or("-".into(), |due| clock(due, now)),
        clock(dispute.decide_by, now),
        next.into(),
    ]
}

fn login_row(login: &LoginStatus) -> [String; 5] {
    let from = login.connected_from.map_or("-".into(), |address| address.to_string());
    let protocol = login.protocol.clone().unwrap_or("-".into());
    [login.user.to_string(), login.segment.clone(), login.participant.to_string(), from, protocol]
}
