//! Events of a repo segment.

use crate::{
    Cash, Code, CollateralStage, Date, Ground, Group, MatchStage, NamedSide, Piece, Price, Qty, RepoForm,
    Rung, Side, Symbol, Timestamp,
};

event! {
    /// The five best levels, as the participant that asked can trade them.
    212 "ladder" Ladder<'a> [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
    } groups {
        /// The bids, best first.
        bids: Group<'a, Rung>,
        /// The asks, best first.
        asks: Group<'a, Rung>,
        /// The first 50 named sides of each, in order of priority.
        names: Group<'a, NamedSide>,
    }
}

event! {
    /// The participant's bilateral business with one counterparty, and its own line for that.
    214 "exposure_row" ExposureRow [ToSender] {
        /// The request's number.
        request: u64,
        /// The counterparty.
        counterparty: Code,
        /// The quantity of their pending matches.
        pending: Qty,
        /// The quantity of their open trades.
        open: Qty,
        /// The participant's limit.
        limit: Option<Qty>,
        /// Whether the participant has blocked it.
        blocked: bool,
    }
}

event! {
    /// A bilateral match as it stands, for one of its two parties.
    240 "match" MatchNews [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The match's number.
        number: u64,
        /// Where it stands.
        stage: MatchStage,
        /// The other dealer.
        counterparty: Code,
        /// The order's id, which `answer` takes.
        id: u64,
        /// The quote's id, if the quote is the participant's.
        quote_id: Option<u64>,
        /// Whether the participant would buy or sell.
        side: Side,
        /// The rate.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The day on which it would start.
        start: Date,
        /// The day on which it would end.
        end: Date,
        /// When silence accepts it. Null after a restart, until the clock has moved.
        expires: Option<Timestamp>,
        /// Who refused it.
        refused_by: Option<Code>,
        /// Why.
        reason: Option<Ground>,
        /// For the quote's owner: whether the quantity has gone back to the quote.
        returned: bool,
    }
}

event! {
    /// A participant's line for one counterparty. Sent when it changes, and at the start of each stream.
    241 "credit_line" CreditLine [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The counterparty.
        counterparty: Code,
        /// The limit.
        limit: Option<Qty>,
        /// Whether it is blocked.
        blocked: bool,
    }
}

event! {
    /// A coupon that falls inside a repo. It follows the fill, or the allocation.
    242 "repo_coupon" RepoCoupon [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The contract.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The bond.
        isin: Symbol,
        /// The day on which it is paid.
        date: Date,
        /// Its amount. Null while its rate is not fixed.
        cash: Option<Cash>,
        /// The contract's form, which says what becomes of it.
        form: RepoForm,
    }
}

event! {
    /// A general collateral trade has no securities yet. Both parties are told, but reminders are the seller's.
    243 "collateral_news" CollateralNews [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The contract.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// What has happened.
        stage: CollateralStage,
        /// Whether the participant bought or sold.
        side: Side,
        /// The deadline.
        due: Timestamp,
        /// After this no allocation is taken. Null is the close.
        cut_off: Option<Timestamp>,
        /// The most securities.
        most: u8,
        /// The other party, in a bilateral trade or once it is disclosed.
        counterparty: Option<Code>,
    }
}

event! {
    /// A general collateral trade has its securities. Both parties are told.
    244 "collateral" CollateralAllocated<'a> [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The contract.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// Whether the participant bought or sold.
        side: Side,
        /// Whether the deadline had passed.
        late: bool,
        /// The trade's end cash, which a coupon changes in a buy/sell-back.
        end_cash: Cash,
    } groups {
        /// The securities.
        securities: Group<'a, Piece>,
    }
}

event! {
    /// The arithmetic of a unilateral test on a repo. Both parties get it.
    245 "rate_poll_result" RatePollResult [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The contract.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The trade's rate.
        price: Price,
        /// The side of the party that asked.
        asked_by: Side,
        /// The earlier trade that gives the fair value.
        from_trade: Option<u64>,
        /// Otherwise the number of quotes whose mean gives it.
        polled: u8,
        /// The fair rate.
        fair: Price,
        /// How far the trade is from it, against the party that asked, in percentage points.
        against: Price,
        /// What that must exceed.
        tolerance: Price,
        /// What it costs that party.
        loss: Cash,
        /// What that must exceed.
        least_loss: Cash,
        /// Whether the trade is cancelled.
        cancelled: bool,
    }
}

event! {
    /// The central counterparty has registered one of a participant's trades, which is now firm.
    250 "fill_cleared" FillCleared [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
    }
}

event! {
    /// A trade in the register no longer waits for the central counterparty.
    264 "trade_cleared" TradeCleared [ToRecord, lasting] {
        /// Its number.
        trade: u64,
        /// The instrument.
        instrument: Symbol,
    }
}

event! {
    /// The named quotes among a book's five best levels. It follows `levels`, which ends the names before it.
    312 "names" Names<'a> [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// Counted from 0. Each part carries the list on.
        part: u8 = 0,
    } groups {
        /// Up to 10 of the first 50 bids and then the first 50 asks, in order of priority.
        names: Group<'a, NamedSide>,
    }
}

impl Names<'_> {
    /// The most names in one part: what fits in the feed's smallest packet.
    pub const MAX_IN_PART: usize = 10;
    /// The most names of one side of a book.
    pub const MAX_OF_SIDE: usize = 50;
}
