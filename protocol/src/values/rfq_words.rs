//! The enumerations of requests for quote.

words! {
    /// What a request for quote is made of.
    RfqKind: u8 else Unknown {
        /// One leg.
        1 "outright" Outright,
        /// Two legs on opposite sides, which trade together with one dealer.
        2 "switch" Switch,
        /// Three legs, two opposite the third, which trade together with one dealer.
        3 "butterfly" Butterfly,
        /// Legs that each trade on their own.
        4 "list" List,
        /// A kind from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What has happened to a request for quote.
    RfqStage: u8 else Unknown {
        /// A dealer will not quote, and hears no more of it.
        1 "declined" Declined,
        /// A leg has traded with this participant. Its fill follows.
        2 "traded" Traded,
        /// A leg has traded with another dealer.
        3 "traded_away" TradedAway,
        /// It is over: every leg has traded, or every dealer has declined.
        4 "done" Done,
        /// It is over: the requester took it back.
        5 "withdrawn" Withdrawn,
        /// It is over: its time ran out.
        6 "expired" Expired,
        /// It is over: a suspension, a cut-off, the close or a restart ended it.
        7 "cancelled" Cancelled,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}
