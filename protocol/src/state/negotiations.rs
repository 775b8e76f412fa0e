//! In a snapshot: what waits for somebody's answer.

use crate::{
    Code, Date, Group, Price, Qty, QuoteSide, RfqKind, SavedLeg, ShortCodes, Side, Symbol, Timestamp, User,
};

message! {
    /// In a snapshot: a pending match.
    913 "saved_match" SavedMatch [ToRecord] {
        /// Its number.
        number: u64,
        /// The contract.
        instrument: Symbol,
        /// The order's owner.
        taker: Code,
        /// The order's id.
        order_id: u64,
        /// The order's side.
        side: Side,
        /// The quote's owner.
        maker: Code,
        /// The quote's id.
        quote_id: u64,
        /// The rate.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// Its trading day.
        trade_date: Date,
        /// The day on which it would start.
        start: Date,
        /// The day on which it would end.
        end: Date,
        /// When silence accepts it. Null after a restart, until the clock has moved.
        expires: Option<Timestamp>,
        /// The place to which a refusal returns the quote. Null if that has been replaced or cancelled.
        place: Option<u64>,
    }
}

message! {
    /// In a snapshot: a general collateral trade without securities.
    914 "saved_allocation" SavedAllocation [ToRecord] {
        /// The trade's number.
        trade: u64,
        /// The deadline.
        due: Timestamp,
        /// After this no allocation is taken. Null is the close.
        cut_off: Option<Timestamp>,
        /// Whether the deadline has been missed.
        breached: bool,
        /// Whether the parties know each other's names.
        disclosed: bool,
    }
}

message! {
    /// In a snapshot: an open request for quote. They come oldest first, each with its dealers behind it.
    915 "saved_rfq" SavedRfq<'a> [ToRecord] {
        /// The requester.
        requester: Code,
        /// Its id.
        id: u64,
        /// What it is made of.
        kind: RfqKind,
        /// When it lapses.
        expires: Timestamp,
        /// The requester's short codes, for what trades later.
        codes: ShortCodes,
        /// Whether its quotes are yields.
        in_yield: bool = false,
        /// The trade that it completes.
        completes: Option<u64>,
        /// Whether its quotes are still indicative.
        collecting: bool = false,
        /// Whether the venue accepts the best quote.
        auto: bool = false,
        /// How often it has been extended.
        extensions: u8 = 0,
    } groups {
        /// The legs.
        legs: Group<'a, SavedLeg>,
    }
}

message! {
    /// In a snapshot: a dealer that has been asked, and has not declined.
    916 "saved_rfq_dealer" SavedRfqDealer<'a> [ToRecord] {
        /// The requester.
        requester: Code,
        /// The request's id.
        id: u64,
        /// The dealer.
        dealer: Code,
        /// The login that sent its quote.
        login: Option<User>,
        /// When its quote lapses.
        live_until: Timestamp,
        /// When its answer to a last look is due.
        look_until: Option<Timestamp>,
    } groups {
        /// Its prices, if it has quoted.
        prices: Group<'a, Option<Price>>,
        /// The legs of that last look.
        look_legs: Group<'a, u8>,
    }
}

message! {
    /// In a snapshot: an indicative quote or an axe.
    917 "saved_indication" SavedIndication<'a> [ToRecord] {
        /// Its number.
        number: u64,
        /// The instrument.
        instrument: Symbol,
        /// Its owner.
        participant: Code,
        /// The login that sent it last.
        login: Option<User>,
        /// Its id.
        id: u64,
        /// The bid.
        bid: Option<QuoteSide>,
        /// The ask.
        ask: Option<QuoteSide>,
        /// Whether it shows its owner's name.
        named: bool,
        /// The least that a click may be for.
        min_qty: Option<Qty>,
    } groups {
        /// The only requesters that see it.
        to: Group<'a, Code>,
    }
}
