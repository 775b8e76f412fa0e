//! The enumerations of trading methods, disputes and inquiries.

words! {
    /// How a trade is made.
    Method: u8 else Unknown {
        /// In the order book.
        1 "book" Book,
        /// At the mid price.
        2 "mid_price" MidPrice,
        /// Agreed outside the venue, and registered.
        3 "from_scratch" FromScratch,
        /// Negotiated with the owner of the best quote, and registered.
        4 "from_best" FromBest,
        /// By a request for quote.
        5 "rfq" Rfq,
        /// By an executable order on an inventory quote.
        6 "click" Click,
        /// A method from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// An answer to a registration.
    Reply: u8 {
        /// Registers the trade on its present terms.
        1 "accept" Accept,
        /// Ends it.
        2 "reject" Reject,
        /// Offers other terms.
        3 "counter" Counter,
    }
}

words! {
    /// Where a registration stands, for one party.
    RegistrationStage: u8 else Unknown {
        /// The other party has yet to answer.
        1 "waiting" Waiting,
        /// It is this party's turn to answer.
        2 "your_turn" YourTurn,
        /// It is a trade, whose fill follows.
        3 "accepted" Accepted,
        /// A party rejected it.
        4 "rejected" Rejected,
        /// Nobody answered in time.
        5 "expired" Expired,
        /// A halt, a suspension, the close or a restart ended it.
        6 "cancelled" Cancelled,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What has happened in a dispute.
    DisputeStage: u8 else Unknown {
        /// One party has asked.
        1 "asked" Asked,
        /// The other party has said no.
        2 "declined" Declined,
        /// The party that asked has taken it back.
        3 "withdrawn" Withdrawn,
        /// Both want the same price, and the operator has yet to amend the trade.
        4 "price_agreed" PriceAgreed,
        /// The operator has named the parties to each other (Italy Provisions 8.2.h).
        5 "disclosed" Disclosed,
        /// The time for a decision has passed (Italy Provisions 8.2.g).
        6 "overdue" Overdue,
        /// The trade has passed the unilateral test, the operator has let it stand, or the time to agree is over.
        7 "stands" Stands,
        /// The other party has not replied in time (Italy Provisions 17.3.i).
        8 "unanswered" Unanswered,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// Why a trade was cancelled or changed.
    TradeCause: u8 else Unknown {
        /// Both parties asked (Italy Provisions 8.2.a).
        1 "agreed" Agreed,
        /// It failed the unilateral test (Italy Provisions 8.2.f).
        2 "off_fair_value" OffFairValue,
        /// It stands at the price that both parties asked for (Italy Provisions 8.2.i).
        3 "amended" Amended,
        /// A Major Market Incident affected it (Italy Provisions 8.3).
        4 "incident" Incident,
        /// The bond was not issued (Italy Rules 3.4).
        5 "not_issued" NotIssued,
        /// Far less of the bond was issued than announced (Italy Provisions 8.4).
        6 "under_issued" UnderIssued,
        /// The market was not orderly (Italy Rules 11.4.a).
        7 "disorderly_market" DisorderlyMarket,
        /// The central counterparty refused to register it (Italy Rules 15.2).
        8 "ccp_refused" CcpRefused,
        /// The seller had not allocated its collateral by the cut-off (Italy Rules 42.2).
        9 "not_allocated" NotAllocated,
        /// A party's clearing agent rejected it (BV Europe 4.7.2).
        10 "agent_rejected" AgentRejected,
        /// A cause from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// A table that a participant may ask for.
    Topic: u8 {
        /// Its own quotes, stored mid-price orders and indications.
        1 "quotes" Quotes,
        /// Its own recent trades.
        2 "trades" Trades,
        /// The instruments, with their last trades and statistics.
        3 "instruments" Instruments,
        /// The participants.
        4 "participants" Participants,
        /// Its own repos that have not ended.
        5 "repos" Repos,
        /// Its exposure to each counterparty, and its lines.
        6 "exposures" Exposures,
    }
}
