//! What the operator orders.

use crate::{Class, Code, Date, Label, Lei, Limits, LongText, Note, Percent, Price, Role, Symbol, Timestamp};

message! {
    /// Gives the segment its rules, or changes them. A scenario's `segment` line becomes this.
    100 "profile" SetProfile<'a> [FromOperator, lasting] {
        /// Why.
        note: Option<Note>,
    } groups {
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
        /// The day it is issued. A grey bond settles no earlier; without this, no earlier than it accrues.
        issue_date: Option<Date>,
        /// Whether its coupons fall on the last day of the month.
        end_of_month: bool = false,
        /// For a floating rate: what is added to each fixing.
        spread: Option<Percent>,
        /// For an inflation linker: its price index, if that is not its class's.
        index: Option<Label>,
        /// For an inflation linker: the base of its coefficient. Null is the reference index when it began to accrue.
        base_index: Option<Price>,
        /// Whether the central counterparty clears it.
        ccp: bool = true,
        /// Its own limits.
        limits: Limits,
        /// Why.
        note: Option<Note>,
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
        /// Whether it is exempt from pre-trade transparency, as a central bank is.
        exempt: bool = false,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Changes limits for one instrument, those of a class, or all. Resting quotes stay.
    103 "limits" SetLimits [FromOperator, lasting] {
        /// Only this instrument.
        instrument: Option<Symbol>,
        /// Only the instruments of this class.
        class: Option<Class>,
        /// A new reference price for `instrument`.
        reference_price: Option<Price>,
        /// The limits that change.
        limits: Limits,
        /// Whether the market is liquid, which sets the Large in Scale floor.
        liquid: Option<bool>,
        /// The first trading day of the change. Null is at once; but a change of `min_quote`, `min_single`,
        /// `min_trade` or `increment` then waits for the notice that it needs.
        effective: Option<Date>,
        /// Makes such a change without notice, to correct a mistake.
        waive_notice: bool = false,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Suspends an instrument, a class, the segment or a participant until further notice, and cancels its quotes.
    104 "suspend" Suspend [FromOperator, lasting] {
        /// The instrument.
        instrument: Option<Symbol>,
        /// The participant.
        participant: Option<Code>,
        /// The class.
        class: Option<Class>,
        /// Whether it is the whole segment.
        all: bool = false,
        /// When it is expected to end, which is announced. Only `resume` ends it.
        expected_until: Option<Timestamp>,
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
        /// The class.
        class: Option<Class>,
        /// Whether it is the whole segment. What was stopped by itself stays so.
        all: bool = false,
        /// A new reference price for `instrument`.
        reference_price: Option<Price>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Cancels all of a participant's quotes and mid-price orders. It may quote again.
    106 "kill" Kill [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Why.
        note: Option<Note>,
    }
}
