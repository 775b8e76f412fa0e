//! What Cedola adds to FIX 4.4. Only members send any of it, so a stock dictionary reads all that the venue says.

fields! {
    /// What a request for quote is made of, if it is not an outright or a list.
    20001 RequestKind String "outright switch butterfly list",
    /// The number of the trade that a request below the minimum size completes.
    20002 CompletesTrade Int,
    /// The id of a quote, for a login that keeps several on one instrument.
    20003 QuoteSlot Int,
    /// Whether only those who clear through the central counterparty may trade a quote.
    20004 CcpOnly Boolean,
    /// Whether a quote or an indication shows its owner's name.
    20005 Named Boolean,
    /// Why a pending match is refused.
    20006 RefusalGround String "credit documentation",
}

/// More parts for a message, a component or a group (by its counter), in the notation of `layout.rs`.
pub(super) const PARTS: &[(&str, &str)] = &[
    ("QuoteRequest", "RequestKind CompletesTrade"),
    ("Quote", "MaxShow OrderRestrictions QuoteSlot CcpOnly Named"),
    ("MassQuote", "OrderCapacity OrderRestrictions CcpOnly Named"),
    ("MassQuote.NoQuoteEntries", "MaxShow QuoteSlot"),
    ("QuoteCancel", "QuoteSlot"),
    ("QuoteResponse", "QuoteReqID RefusalGround"),
];

/// More codes for standard fields, separated by spaces. Those for parties are from later versions of FIX.
pub(super) const CODES: &[(crate::Tag, &str)] = &[
    (super::tag::PartyIDSource, "P"),
    (super::tag::PartyRole, "122"),
    (super::tag::QuoteRespType, "101 102 103"),
];
