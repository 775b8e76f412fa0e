//! The table of a profile that gives a segment requests for quote.

use std::collections::BTreeMap;
use std::num::{NonZeroU8, NonZeroU32};

use cedola_protocol::{Class, RfqKind};
use serde::Deserialize;
use toml::Spanned;

use super::{ProfileError, Source, is_same};

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RfqRules {
    /// How long each kind lasts. The others are not allowed.
    seconds: BTreeMap<Spanned<RfqKind>, NonZeroU32>,
    max_dealers: NonZeroU8,
    pub(crate) max_legs: NonZeroU8,
    /// Whether no two legs may have the same instrument and dates.
    #[serde(default)]
    pub(crate) distinct_legs: bool,
    /// Whether a requester has at most one open request on an instrument.
    #[serde(default)]
    pub(crate) one_per_instrument: bool,
    /// Whether a request may be below the minimum size, to complete a trade.
    #[serde(default)]
    pub(crate) completions: bool,
    /// The time that a dealer has to honour a lapsed quote. Without it such a quote cannot be accepted.
    pub(crate) last_look_seconds: Option<NonZeroU32>,
    /// With it, quotes are indicative until the requester starts the execution phase.
    pub(crate) execution: Option<ExecutionRules>,
    /// The time that a dealer has to accept a click. Without it there is no click to trade.
    pub(crate) click_seconds: Option<NonZeroU32>,
    /// Whether every indication must show its dealer's name.
    #[serde(default)]
    pub(crate) named_only: bool,
    /// Whether executable quotes and orders are published.
    #[serde(default)]
    pub(crate) publish: bool,
    #[serde(default)]
    classes: BTreeMap<Spanned<Class>, ClassTerms>,
}

/// What differs for one class of instruments (BV Europe 4.4.8, 4.5.5).
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ClassTerms {
    seconds: BTreeMap<Spanned<RfqKind>, NonZeroU32>,
    max_dealers: Option<NonZeroU8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ExecutionRules {
    pub(crate) extension_seconds: NonZeroU32,
    pub(crate) max_extensions: u8,
}

impl RfqRules {
    pub(crate) fn allows(&self, kind: RfqKind) -> bool {
        self.seconds.keys().any(|it| *it.get_ref() == kind)
    }

    fn terms_of(&self, class: Class) -> Option<&ClassTerms> {
        self.classes.iter().find(|(it, _)| is_same(*it.get_ref(), class)).map(|(_, terms)| terms)
    }

    /// How long a request on a class lasts, if its kind is allowed.
    pub(crate) fn seconds(&self, kind: RfqKind, class: Class) -> Option<u32> {
        let own = self.terms_of(class).into_iter().flat_map(|terms| &terms.seconds);
        own.chain(&self.seconds).find(|(it, _)| *it.get_ref() == kind).map(|(_, seconds)| seconds.get())
    }

    pub(crate) fn max_dealers(&self, class: Class) -> u8 {
        self.terms_of(class).and_then(|terms| terms.max_dealers).unwrap_or(self.max_dealers).get()
    }
}

impl Source<'_> {
    pub(super) fn check_rfq(&self, rules: &RfqRules, classes: &[Class]) -> Result<(), ProfileError> {
        let is_asked_for = |kind: &RfqKind| !matches!(kind, RfqKind::Click | RfqKind::Unknown);
        if let Some(kind) = rules.seconds.keys().find(|kind| !is_asked_for(kind.get_ref())) {
            return Err(self.error(kind.span(), "`seconds` is for outright, switch, butterfly and list"));
        }
        for (written, terms) in &rules.classes {
            let (class, fault) = (*written.get_ref(), |cause| Err(self.error(written.span(), cause)));
            if !classes.iter().any(|&known| is_same(known, class)) {
                return fault(format!("the profile has no class {class}"));
            }
            if !rules.terms_of(class).is_some_and(|first| std::ptr::eq(first, terms)) {
                return fault(format!("class {class} is described twice"));
            }
            if let Some(kind) = terms.seconds.keys().find(|kind| !rules.allows(*kind.get_ref())) {
                return Err(
                    self.error(kind.span(), format!("the segment has no {} requests", kind.get_ref()))
                );
            }
        }
        Ok(())
    }
}
