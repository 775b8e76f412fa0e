//! Standard terms, and the dates that they give.

use cedola_protocol::{Date, Reason, Term};
use jiff::ToSpan;

use crate::calendar::{Calendar, days_between, shift};
use crate::profile::RepoRules;
use crate::refusal::{Checked, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tenor {
    Overnight,
    TomNext,
    SpotNext,
    Weeks(u8),
    Months(u8),
}

impl Tenor {
    pub(crate) fn parse(term: Term) -> Option<Self> {
        let text = term.to_str().to_ascii_uppercase().replace('/', "");
        let count = |unit: char| {
            let digits = text.strip_suffix(unit).filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()))?;
            digits.parse::<u8>().ok().filter(|&count| count > 0)
        };
        match text.as_str() {
            "ON" => Some(Self::Overnight),
            "TN" => Some(Self::TomNext),
            "SN" => Some(Self::SpotNext),
            _ => count('W')
                .map(Self::Weeks)
                .or(count('M').or(count('Y').and_then(|years| years.checked_mul(12))).map(Self::Months)),
        }
    }

    /// None for a repo that is given its end.
    pub(crate) fn of(term: Option<Term>, start: Option<Date>, end: Option<Date>) -> Checked<Option<Self>> {
        let tenor = term.map(|term| Self::parse(term).ok_or(Reason::InvalidTerm)).transpose()?;
        let moves_a_day = tenor.is_some_and(Self::is_one_day) && start.is_some();
        require(tenor.is_some() != end.is_some() && !moves_a_day, Reason::InvalidTerm).map(|()| tenor)
    }

    /// The start and the end, where they are not given.
    pub(crate) fn dates(
        tenor: Option<Self>,
        [start, end]: [Option<Date>; 2],
        calendar: &Calendar,
        [trade_date, spot]: [Date; 2],
    ) -> [Date; 2] {
        let start = start.or(tenor.map(|tenor| tenor.start(calendar, trade_date, spot))).unwrap_or(spot);
        [start, end.or(tenor.map(|tenor| tenor.end(calendar, start))).unwrap_or(start)]
    }

    pub(crate) fn is_one_day(self) -> bool {
        !matches!(self, Self::Weeks(_) | Self::Months(_))
    }

    pub(crate) fn start(self, calendar: &Calendar, trade_date: Date, spot: Date) -> Date {
        match self {
            Self::Overnight => calendar.settles_after(trade_date, 0),
            Self::TomNext => calendar.settles_after(trade_date, 1),
            _ => spot,
        }
    }

    /// Modified following: the next settlement day, unless that is in another month.
    pub(crate) fn end(self, calendar: &Calendar, start: Date) -> Date {
        let due = match self {
            Self::Weeks(weeks) => shift(start, i32::from(weeks).weeks()),
            Self::Months(months) => shift(start, i32::from(months).months()),
            _ => return calendar.settles_after(start, 1),
        };
        let following = calendar.settles_after(due, 0);
        if following.to_jiff().month() == due.to_jiff().month() {
            return following;
        }
        let preceding = due.to_jiff().series((-1).day()).find(|&day| calendar.is_settlement_day(day));
        preceding.map_or(following, Date::from_jiff)
    }
}

impl RepoRules {
    pub(crate) fn check_dates(
        &self,
        calendar: &Calendar,
        trade_date: Date,
        [start, end]: [Date; 2],
    ) -> Checked {
        require(start >= trade_date, Reason::StartPassed)?;
        require(days_between(trade_date, start) <= self.max_forward_days.into(), Reason::StartTooFar)?;
        require(end > start, Reason::TermTooShort)?;
        require(days_between(start, end) <= self.max_term_days.into(), Reason::TermTooLong)?;
        // A term that runs past the last day of the calendar has been cut short there.
        require(end.to_jiff() < jiff::civil::Date::MAX, Reason::TermTooLong)?;
        require(
            [start, end].iter().all(|day| calendar.is_settlement_day(day.to_jiff())),
            Reason::NotASettlementDay,
        )
    }
}
