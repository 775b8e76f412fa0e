//! The fee schedule: the `fees` table of the settings (Italy Provisions 2; BV Europe 1.2).

use cedola_protocol::events::Trade;
use cedola_protocol::{Class, Currency, Date, Method, Role, Side};
use rust_decimal::{Decimal, RoundingStrategy};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::checks;
use crate::lists::facts::Fact;

pub(in crate::lists) const MILLION: Decimal = Decimal::from_parts(1_000_000, 0, 0, false, 0);

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    #[serde(rename = "charge", deserialize_with = "checked")]
    pub(in crate::lists) charges: Vec<Charge>,
}

/// One item of the schedule. An empty list stands for all.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::lists) struct Charge {
    pub(super) name: String,
    pub(super) currency: Option<Currency>,
    #[serde(deserialize_with = "date")]
    pub(super) from: Option<Date>,
    #[serde(deserialize_with = "date")]
    pub(super) until: Option<Date>,
    pub(super) segments: Vec<String>,
    pub(super) roles: Vec<Role>,
    pub(super) classes: Vec<Class>,
    pub(super) methods: Vec<Method>,
    pub(super) party: Option<Party>,
    pub(super) monthly: Option<Decimal>,
    pub(super) per_million: Option<Decimal>,
    pub(super) per_million_day: Option<Decimal>,
    pub(super) tiers: Vec<Tier>,
    pub(super) trade_minimum: Option<Decimal>,
    pub(super) trade_cap: Option<Decimal>,
    pub(super) minimum: Option<Decimal>,
    pub(super) cap: Option<Decimal>,
}

/// The rates for the part of a month's volume that lies above a mark.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Tier {
    pub(super) above: u64,
    pub(super) per_million: Option<Decimal>,
    pub(super) per_million_day: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Party {
    Aggressor,
    Passive,
}

impl Party {
    pub(super) fn of(trade: &Trade, side: Side) -> Self {
        if side == trade.aggressor { Self::Aggressor } else { Self::Passive }
    }

    pub(super) fn as_str(self) -> &'static str {
        if self == Self::Aggressor { "aggressor" } else { "passive" }
    }
}

/// Takes TOML's own dates, and dates in quotes.
fn date<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Date>, D::Error> {
    let text = match toml::Value::deserialize(input)? {
        toml::Value::String(text) => text,
        toml::Value::Datetime(date) => date.to_string(),
        other => return Err(D::Error::custom(format!("expected a date, found {}", other.type_str()))),
    };
    text.parse().map(Some).map_err(D::Error::custom)
}

fn checked<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Charge>, D::Error> {
    let charges = Vec::deserialize(input)?;
    checks::check(&charges).map_err(D::Error::custom)?;
    Ok(charges)
}

/// The calendar days of a repo.
pub(super) fn days(trade: &Trade) -> Option<i32> {
    trade.end.map(|end| (end.to_jiff() - trade.settlement.to_jiff()).get_days())
}

pub(super) fn cents(amount: Decimal) -> Decimal {
    let mut rounded = amount.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero).normalize();
    rounded.rescale(2);
    rounded
}

pub(super) fn bounded(amount: Decimal, minimum: Option<Decimal>, cap: Option<Decimal>) -> Decimal {
    amount.max(minimum.unwrap_or(amount)).min(cap.unwrap_or(Decimal::MAX))
}

pub(super) fn same_class(one: &Class, other: &Class) -> bool {
    one.to_str().eq_ignore_ascii_case(&other.to_str())
}

fn admits<T>(list: &[T], is_it: impl Fn(&T) -> bool) -> bool {
    list.is_empty() || list.iter().any(is_it)
}

impl Settings {
    /// The one charge on a side of a trade, with its place in the schedule.
    pub(in crate::lists) fn on_trade(
        &self,
        segment: &str,
        (trade, fact): (&Trade, &Fact),
        side: Side,
    ) -> Option<(usize, &Charge)> {
        let role = if side == Side::Buy { fact.buyer_role } else { fact.seller_role };
        self.charges.iter().enumerate().find(|(_, it)| {
            it.monthly.is_none()
                && it.binds(segment, role, fact.date)
                && admits(&it.classes, |class| same_class(class, &fact.class))
                && admits(&it.methods, |&method| method == trade.method)
                && it.party.is_none_or(|party| party == Party::of(trade, side))
                && it.currency() == fact.currency
        })
    }
}

impl Charge {
    pub(super) fn currency(&self) -> Currency {
        self.currency.unwrap_or_else(|| "EUR".parse().expect("a currency"))
    }

    pub(super) fn binds(&self, segment: &str, role: Role, day: Date) -> bool {
        admits(&self.segments, |name| name == segment)
            && admits(&self.roles, |&it| it == role)
            && self.from.is_none_or(|from| from <= day)
            && self.until.is_none_or(|until| day <= until)
    }

    /// The fee on a trade, for a participant that has traded `before` under this charge in the month.
    pub(in crate::lists) fn fee(&self, trade: &Trade, before: u128) -> Decimal {
        let flat = [Tier { above: 0, per_million: self.per_million, per_million_day: self.per_million_day }];
        let tiers = if self.tiers.is_empty() { &flat[..] } else { &self.tiers };
        let (days, mut top) = (Decimal::from(days(trade).unwrap_or(0)), before + u128::from(trade.qty.0));
        let mut fee = Decimal::ZERO;
        for tier in tiers.iter().rev() {
            let bottom = before.max(tier.above.into()).min(top);
            let rate = tier.per_million.unwrap_or_default() + tier.per_million_day.unwrap_or_default() * days;
            fee += Decimal::from(top - bottom) / MILLION * rate;
            top = bottom;
        }
        cents(bounded(fee, self.trade_minimum, self.trade_cap))
    }
}
