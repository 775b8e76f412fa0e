//! Each rulebook's limits and terms, and how days are counted.

use std::sync::LazyLock;

use cedola_engine::Rulebook;
use cedola_protocol::{Date, Timestamp};
use jiff::tz::TimeZone;
use jiff::{Span, ToSpan};
use serde::{Deserialize, Serialize};

/// The rulebook under which a case was opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rules {
    /// Italy Rules 51 to 55. BondVision Italia, whose Instructions have no procedure, follows them too.
    Italy,
    /// Domestic 7.
    Domestic,
    /// BV Europe 7.
    BondvisionEurope,
}

pub(super) struct Terms {
    pub(super) fine_euros: (u32, u32),
    pub(super) suspension_months: Option<i32>,
    /// From learning of the breach, and from the breach itself.
    pub(super) notice_years: (i32, i32),
    pub(super) defence_days: u32,
    pub(super) further_brief_days: u32,
    pub(super) decision_days: u32,
    pub(super) appeal_days: u32,
    pub(super) board_days: u32,
    pub(super) publication_days: u32,
    pub(super) arbitration_days: u32,
    pub(super) stops_in_august: bool,
    pub(super) authority_may_ask_for_text: bool,
    pub(super) authorities: &'static str,
    name: &'static str,
    /// In the order of [`Article`].
    articles: [&'static str; 14],
}

#[derive(Clone, Copy)]
pub(super) enum Article {
    Measures,
    Limitation,
    Notice,
    Silence,
    Hearing,
    Decision,
    Costs,
    Appeal,
    Publication,
    FullText,
    Board,
    Arbitration,
    TellBreach,
    TellProcedure,
}

const ITALY: Terms = Terms {
    fine_euros: (10_000, 500_000),
    suspension_months: Some(2),
    notice_years: (1, 3),
    defence_days: 15,
    further_brief_days: 10,
    decision_days: 45,
    appeal_days: 15,
    board_days: 30,
    publication_days: 10,
    arbitration_days: 60,
    stops_in_august: false,
    authority_may_ask_for_text: true,
    authorities: "Ministry of Economy and Finance; Bank of Italy; CONSOB",
    name: "Italy Rules",
    articles: [
        "51.1", "52.1", "52.2", "52.3", "52.4", "52.5", "52.6", "53.2", "53.3", "53.4", "54.4", "55.2",
        "25.2", "52.7",
    ],
};

const DOMESTIC: Terms = Terms {
    suspension_months: None,
    arbitration_days: 90,
    authorities: "the competent authority",
    name: "Domestic",
    articles: [
        "7.2.1", "7.3.1", "7.3.2", "7.3.3", "7.3.4", "7.3.5", "7.3.6", "7.4.a", "7.4.b", "7.4.c", "7.5.4",
        "7.6", "7.1.3", "7.1.3",
    ],
    ..ITALY
};

const BONDVISION_EUROPE: Terms = Terms {
    stops_in_august: true,
    authority_may_ask_for_text: false,
    authorities: "the competent Italian authorities",
    name: "BV Europe",
    articles: [
        "7.2.1", "7.3.1", "7.3.2", "7.3.3", "7.3.4", "7.3.5", "7.3.6", "7.4.1", "7.4.2", "7.4.3", "7.6.4",
        "7.7.2", "7.1.5", "7.3.7",
    ],
    ..ITALY
};

impl Rules {
    pub(super) fn of(rulebook: Rulebook) -> Self {
        match rulebook {
            Rulebook::Domestic => Self::Domestic,
            Rulebook::BondvisionEurope => Self::BondvisionEurope,
            _ => Self::Italy,
        }
    }

    pub(super) fn terms(self) -> &'static Terms {
        match self {
            Self::Italy => &ITALY,
            Self::Domestic => &DOMESTIC,
            Self::BondvisionEurope => &BONDVISION_EUROPE,
        }
    }
}

impl Terms {
    pub(super) fn cite(&self, article: Article) -> String {
        format!("{} {}", self.name, self.articles[article as usize])
    }

    /// The last day of a term, which leaves out the day that it runs from.
    pub(super) fn last_day(&self, from: Date, days: u32) -> Date {
        let later = from.to_jiff().series(1.day()).skip(1);
        let counted = later.filter(|day| !self.stops_in_august || day.month() != 8);
        counted.take(days as usize).last().map_or(from, Date::from_jiff)
    }

    pub(super) fn last_day_of_years(&self, from: Date, years: i32) -> Date {
        let days = (shift(from, years.years()).to_jiff() - from.to_jiff()).get_days();
        self.last_day(from, days.unsigned_abs())
    }
}

pub(super) fn shift(day: Date, span: Span) -> Date {
    Date::from_jiff(day.to_jiff().saturating_add(span))
}

/// The day in Rome.
pub(super) fn day_of(at: Timestamp) -> Date {
    static ROME: LazyLock<TimeZone> =
        LazyLock::new(|| TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").expect("it is well formed"));
    Date::from_jiff(ROME.to_datetime(at.to_jiff()).date())
}
