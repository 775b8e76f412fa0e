//! NewOrderSingle, and the ways to cancel one.

use cedola_protocol::TimeInForce;
use cedola_protocol::commands::{Cancel, Click, MassCancel, MidOrder, Order, RfqWithdraw};
use cedola_protocol::events::Listing;

use super::{Inbound, TAKEN_BEFORE};
use crate::application::rows::Key;
use crate::application::{Checked, Fault};
use crate::{Fields, tag};

impl Inbound<'_> {
    pub(super) fn order(&mut self) -> Checked {
        let given = self.fields;
        self.check_not_resent(tag::ClOrdID)?;
        let dealer =
            given.firm(self.login.participant)?.filter(|_| self.market.is_client(self.login.participant));
        if given.raw(tag::QuoteID).is_some_and(|id| dealer.is_none() || id.starts_with(b"Q")) {
            return self.accept();
        }
        let listing = given.listing(self.market)?;
        let (instrument, id, codes) = (listing.instrument, self.id(tag::ClOrdID)?, given.codes()?);
        if Key::of_order(instrument, id).iter().any(|key| self.memory.orders.contains_key(key))
            || dealer.is_some() && self.memory.requests.contains_key(&(self.login.participant, id))
        {
            return Err(Fault::new(TAKEN_BEFORE, "an open order has this ClOrdID"));
        }
        let has = |instruction| given.raw(tag::ExecInst).is_some_and(|all| all.contains(&instruction));
        let is_mid = match given.required(tag::OrdType)? {
            'P' if has(b'M') => true,
            '2' | 'D' if !has(b'M') => false,
            _ => {
                return Err(Fault::field(
                    tag::OrdType,
                    "must be 2 (limit), or P with ExecInst M (at the mid price)",
                ));
            }
        };
        given.check_quoting(listing)?;
        let (side, price, qty) = (given.side()?, given.needed(tag::Price)?, given.needed(tag::OrderQty)?);
        if let Some(dealer) = dealer.filter(|_| !is_mid) {
            return self.submit(Click {
                codes,
                id,
                dealer,
                instrument,
                side,
                price,
                qty,
                start: given.start()?,
                ..Default::default()
            });
        }
        self.check_own_dates(given, listing)?;
        let whole = if listing.form.is_some() { TimeInForce::AllOrNothing } else { TimeInForce::FillOrKill };
        let tif = match given.optional(tag::TimeInForce)? {
            Some('4') => whole,
            None | Some('0') if is_mid && !has(b'G') => TimeInForce::FillAndStore,
            None | Some('3') if has(b'G') => whole,
            None | Some('3') if !is_mid => TimeInForce::FillAndKill,
            _ if is_mid => return Err(Fault::field(tag::TimeInForce, "must be 0 (day) or 4 (fill or kill)")),
            _ => {
                return Err(Fault::field(
                    tag::TimeInForce,
                    "must be 3 or 4: an order never rests, and a Quote does",
                ));
            }
        };
        match given.value(tag::MinQty)? {
            min_fill if is_mid => self.submit(MidOrder {
                codes,
                instrument,
                id,
                side,
                price,
                qty,
                tif,
                min_fill,
                ..Default::default()
            }),
            Some(_) if tif != whole => Err(Fault::field(tag::MinQty, "is only for orders at the mid price")),
            _ => self.submit(Order { codes, instrument, id, side, price, qty, tif, ..Default::default() }),
        }
    }

    /// A book trades an instrument on its own dates alone.
    pub(super) fn check_own_dates(&self, given: Fields<'_>, listing: &Listing) -> Checked {
        let own_start = listing.start.or(listing.issue_date.max(Some(self.market.phase.settlement)));
        if given.start()?.is_some_and(|start| Some(start) != own_start)
            || given.date(tag::EndDate)?.is_some_and(|end| end != listing.maturity)
        {
            return Err(Fault::field(
                tag::SettlDate,
                "or EndDate is not the instrument's own, which a book trades",
            ));
        }
        Ok(())
    }

    /// What has traded under this name, or may yet, must not be applied again. What has come to nothing may be.
    pub(super) fn check_not_resent(&self, tag: crate::Tag) -> Checked {
        let Some(name) = self.fields.name(tag).filter(|_| self.fields.flag(tag::PossResend)) else {
            return Ok(());
        };
        if self.memory.status_of(&name).is_some()
            || tag == tag::QuoteReqID
                && self.memory.trades.values().any(|it| it.order.names.request.as_ref() == Some(&name))
            || self.memory.unanswered().any(|other| other.fields().raw(tag) == Some(&name.0))
        {
            return Err(Fault::new(TAKEN_BEFORE, "it has PossResend, and was taken when it first came"));
        }
        Ok(())
    }

    /// Only a stored mid-price order, a click or an acceptance under a last look lasts long enough.
    pub(super) fn cancel_order(&mut self) -> Checked {
        let (id, codes) = (self.id(tag::OrigClOrdID)?, self.fields.codes()?);
        if self.market.is_client(self.login.participant) {
            let id = self
                .fields
                .name(tag::OrigClOrdID)
                .and_then(|it| self.memory.request_awaiting(&it))
                .unwrap_or(id);
            return self.submit(RfqWithdraw { codes, id, ..Default::default() });
        }
        let instrument = self.fields.listing(self.market)?.instrument;
        self.submit(Cancel { codes, instrument, id, ..Default::default() })
    }

    pub(super) fn cancel_orders(&mut self) -> Checked {
        let instrument = match self.fields.required(tag::MassCancelRequestType)? {
            _ if self.fields.raw(tag::Side).is_some() => {
                return Err(Fault::field(tag::Side, "is not taken: both sides go"));
            }
            '1' => Some(self.fields.listing(self.market)?.instrument),
            '7' => None,
            _ => return Err(Fault::field(tag::MassCancelRequestType, "must be 1 (a security) or 7 (all)")),
        };
        self.submit(MassCancel { instrument, ..Default::default() })
    }
}
