//! The messages of a snapshot, which together hold a segment's whole state. They never travel.
//!
//! A snapshot also uses the commands that set the profile, admit a participant and list an instrument.

use crate::commands::{AdmitParticipant, ListInstrument, Restore, SetProfile};
use crate::{
    Code, Date, DayStatistics, InstrumentState, JsonError, JsonObject, Phase, Price, Qty, Side, Symbol,
    Timestamp, User,
};

message! {
    /// In a snapshot: where a stream begins. There is one for each, in order.
    900 "saved_stream" SavedStream [ToRecord] {
        /// The sequence number of its `restart`.
        first_record: u64,
    }
}

message! {
    /// In a snapshot: the segment's clock and counters.
    901 "saved_segment" SavedSegment [ToRecord] {
        /// The time of the last command.
        now: Timestamp,
        /// When time alone next changes anything.
        due: Timestamp,
        /// The phase.
        phase: Phase,
        /// When it ends.
        until: Timestamp,
        /// The trading day.
        trade_date: Date,
        /// The day on which its trades settle.
        settlement: Date,
        /// The number of the present stream.
        stream: u32,
        /// The number of the last trade.
        trades: u64,
    }
}

message! {
    /// In a snapshot: what has become of a participant since its admission.
    902 "saved_participant" SavedParticipant [ToRecord] {
        /// The participant.
        participant: Code,
        /// Whether it is suspended.
        suspended: bool,
    }
}

message! {
    /// In a snapshot: a login.
    903 "saved_login" SavedLogin [ToRecord] {
        /// Its user name.
        login: User,
        /// The participant that it acts for.
        participant: Code,
        /// The number of its last applied request.
        last_request: u64,
    }
}

message! {
    /// In a snapshot: what has become of an instrument since its listing.
    904 "saved_instrument" SavedInstrument [ToRecord] {
        /// The instrument.
        instrument: Symbol,
        /// Whether it trades.
        state: InstrumentState,
        /// The price of the last book trade.
        last_price: Option<Price>,
        /// Its time.
        last_at: Timestamp,
        /// The next trading day's reference price.
        next_reference: Option<Price>,
    }
}

message! {
    /// In a snapshot: the sums over an instrument's published trades.
    905 "saved_tally" SavedTally [ToRecord] {
        /// The instrument.
        instrument: Symbol,
        /// The price of the last trade.
        last_price: Option<Price>,
        /// Its quantity.
        last_qty: Qty,
        /// Its time.
        last_at: Timestamp,
        /// The trading day of `today`.
        date: Date,
        /// That day.
        today: Option<DayStatistics>,
        /// The trading day before.
        previous: Option<DayStatistics>,
        /// The low half of the day's sum of price, in billionths, times quantity: a signed number of 128 bits.
        turnover_low: u64,
        /// Its high half.
        turnover_high: u64,
    }
}

message! {
    /// In a snapshot: one side of a resting quote. Those of a book come in the order in which they took
    /// their places.
    906 "resting_side" RestingSide [ToRecord] {
        /// The instrument.
        instrument: Symbol,
        /// The quote's owner.
        participant: Code,
        /// The login that sent it last.
        login: Option<User>,
        /// The quote's id.
        id: u64,
        /// The bid or the ask.
        side: Side,
        /// The price.
        price: Price,
        /// The open quantity, hidden part included.
        qty: Qty,
        /// The part that is displayed.
        displayed: Qty,
        /// The most to display.
        show: Qty,
    }
}

message! {
    /// In a snapshot: the last command was a `restore`, so more may follow.
    907 "saved_restoring" SavedRestoring [ToRecord] {}
}

family! {
    /// Any message of a snapshot.
    Saved "saved" {
        SetProfile<'a>, AdmitParticipant, ListInstrument,
        SavedStream, SavedSegment, SavedParticipant, SavedLogin, SavedInstrument, SavedTally, RestingSide,
        SavedRestoring,
    }
}

impl<'a> Saved<'a> {
    /// Reads a message of this version of the schema or an earlier one. A later one may hold state that
    /// would be lost.
    pub fn decode_known(bytes: &'a [u8]) -> Result<Self, crate::DecodeError> {
        crate::codec::Header::require_known(bytes)?;
        Self::decode(bytes)
    }
}

impl Restore<'_> {
    /// The binary form of the [`Saved`] message that it carries.
    pub fn saved_bytes(&self) -> Result<Vec<u8>, JsonError> {
        let mut object = JsonObject::parse(self.state.as_str())?;
        let name = object.take_text("saved")?.ok_or_else(|| JsonError::missing("saved"))?;
        let bytes = Saved::json_to_bytes(&name, &mut object)?;
        object.finish().map(|()| bytes)
    }
}
