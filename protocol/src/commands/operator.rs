//! What the operator orders.

use crate::{Class, Code, Date, Lei, Limits, LongText, Note, Percent, Price, Role, Symbol};

message! {
    /// Gives the segment its rules, or changes them. A scenario's `segment` line becomes this.
    100 "profile" SetProfile<'a> [FromOperator, lasting] {} groups {
        /// The profile, as TOML.
        text: LongText<'a>,
    }
}

message! {
    /// Lists a bond.
    101 "instrument" ListInstrument [FromOperator, lasting] {
        /// Its ISIN.
        isin: Symbol,
        /// Its class, which gives the way it is quoted and its default limits.
        class: Class,
        /// The yearly coupon. Null for a floating rate.
        coupon: Option<Percent>,
        /// Coupons a year; 0 for none.
        frequency: u8 = 0,
        /// The day it is redeemed.
        maturity: Date,
        /// The price that the collar and the static band are around.
        reference_price: Price,
        /// The day from which it accrues interest.
        accrual_start: Option<Date>,
        /// The day of its first coupon.
        first_coupon: Option<Date>,
        /// Whether it has a liquid market.
        liquid: bool = true,
        /// Whether it is not issued yet.
        grey: bool = false,
        /// Its own limits.
        limits: Limits,
    }
}

message! {
    /// Admits a participant.
    102 "participant" AdmitParticipant [FromOperator, lasting] {
        /// Its code.
        code: Code,
        /// Its role.
        role: Role,
        /// Its legal entity identifier.
        lei: Option<Lei>,
        /// Whether it clears through the central counterparty.
        ccp: bool = true,
        /// Whether it reports its own transactions.
        mifid: bool = true,
    }
}

message! {
    /// Changes limits at once, for one instrument, those of a class, or all. Resting quotes stay.
    103 "limits" SetLimits [FromOperator, lasting] {
        /// Only this instrument.
        instrument: Option<Symbol>,
        /// Only the instruments of this class.
        class: Option<Class>,
        /// A new reference price for `instrument`.
        reference_price: Option<Price>,
        /// The limits that change.
        limits: Limits,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Suspends an instrument or a participant until further notice, and cancels its quotes.
    104 "suspend" Suspend [FromOperator, lasting] {
        /// The instrument.
        instrument: Option<Symbol>,
        /// The participant.
        participant: Option<Code>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Ends a suspension or a halt.
    105 "resume" Resume [FromOperator, lasting] {
        /// The instrument.
        instrument: Option<Symbol>,
        /// The participant.
        participant: Option<Code>,
        /// A new reference price for `instrument`.
        reference_price: Option<Price>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Cancels all of a participant's quotes. It may quote again.
    106 "kill" Kill [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Why.
        note: Option<Note>,
    }
}
