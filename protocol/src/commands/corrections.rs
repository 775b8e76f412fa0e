//! What the operator orders about trades that have been made.

use crate::{Code, Group, Label, Note, PolledQuote, Price, Symbol, Timestamp, TradeCause, TradeNumber};

message! {
    /// Runs the unilateral test on a disputed trade, and cancels it if it fails.
    110 "poll" Poll<'a> [FromOperator, lasting] {
        /// The trade's number.
        trade: u64,
        /// Why.
        note: Option<Note>,
        /// Where the interdealer repo market gives the fair value: the rate of its last trade that qualifies.
        fair_rate: Option<Price>,
        /// The segment of that trade.
        source: Option<Label>,
        /// Its number there.
        source_trade: Option<u64>,
    } groups {
        /// From 3 to 5 two-way quotes for the time of the trade. A repo needs none if an earlier trade gives its fair value.
        quotes: Group<'a, PolledQuote>,
        /// Where the test is by basis point value, in their place: five fair values.
        values: Group<'a, Price>,
        /// The participants among those who gave the values. None may be a party to the trade.
        polled: Group<'a, Code>,
    }
}

message! {
    /// Gives a trade the price that both of its parties have asked for.
    111 "amend_trade" AmendTrade [FromOperator, lasting] {
        /// The trade's number.
        trade: u64,
        /// The new price. The price that it has already ends its dispute, and it stands.
        price: Price,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Cancels one trade, or all of an instrument's that have not settled, without the parties' consent.
    112 "cancel_trade" CancelTrade [FromOperator, lasting] {
        /// The trade's number.
        trade: Option<u64>,
        /// The instrument.
        instrument: Option<Symbol>,
        /// `under_issued`, `disorderly_market` or, for one cleared trade, `ccp_refused` or `agent_rejected`.
        cause: TradeCause,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Declares a Major Market Incident, and cancels the trades of its period.
    113 "incident" Incident<'a> [FromOperator, lasting] {
        /// Its first instant.
        from: Timestamp,
        /// Its last instant. Null is now.
        until: Option<Timestamp>,
        /// What happened, which all participants are told.
        note: Option<Note>,
    } groups {
        /// Trades outside the period that it affected.
        additions: Group<'a, TradeNumber>,
        /// Trades inside the period that stand.
        exceptions: Group<'a, TradeNumber>,
    }
}

message! {
    /// Names to each other the parties of a trade that is disputed, or whose collateral is late.
    114 "disclose" Disclose [FromOperator, lasting] {
        /// The trade's number.
        trade: u64,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// A grey-market bond will not be issued. Removes it, and cancels all its trades.
    115 "not_issued" NotIssued [FromOperator, lasting] {
        /// The instrument.
        instrument: Symbol,
        /// Why.
        note: Option<Note>,
    }
}
