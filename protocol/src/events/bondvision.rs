//! Events between dealers and their clients.

use crate::{Code, Group, Price, Qty, Side, Symbol, Timestamp, ValuedShare};

event! {
    /// Whether a dealer serves a client. Each stream begins with what differs from serving everyone.
    251 "service" Service [ToParticipant, lasting] {
        /// The participant: the dealer or the client.
        participant: Code,
        /// The dealer.
        dealer: Code,
        /// The client. Null is every client that the dealer has not named.
        client: Option<Code>,
        /// Whether it does.
        serves: bool,
    }
}

event! {
    /// A trade is shared out among the client's sub-accounts, in place of any earlier split. Both parties are told.
    252 "split" SplitMade<'a> [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// Whether the participant bought or sold.
        side: Side,
        /// The trade's price.
        price: Price,
    } groups {
        /// The shares. Their quantities and their cash add up to the trade's.
        shares: Group<'a, ValuedShare>,
    }
}

event! {
    /// The arithmetic of a unilateral test by basis point value, in clean prices. Both parties get it.
    253 "value_poll_result" ValuePollResult [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The trade's price.
        price: Price,
        /// The mean of the values, without the highest and the lowest.
        fair: Price,
        /// The bond's basis point value at that price, in ticks of 0.01.
        bpv: Price,
        /// The multiple of it that applies to the bond's remaining life.
        multiple: u8,
        /// Their product in whole ticks. A trade at least so far from the fair value is cancelled.
        ticks: u32,
        /// Whether the trade is cancelled.
        cancelled: bool,
    }
}

event! {
    /// Pre-trade publication of a quote or an order that has become executable. It names nobody.
    313 "executable" Executable [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// Whether its owner would buy or sell.
        side: Side,
        /// The price, in the instrument's own quoting.
        price: Price,
        /// The quantity. Null for an average.
        qty: Option<Qty>,
        /// For an average: the number of quotes in it.
        averaged: Option<u8>,
        /// Whether it is a client's order, and not a dealer's quote.
        order: bool,
        /// When it lapses, at the latest; for an average, the first of its quotes.
        live_until: Timestamp,
    }
}
