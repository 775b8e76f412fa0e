//! Profiles: the TOML files that make one segment differ from another.

mod builtin;
mod calendar;
mod deferral;
mod post_trade;
mod repo;
mod rfq;
mod rules;

use std::collections::BTreeMap;
use std::ops::Range;

use cedola_protocol::{Class, Currency, JsonObject, Limits, LongText, Phase, Quoting, Role};
use jiff::civil;
use jiff::tz::TimeZoneDatabase;
use serde::Deserialize;
use toml::{Spanned, Value};

pub use self::builtin::{BUILTIN_PROFILES, builtin_profile};
use self::calendar::CalendarTable;
use self::deferral::RegimeTable;
pub(crate) use self::deferral::{Delay, Ground, Regime};
pub use self::post_trade::{Instructing, PostTrade, Rulebook};
pub(crate) use self::repo::{Basket, FairRateRules, MAX_TERM_DAYS, RepoRules};
pub(crate) use self::rfq::RfqRules;
use self::rules::{AdmissionRules, DisputeRules, MidRules, SplitRules};
pub(crate) use self::rules::{BpvRules, Clearing, MidSource, RegistrationRules};
use crate::bond::Conventions;
use crate::limits::TradingLimits;
use crate::schedule::Schedule;

const MAX_SETTLEMENT_DAYS: u8 = 30;

/// Says what is wrong with a profile. A segment rejects a bad one without saying more.
pub fn check_profile(text: &str) -> Result<(), ProfileError> {
    Profile::parse(text).map(drop)
}

/// What is wrong with a profile, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ProfileError {
    /// The line, counted from 1.
    pub line: usize,
    /// The cause.
    pub cause: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    pub(crate) text: String,
    pub(crate) schedule: Schedule,
    pub(crate) dynamic_window_ns: i64,
    pub(crate) halt_ns: i64,
    pub(crate) notice_days: u8,
    pub(crate) clearing: Clearing,
    own_account_only: bool,
    pub(crate) fill_and_store: bool,
    pub(crate) registration: Option<RegistrationRules>,
    pub(crate) repo: Option<RepoRules>,
    pub(crate) rfq: Option<RfqRules>,
    pub(crate) splits: Option<SplitRules>,
    /// How far ahead a negotiated trade in a bond may settle. Without it, only on the usual day.
    pub(crate) max_value_days: Option<u16>,
    pub(crate) disputes: DisputeRules,
    pub(crate) admission: AdmissionRules,
    pub(crate) post_trade: PostTrade,
    pub(crate) regimes: Vec<Regime>,
    roles: BTreeMap<Role, Vec<Right>>,
    pub(crate) classes: Vec<ClassRules>,
}

/// Something that a role may send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Right {
    Quote,
    Order,
    /// Requests for quote, and registrations with those who provide.
    Request,
    /// Answers to those, and indications.
    Provide,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassRules {
    pub(crate) class: Class,
    pub(crate) quoting: Quoting,
    pub(crate) has_breaker: bool,
    pub(crate) mid: MidSource,
    pub(crate) currency: Currency,
    pub(crate) conventions: Conventions,
    pub(crate) limits: Limits,
    /// No smaller trade is deferred without a ground.
    pub(crate) least_deferred: u64,
}

impl Profile {
    pub(crate) fn has_book(&self) -> bool {
        self.roles.values().flatten().any(|&right| right == Right::Quote)
    }

