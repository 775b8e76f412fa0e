//! Events for one login, for one participant, or for the venue's own record.

use crate::{CancelReason, Code, Date, Price, Qty, Role, Side, Symbol, User};

event! {
    /// The first message of a login's stream.
    230 "login_opened" LoginOpened [ToLogin] {
        /// The login.
        login: User,
        /// The participant that it acts for.
        participant: Code,
        /// The number of its last applied request.
        last_request: u64,
    }
}

event! {
    /// A participant's confirmation of a trade.
    231 "fill" Fill [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The id of its quote or order.
        id: u64,
        /// Whether that id is a quote's.
        quote: bool,
        /// The trade's number.
        trade: u64,
        /// Whether the participant bought or sold.
        side: Side,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The quantity of the order or quote side that has not traded yet.
        left: Qty,
        /// The day on which it settles.
        settlement: Date,
        /// The other party. Null when the trade clears through the central counterparty.
        counterparty: Option<Code>,
    }
}

event! {
    /// One side of a quote has left the book, other than by being filled or replaced.
    232 "cancelled" Cancelled [ToParticipant] {
        /// Its owner.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The quote's id.
        id: u64,
        /// The bid or the ask.
        side: Side,
        /// Its price.
        price: Price,
        /// The quantity cancelled, hidden part included.
        qty: Qty,
        /// Why.
        reason: CancelReason,
    }
}

event! {
    /// A participant was admitted, suspended or resumed.
    233 "participant_state" ParticipantState [ToParticipant] {
        /// The participant.
        participant: Code,
        /// Its role.
        role: Role,
        /// Whether it is suspended.
        suspended: bool,
    }
}

event! {
    /// An entry in the register of trades. It names both parties, so it stays inside the venue.
    260 "trade" Trade [ToRecord, lasting] {
        /// Its number, counted from 1 in each segment.
        trade: u64,
        /// The instrument.
        instrument: Symbol,
        /// The buyer.
        buyer: Code,
        /// The seller.
        seller: Code,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The day on which it settles.
        settlement: Date,
        /// The id of the buyer's quote or order.
        buyer_id: u64,
        /// The id of the seller's quote or order.
        seller_id: u64,
        /// The side that came to the other's price.
        aggressor: Side,
        /// Whether it clears through the central counterparty.
        ccp: bool,
    }
}
