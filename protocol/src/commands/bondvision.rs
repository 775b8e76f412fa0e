//! What only dealers and their clients send each other.

use super::member::{Request, request};
use crate::{Code, Date, Group, Price, Qty, Share, ShortCodes, Side, Symbol};

request! {
    /// Ends a request's collection phase: its quotes become executable.
    25 "rfq_execute" RfqExecute<'a> {
        /// The request's id.
        id: u64,
        /// Whether the venue accepts the best quote for the requester, now or as soon as there is one.
        auto: bool = false,
    } groups {
        /// With `auto`: the worst that it may accept, one for each leg. Null, or none at all, is no limit.
        limits: Group<'a, Option<Price>>,
    }
}

request! {
    /// Lengthens a request's execution phase. Its quotes live no longer until their dealers refresh them.
    26 "rfq_extend" RfqExtend {
        /// The request's id.
        id: u64,
    }
}

request! {
    /// An executable order on one dealer's inventory quote. It opens a request of kind `click`, which
    /// trades if the dealer's `answer` accepts it in time.
    27 "click" Click {
        /// The participant's own name for the request, which none of its open ones has.
        id: u64,
        /// The dealer.
        dealer: Code,
        /// The instrument.
        instrument: Symbol,
        /// Whether the sender buys or sells.
        side: Side,
        /// The inventory quote's price.
        price: Price,
        /// A quantity within the inventory quote's range.
        qty: Qty,
        /// The day on which it settles. Null is the instrument's own.
        start: Option<Date>,
    }
}

request! {
    /// The client shares one of its trades out among its sub-accounts. A later split replaces it.
    28 "split" Split<'a> {
        /// The trade's number.
        trade: u64,
    } groups {
        /// The shares, which add up to the trade.
        shares: Group<'a, Share>,
    }
}

impl Split<'_> {
    /// The most sub-accounts of one trade.
    pub const MAX_SHARES: usize = 400;
}

request! {
    /// A dealer says whom it serves. Until it does, it serves every client.
    29 "serve" Serve {
        /// The client. Null is every client that it has not named.
        counterparty: Option<Code>,
        /// Whether it does.
        serves: bool = true,
    }
}
