//! Announcements in plain words.

use cedola_protocol::events::Event;
use cedola_protocol::{JsonWriter, Note, Phase, Scope, Symbol, Timestamp};

use super::names::Name;
use super::shelf::Shelf;
use crate::json::event_value;
use crate::refusal::grouped;

/// The notices of one record for one audience. Those of a kind, which come by the hundred, make one row.
#[derive(Debug, Default)]
pub(super) struct Notices(Vec<Notice>);

#[derive(Debug)]
struct Notice {
    at: Timestamp,
    kind: &'static str,
    text: String,
    instrument: Option<Symbol>,
    others: usize,
}

impl Notices {
    /// `zone` is the segment's time zone. No text has a price of a trade that is not published, since the
    /// public reads them at once.
    pub(super) fn add(&mut self, event: &Event<'_>, zone: Option<&str>) {
        let Some((at, instrument, text)) = describe(event, zone) else { return };
        let kind = event.info().name;
        match self.0.iter_mut().find(|it| it.kind == kind) {
            Some(first) if first.instrument.is_some() => first.others += 1,
            Some(first) => (first.at, first.text) = (at, text),
            None => self.0.push(Notice { at, kind, text, instrument, others: 0 }),
        }
    }

    /// The keys are the record's number, and after the first that with `.1` and so on, from `first_place`.
    pub(super) fn post(self, seq: u64, first_place: usize, shelf: &mut Shelf) {
        for (place, Notice { at, kind, text, instrument, others }) in (first_place..).zip(self.0) {
            let mut json = String::new();
            JsonWriter::write_object(&mut json, |out| {
                out.text("at", at);
                out.text("kind", kind);
                match others {
                    0 => out.text("text", text),
                    _ => out.text("text", format_args!("{text} There are {others} more like it.")),
                }
                instrument.into_iter().filter(|_| others == 0).for_each(|it| out.text("instrument", it));
            });
            shelf.put(
                Name::Notices,
                if place == 0 { seq.to_string() } else { format!("{seq}.{place}") },
                json,
            );
        }
    }
}

fn describe(event: &Event<'_>, zone: Option<&str>) -> Option<(Timestamp, Option<Symbol>, String)> {
    let time = |at: Timestamp| {
        let local = zone.and_then(|zone| at.to_jiff().in_tz(zone).ok());
        local.map_or(at.to_string(), |local| local.strftime("%H:%M:%S on %-d %b").to_string())
    };
    let until =
        |at: Option<Timestamp>| at.map_or("until further notice".into(), |at| format!("until {}", time(at)));
    let why = |note: Option<Note>| note.map_or(String::new(), |note| format!(" {note}"));
    let words = |word: &str| word.replace('_', " ");
    Some(match *event {
        Event::PhaseChanged(it) => {
            let phase = match it.phase {
                Phase::PreMarket => "in its pre-market phase",
                Phase::Preliminary => "in its preliminary phase",
                other => other.as_str(),
            };
            (it.at, None, format!("The market is {phase} until {}.", time(it.until)))
        }
        Event::HoursChanged(it) => (
            it.at,
            None,
            format!("The hours have changed: open from {} to {}.", time(it.open), time(it.close)),
        ),
        Event::Halted(it) => {
            let cause = format!("a trade broke its {} band of {}%", it.band, it.width);
            let text = format!(
                "{} is halted: {cause}. It is expected to resume at {}.",
                it.instrument,
                time(it.expected_until)
            );
            (it.at, Some(it.instrument), text)
        }
        Event::Suspended(it) if it.scope == Scope::Segment => {
            (it.at, None, format!("The whole segment is suspended {}.", until(it.expected_until)))
        }
        Event::Suspended(it) => {
            let with = if it.scope == Scope::Class { ", with its class," } else { "" };
            (
                it.at,
                Some(it.instrument),
                format!("{} is suspended{with} {}.", it.instrument, until(it.expected_until)),
            )
        }
        Event::Resumed(it) => (it.at, Some(it.instrument), format!("{} trades again.", it.instrument)),
        Event::PublicationChanged(it) => {
            let state = if it.suspended { "is suspended. Trading goes on" } else { "has resumed" };
            (it.at, Some(it.instrument), format!("The publication of {} {state}.", it.instrument))
        }
        Event::MakersExempted(it) => {
            let on = it.instrument.map_or(String::new(), |instrument| format!(" on {instrument}"));
            let period = format!("from {} {}", time(it.from), until(it.until));
            (
                it.at,
                it.instrument,
                format!("Market makers are free of their commitments{on} {period}.{}", why(it.note)),
            )
        }
        Event::PricePublished(it) => {
            let news = if it.cancelled {
                "is cancelled".into()
            } else {
                format!("was at {}; its size is deferred", it.price)
            };
            (it.at, Some(it.instrument), format!("Trade {} in {} {news}.", it.trade, it.instrument))
        }
        Event::AggregatePublished(it) => {
            let (days, qty) = (format!("from {} to {}", it.first_day, it.last_day), grouped(it.qty));
            let text = format!(
                "{} deferred trades in {} {days}: {qty} at a mean of {}.",
                it.trades, it.instrument, it.price
            );
            (it.at, Some(it.instrument), text)
        }
        Event::Notice(it) => (it.at, None, it.text.as_str().into()),
        Event::PrivateNotice(it) => (it.at, None, it.text.as_str().into()),
        Event::IncidentDeclared(it) => {
            let period = format!("from {} to {}", time(it.from), time(it.until));
            let count = it.in_period - it.excepted + it.added;
            (
                it.at,
                None,
                format!("Major Market Incident {period}. Trades cancelled: {count}.{}", why(it.note)),
            )
        }
        Event::MemberNews(it) => {
            let standing = if it.suspended { "suspended" } else { it.standing.as_str() };
            (
                it.at,
                None,
                format!("{} ({}) is now {}.", it.participant, words(it.role.as_str()), words(standing)),
            )
        }
        Event::LimitsNotice(it) => {
            let of =
                it.instrument.map(|it| it.to_string()).or(it.class.map(|class| format!("class {class}")));
            let (of, limits) = (of.unwrap_or("every instrument".into()), words(&limits_in(event)));
            (
                it.at,
                it.instrument,
                format!("From {} the limits of {of} change: {limits}.{}", it.effective, why(it.note)),
            )
        }
        _ => return None,
    })
}

fn limits_in(notice: &Event<'_>) -> String {
    const OTHER_KEYS: [&str; 6] = ["event", "at", "effective", "instrument", "class", "note"];
    let fields = event_value(notice);
    let limits =
        fields.as_object().into_iter().flatten().filter(|(key, _)| !OTHER_KEYS.contains(&key.as_str()));
    limits.map(|(key, value)| format!("{key} {value}").replace('"', "")).collect::<Vec<_>>().join(", ")
}
