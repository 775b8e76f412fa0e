//! What was so when each trade was made, and may have changed since.

use cedola_protocol::events::Trade;
use cedola_protocol::{Cash, Class, Currency, Date, Price, Quoting, Role};
use foldhash::HashMap;

use crate::{Booked, Error, Step};

#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub(super) date: Date,
    pub(super) class: Class,
    pub(super) currency: Currency,
    pub(super) quoting: Quoting,
    pub(super) buyer_role: Role,
    pub(super) seller_role: Role,
    pub(super) price: Price,
    pub(super) cash: Option<Cash>,
}

#[derive(Debug, Default)]
pub(super) struct Facts(HashMap<u64, Fact>);

impl Facts {
    #[inline]
    pub(super) fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        step.events_as::<Trade>().try_for_each(|trade| self.add(step, &trade?))
    }

    #[cold]
    pub(super) fn add(&mut self, step: &Step<'_>, trade: &Trade) -> Result<(), Error> {
        let market = step.market;
        let fact = || {
            let listing = market.listing(&trade.instrument)?;
            Some(Fact {
                date: market.timetable()?.date_at(trade.at),
                class: listing.class,
                currency: listing.currency,
                quoting: listing.quoting,
                buyer_role: market.membership(&trade.buyer)?.role,
                seller_role: market.membership(&trade.seller)?.role,
                price: trade.price,
                cash: trade.cash,
            })
        };
        let cause = || format!("trade {} has an unknown instrument or party", trade.trade);
        self.0
            .insert(trade.trade, fact().ok_or_else(|| Error::Unreadable { seq: step.seq, cause: cause() })?);
        Ok(())
    }

    /// For a trade of a register that has seen the same steps.
    pub(super) fn of(&self, booked: &Booked) -> &Fact {
        &self.0[&booked.trade.trade]
    }
}