    pub(crate) fn parse(text: &str) -> Result<Self, ProfileError> {
        let source = Source(text);
        if text.len() > LongText::MAX_LEN {
            return Err(source.error(0..0, format!("a profile is at most {} bytes", LongText::MAX_LEN)));
        }
        let file: File = toml::from_str(text)
            .map_err(|error| source.error(error.span().unwrap_or(0..0), error.message()))?;
        let defaults = source.limits(&file.limits)?;
        let has_book = file.roles.values().flatten().any(|&right| right == Right::Quote);
        let has_breaker = has_book && file.repo.is_none();
        let class_names: Vec<_> = file.classes.keys().map(|class| *class.get_ref()).collect();
        let regimes = source.regimes(&file.deferral, &class_names)?;
        let least_deferred = deferral::least_without_ground(&regimes);
        let class_rules = |(class, table): (&Spanned<Class>, &ClassTable)| {
            let limits = source.limits(&table.limits)?.or(defaults);
            if table.quoting == Quoting::Rate && file.repo.is_none() {
                return Err(source.error(class.span(), "a class that is quoted in rate needs a `repo` table"));
            }
            TradingLimits::new(&limits, has_breaker).map_err(|refusal| {
                source.error(class.span(), format!("class {}: {}", class.get_ref(), refusal.reason.meaning()))
            })?;
            let mid = table.mid_price.or(file.mid_price.map(|rules| rules.source)).unwrap_or_default();
            if mid == MidSource::Dealers && file.rfq.is_none() {
                return Err(source.error(class.span(), "a mid price from dealers needs an `rfq` table"));
            }
            let currency = table.currency.unwrap_or(file.currency);
            Ok(ClassRules {
                class: *class.get_ref(),
                quoting: table.quoting,
                has_breaker,
                mid,
                currency,
                conventions: table.conventions,
                limits,
                least_deferred,
            })
        };
        file.rfq.iter().try_for_each(|rfq| source.check_rfq(rfq, &class_names))?;
        Ok(Self {
            repo: file.repo.as_ref().map(|repo| source.repo(repo, &class_names)).transpose()?,
            text: text.to_owned(),
            schedule: source.schedule(&file)?,
            dynamic_window_ns: i64::from(file.dynamic_window_seconds.unwrap_or(900)) * 1_000_000_000,
            classes: file.classes.iter().map(class_rules).collect::<Result<_, _>>()?,
            halt_ns: i64::from(file.halt_seconds.unwrap_or(900)) * 1_000_000_000,
            notice_days: file.notice_days.unwrap_or(5),
            clearing: file.clearing,
            own_account_only: file.own_account_only,
            fill_and_store: file.mid_price.unwrap_or_default().fill_and_store,
            registration: file.registration,
            rfq: file.rfq,
            splits: file.splits,
            max_value_days: file.max_value_days,
            disputes: file.disputes,
            admission: file.admission,
            post_trade: file.post_trade,
            regimes,
            roles: file.roles,
        })
    }

    pub(crate) fn requires_ccp(&self) -> bool {
        self.clearing == Clearing::Required
    }

    /// Italy Rules 7.1.b; BV Europe 3.3.2.c.
    pub(crate) fn is_own_account_only(&self, role: Role) -> bool {
        self.own_account_only || (role == Role::Dealer && self.admission.dealers_as_principal)
    }

    /// Whether requests and indications that were entered under `old` mean the same under this.
    pub(crate) fn negotiates_like(&self, old: &Self) -> bool {
        (&self.rfq, &self.roles, self.schedule.phases) == (&old.rfq, &old.roles, old.schedule.phases)
    }

    /// What the role may send, if the segment has it.
    pub(crate) fn rights(&self, role: Role) -> Option<&[Right]> {
        self.roles.get(&role).map(Vec::as_slice)
    }

    pub(crate) fn class(&self, class: Class) -> Option<&ClassRules> {
        self.classes.iter().find(|rules| is_same(rules.class, class))
    }
}

pub(crate) fn is_same(one: Class, other: Class) -> bool {
    one.to_str().eq_ignore_ascii_case(&other.to_str())
}

