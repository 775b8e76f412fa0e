//! Telling the operator what a command did.

use anyhow::{Result, ensure};
use cedola_protocol::{Cash, Reason};
use cedola_venue::AlertStatus;
use serde_json::Value;

use crate::console::say;

/// The keys that say what and where an event is, rather than what it holds.
const HEADING: [&str; 6] = ["segment", "event", "at", "seq", "request", "id"];
/// Copies for the parties and the feed of what another event says.
const COPIES: [&str; 5] = ["fill", "fill_cleared", "fill_changed", "trade_published", "trade_corrected"];
/// Events that come by the hundred, and are only counted when there are several.
const ROUTINE: [&str; 11] = [
    "mid_price",
    "cancelled",
    "levels",
    "names",
    "match",
    "rfq_news",
    "axe",
    "listing",
    "suspended",
    "resumed",
    "statistics",
];

/// A value without JSON's quotation marks. Null is empty.
pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if !text.contains(char::is_control) => text.clone(),
        other => other.to_string(),
    }
}

/// Fails if any segment refused.
pub(super) fn show(events: &[Value], json: bool) -> Result<()> {
    if json {
        events.iter().try_for_each(say)?;
    } else {
        for events in events.chunk_by(|a, b| a["segment"] == b["segment"]) {
            let segment = text(&events[0]["segment"]);
            lines(events).iter().try_for_each(|line| say(format_args!("{segment}: {line}")))?;
        }
    }
    let refusals: Vec<_> = events.iter().filter(|event| event["event"] == "rejected").map(refusal).collect();
    ensure!(refusals.is_empty(), "{}", refusals.join("\n"));
    Ok(())
}

fn lines(events: &[Value]) -> Vec<String> {
    let mut lines = Vec::new();
    let is_told = |kind: &str| kind != "rejected" && !COPIES.contains(&kind) && !ROUTINE.contains(&kind);
    lines.extend(events.iter().filter(|event| is_told(&text(&event["event"]))).map(describe));
    // Both parties get the same arithmetic.
    lines.dedup();
    for kind in ROUTINE {
        match events.iter().filter(|event| event["event"] == kind).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => lines.push(describe(only)),
            ref several => lines.push(format!("{kind} × {}", several.len())),
        }
    }
    lines
}

fn describe(event: &Value) -> String {
    let field = |key: &str| text(&event[key]);
    match &*field("event") {
        "accepted" => format!("accepted as record {}", field("seq")),
        "poll_result" => poll(event),
        "value_poll_result" => value_poll(event),
        "rate_poll_result" => rate_poll(event),
        "alert" if let Ok(alert) = serde_json::from_value::<AlertStatus>(event.clone()) => {
            format!("warning: {alert}")
        }
        kind => kind.to_owned() + &pairs(event, |key| !HEADING.contains(&key)),
    }
}

fn pairs(event: &Value, is_shown: impl Fn(&str) -> bool) -> String {
    let fields = event.as_object().into_iter().flatten().filter(|(key, _)| is_shown(key));
    fields.map(|(key, value)| format!(" {key}={}", text(value))).collect()
}

fn poll(result: &Value) -> String {
    let field = |key: &str| text(&result[key]);
    [
        format!("poll of {} quotes on trade {}", field("polled"), field("trade")),
        format!("left out: highest bid {}, lowest ask {}", field("highest_bid"), field("lowest_ask")),
        format!(
            "fair value: {} / {}, the mean of {}",
            field("fair_bid"),
            field("fair_ask"),
            field("counted")
        ),
        format!("limits: {} / {}", field("sale_limit"), field("purchase_limit")),
        verdict(result),
    ]
    .join("\n  ")
}

fn value_poll(result: &Value) -> String {
    let field = |key: &str| text(&result[key]);
    [
        format!("test of trade {} by basis point value", field("trade")),
        format!("fair value: {}, without the highest and the lowest", field("fair")),
        format!("threshold: {} × {} gives {} ticks", field("multiple"), field("bpv"), field("ticks")),
        verdict(result),
    ]
    .join("\n  ")
}

fn rate_poll(result: &Value) -> String {
    let field = |key: &str| text(&result[key]);
    let source = match (result["from_trade"].as_u64(), result["source"].as_str()) {
        _ if result["polled"].as_u64() > Some(0) => format!("the mean of {} quotes", field("polled")),
        (Some(trade), Some(segment)) => format!("from trade {trade} of {segment}"),
        (Some(trade), None) => format!("from trade {trade}"),
        (None, _) => "as given".into(),
    };
    let least_loss = match field("least_loss").parse::<Cash>() {
        Ok(least) if least.cents() > 0 => format!(", to exceed {least}"),
        _ => String::new(),
    };
    [
        format!("test of trade {}", field("trade")),
        format!("fair rate: {}, {source}", field("fair")),
        format!(
            "against the party that asked: {} points, to exceed {}",
            field("against"),
            field("tolerance")
        ),
        format!("its loss: {}{least_loss}", field("loss")),
        verdict(result),
    ]
    .join("\n  ")
}

fn verdict(result: &Value) -> String {
    let deal = match result["asked_by"].as_str() {
        Some("sell") => "sale",
        Some(_) => "purchase",
        None => "trade",
    };
    let verdict = if result["cancelled"] == true { "is cancelled" } else { "stands" };
    format!("the {deal} at {} {verdict}", text(&result["price"]))
}

fn refusal(event: &Value) -> String {
    let reason = text(&event["reason"]).parse().unwrap_or(Reason::Unknown);
    let numbers = pairs(event, |key| key.starts_with("price") || key.starts_with("qty"));
    let here = if numbers.is_empty() { numbers } else { format!(" Here:{numbers}") };
    format!("{}: {reason}: {}{here}", text(&event["segment"]), reason.meaning())
}
