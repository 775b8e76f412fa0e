//! The log of a running venue on standard error, as text or as JSON Lines.

use std::fmt::{self, Display};

use cedola_venue::News;
use tracing::field::{Field, display};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::fmt::FmtContext;
use tracing_subscriber::fmt::format::{FormatEvent, FormatFields, Writer};
use tracing_subscriber::registry::LookupSpan;

use crate::console;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum LogFormat {
    /// A line of words for each event
    #[default]
    Text,
    /// A JSON object for each event, and nothing else
    Json,
}

impl LogFormat {
    pub(crate) fn install(self) {
        // There is nowhere to report that standard error has gone, and it is no reason to stop a market.
        let log = tracing_subscriber::fmt().with_max_level(Level::INFO).with_writer(std::io::stderr);
        let log = log.log_internal_errors(false);
        match self {
            Self::Text => log.event_format(Line).init(),
            Self::Json => {
                log.json().flatten_event(true).with_current_span(false).with_span_list(false).init()
            }
        }
    }

    /// Something about the start, which as text needs no time.
    pub(crate) fn tell(self, line: impl Display) {
        match self {
            Self::Text => console::tell(line),
            Self::Json => tracing::info!(target: "start", "{line}"),
        }
    }

    pub(crate) fn warn(self, line: impl Display) {
        match self {
            Self::Text => console::warn(line),
            Self::Json => tracing::warn!(target: "start", "{line}"),
        }
    }
}

pub(crate) fn news(news: News) {
    let (source, kind, user, peer) = (news.source, news.kind, news.user.map(display), news.peer.map(display));
    match news.is_routine {
        true => tracing::info!(target: "venue", source, kind, user, peer, "{news}"),
        false => tracing::warn!(target: "venue", source, kind, user, peer, "{news}"),
    }
}

pub(crate) fn office_warning(warning: String) {
    tracing::warn!(target: "office", "warning: {warning}");
}

/// The time and the message. The console's messages are short, so their fields follow them.
struct Line;

impl<S, N> FormatEvent<S, N> for Line
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(&self, _: &FmtContext<'_, S, N>, mut out: Writer<'_>, event: &Event<'_>) -> fmt::Result {
        let (target, level) = (event.metadata().target(), *event.metadata().level());
        let is_whole = ["venue", "office"].contains(&target);
        let mut line = match level {
            _ if is_whole => String::new(),
            Level::ERROR | Level::WARN => format!("warning: {target}: "),
            _ => format!("{target}: "),
        };
        event.record(&mut |field: &Field, value: &dyn fmt::Debug| match field.name() {
            "message" => line += &format!("{value:?}"),
            name if !is_whole => line += &format!(" {name}={value:?}"),
            _ => {}
        });
        // What a user typed must not be able to start a line of its own, or steer a terminal.
        let line = if is_whole { line } else { line.replace(char::is_control, " ") };
        writeln!(out, "{:.3} {line}", jiff::Timestamp::now())
    }
}
