//! What the operator decides about duties after the trade.

use crate::{Class, Code, Date, Group, Note, Symbol, Timestamp};

message! {
    /// Sets the bonds that a market maker must quote, in place of those before.
    140 "allocate" Allocate<'a> [FromOperator, lasting] {
        /// The market maker.
        participant: Code,
        /// The first day on which they apply. Null is today.
        from: Option<Date>,
        /// Why.
        note: Option<Note>,
    } groups {
        /// The bonds, at most 1,000.
        instruments: Group<'a, Symbol>,
    }
}

message! {
    /// Frees market makers from their commitments for a time, which may have begun or passed. Given again with
    /// the same participant, instrument and `from`, it sets another end.
    141 "exemption" Exemption [FromOperator, lasting] {
        /// Only this market maker.
        participant: Option<Code>,
        /// Only this bond.
        instrument: Option<Symbol>,
        /// Its first instant.
        from: Timestamp,
        /// The first instant after it. Null is until further notice.
        until: Option<Timestamp>,
        /// Whether it is a bank holiday in the market maker's country, and not an exceptional circumstance.
        holiday: bool = false,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Leaves an anomalous trade out of the official list. The trade stands.
    142 "exclude_trade" ExcludeTrade [FromOperator, lasting] {
        /// The trade's number.
        trade: u64,
        /// False puts it back.
        excluded: bool = true,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Suspends the publication of quotes and trades at an authority's request, or resumes it. Trading goes on.
    143 "publication" SetPublication [FromOperator, lasting] {
        /// One instrument.
        instrument: Option<Symbol>,
        /// One class.
        class: Option<Class>,
        /// The whole segment.
        all: bool = false,
        /// Whether it is suspended.
        suspended: bool,
        /// Why.
        note: Option<Note>,
    }
}
