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
