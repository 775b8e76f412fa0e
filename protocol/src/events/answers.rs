//! Events for the sender of a command.

use crate::{Group, Level, Price, Qty, Reason, Symbol};

event! {
    /// A command, or one quote of many, passed its checks. What it caused follows.
    200 "accepted" Accepted [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument, if the command names one.
        instrument: Option<Symbol>,
        /// The id of the quote or order; otherwise 0.
        id: u64,
    }
}

event! {
    /// A command, or one quote of many, broke a rule and changed nothing.
    201 "rejected" Rejected [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument, if the command names one.
        instrument: Option<Symbol>,
        /// The id of the quote or order; otherwise 0.
        id: u64,
        /// The rule that it broke.
        reason: Reason,
        /// The price at fault.
        price: Option<Price>,
        /// What that price was held against: the tick, the edge of the collar, or the other side.
        price_limit: Option<Price>,
        /// The quantity or count at fault.
        qty: Option<Qty>,
        /// What that quantity was held against.
        qty_limit: Option<Qty>,
    }
}

event! {
    /// A request was not applied, because its number is not above that of the login's last.
    202 "repeated" Repeated [ToSender] {
        /// The request's number.
        request: u64,
        /// The number of the login's last applied request.
        last_request: u64,
    }
}

event! {
    /// An accepted order is over. What it did not fill is cancelled.
    203 "order_ended" OrderEnded [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
        /// The order's id.
        id: u64,
        /// The quantity that traded.
        filled: Qty,
        /// The quantity that did not.
        unfilled: Qty,
        /// The quantity that went into pending matches, which is in neither.
        pending: Qty = Qty(0),
    }
}

event! {
    /// The public five best levels, as asked for. Empty when nothing is public.
    204 "depth" Depth<'a> [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
    } groups {
        /// The bids, best first.
        bids: Group<'a, Level>,
        /// The asks, best first.
        asks: Group<'a, Level>,
    }
}

event! {
    /// The answer to a `ping`.
    205 "pong" Pong [ToSender] {
        /// The ping's token.
        token: u64,
        /// The number of the login's last applied request.
        last_request: u64,
    }
}

event! {
    /// The login has connected. Everything from its earlier connections comes before this.
    206 "connected" Connected [ToSender] {
        /// The number of the login's last applied request.
        last_request: u64,
    }
}
