//! The phases of the trading day (Italy Provisions 7), and settlement dates (Italy Rules 23.3).

use cedola_protocol::events::PhaseChanged;
use cedola_protocol::{Date, Phase, Timestamp};
use jiff::civil;
use jiff::tz::TimeZone;

use crate::calendar::Calendar;

#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub(crate) time_zone: TimeZone,
    pub(crate) calendar: Calendar,
    /// Each phase of a trading day with the time at which it ends, in order.
    pub(crate) phases: [(Phase, civil::Time); 4],
    /// The one day to which the operator has given other hours.
    pub(crate) special_hours: Option<(Date, Hours)>,
    /// The first trade date of each settlement lag, in order. The first has always applied.
    pub(crate) settlement_days: Vec<(civil::Date, u8)>,
}

/// When each phase of one day begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hours {
    pub(crate) pre_market: Timestamp,
    pub(crate) preliminary: Timestamp,
    pub(crate) open: Timestamp,
    pub(crate) close: Timestamp,
}

/// A stretch of time in one phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Period {
    pub(crate) phase: Phase,
    pub(crate) until: Timestamp,
    /// The trading day; when closed, the next one.
    pub(crate) trade_date: Date,
    pub(crate) settlement: Date,
}

impl Period {
    /// The market before it has both a profile and a time.
    pub(crate) fn before_time() -> Self {
        let never = Timestamp(i64::MAX);
        Self { phase: Phase::Closed, until: never, trade_date: Date::default(), settlement: Date::default() }
    }

    pub(crate) fn is_public(&self) -> bool {
        matches!(self.phase, Phase::Preliminary | Phase::Open)
    }

    pub(crate) fn to_event(self) -> PhaseChanged {
        let Self { phase, until, trade_date, settlement } = self;
        PhaseChanged { phase, until, trade_date, settlement, ..Default::default() }
    }
}

impl Schedule {
    /// The period that holds `now`: a phase includes its first instant and excludes its last.
    pub(crate) fn period_at(&self, now: Timestamp) -> Period {
        let mut ends = self.calendar.business_days(self.date_at(now).to_jiff()).flat_map(|day| {
            let Hours { pre_market, preliminary, open, close } = self.hours_of(Date::from_jiff(day));
            self.phases
                .into_iter()
                .zip([pre_market, preliminary, open, close])
                .map(move |((phase, _), end)| (day, phase, end))
        });
        let (day, phase, until) = ends.find(|&(.., end)| end > now).expect("a profile leaves business days");
        let settlement = Date::from_jiff(self.settlement(day));
        Period { phase, until, trade_date: Date::from_jiff(day), settlement }
    }

    pub(crate) fn date_at(&self, time: Timestamp) -> Date {
        Date::from_jiff(self.time_zone.to_datetime(time.to_jiff()).date())
    }

    pub(crate) fn hours_of(&self, day: Date) -> Hours {
        self.special_hours.filter(|(special, _)| *special == day).map_or_else(
            || {
                let [pre_market, preliminary, open, close] =
                    self.phases.map(|(_, end)| self.instant(day.to_jiff().to_datetime(end)));
                Hours { pre_market, preliminary, open, close }
            },
            |(_, hours)| hours,
        )
    }

    /// The last instant of a day.
    pub(crate) fn end_of(&self, day: Date) -> Timestamp {
        self.instant(day.to_jiff().to_datetime(civil::Time::MAX))
    }

    pub(crate) fn instant(&self, local: civil::DateTime) -> Timestamp {
        let instant = self.time_zone.to_timestamp(local).ok();
        Timestamp(instant.and_then(|instant| instant.as_nanosecond().try_into().ok()).unwrap_or(i64::MAX))
    }

    fn settlement(&self, trade_date: civil::Date) -> civil::Date {
        let lag = self.settlement_days.iter().rfind(|(from, _)| *from <= trade_date).map_or(0, |lag| lag.1);
        self.calendar.settlement_day(trade_date, lag).expect("a profile leaves business days")
    }
}
