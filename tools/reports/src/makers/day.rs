//! What was measured on one day, and who had to quote what.

use std::collections::{BTreeMap, BTreeSet};

use cedola_engine::Segment;
use cedola_protocol::{Category, Class, Date, InstrumentState, Symbol};
use serde::{Deserialize, Serialize};

use super::settings::{Rules, SPREAD_UNIT};
use super::{is_maker, month_from};

/// Time with a quote that counts.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Quoted {
    pub(super) ns: i64,
    /// The sum of spread, in billionths, times nanoseconds.
    pub(super) weighted: i128,
}

impl Quoted {
    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        self.ns += other.ns;
        self.weighted += other.weighted;
    }

    /// The average, in billionths of the table's unit.
    pub(super) fn spread(self) -> Option<i128> {
        (self.weighted * i128::from(1_000_000_000 / SPREAD_UNIT)).checked_div(self.ns.into())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Bond {
    pub(super) class: String,
    pub(super) liquid: bool,
    /// If it is liquid, and if not.
    pub(super) maxima: [i64; 2],
    /// Whether it is allocated to every maker (Italy Rules 21.3.d).
    pub(super) is_new: bool,
    /// Whether the operator let it trade at some time of the day.
    pub(super) traded: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Maker {
    pub(super) classes: BTreeSet<String>,
    pub(super) allocated: BTreeSet<String>,
    pub(super) is_suspended: bool,
    pub(super) is_primary_dealer: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Day {
    #[serde(skip)]
    pub(super) date: Date,
    pub(super) is_over: bool,
    pub(super) is_domestic: bool,
    /// The start of the preliminary phase, and the close.
    pub(super) session: [i64; 2],
    pub(super) bonds: BTreeMap<String, Bond>,
    pub(super) makers: BTreeMap<String, Maker>,
    /// By bond and participant, within each of the bond's two maxima.
    pub(super) quoted: BTreeMap<String, BTreeMap<String, [Quoted; 2]>>,
    pub(super) volumes: BTreeMap<String, u64>,
}

/// The day of issue, if it is known.
pub(super) fn issue_date(market: &Segment, isin: &Symbol) -> Option<Date> {
    market.terms(isin).and_then(|terms| terms.issue_date.or(terms.accrual_start))
}

impl Day {
    /// Takes in a bond as it now stands, and gives its class.
    pub(super) fn note_bond(&mut self, market: &Segment, isin: Symbol, rules: &Rules) -> Option<Class> {
        let listing = market.terms(&isin).and(market.listing(&isin))?;
        let (name, class) = (isin.to_string(), listing.class.to_string());
        let traded =
            listing.state == InstrumentState::Trading || self.bonds.get(&name).is_some_and(|it| it.traded);
        let is_new = !self.is_domestic
            && rules.italy.classes.contains(&class)
            && issue_date(market, &isin)
                .is_some_and(|it| (month_from(self.date, 0)..=self.date).contains(&it));
        let maxima = rules.maxima(&listing, self.date);
        self.bonds.insert(name, Bond { class, liquid: listing.liquid, maxima, is_new, traded });
        Some(listing.class)
    }

    pub(super) fn note_makers(&mut self, market: &Segment, classes: &BTreeSet<Class>, rules: &Rules) {
        self.makers.clear();
        for member in market.members() {
            let (code, name) = (member.participant, member.participant.to_string());
            let own = classes.iter().filter(|&&class| is_maker(market, &code, class));
            let maker = Maker {
                classes: own.map(Class::to_string).collect(),
                allocated: market.allocated(code, self.date).iter().map(Symbol::to_string).collect(),
                is_suspended: member.suspended || member.maker_suspended,
                is_primary_dealer: rules.primary_dealers.contains(&name)
                    || market.application(&code).is_some_and(|it| it.category == Category::PrimaryDealer),
            };
            if !maker.classes.is_empty() {
                self.makers.insert(name, maker);
            }
        }
    }
}
