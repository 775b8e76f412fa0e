//! Halts, suspensions of instruments, and outages.

use std::collections::BTreeMap;

use cedola_engine::Timetable;
use cedola_protocol::commands::Restart;
use cedola_protocol::events::{Event, Halted, Listing, Resumed, Suspended};
use cedola_protocol::{Date, InstrumentState, Message, Symbol, Timestamp};

use super::seconds;
use crate::files::{Table, row};
use crate::walk::template;
use crate::{Error, Job, Step, Walk, Written};

const COLUMNS: [&str; 5] = ["kind", "isin", "from", "until", "trading_seconds"];
const OUTAGE: &str = "outage";

pub(super) const EVENTS: [u16; 4] = [Halted::INFO.id, Suspended::INFO.id, Resumed::INFO.id, Listing::INFO.id];

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    from: Timestamp,
    instrument: Option<Symbol>,
    kind: &'static str,
    until: Option<Timestamp>,
}

#[derive(Debug, Default)]
pub(super) struct Stops {
    open: BTreeMap<Symbol, Stop>,
    ended: Vec<Stop>,
    stream: u32,
    last_record_at: Timestamp,
}

impl Stops {
    /// With what is stopped as `first` begins.
    pub(super) fn before(job: &Job, first: Date) -> Result<Self, Error> {
        let mut walk = Walk::before(job, first)?;
        let market = walk.market();
        let mut stops =
            Self { stream: market.status().stream, last_record_at: walk.now(), ..Self::default() };
        for listing in market.symbols().filter_map(|symbol| market.listing(&symbol)) {
            stops.set(listing.instrument, listing.state, Timestamp::UNSET);
        }
        let eve = Date::from_jiff(first.to_jiff().saturating_sub(jiff::Span::new().days(1)));
        let visit = |step: &Step<'_>| {
            stops.record(step);
            let mut events = step.events.clone().filter(|event| EVENTS.contains(&template(event)));
            events.try_for_each(|event| step.any_event(event).map(|event| stops.event(&event)))
        };
        walk.days((Date::from_jiff(jiff::civil::date(1971, 1, 1)), eve), visit, |_| Ok(()))?;
        Ok(stops)
    }

    /// Says whether the venue has started again. A command from after the period is not shown, so the number of the
    /// stream has to tell.
    #[inline]
    pub(super) fn record(&mut self, step: &Step<'_>) -> bool {
        let from = std::mem::replace(&mut self.last_record_at, step.stamp.at);
        if template(step.command) != Restart::INFO.id && !step.command.is_empty() {
            return false;
        }
        let before = std::mem::replace(&mut self.stream, step.market.status().stream);
        if before != self.stream && from != Timestamp::UNSET {
            self.ended.push(Stop { from, instrument: None, kind: OUTAGE, until: Some(step.stamp.at) });
        }
        before != self.stream
    }

    pub(super) fn event(&mut self, event: &Event<'_>) {
        match event {
            Event::Halted(news) => self.set(news.instrument, InstrumentState::Halted, news.at),
            Event::Suspended(news) => self.set(news.instrument, InstrumentState::Suspended, news.at),
            Event::Resumed(news) => self.set(news.instrument, InstrumentState::Trading, news.at),
            Event::Listing(news) => self.set(news.instrument, news.state, news.at),
            _ => {}
        }
    }

    fn set(&mut self, symbol: Symbol, state: InstrumentState, at: Timestamp) {
        let kind = match state {
            InstrumentState::Halted => Some("halt"),
            InstrumentState::Suspended => Some("suspension"),
            _ => None,
        };
        if self.open.get(&symbol).map(|stop| stop.kind) != kind {
            self.ended.extend(self.open.remove(&symbol).map(|stop| Stop { until: Some(at), ..stop }));
            let stop = |kind| (symbol, Stop { from: at, instrument: Some(symbol), kind, until: None });
            self.open.extend(kind.map(stop));
        }
    }

    pub(super) fn write(
        self,
        job: &Job,
        title: &str,
        (first, last): (Date, Date),
        timetable: &Timetable,
    ) -> Result<Written, Error> {
        let (start, end) = (timetable.start_of(first), timetable.end_of(last));
        let days = first.to_jiff().series(jiff::Span::new().days(1)).map(Date::from_jiff);
        let days = days.take_while(|&day| day <= last).filter(|&day| timetable.is_trading_day(day));
        let hours = Vec::from_iter(days.map(|day| timetable.hours(day)));
        let mut stops = Vec::from_iter(self.ended.into_iter().chain(self.open.into_values()));
        stops.sort_unstable();
        let mut table = Table::with_page(&job.out, "execution-quality-interruptions", title, &COLUMNS)?;
        for Stop { from, instrument, kind, until } in stops {
            let to = until.unwrap_or(self.last_record_at);
            let lost = hours.iter().map(|&[begins, _, ends]| (to.min(ends).0 - from.max(begins).0).max(0));
            let lost = lost.sum::<i64>() as u64;
            if to >= start && (lost > 0 || kind != OUTAGE) {
                table.row(&row![
                    kind,
                    instrument,
                    from.max(start),
                    until.filter(|&at| at < end),
                    seconds(lost)
                ])?;
            }
        }
        let mut written = Written::default();
        table.finish(&mut written)?;
        Ok(written)
    }
}
