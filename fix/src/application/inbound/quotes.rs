//! Quotes for a book, and indications.

use cedola_protocol::commands::{Cancel, Indicate, MassCancel, MassQuote, Quote};
use cedola_protocol::{Group, Qty, QuoteEntry, QuoteSide, Quoting, Reason};

use super::Inbound;
use crate::application::handle::id_of;
use crate::application::{Checked, Fault};
use crate::{Fields, Tag, tag};

/// Price, yield, size and default size.
const BID: [Tag; 4] = [tag::BidPx, tag::BidYield, tag::BidSize, tag::DefBidSize];
const OFFER: [Tag; 4] = [tag::OfferPx, tag::OfferYield, tag::OfferSize, tag::DefOfferSize];

/// The quote would outlive it.
fn check_no_expiry(given: Fields<'_>, tag: Tag) -> Checked {
    given
        .raw(tag)
        .map_or(Ok(()), |_| Err(Fault::field(tag, "is not taken: a quote rests until it is cancelled")))
}

impl Inbound<'_> {
    pub(super) fn quote(&mut self) -> Checked {
        let (given, codes) = (self.fields, self.fields.codes()?);
        let is_indicative = given.raw(tag::QuoteType) == Some(b"0");
        let QuoteEntry { instrument, id, bid, ask } = self.entry(given, is_indicative)?;
        if is_indicative {
            let mut to = Vec::new();
            given.add_firms(self.login.participant, &mut to)?;
            let min_qty = given.value::<Qty>(tag::MinBidSize)?.max(given.value(tag::MinOfferSize)?);
            let (named, to) = (given.optional(tag::Named)?.unwrap_or(true), Group::new(&to));
            self.submit(Indicate {
                codes,
                instrument,
                id,
                bid,
                ask,
                named,
                min_qty,
                to,
                ..Default::default()
            })
        } else if bid.or(ask).is_none() {
            self.submit(Cancel { codes, instrument, id, ..Default::default() })
        } else {
            let (ccp_only, named) = (given.flag(tag::CcpOnly), given.flag(tag::Named));
            self.submit(Quote { codes, instrument, id, bid, ask, ccp_only, named, ..Default::default() })
        }
    }

    /// An instrument that is not listed is left for the segment to reject, so that the other entries count.
    pub(super) fn mass_quote(&mut self) -> Checked {
        let given = self.fields;
        if given.raw(tag::QuoteReqID).is_some() || given.raw(tag::QuoteType) == Some(b"0") {
            return Err(Fault::new("invalid_message", "a MassQuote is for a book: send a Quote"));
        }
        given
            .group(tag::NoQuoteSets)
            .try_for_each(|set| check_no_expiry(set, tag::QuoteSetValidUntilTime))?;
        let entries = given.group(tag::NoQuoteSets).flat_map(|set| set.group(tag::NoQuoteEntries));
        let entry = |entry| match self.entry(entry, false) {
            Err(Fault { reason: Some(Reason::UnknownInstrument), .. }) => Ok(QuoteEntry::default()),
            other => other,
        };
        let quotes = entries.map(entry).collect::<Checked<Vec<_>>>()?;
        if quotes.len() > MassQuote::MAX_QUOTES {
            return Err(Reason::MassQuoteSize.into());
        }
        let (codes, ccp_only, named) = (given.codes()?, given.flag(tag::CcpOnly), given.flag(tag::Named));
        // The segment takes no entry without a side, so each of those is a command that goes first.
        let is_same =
            |one: &QuoteEntry, other: &QuoteEntry| (one.instrument, one.id) == (other.instrument, other.id);
        let has_side = |quote: &QuoteEntry| quote.bid.or(quote.ask).is_some();
        let withdrawn =
            quotes.iter().enumerate().filter(|(_, it)| !has_side(it) && !is_same(it, &QuoteEntry::default()));
        if withdrawn
            .clone()
            .any(|(at, it)| quotes[..at].iter().any(|other| has_side(other) && is_same(it, other)))
        {
            return Err(Fault::field(tag::NoQuoteEntries, "gives a quote and then withdraws it"));
        }
        for (_, &QuoteEntry { instrument, id, .. }) in withdrawn {
            self.submit(Cancel { codes, instrument, id, ..Default::default() })?;
        }
        self.submit(MassQuote { codes, ccp_only, named, quotes: Group::new(&quotes), ..Default::default() })
    }

    /// A size of 0 withdraws a side. An indication may leave its size out.
    fn entry(&self, entry: Fields<'_>, is_indicative: bool) -> Checked<QuoteEntry> {
        let listing = entry.listing(self.market)?;
        entry.check_quoting(listing)?;
        if !is_indicative {
            check_no_expiry(entry, tag::ValidUntilTime)?;
            self.check_own_dates(entry, listing)?;
            for least in [tag::MinBidSize, tag::MinOfferSize] {
                if entry.value::<Qty>(least)? > listing.limits.min_trade {
                    return Err(Fault::field(
                        least,
                        "is above the instrument's least trade, which any order may take",
                    ));
                }
            }
        }
        let side = |[price, as_yield, size, default_size]: [Tag; 4]| {
            let in_yield = listing.quoting != Quoting::Price && entry.raw(price).is_none();
            let qty = entry.value::<Qty>(size)?;
            match entry.value(if in_yield { as_yield } else { price })? {
                _ if qty == Some(Qty(0)) => Ok(None),
                None if qty.is_none() && entry.raw(as_yield).is_none() => Ok(None),
                None => Err(Fault::missing(price)),
                Some(price) => {
                    let qty = qty.or(self.fields.value(default_size)?).or(is_indicative.then_some(Qty(0)));
                    let qty = qty.ok_or_else(|| Fault::missing(size))?;
                    let show = entry.value(tag::MaxShow)?.filter(|&show| show < qty);
                    Ok(Some(QuoteSide { price, qty, show }))
                }
            }
        };
        let id = entry.optional(tag::QuoteSlot)?.unwrap_or_else(|| id_of(self.login.user, b""));
        Ok(QuoteEntry { instrument: listing.instrument, id, bid: side(BID)?, ask: side(OFFER)? })
    }

    pub(super) fn cancel_quotes(&mut self) -> Checked {
        let (codes, slot) = (self.fields.codes()?, self.fields.optional(tag::QuoteSlot)?);
        match self.fields.required(tag::QuoteCancelType)? {
            1_u32 => {
                self.instruments(tag::NoQuoteEntries)?.into_iter().try_for_each(|instrument| match slot {
                    Some(id) => self.submit(Cancel { codes, instrument, id, ..Default::default() }),
                    None => {
                        self.submit(MassCancel { codes, instrument: Some(instrument), ..Default::default() })
                    }
                })
            }
            4 => self.submit(MassCancel { codes, ..Default::default() }),
            _ => Err(Fault::field(tag::QuoteCancelType, "must be 1 (these instruments) or 4 (all)")),
        }
    }
}
