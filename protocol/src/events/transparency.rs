//! What is published of trades before their full details, and the suspension of publication.

use crate::{Date, Group, Level, Method, Price, Qty, Supplement, Symbol, Timestamp, TradeFlags};

event! {
    /// A deferred trade is made public without its quantity, or such a trade is corrected.
    314 "price_published" PricePublished [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The price.
        price: Price,
        /// When it traded.
        traded_at: Timestamp,
        /// How it was made.
        method: Method,
        /// Its flags.
        flags: TradeFlags,
        /// Whether it is cancelled.
        cancelled: bool,
        /// Its price before an amendment.
        old_price: Option<Price>,
    }
}

event! {
    /// Deferred trades of one day or week, summed up.
    315 "aggregate_published" AggregatePublished [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The trading day of the first of them.
        first_day: Date,
        /// That of the last.
        last_day: Date,
        /// Their number.
        trades: u64,
        /// Their mean price, weighted by quantity.
        price: Price,
        /// The sum of their quantities.
        qty: Qty,
        /// What will follow, or has gone before.
        supplement: Supplement,
    }
}

event! {
    /// The publication of an instrument's quotes and trades is suspended, or resumed. While it is suspended,
    /// this is sent again at the start of each stream.
    316 "publication" PublicationChanged [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// Whether it is suspended.
        suspended: bool,
    }
}

event! {
    /// What `levels` would say, while the instrument's publication is suspended.
    325 "member_levels" MemberLevels<'a> [ToMembers] {
        /// The instrument.
        instrument: Symbol,
    } groups {
        /// The bids, best first.
        bids: Group<'a, Level>,
        /// The asks, best first.
        asks: Group<'a, Level>,
    }
}