type LimitsTable = BTreeMap<String, Spanned<Value>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    time_zone: Spanned<String>,
    currency: Currency,
    dynamic_window_seconds: Option<u32>,
    halt_seconds: Option<u32>,
    notice_days: Option<u8>,
    #[serde(default)]
    clearing: Clearing,
    #[serde(default)]
    own_account_only: bool,
    mid_price: Option<MidRules>,
    registration: Option<RegistrationRules>,
    repo: Option<RepoRules>,
    rfq: Option<RfqRules>,
    splits: Option<SplitRules>,
    max_value_days: Option<u16>,
    #[serde(default)]
    disputes: DisputeRules,
    #[serde(default)]
    admission: AdmissionRules,
    #[serde(default)]
    post_trade: PostTrade,
    #[serde(default)]
    deferral: Vec<Spanned<RegimeTable>>,
    calendar: Spanned<CalendarTable>,
    hours: HoursTable,
    settlement: Spanned<Vec<SettlementTable>>,
    roles: BTreeMap<Role, Vec<Right>>,
    #[serde(default)]
    limits: LimitsTable,
    classes: BTreeMap<Spanned<Class>, ClassTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HoursTable {
    pre_market: Spanned<Value>,
    preliminary: Option<Spanned<Value>>,
    open: Spanned<Value>,
    close: Spanned<Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SettlementTable {
    from: Option<Spanned<Value>>,
    days: Spanned<u8>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClassTable {
    #[serde(default)]
    quoting: Quoting,
    mid_price: Option<MidSource>,
    currency: Option<Currency>,
    #[serde(default)]
    conventions: Conventions,
    #[serde(default)]
    limits: LimitsTable,
}

/// The text of a profile, from which errors get their line and numbers their exact digits.
struct Source<'a>(&'a str);

impl Source<'_> {
    fn error(&self, span: Range<usize>, cause: impl ToString) -> ProfileError {
        let line = 1 + self.0.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        ProfileError { line, cause: cause.to_string() }
    }

    /// A value as it was written, so that quotes are optional and `0.01` never becomes a float.
    fn text(&self, value: &Spanned<Value>) -> String {
        match value.get_ref() {
            Value::String(text) => text.trim().to_owned(),
            _ => self.0.get(value.span()).unwrap_or_default().replace('_', ""),
        }
    }

    fn date(&self, value: &Spanned<Value>) -> Result<civil::Date, ProfileError> {
        let date = self.text(value).parse::<cedola_protocol::Date>();
        date.map(|date| date.to_jiff()).map_err(|error| self.error(value.span(), error))
    }

    fn time(&self, value: &Spanned<Value>) -> Result<civil::Time, ProfileError> {
        let text = self.text(value);
        let hour_digits = text.find(':').unwrap_or(0);
        let padded = if hour_digits == 1 { format!("0{text}") } else { text.clone() };
        let time = padded.parse().ok().filter(|_| hour_digits > 0);
        time.ok_or_else(|| self.error(value.span(), format!("`{text}` is not a time such as 08:15")))
    }

    fn limits(&self, table: &LimitsTable) -> Result<Limits, ProfileError> {
        table.iter().try_fold(Limits::default(), |limits, (key, value)| {
            let json = serde_json::json!({ key: self.text(value) }).to_string();
            let read = JsonObject::parse(&json).and_then(|mut object| {
                let one: Limits = object.required("")?;
                object.finish().map(|()| one.or(limits))
            });
            read.map_err(|error| self.error(value.span(), error))
        })
    }

    fn schedule(&self, file: &File) -> Result<Schedule, ProfileError> {
        let zone = &file.time_zone;
        // The bundled database, and not the host's, so that every machine agrees.
        let time_zone = TimeZoneDatabase::bundled().get(zone.get_ref().trim()).map_err(|_| {
            self.error(zone.span(), format!("`{}` is not a time zone such as Europe/Rome", zone.get_ref()))
        })?;
        Ok(Schedule {
            time_zone,
            special_hours: None,
            calendar: self.calendar(&file.calendar)?,
            phases: self.phases(&file.hours)?,
            settlement_days: self.settlement_days(&file.settlement)?,
        })
    }

    fn phases(&self, hours: &HoursTable) -> Result<[(Phase, civil::Time); 4], ProfileError> {
        let mut previous = civil::Time::MIN;
        let mut ends = |phase, value: &Spanned<Value>| {
            let end = self.time(value)?;
            if std::mem::replace(&mut previous, end) > end {
                return Err(
                    self.error(value.span(), "pre_market, preliminary, open and close must be in that order")
                );
            }
            Ok((phase, end))
        };
        Ok([
            ends(Phase::Closed, &hours.pre_market)?,
            ends(Phase::PreMarket, hours.preliminary.as_ref().unwrap_or(&hours.open))?,
            ends(Phase::Preliminary, &hours.open)?,
            ends(Phase::Open, &hours.close)?,
        ])
    }

    fn settlement_days(
        &self,
        tables: &Spanned<Vec<SettlementTable>>,
    ) -> Result<Vec<(civil::Date, u8)>, ProfileError> {
        let mut lags: Vec<(civil::Date, u8)> = Vec::new();
        for SettlementTable { from, days } in tables.get_ref() {
            let from = from.as_ref().map_or(Ok(civil::Date::MIN), |from| self.date(from))?;
            if !lags.last().map_or(from == civil::Date::MIN, |last| last.0 < from) {
                return Err(self.error(
                    days.span(),
                    "the first settlement entry has no `from`, and each other a later one",
                ));
            }
            if *days.get_ref() > MAX_SETTLEMENT_DAYS {
                return Err(
                    self.error(days.span(), format!("settlement takes at most {MAX_SETTLEMENT_DAYS} days"))
                );
            }
            lags.push((from, *days.get_ref()));
        }
        if lags.is_empty() {
            Err(self.error(tables.span(), "there is no settlement entry"))
        } else {
            Ok(lags)
        }
    }
}
