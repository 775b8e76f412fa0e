//! The enumerations of membership and supervision.

words! {
    /// What kind of entity an applicant is (Italy Rules 5.1, 5.2).
    Category: u8 else Other {
        /// Any other kind.
        0 "other" Other,
        /// A bank authorised in the European Union.
        1 "eu_bank" EuBank,
        /// A bank from elsewhere that may trade on such a venue.
        2 "non_eu_bank" NonEuBank,
        /// An investment firm that is a primary dealer in the segment's country.
        3 "primary_dealer" PrimaryDealer,
        /// An investment firm that is a primary dealer in three other European countries.
        4 "european_primary_dealer" EuropeanPrimaryDealer,
        /// An entity that has asked to become a primary dealer in the segment's country.
        5 "candidate_dealer" CandidateDealer,
        /// A treasury, a central bank or a debt office. It needs no capital, and cannot be a market maker.
        6 "public_body" PublicBody,
        /// An investment firm that may deal for its own account (Italy Rules 30.1).
        7 "investment_firm" InvestmentFirm,
        /// A multilateral development bank (Italy Rules 30.1.c).
        8 "development_bank" DevelopmentBank,
        /// An authorised asset manager (Italy Rules 30.3.a).
        9 "asset_manager" AssetManager,
        /// An authorised insurance company (Italy Rules 30.3.b).
        10 "insurer" Insurer,
        /// A central counterparty (Italy Rules 30.3.c).
        11 "central_counterparty" CentralCounterparty,
        /// A company limited by shares (Italy Rules 30.3.d).
        12 "company" Company,
        /// A pension fund or a collective investment scheme (BV Europe 3.1.1.c).
        13 "fund" Fund,
    }
}

words! {
    /// Whether someone is a participant.
    Standing: u8 else Unknown {
        /// It is.
        1 "admitted" Admitted,
        /// It has applied.
        2 "applicant" Applicant,
        /// Its application was refused. It may apply again.
        3 "refused" Refused,
        /// It was excluded.
        4 "excluded" Excluded,
        /// It has resigned.
        5 "resigned" Resigned,
        /// A standing from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What a short code stands for.
    CodeKind: u8 {
        /// A trader. The decision maker of a request is a trader or an algorithm.
        1 "trader" Trader,
        /// An algorithm that the participant has certified as tested (Italy Rules 7.1.m).
        2 "algorithm" Algorithm,
        /// A client.
        3 "client" Client,
    }
}

words! {
    /// What an alert is about.
    AlertKind: u8 else Unknown {
        /// Fewer participants may trade than a fair and orderly market needs (Italy Rules 11.7).
        1 "few_participants" FewParticipants,
        /// A complete application has had no answer in time (Italy Rules 6.1).
        2 "application_overdue" ApplicationOverdue,
        /// A participant's yearly review is overdue (Italy Provisions 5.2).
        3 "review_overdue" ReviewOverdue,
        /// A participant has too little capital, and must recapitalise by the day given (Italy Provisions 5.4).
        4 "capital_short" CapitalShort,
        /// A participant has been suspended for two months, and may be excluded (Italy Rules 10.2.a).
        5 "may_be_excluded" MayBeExcluded,
        /// A dispute has had no decision in time (Italy Provisions 8.2.g).
        6 "dispute_overdue" DisputeOverdue,
        /// Announced limits no longer fit the others, and were not applied.
        7 "limits_not_applied" LimitsNotApplied,
        /// The other party has not replied to a dispute in time, so the test is due (Italy Provisions 17.3.i).
        8 "dispute_unanswered" DisputeUnanswered,
        /// A seller has missed the deadline for its collateral (Italy Provisions 18.3).
        9 "collateral_late" CollateralLate,
        /// A trade still waits for the central counterparty after its day's close (Italy Rules 41.7).
        10 "clearing_unconfirmed" ClearingUnconfirmed,
        /// A kind from a later version of the schema.
        0 "unknown" Unknown,
    }
}

words! {
    /// What a suspension covers.
    Scope: u8 else Unknown {
        /// The one instrument.
        1 "instrument" Instrument,
        /// Its whole class.
        2 "class" Class,
        /// The whole segment.
        3 "segment" Segment,
        /// A scope from a later version of the schema.
        0 "unknown" Unknown,
    }
}
