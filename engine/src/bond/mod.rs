//! Bond maths.

mod conventions;
mod rates;

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Date, Percent, Price, Qty, Reason};
pub use rates::Rates;
pub(crate) use conventions::Conventions;

use crate::calendar::Calendar;
use crate::profile::ClassRules;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Valuation {
    pub(crate) yield_pct: Option<Percent>,
    pub(crate) accrued: Option<Price>,
    pub(crate) cash: Option<Cash>,
    pub(crate) unvalued: Option<Reason>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Valuer {}

impl Valuer {
    pub(crate) fn new(_: &ListInstrument, _: &ClassRules, _: &Calendar, _: &Rates, _settlement: Date) -> Self {
        Self {}
    }

    pub(crate) fn value(&self, _quoted: Price, _: Qty) -> Valuation {
        Valuation { unvalued: Some(Reason::TermsIncomplete), ..Valuation::default() }
    }
}
