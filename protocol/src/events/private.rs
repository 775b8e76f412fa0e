//! Events for one login, for one participant, or for the venue's own record.

use crate::{
    CancelReason, Cash, Code, Date, Label, Method, Percent, Price, Qty, Reason, Role, Side, Standing, Symbol,
    User,
};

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
        /// The day on which it settles; for a repo, starts.
        settlement: Date,
        /// The other party. Null when the trade clears through the central counterparty.
        counterparty: Option<Code>,
        /// The yield at that price.
        yield_pct: Option<Percent>,
        /// The accrued interest per 100.
        accrued: Option<Price>,
        /// What the buyer pays.
        cash: Option<Cash>,
        /// Why one of those three is missing.
        unvalued: Option<Reason>,
        /// How the trade was made.
        method: Method,
        /// The day on which a repo ends.
        end: Option<Date>,
        /// What a repo's seller pays back then.
        end_cash: Option<Cash>,
        /// Whether it is firm only once the central counterparty confirms it.
        awaits_ccp: bool = false,
    }
}

event! {
    /// One side of a quote, or a stored mid-price order, has gone, other than by being filled or replaced.
    232 "cancelled" Cancelled [ToParticipant] {
        /// Its owner.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// Its id.
        id: u64,
        /// The bid or the ask.
        side: Side,
        /// Its price.
        price: Price,
        /// The quantity cancelled, hidden part included.
        qty: Qty,
        /// Why.
        reason: CancelReason,
        /// `book` for a quote, and `mid_price` for an order.
        method: Method,
    }
}

event! {
    /// A participant's membership as it stands. Sent when it changes, and at the start of each stream.
    233 "participant_state" ParticipantState [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// Its role.
        role: Role,
        /// Whether it is suspended.
        suspended: bool,
        /// Whether it is a participant.
        standing: Standing,
        /// Whether its status as a market maker is suspended.
        maker_suspended: bool,
        /// Its capital when last reviewed.
        capital: Option<Qty>,
        /// The last day for an answer to its application.
        decide_by: Option<Date>,
        /// The last day for its next review.
        review_by: Option<Date>,
        /// The last day for proof of new capital.
        recapitalise_by: Option<Date>,
        /// The day on which it was suspended.
        suspended_on: Option<Date>,
        /// The last day on which its status as a market maker can be restored.
        restore_by: Option<Date>,
        /// The day on which it leaves the Market Makers' Register.
        leaves_register_on: Option<Date>,
        /// Its role from that day.
        next_role: Option<Role>,
        /// The day on which its resignation takes effect.
        leaves_on: Option<Date>,
        /// Its own limit on quantity.
        max_qty: Option<Qty>,
        /// Its own limit on value.
        max_value: Option<Qty>,
        /// Whether it may trade other than for its own account.
        any_capacity: bool,
        /// Its account at a settlement institution.
        settlement_account: Option<Label>,
        /// Whether it clears through the central counterparty.
        ccp: bool,
        /// The member that clears for it.
        clearing_member: Option<Label>,
        /// On repo: whether the venue instructs the settlement of the bilateral trades that it requests.
        venue_instructs: bool = false,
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
        /// The day on which it settles; for a repo, starts.
        settlement: Date,
        /// The id of the buyer's quote or order.
        buyer_id: u64,
        /// The id of the seller's quote or order.
        seller_id: u64,
        /// The side that came to the other's price.
        aggressor: Side,
        /// Whether it clears through the central counterparty.
        ccp: bool,
        /// The yield at that price.
        yield_pct: Option<Percent>,
        /// The accrued interest per 100.
        accrued: Option<Price>,
        /// What the buyer pays.
        cash: Option<Cash>,
        /// Why one of those three is missing.
        unvalued: Option<Reason>,
        /// How the trade was made.
        method: Method,
        /// Whether it was registered later after its agreement than the rules allow.
        late: bool,
        /// The day on which a repo ends.
        end: Option<Date>,
        /// What a repo's seller pays back then.
        end_cash: Option<Cash>,
        /// Whether it is firm only once the central counterparty confirms it.
        awaits_ccp: bool = false,
        /// Whether its publication is put off.
        deferred: bool = false,
    }
}
