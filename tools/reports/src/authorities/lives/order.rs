//! One side of anything that a member has put to the market.

use cedola_protocol::{Code, Price, QuoteSide, ShortCodes, Side, Symbol, TimeInForce, Timestamp, User};

use super::Now;

/// The record that began it, and its place among those of that record.
pub(in crate::authorities) type OrderId = (u64, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::authorities) enum Sort {
    Quote,
    Order(TimeInForce),
    MidOrder(TimeInForce),
    Registration,
    Request,
    Response,
    Click,
    Indication,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::authorities) struct Order {
    pub(in crate::authorities) id: OrderId,
    pub(in crate::authorities) sort: Sort,
    pub(in crate::authorities) owner: Code,
    pub(in crate::authorities) login: Option<User>,
    pub(in crate::authorities) codes: ShortCodes,
    pub(in crate::authorities) instrument: Symbol,
    pub(in crate::authorities) side: Side,
    pub(in crate::authorities) price: Option<Price>,
    /// As last entered.
    pub(in crate::authorities) qty: u64,
    /// Open, apart from what is in pending matches.
    pub(in crate::authorities) left: u64,
    pub(in crate::authorities) reserved: u64,
    pub(in crate::authorities) shown: u64,
    /// The most that it displays.
    pub(in crate::authorities) show: u64,
    pub(in crate::authorities) least: Option<u64>,
    pub(in crate::authorities) priority: Option<Timestamp>,
    pub(in crate::authorities) until: Option<Timestamp>,
    pub(in crate::authorities) in_yield: bool,
    pub(in crate::authorities) ccp_only: bool,
    pub(in crate::authorities) is_indicative: bool,
    pub(in crate::authorities) is_suspended: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::authorities) struct Execution {
    pub(in crate::authorities) trade: u64,
    pub(in crate::authorities) price: Price,
    pub(in crate::authorities) qty: u64,
    pub(in crate::authorities) is_aggressor: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::authorities) enum Change {
    New,
    Rejected,
    Replaced,
    ReplacedByVenue,
    StatusByMember,
    StatusByVenue,
    Filled(Execution),
    Cancelled,
    CancelledByVenue,
    Expired,
}

impl<L> Now<'_, '_, L> {
    /// One of the sender's, which has no id yet.
    #[inline]
    pub(super) fn order(
        &self,
        sort: Sort,
        instrument: Symbol,
        side: Side,
        price: Option<Price>,
        qty: u64,
    ) -> Order {
        Order {
            id: (0, 0),
            sort,
            owner: self.sender,
            login: self.step.stamp.user,
            codes: self.codes,
            instrument,
            side,
            price,
            qty,
            left: qty,
            reserved: 0,
            shown: 0,
            show: 0,
            least: None,
            priority: None,
            until: None,
            in_yield: false,
            ccp_only: false,
            is_indicative: sort == Sort::Indication,
            is_suspended: false,
        }
    }

    /// A side of a quote or an indication.
    #[inline]
    pub(super) fn offer(&self, sort: Sort, instrument: Symbol, side: Side, given: QuoteSide) -> Order {
        let show = given.show.unwrap_or(given.qty).0;
        let priority = (sort == Sort::Quote).then_some(self.at);
        Order {
            show,
            shown: show,
            priority,
            ..self.order(sort, instrument, side, Some(given.price), given.qty.0)
        }
    }
}
