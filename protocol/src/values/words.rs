//! The enumerations, apart from the reasons for a rejection.

words! {
    /// Buying or selling.
    Side: u8 {
        /// A purchase, or a quote's bid.
        1 "buy" Buy,
        /// A sale, or a quote's ask.
        2 "sell" Sell,
    }
}

impl Side {
    /// The side that this one trades with.
    #[inline]
    pub fn opposite(self) -> Self {
        match self {
            Self::Buy => Self::Sell,
            Self::Sell => Self::Buy,
        }
    }
}

words! {
    /// What becomes of an order that cannot be filled whole.
    TimeInForce: u8 {
        /// Trades what it can; the rest is cancelled.
        1 "fak" FillAndKill,
        /// Trades all of its quantity or nothing.
        2 "fok" FillOrKill,
        /// At the mid price only: trades what it can; the rest waits.
        3 "fas" FillAndStore,
        /// On repo, in place of `fok`: all of its quantity from firm quotes, or else from one bilateral quote.
        4 "aon" AllOrNothing,
    }
}

words! {
    /// The capacity in which a participant trades.
    Capacity: u8 {
        /// For its own account.
        0 "own_account" OwnAccount,
        /// As matched principal.
        1 "matched_principal" MatchedPrincipal,
        /// In any other capacity.
        2 "other" Other,
    }
}

words! {
    /// A participant's role. The segment's profile says which roles it has, and what each may do.
    Role: u8 else Unknown {
        /// A role from a later version of the schema.
        0 "unknown" Unknown,
        /// Quotes under an obligation, on a cash segment.
        1 "market_maker" MarketMaker,
        /// Quotes with no obligation, on a cash segment.
        2 "liquidity_provider" LiquidityProvider,
        /// Sends orders only, on a cash segment.
        3 "price_taker" PriceTaker,
        /// A dealer on a repo or dealer-to-client segment.
        4 "dealer" Dealer,
        /// Answers requests for quote on a repo segment.
        5 "quote_provider" QuoteProvider,
        /// Sends requests for quote on a repo segment.
        6 "quote_requester" QuoteRequester,
        /// A client on a dealer-to-client segment.
        7 "end_user" EndUser,
    }
}

words! {
    /// A phase of the trading day.
    Phase: u8 else Unknown {
        /// Nothing trades and nothing rests.
        1 "closed" Closed,
        /// Quotes are taken, and seen by their owners alone.
        2 "pre_market" PreMarket,
        /// Quotes are public and orders trade against them, but quotes do not match each other.
        3 "preliminary" Preliminary,
        /// Everything matches.
        4 "open" Open,
        /// A phase from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What the prices of an instrument are.
    Quoting: u8 else Unknown {
        /// Clean prices per 100 of nominal.
        1 "price" Price,
        /// Simple ACT/360 yields in percent, so that a lower number is a higher price.
        2 "yield" Yield,
        /// Repo rates in percent. The best bid is the lowest.
        3 "rate" Rate,
        /// A convention from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// Whether an instrument trades.
    InstrumentState: u8 else Unknown {
        /// It trades in the segment's hours.
        1 "trading" Trading,
        /// Its circuit breaker tripped, and the operator has not resumed it.
        2 "halted" Halted,
        /// The operator suspended it.
        3 "suspended" Suspended,
        /// The operator removed it from the market.
        4 "removed" Removed,
        /// A trade would not settle before it matures.
        5 "matured" Matured,
        /// A bond on a repo segment, where only contracts trade.
        6 "collateral" Collateral,
        /// A contract whose cut-off has passed for today.
        7 "cut_off" CutOff,
        /// A contract that cannot be traded on today's dates. Its listing says why.
        8 "unavailable" Unavailable,
        /// A state from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// The band of a circuit breaker.
    Band: u8 else Unknown {
        /// Around the reference price.
        1 "static" Static,
        /// Around the previous trade, if that was recent.
        2 "dynamic" Dynamic,
        /// A band from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// Why one side of a quote, or a stored mid-price order, was cancelled.
    CancelReason: u8 else Unknown {
        /// Its owner cancelled it.
        1 "requested" Requested,
        /// It would have traded with its owner's own order or quote.
        2 "self_match" SelfMatch,
        /// After a trade less was left than `min_quote`, or than a mid-price order's least fill (Italy Rules 15.3, 16).
        3 "below_minimum" BelowMinimum,
        /// The instrument's circuit breaker tripped (Italy Provisions 3).
        4 "halt" Halt,
        /// The instrument or the participant was suspended (Italy Rules 3.6, 11.4).
        5 "suspension" Suspension,
        /// The market closed (Italy Rules 13.8).
        6 "close" Close,
        /// The connection that sent it ended.
        7 "disconnect" Disconnect,
        /// The venue restarted.
        8 "restart" Restart,
        /// The operator cancelled the participant's quotes (Italy Rules 11.3).
        9 "operator" Operator,
        /// The instrument was removed from the market (Italy Rules 3.4, 3.6).
        10 "removed" Removed,
        /// Its owner may no longer trade or quote (Italy Rules 8, 10, 22).
        11 "membership" Membership,
        /// The contract's cut-off came (Italy Provisions 15).
        12 "cut_off" CutOff,
        /// A reason from a later version of the schema.
        0 "unknown" Unknown,
    }
}
