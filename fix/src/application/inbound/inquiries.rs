//! Requests for information: market data, the list of securities, and the phase.

use cedola_protocol::commands::{AskDepth, AskPage};
use cedola_protocol::events::Listing;
use cedola_protocol::{Reason, RepoForm};

use super::Inbound;
use crate::application::outbound::{Subscription, session_status};
use crate::application::{Checked, Fault, Market};
use crate::{Body, tag};

const SECURITIES_PER_MESSAGE: usize = 100;

impl Inbound<'_> {
    /// The segment gives each snapshot, so that it is in step with the updates that follow it.
    pub(super) fn market_data(&mut self) -> Checked {
        let name = self.fields.name(tag::MDReqID).ok_or_else(|| Fault::missing(tag::MDReqID))?;
        if self.fields.raw(tag::SubscriptionRequestType) == Some(b"2") {
            let was_there = self.subscriptions.end(&name);
            return was_there
                .then_some(())
                .ok_or_else(|| Fault::field(tag::MDReqID, "names no subscription"));
        }
        let (instruments, subscription) =
            (self.instruments(tag::NoRelatedSym)?, Subscription::read(self.fields)?);
        if self.fields.raw(tag::SubscriptionRequestType) == Some(b"1") {
            self.subscriptions.add(&instruments, &subscription)?;
        }
        instruments.into_iter().try_for_each(|instrument| {
            match self.market.is_client(self.login.participant) {
                true => self.submit(AskPage { instrument, ..Default::default() }),
                false => self.submit(AskDepth { instrument, ..Default::default() }),
            }
        })
    }

    pub(super) fn list_securities(&mut self) -> Checked {
        let (given, market) = (self.fields, self.market);
        let (listings, failure): (Vec<_>, u32) = match given.required(tag::SecurityListRequestType)? {
            0_u32 => match given.listing(market) {
                Err(Fault { reason: Some(Reason::UnknownInstrument), .. }) => (Vec::new(), 2),
                listing => (vec![listing?], 2),
            },
            4 => (market.tradable().collect(), 2),
            _ => (Vec::new(), 1),
        };
        let parts = listings.len().div_ceil(SECURITIES_PER_MESSAGE).max(1);
        let mut chunks = listings.chunks(SECURITIES_PER_MESSAGE);
        for part in 1..=parts {
            let body = self.out.transient("y").same(given, &[tag::SecurityReqID]);
            body.field(
                tag::SecurityResponseID,
                format_args!("{}-{part}", given.required::<u64>(tag::MsgSeqNum)?),
            );
            body.field(tag::SecurityRequestResult, if listings.is_empty() { failure } else { 0 });
            body.field(tag::TotNoRelatedSym, listings.len()).field(tag::LastFragment, part == parts);
            if let Some(chunk) = chunks.next() {
                body.field(tag::NoRelatedSym, chunk.len());
                chunk.iter().for_each(|listing| describe(listing, market, body));
            }
        }
        Ok(())
    }

    pub(super) fn session_status(&mut self) -> Checked {
        session_status(self.market, &self.market.phase, self.out).same(self.fields, &[tag::TradSesReqID]);
        Ok(())
    }
}

fn describe(listing: &Listing, market: &Market, body: &mut Body) {
    let Listing { instrument, class, coupon, maturity, quoting, state, limits, form, start, .. } = *listing;
    let security_type = form.map(|form| if form == RepoForm::BuySellBack { "BUYSELL" } else { "REPO" });
    body.instrument(instrument, market)
        .field(tag::SecurityType, security_type)
        .field(tag::SecuritySubType, format_args!("{class}"))
        .field(tag::MaturityDate, Some(maturity).filter(|_| form.is_none()))
        .field(tag::IssueDate, listing.issue_date)
        .field(tag::CouponRate, coupon)
        .financing(start, form.map(|_| maturity));
    if let Some(underlying) = listing.isin.or(listing.basket) {
        body.field(tag::NoUnderlyings, 1).field(tag::UnderlyingSymbol, underlying);
    }
    body.field(tag::Currency, listing.currency)
        .field(tag::RoundLot, limits.increment)
        .field(tag::MinTradeVol, limits.min_trade)
        .field(tag::Text, format_args!("{state} quoting={quoting} tick={}", limits.tick.unwrap_or_default()));
}
