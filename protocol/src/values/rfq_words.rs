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
        /// One leg at the price of an inventory quote. Only `click` opens one.
        5 "click" Click,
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
        /// It is over: every leg has traded, every dealer has declined, or a click was turned down.
        4 "done" Done,
        /// It is over: the requester took it back.
        5 "withdrawn" Withdrawn,
        /// It is over: its time ran out.
        6 "expired" Expired,
        /// It is over: a suspension, a cut-off, the close or a restart ended it.
        7 "cancelled" Cancelled,
        /// The execution phase has begun: its quotes can be accepted.
        8 "executable" Executable,
        /// The requester has lengthened the execution phase.
        9 "extended" Extended,
        /// A dealer's quote is suspended, because its live time is over.
        10 "lapsed" Lapsed,
        /// The requester has accepted a lapsed quote, or clicked. The leg trades if the dealer's `answer` agrees in time.
        11 "last_look" LastLook,
        /// The dealer has said no to that, and its quote is gone.
        12 "not_honoured" NotHonoured,
        /// The dealer has not answered that in time, and its quote is gone.
        13 "timed_out" TimedOut,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}
