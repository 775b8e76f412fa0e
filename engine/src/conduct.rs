//! What one participant may send: its standing, its short codes and its own limits.

use cedola_protocol::{Capacity, Category, CodeKind, Qty, QuoteSide, Reason, ShortCodes, Standing};

use crate::instrument::Rules;
use crate::participant::Participant;
use crate::refusal::{Checked, require, require_qty};

impl Participant {
    pub(crate) fn may_trade(&self) -> bool {
        self.check_standing().is_ok()
    }

    /// Unknown if it was admitted without an application.
    pub(crate) fn category(&self) -> Option<Category> {
        self.application.as_ref().map(|application| application.category)
    }

    /// Italy Rules 9.1 and 10.1.
    pub(crate) fn check_standing(&self) -> Checked {
        require(self.membership.standing == Standing::Admitted, Reason::NotAdmitted)?;
        require(!self.membership.suspended, Reason::ParticipantSuspended)
    }

    /// Whether any check below could refuse a request that is for the participant's own account.
    pub(crate) fn needs_screening(&self) -> bool {
        let has_limits = self.membership.max_qty.or(self.membership.max_value).is_some();
        has_limits || self.application.is_some() || !self.short_codes.is_empty()
    }

    /// Checks a quote's sides, an order or a registration, once the instrument's own checks have passed.
    #[inline(always)]
    pub(crate) fn screen(
        &self,
        codes: &ShortCodes,
        rules: &Rules,
        sides: [&Option<QuoteSide>; 2],
    ) -> Checked {
        if self.is_screened || codes.capacity != Capacity::OwnAccount {
            self.check_codes(codes)?;
            sides.into_iter().flatten().try_for_each(|side| self.check_own_limits(rules, side))?;
        }
        Ok(())
    }

    /// Italy Rules 7.1.b, m and o. A participant that was admitted without an application is held to each
    /// kind of code only once it has registered one.
    #[inline(never)]
    fn check_codes(&self, codes: &ShortCodes) -> Checked {
        require(
            codes.capacity == Capacity::OwnAccount || self.membership.any_capacity,
            Reason::CapacityNotAllowed,
        )?;
        let is_active = |kind, code| self.short_codes.get(&(kind, code)) == Some(&true);
        let is_held_to = |kind| {
            self.application.is_some()
                || self.short_codes.range((kind, 0)..=(kind, u32::MAX)).next().is_some()
        };
        let passes = |kind, code| code == 0 || is_active(kind, code) || !is_held_to(kind);
        require(passes(CodeKind::Algorithm, codes.algorithm), Reason::AlgorithmNotCertified)?;
        require(passes(CodeKind::Client, codes.client), Reason::UnknownClient)?;
        let has_executor = codes.trader != 0 || codes.algorithm != 0 || !is_held_to(CodeKind::Trader);
        let decided = passes(CodeKind::Trader, codes.decision_maker)
            || is_active(CodeKind::Algorithm, codes.decision_maker);
        require(has_executor && decided && passes(CodeKind::Trader, codes.trader), Reason::UnknownTrader)
    }

    #[inline(never)]
    pub(crate) fn check_own_limits(&self, rules: &Rules, side: &QuoteSide) -> Checked {
        let Qty(qty) = side.qty;
        if let Some(Qty(most)) = self.membership.max_qty {
            require_qty(qty <= most, Reason::AboveOwnQuantity, qty, most)?;
        }
        self.membership.max_value.map_or(Ok(()), |Qty(most)| {
            require_qty(qty <= rules.pricing.qty_worth(most, side.price), Reason::AboveOwnValue, qty, most)
        })
    }
}
