//! Which trades are published late, and how late (RTS 2, articles 8 and 11).

use cedola_protocol::{Class, Date, Method, Timestamp};
use jiff::{ToSpan, civil};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{ProfileError, Source, is_same};
use crate::agenda::later;
use crate::calendar::shift;
use crate::schedule::Schedule;

/// The rules for the trades from one day on. The first that fits a trade applies.
#[derive(Clone, Debug)]
pub(crate) struct Regime {
    pub(crate) from: civil::Date,
    pub(crate) rules: Vec<DeferralRule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RegimeTable {
    from: Option<Spanned<Value>>,
    #[serde(default)]
    rules: Vec<Spanned<DeferralRule>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ground {
    Illiquid,
    LargeInScale,
    SizeSpecific,
    /// Another leg of its package is illiquid, or above Large in Scale.
    Package,
}

/// An empty list sets no condition.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DeferralRule {
    methods: Vec<Method>,
    classes: Vec<Class>,
    /// Any one is enough.
    pub(crate) grounds: Vec<Ground>,
    liquid: Option<bool>,
    min_qty: u64,
    below_qty: Option<u64>,
    pub(crate) price: Option<Delay>,
    pub(crate) aggregate: Option<Delay>,
    pub(crate) full: Option<Delay>,
    pub(crate) min_trades: Option<u32>,
}

/// So many seconds after the trade, or else a time on a later day.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Delay {
    seconds: Option<u32>,
    /// Whether it counts from the Tuesday after the trade's week.
    pub(crate) weekly: bool,
    weeks: u8,
    /// Trading days, after the weeks.
    days: u8,
    at: Option<TimeOfDay>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
struct TimeOfDay(civil::Time);

impl TryFrom<String> for TimeOfDay {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let time = format!("{:0>5}", text.trim()).parse().ok().filter(|_| text.contains(':'));
        time.map(Self).ok_or_else(|| format!("`{text}` is not a time such as 19:00"))
    }
}

impl Delay {
    pub(crate) fn end(&self, traded_at: Timestamp, trade_date: Date, schedule: &Schedule) -> Timestamp {
        let Some(TimeOfDay(time)) = self.at else { return later(traded_at, self.seconds.unwrap_or(0)) };
        let to_tuesday =
            if self.weekly { 9 - trade_date.to_jiff().weekday().to_monday_one_offset() } else { 0 };
        let day = shift(trade_date, (i32::from(to_tuesday) + 7 * i32::from(self.weeks)).days());
        let day = schedule.calendar.business_days_after(day, self.days);
        schedule.instant(day.to_jiff().to_datetime(time)).min(Timestamp::MAX)
    }

    fn is_sound(&self) -> bool {
        let names_day = self.weekly || self.weeks > 0 || self.days > 0;
        if self.seconds.is_some() { self.at.is_none() && !names_day } else { self.at.is_some() }
    }
}

impl DeferralRule {
    /// Whether a trade meets all of its conditions but the grounds.
    pub(crate) fn covers(&self, method: Method, class: Class, liquid: bool, qty: u64) -> bool {
        (self.methods.is_empty() || self.methods.contains(&method))
            && (self.classes.is_empty() || self.classes.iter().any(|&it| is_same(it, class)))
            && self.liquid.is_none_or(|wanted| wanted == liquid)
            && qty >= self.min_qty
            && self.below_qty.is_none_or(|limit| qty < limit)
    }

    fn fault(&self, classes: &[Class]) -> Option<String> {
        let delays = || [self.price, self.aggregate, self.full].into_iter().flatten();
        let unknown = self.classes.iter().find(|&&class| !classes.iter().any(|&it| is_same(it, class)));
        Some(if let Some(class) = unknown {
            format!("there is no class {class}")
        } else if self.aggregate.or(self.full).is_none() {
            "a rule needs `aggregate` or `full`".into()
        } else if !delays().all(|delay| delay.is_sound()) {
            "a delay has either `seconds` alone, or `at` with any of `days`, `weeks` and `weekly`".into()
        } else if self.aggregate.is_some_and(|delay| delay.at.is_none()) {
            "an aggregate needs `at`".into()
        } else if self.below_qty.is_some_and(|limit| limit <= self.min_qty) {
            "`below_qty` must be above `min_qty`".into()
        } else {
            return None;
        })
    }
}

/// The least quantity that some rule defers without any ground.
pub(super) fn least_without_ground(regimes: &[Regime]) -> u64 {
    let rules = regimes.iter().flat_map(|regime| &regime.rules);
    rules.filter(|rule| rule.grounds.is_empty()).map(|rule| rule.min_qty).min().unwrap_or(u64::MAX)
}

impl Source<'_> {
    pub(super) fn regimes(
        &self,
        tables: &[Spanned<RegimeTable>],
        classes: &[Class],
    ) -> Result<Vec<Regime>, ProfileError> {
        let mut regimes: Vec<Regime> = Vec::new();
        for table in tables {
            let RegimeTable { from, rules } = table.get_ref();
            let from = from.as_ref().map_or(Ok(civil::Date::MIN), |from| self.date(from))?;
            if regimes.last().is_some_and(|last| last.from >= from) {
                return Err(
                    self.error(table.span(), "each deferral entry after the first has a later `from`")
                );
            }
            let check = |rule: &Spanned<DeferralRule>| match rule.get_ref().fault(classes) {
                Some(fault) => Err(self.error(rule.span(), fault)),
                None => Ok(rule.get_ref().clone()),
            };
            regimes.push(Regime { from, rules: rules.iter().map(check).collect::<Result<_, _>>()? });
        }
        Ok(regimes)
    }
}
