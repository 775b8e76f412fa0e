//! What the operator orders about the market as a whole, and the facts that it supplies.

use crate::{Code, Date, Label, LongText, Note, Percent, Price, Symbol, Timestamp};

message! {
    /// Postpones the open or extends the hours of the present trading day; when closed, of the next.
    130 "hours" SetHours [FromOperator, lasting] {
        /// A later open. A preliminary phase that has not begun moves with it.
        open: Option<Timestamp>,
        /// A later close, on the same day.
        close: Option<Timestamp>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Removes an instrument from the market. Its trades stand, and `resume` lists it again.
    131 "delist" Delist [FromOperator, lasting] {
        /// The instrument.
        instrument: Symbol,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Sends a notice to one participant, or to all.
    132 "notice" SendNotice<'a> [FromOperator, lasting] {
        /// Only to this participant.
        participant: Option<Code>,
        /// Whether a notice for all is also shown to the public, on the console.
        public: bool = false,
    } groups {
        /// The notice, of up to 8,000 bytes.
        text: LongText<'a>,
    }
}

message! {
    /// Adds a day without trading or settlement to the profile's calendar, or takes it back.
    133 "holiday" SetHoliday [FromOperator, lasting] {
        /// The day, which must not have begun to trade.
        date: Date,
        /// False takes it back.
        closed: bool = true,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Gives a floating-rate bond its rate for one coupon period.
    134 "fixing" SetFixing [FromOperator, lasting] {
        /// The instrument.
        instrument: Symbol,
        /// The first day of the period.
        date: Date,
        /// The reference rate for a year, to which the bond's spread is added.
        rate: Percent,
        /// Where it is from.
        note: Option<Note>,
    }
}

message! {
    /// Gives a price index its value for one month.
    135 "index" SetIndex [FromOperator, lasting] {
        /// The index.
        index: Label,
        /// Any day of the month.
        month: Date,
        /// The value.
        value: Price,
        /// Where it is from.
        note: Option<Note>,
    }
}

message! {
    /// Supplies an instrument's mid price from another segment. It holds until the next, the close or a restart.
    136 "supply_mid" SupplyMid [FromOperator] {
        /// The instrument.
        instrument: Symbol,
        /// The mid price. Null if there is none.
        price: Option<Price>,
        /// The segment that it comes from.
        source: Option<Label>,
        /// The record of that segment's journal.
        source_record: Option<u64>,
    }
}
