//! The venue's values, as fields.

use cedola_protocol::{Cash, Code, Currency, Date, Label, Percent, Price, Qty, Quoting, Side, Symbol};

use super::Market;
use super::reading::{PERCENT_OF_PAR, YIELD};
use crate::{Body, Fields, ToField, tag};

/// What FIX has for no symbol.
pub(super) const NO_SYMBOL: &str = "[N/A]";

macro_rules! as_displayed {
    ($($type:ty)*) => {$(
        impl ToField for $type {
            fn to_field(&self, out: &mut Vec<u8>) {
                format_args!("{self}").to_field(out);
            }
        }
    )*};
}
as_displayed!(Price Percent Cash Symbol Code Label Currency);

impl ToField for Qty {
    fn to_field(&self, out: &mut Vec<u8>) {
        self.0.to_field(out);
    }
}

impl ToField for Date {
    fn to_field(&self, out: &mut Vec<u8>) {
        self.to_jiff().to_field(out);
    }
}

impl ToField for Side {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.push(if *self == Side::Buy { b'1' } else { b'2' });
    }
}

impl Market {
    /// Whether an instrument's prices are yields or rates.
    pub(super) fn is_yield(&self, instrument: Symbol) -> bool {
        self.listings.get(&instrument).is_some_and(|listing| listing.quoting != Quoting::Price)
    }

    /// A bond's name is its ISIN. A contract has none.
    pub(super) fn isin(&self, instrument: Symbol) -> Option<Symbol> {
        self.listings.get(&instrument).filter(|listing| listing.form.is_none()).map(|_| instrument)
    }
}

pub(super) fn price_type(is_yield: bool) -> u32 {
    if is_yield { YIELD } else { PERCENT_OF_PAR }
}

impl Body {
    pub(super) fn instrument(&mut self, instrument: Symbol, market: &Market) -> &mut Self {
        let isin = market.isin(instrument);
        self.field(tag::Symbol, instrument)
            .field(tag::SecurityID, isin)
            .field(tag::SecurityIDSource, isin.map(|_| '4'))
    }

    /// The instrument as the member wrote it.
    pub(super) fn same_instrument(&mut self, given: Fields<'_>) -> &mut Self {
        let symbol = given.raw(tag::Symbol).or(given.raw(tag::SecurityID));
        self.field(tag::Symbol, symbol.unwrap_or(NO_SYMBOL.as_bytes()));
        self.same(given, &[tag::SecurityID, tag::SecurityIDSource])
    }

    /// Those of these fields that the member gave.
    pub(super) fn same(&mut self, given: Fields<'_>, tags: &[crate::Tag]) -> &mut Self {
        tags.iter().fold(self, |body, &tag| body.field(tag, given.raw(tag)))
    }

    /// The participant as executing firm, and the other party as contra firm.
    pub(super) fn parties(&mut self, own: Option<Code>, other: Option<Code>) -> &mut Self {
        let parties = [own.zip(Some(1)), other.zip(Some(17))];
        self.field(tag::NoPartyIDs, Some(parties.iter().flatten().count()).filter(|&count| count > 0));
        parties.into_iter().flatten().fold(self, |body, (code, role)| {
            body.field(tag::PartyID, code).field(tag::PartyIDSource, 'D').field(tag::PartyRole, role)
        })
    }

    /// A repo's two days. A bond has no end, and gets neither.
    pub(super) fn financing(&mut self, start: Option<Date>, end: Option<Date>) -> &mut Self {
        self.field(tag::StartDate, end.and(start)).field(tag::EndDate, end)
    }

    /// One side of a quote, which is its owner's.
    pub(super) fn quoted(&mut self, side: Side, price: Price, qty: Option<Qty>) -> &mut Self {
        let tags =
            if side == Side::Buy { [tag::BidPx, tag::BidSize] } else { [tag::OfferPx, tag::OfferSize] };
        self.field(tags[0], price).field(tags[1], qty)
    }
}
