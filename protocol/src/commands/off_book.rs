//! What members send to trade away from the book, to dispute a trade, and to look after themselves.

use super::member::{Request, request};
use crate::{Code, Date, Price, Qty, Reply, ShortCodes, Side, Symbol, TimeInForce, Timestamp, Topic};

request! {
    /// Trades at the mid price against other such orders, which nobody sees. One that is stored replaces
    /// any with its id, and goes to the back.
    8 "mid_order" MidOrder {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for the order, which its fills repeat and `cancel` takes.
        id: u64,
        /// Buy or sell.
        side: Side,
        /// The worst mid price to trade at.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// `fas` or `fok`.
        tif: TimeInForce,
        /// The least quantity of each fill, if that is more than the venue's.
        min_fill: Option<Qty>,
    }
}

request! {
    /// Proposes a trade to one other participant, to be registered if it accepts.
    9 "register" Register {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for it, which its fill repeats.
        id: u64,
        /// Whether the sender buys or sells.
        side: Side,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// From scratch: the other party. Null is from best: it goes, unnamed, to the unnamed owner of the
        /// best opposite quote.
        counterparty: Option<Code>,
        /// From scratch: when the two agreed. Null is now.
        agreed_at: Option<Timestamp>,
        /// The day on which it settles, or a repo starts. Null is the instrument's own.
        start: Option<Date>,
        /// On repo: the day on which it ends. Null is the contract's term from `start`.
        end: Option<Date>,
    }
}

request! {
    /// Answers a registration. Either party may reject it; only the one whose turn it is may do more.
    10 "reply" ReplyToRegistration {
        /// The registration's number.
        registration: u64,
        /// The answer.
        reply: Reply,
        /// With `counter`, another price.
        price: Option<Price>,
        /// With `counter`, another quantity.
        qty: Option<Qty>,
    }
}

request! {
    /// Asks to cancel one of the participant's trades, or agrees if the other party has asked.
    11 "dispute" Dispute {
        /// The trade's number.
        trade: u64,
        /// Asks for, or agrees to, this price instead of a cancellation.
        price: Option<Price>,
        /// Turns down the other party's request, or withdraws one's own.
        decline: bool = false,
    }
}

request! {
    /// Sets the participant's own limits on its new quotes, orders and registrations. Null lifts one.
    12 "own_limits" SetOwnLimits {
        /// The greatest quantity.
        max_qty: Option<Qty>,
        /// The greatest quantity times price over 100.
        max_value: Option<Qty>,
    }
}

request! {
    /// Asks for up to 100 rows of a table, which end with `inquiry_ended`. It is answered in any phase.
    13 "inquire" Inquire {
        /// The table.
        topic: Topic,
        /// Only the rows of this instrument.
        instrument: Option<Symbol>,
        /// Where to go on: 0, or the `next` of the last answer.
        from: u64 = 0,
    }
}

impl Inquire {
    /// The most rows in one answer.
    pub const MAX_ROWS: usize = 100;
}
