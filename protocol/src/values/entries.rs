//! The entries of the lists in messages about repo and requests for quote.

use super::{Cash, Code, Date, Label, Price, Qty, Side, Symbol};

block! {
    /// One leg of a request for quote.
    inline Leg {
        /// The instrument.
        instrument: Symbol,
        /// Whether the requester buys or sells.
        side: Side,
        /// The quantity.
        qty: Qty,
        /// The day on which it settles, or a repo starts. In a request, null is the instrument's own.
        start: Option<Date>,
        /// The day on which a repo ends. In a request, null is the contract's term from `start`.
        end: Option<Date>,
    }
}

block! {
    /// One security that the seller chooses for a general collateral trade.
    inline Pledge {
        /// The bond.
        isin: Symbol,
        /// The part of the trade's cash that it covers.
        qty: Qty,
    }
}

block! {
    /// One security of a general collateral trade.
    inline Piece {
        /// The bond.
        isin: Symbol,
        /// The part of the trade's start cash that it covers.
        qty: Qty,
        /// The nominal to deliver: the fewest lots that are worth as much at the dirty reference price.
        nominal: Qty,
        /// Its part of the trade's end cash.
        end_cash: Cash,
    }
}

block! {
    /// One rate of a book, as one dealer can trade it. What the four parts leave of `qty` is closed to it.
    inline Rung {
        /// The rate.
        price: Price,
        /// All that is displayed.
        qty: Qty,
        /// What would trade at once, through the central counterparty.
        firm: Qty,
        /// What would become a pending match.
        bilateral: Qty,
        /// The quotes of which an exposure limit leaves room for a part only.
        limited: Qty,
        /// The dealer's own.
        own: Qty,
    }
}

block! {
    /// One side of a quote that shows its owner's name.
    inline NamedSide {
        /// Its owner.
        participant: Code,
        /// The bid or the ask.
        side: Side,
        /// The rate.
        price: Price,
        /// The displayed quantity.
        qty: Qty,
        /// Whether it is only for those who clear through the central counterparty.
        ccp_only: bool,
    }
}

block! {
    /// One side of an indication, on the Indicative Best Page.
    inline Interest {
        /// The price or rate.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// Who gives it. Null if it is anonymous.
        dealer: Option<Code>,
        /// Whether it is an axe, for chosen requesters only.
        axe: bool,
        /// The least that a `click` may be for.
        min_qty: Option<Qty>,
    }
}

block! {
    /// In a snapshot: one leg of an open request for quote.
    inline SavedLeg {
        /// The leg.
        leg: Leg,
        /// Whether it has traded.
        traded: bool,
        /// The worst price for an automatic acceptance.
        limit: Option<Price>,
    }
}

block! {
    /// A sub-account's part of a trade.
    inline Share {
        /// The client's own name for the sub-account.
        account: Label,
        /// Its quantity.
        qty: Qty,
    }
}

block! {
    /// A sub-account's part of a trade, with its money.
    inline ValuedShare {
        /// The client's own name for the sub-account.
        account: Label,
        /// Its quantity.
        qty: Qty,
        /// Its part of what the buyer pays. Null if the trade cannot be valued yet.
        cash: Option<Cash>,
    }
}
