//! Requests for quote, and the indications that they can start from.

use super::member::{Request, request};
use crate::{Code, Group, Leg, Price, Qty, QuoteSide, RfqKind, ShortCodes, Symbol};

request! {
    /// Asks dealers for prices.
    18 "rfq" Rfq<'a> {
        /// The participant's own name for the request, which none of its open ones has.
        id: u64,
        /// What it is made of.
        kind: RfqKind = RfqKind::Outright,
        /// Whether its quotes are yields, even on bonds that trade in price.
        in_yield: bool = false,
        /// The number of a trade of today that it completes, and so may be below the minimum size.
        completes: Option<u64>,
    } groups {
        /// Whom to ask. With none, it goes to the best of the Indicative Best Page.
        dealers: Group<'a, Code>,
        /// What to quote.
        legs: Group<'a, Leg>,
    }
}

request! {
    /// Answers a request for quote, or replaces the answer.
    19 "rfq_quote" RfqQuote<'a> {
        /// The requester.
        to: Code,
        /// The request's id.
        id: u64,
        /// How long it can be accepted. Null is as long as the request lasts.
        live_seconds: Option<u32>,
    } groups {
        /// One for each leg. In a list, null leaves a leg unquoted.
        prices: Group<'a, Option<Price>>,
        /// The legs as the dealer was sent them. If the id has since gone to a request with other legs,
        /// the quote is refused. With none, it is for whichever request has the id.
        legs: Group<'a, Leg>,
    }
}

request! {
    /// Accepts a dealer's quote.
    20 "rfq_accept" RfqAccept<'a> {
        /// The request's id.
        id: u64,
        /// The dealer.
        dealer: Code,
    } groups {
        /// For a list: which legs, counted from 0. With none, all the open ones that the dealer quotes.
        legs: Group<'a, u8>,
        /// The prices that the requester has seen, one for each leg accepted. If the dealer has changed
        /// one since, nothing trades. With none, the latest count.
        prices: Group<'a, Price>,
    }
}

request! {
    /// A dealer turns a request down, and takes back any quote.
    21 "rfq_decline" RfqDecline {
        /// The requester.
        to: Code,
        /// The request's id.
        id: u64,
    }
}

request! {
    /// The requester takes back what is open of its request.
    22 "rfq_withdraw" RfqWithdraw {
        /// The request's id.
        id: u64,
    }
}

request! {
    /// Gives an indicative quote, an axe or an inventory quote, which binds nobody, or replaces the one with
    /// the same id. With no side it withdraws that.
    23 "indicate" Indicate<'a> {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for it.
        id: u64,
        /// The bid.
        bid: Option<QuoteSide>,
        /// The ask.
        ask: Option<QuoteSide>,
        /// Whether it shows the participant's name.
        named: bool = true,
        /// The least that a `click` may be for. A side's quantity is the most, and there 0 states none.
        min_qty: Option<Qty>,
    } groups {
        /// For an axe: the only requesters that see it. They are sent it too.
        to: Group<'a, Code>,
    }
}

request! {
    /// Asks for an instrument's Indicative Best Page, as the participant may see it.
    24 "page" AskPage {
        /// The instrument.
        instrument: Symbol,
    }
}
