//! The enumerations of repo.

words! {
    /// The legal form of a repo, which decides what becomes of a coupon inside its term.
    RepoForm: u8 else Unknown {
        /// The buyer passes the coupon on when it is paid.
        1 "classic" Classic,
        /// The buyer keeps the coupon, and that with interest comes off the end cash.
        2 "buy_sell_back" BuySellBack,
        /// A form from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// Why a pending match is refused (Italy Rules 41.2).
    Ground: u8 else Unknown {
        /// There is no credit line for it.
        1 "credit" Credit,
        /// The parties lack a legal agreement.
        2 "documentation" Documentation,
        /// A ground from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// Where a bilateral match stands.
    MatchStage: u8 else Unknown {
        /// Its quantity is reserved, and it waits for an answer.
        1 "pending" Pending,
        /// The quote's owner accepted it. Its fill follows.
        2 "accepted" Accepted,
        /// Nobody answered in time, which accepts it. Its fill follows.
        3 "timed_out" TimedOut,
        /// A party refused it.
        4 "refused" Refused,
        /// A suspension ended it, or the venue was down until another trading day.
        5 "cancelled" Cancelled,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What has happened to a general collateral trade that has no securities yet.
    CollateralStage: u8 else Unknown {
        /// The seller must allocate them by the deadline.
        1 "due" Due,
        /// The deadline is near.
        2 "reminder" Reminder,
        /// The deadline has passed, which is a breach (Italy Provisions 18.3).
        3 "breach" Breach,
        /// The operator has named the parties to each other (Italy Rules 42.2).
        4 "disclosed" Disclosed,
        /// A stage from a later version of the schema.
        0 "unknown" Unknown,
    }
}
