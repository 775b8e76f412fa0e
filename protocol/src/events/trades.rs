//! Events about registrations, disputes and changes to trades.

use crate::{
    Cash, Code, Date, DisputeStage, Method, Note, Percent, Price, Qty, Reason, RegistrationStage, Side,
    Symbol, Timestamp, TradeCause,
};

event! {
    /// A registration as it stands, for one of its two parties.
    234 "registration" Registration [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The registration's number.
        registration: u64,
        /// The participant's own id: that of its request or its best quote, or else 0.
        id: u64,
        /// Where it stands.
        stage: RegistrationStage,
        /// Whether the participant would buy or sell.
        side: Side,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The other party. Null from best, unless it is a bilateral repo.
        counterparty: Option<Code>,
        /// From scratch: when the two are said to have agreed.
        agreed_at: Option<Timestamp>,
        /// When it lapses without an answer.
        expires: Timestamp,
        /// The day on which a repo would start, or a bespoke value date.
        start: Option<Date>,
        /// The day on which it would end.
        end: Option<Date>,
    }
}

event! {
    /// A dispute has moved on. Both parties are told.
    235 "dispute" DisputeNews [ToParticipant, lasting] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// What has happened.
        stage: DisputeStage,
        /// The side of the party that asked.
        asked_by: Side,
        /// The price that it asks for. Null if it asks for a cancellation.
        price: Option<Price>,
        /// Whether it asked in time for the unilateral test.
        in_time: bool,
        /// When the operator's decision is due.
        decide_by: Timestamp,
        /// The other party, once the operator has disclosed it.
        counterparty: Option<Code>,
        /// When the other party's reply is due, until it gives one.
        reply_by: Option<Timestamp>,
    }
}

event! {
    /// The arithmetic of a unilateral test. Both parties get it, without the names of those polled.
    236 "poll_result" PollResult [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The trade's price.
        price: Price,
        /// The side of the party that asked.
        asked_by: Side,
        /// The number of quotes polled.
        polled: u8,
        /// The highest bid, whose quote is left out.
        highest_bid: Price,
        /// The lowest ask, whose quote is left out.
        lowest_ask: Price,
        /// The number of quotes that count.
        counted: u8,
        /// Their mean bid, rounded.
        fair_bid: Price,
        /// Their mean ask, rounded.
        fair_ask: Price,
        /// The fair bid less half the fair spread. A sale below it is cancelled.
        sale_limit: Price,
        /// The fair ask plus half the fair spread. A purchase above it is cancelled.
        purchase_limit: Price,
        /// Whether the trade is cancelled.
        cancelled: bool,
    }
}

event! {
    /// One of a participant's trades is cancelled, or has another price.
    237 "fill_changed" FillChanged [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The id of its quote or order.
        id: u64,
        /// The trade's number.
        trade: u64,
        /// Why. Every cause but `amended` cancels it.
        cause: TradeCause,
        /// Whether the participant bought or sold.
        side: Side,
        /// The price now.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// After an amendment: the yield at that price.
        yield_pct: Option<Percent>,
        /// After an amendment: the accrued interest per 100.
        accrued: Option<Price>,
        /// After an amendment: what the buyer pays.
        cash: Option<Cash>,
        /// After an amendment: why one of those is missing.
        unvalued: Option<Reason>,
        /// After an amendment: a repo's end cash.
        end_cash: Option<Cash>,
    }
}

event! {
    /// A trade in the register is marked as cancelled.
    261 "trade_cancelled" TradeCancelled [ToRecord, lasting] {
        /// Its number.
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
        /// Why.
        cause: TradeCause,
    }
}

event! {
    /// A trade in the register has another price.
    262 "trade_amended" TradeAmended [ToRecord, lasting] {
        /// Its number.
        trade: u64,
        /// The instrument.
        instrument: Symbol,
        /// The buyer.
        buyer: Code,
        /// The seller.
        seller: Code,
        /// The price before.
        old_price: Price,
        /// The price now.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The yield at that price.
        yield_pct: Option<Percent>,
        /// What the buyer pays.
        cash: Option<Cash>,
        /// A repo's end cash.
        end_cash: Option<Cash>,
    }
}

event! {
    /// A published trade is cancelled, or has another price. New statistics follow.
    309 "trade_corrected" TradeCorrected [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// Whether it is cancelled.
        cancelled: bool,
        /// Its price now.
        price: Price,
        /// Its quantity.
        qty: Qty,
        /// When it traded.
        traded_at: Timestamp,
        /// How it was made.
        method: Method,
        /// Its price before an amendment.
        old_price: Option<Price>,
    }
}

event! {
    /// The operator has declared a Major Market Incident.
    320 "incident" IncidentDeclared [ToMembers] {
        /// Its first instant.
        from: Timestamp,
        /// Its last instant.
        until: Timestamp,
        /// The standing trades of that period.
        in_period: u64,
        /// Those of them that stand even so.
        excepted: u64,
        /// The trades from outside it that are cancelled too.
        added: u64,
        /// What happened.
        note: Option<Note>,
    }
}
