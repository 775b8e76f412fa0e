//! The table of a profile that makes a segment a repo market.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64};

use cedola_protocol::{Class, Label, Symbol, Term};
use jiff::civil;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{ProfileError, Source};
use crate::limits::MAX_QTY;
use crate::repo::{Kind, Tenor};

/// Two years, which bounds interest and the coupons of one trade.
pub(crate) const MAX_TERM_DAYS: u16 = 732;

/// The defaults are those of Italy Provisions 16 to 18, and otherwise Cedola's own.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct RepoRules {
    pub(crate) pending_seconds: NonZeroU32,
    pub(crate) max_term_days: u16,
    pub(crate) max_forward_days: u16,
    /// Whether a cleared trade between a provider and a requester waits for the central counterparty.
    pub(crate) ccp_confirms: bool,
    pub(crate) triparty_classic_only: bool,
    pub(crate) allocation: AllocationRules,
    pub(crate) fair_value: FairRateRules,
    pub(crate) baskets: BTreeMap<Symbol, Basket>,
    #[serde(rename = "cut_offs")]
    written_cut_offs: Vec<CutOffTable>,
    #[serde(skip)]
    pub(crate) cut_offs: Vec<CutOff>,
}

impl Default for RepoRules {
    fn default() -> Self {
        let (allocation, fair_value, baskets, written_cut_offs, cut_offs) = Default::default();
        Self {
            pending_seconds: const { NonZeroU32::new(120).unwrap() },
            max_term_days: 370,
            max_forward_days: 370,
            ccp_confirms: false,
            triparty_classic_only: false,
            allocation,
            fair_value,
            baskets,
            written_cut_offs,
            cut_offs,
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct AllocationRules {
    pub(crate) seconds: NonZeroU32,
    /// Each is so long before the deadline.
    pub(crate) reminder_seconds: Vec<u32>,
    /// Each size, in rising order, with the most securities of a trade above it.
    securities_above: Vec<(u64, u8)>,
    pub(crate) large_piece: u64,
    pub(crate) lot: NonZeroU64,
}

impl Default for AllocationRules {
    fn default() -> Self {
        let millions = [(0, 2), (10, 5), (75, 10), (125, 20), (500, 30)];
        Self {
            seconds: const { NonZeroU32::new(7_200).unwrap() },
            reminder_seconds: vec![1_800, 300],
            securities_above: millions.map(|(size, most)| (size * 1_000_000, most)).into(),
            large_piece: 75_000_000,
            lot: const { NonZeroU64::new(1_000).unwrap() },
        }
    }
}

impl AllocationRules {
    pub(crate) fn most_securities(&self, qty: u64) -> u8 {
        self.securities_above.iter().rfind(|(size, _)| qty > *size).map_or(1, |(_, most)| *most)
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct FairRateRules {
    /// Whether the earlier trade is another segment's, which comes with the poll.
    pub(crate) interdealer: bool,
    pub(crate) look_back_seconds: u32,
    pub(crate) least_qty: u64,
    pub(crate) tolerance_bp: u16,
    pub(crate) short_days: u16,
    pub(crate) short_loss: u32,
    pub(crate) long_loss: u32,
}

impl Default for FairRateRules {
    fn default() -> Self {
        Self {
            interdealer: false,
            look_back_seconds: 1_800,
            least_qty: 5_000_000,
            tolerance_bp: 10,
            short_days: 7,
            short_loss: 1_000,
            long_loss: 2_000,
        }
    }
}

/// A bond is eligible if it passes each test that is given.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Basket {
    pub(crate) classes: Option<Vec<Class>>,
    pub(crate) isins: Option<Vec<Symbol>>,
    pub(crate) max_years: Option<u8>,
    pub(crate) large: bool,
    /// The tri-party agent, which allocates.
    pub(crate) agent: Option<Label>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct CutOffTable {
    class: Option<Kind>,
    term: Option<Spanned<Term>>,
    at: Spanned<Value>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CutOff {
    pub(crate) kind: Option<Kind>,
    pub(crate) tenor: Option<Tenor>,
    pub(crate) at: civil::Time,
}

impl RepoRules {
    /// One that the profile does not describe takes every listed bond.
    pub(crate) fn basket(&self, name: Symbol) -> &Basket {
        static EVERY_BOND: Basket =
            Basket { classes: None, isins: None, max_years: None, large: false, agent: None };
        let mut known = self.baskets.iter();
        known.find(|(it, _)| it.to_str().eq_ignore_ascii_case(&name.to_str())).map_or(&EVERY_BOND, |it| it.1)
    }
}

impl Source<'_> {
    pub(super) fn repo(&self, written: &RepoRules, classes: &[Class]) -> Result<RepoRules, ProfileError> {
        let at_key = |key: &str, cause: String| {
            let start = self.0.find(key).unwrap_or(0);
            Err(self.error(start..start, cause))
        };
        let (allocation, sizes) = (&written.allocation, &written.allocation.securities_above);
        if !(1..=MAX_TERM_DAYS).contains(&written.max_term_days) {
            return at_key("max_term_days", format!("`max_term_days` is from 1 to {MAX_TERM_DAYS}"));
        }
        if !sizes.is_sorted_by(|one, next| one.0 < next.0) || sizes.iter().any(|(_, most)| *most == 0) {
            return at_key("securities_above", "the sizes must rise, and each allow a security".into());
        }
        if allocation.lot.get() > MAX_QTY {
            return at_key("lot =", format!("`lot` is at most {MAX_QTY}"));
        }
        for (name, basket) in &written.baskets {
            if !std::ptr::eq(written.basket(*name), basket) {
                return at_key(&format!("baskets.{name}"), format!("basket {name} is described twice"));
            }
            let is_known = |it: &&Class| classes.iter().any(|class| super::is_same(*class, **it));
            if let Some(class) = basket.classes.iter().flatten().find(|it| !is_known(it)) {
                return at_key(&name.to_str(), format!("basket {name}: the profile has no class {class}"));
            }
            if let Some(code) = basket.isins.iter().flatten().find(|it| isin::validate(&it.to_str()).is_err())
            {
                return at_key(&code.to_str(), format!("basket {name}: `{code}` is not an ISIN"));
            }
        }
        let cut_off = |CutOffTable { class, term, at }: &CutOffTable| {
            let tenor = term.as_ref().map(|term| {
                let cause = format!("`{}` is not a term such as ON or 1W", term.get_ref());
                Tenor::parse(*term.get_ref()).ok_or_else(|| self.error(term.span(), cause))
            });
            Ok(CutOff { kind: *class, tenor: tenor.transpose()?, at: self.time(at)? })
        };
        let cut_offs = written.written_cut_offs.iter().map(cut_off).collect::<Result<_, _>>()?;
        Ok(RepoRules { cut_offs, ..written.clone() })
    }
}
