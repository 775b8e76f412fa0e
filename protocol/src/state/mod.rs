//! The messages of a snapshot, which together hold a segment's whole state. They never travel.
//!
//! Where a command or an event says just what is to be kept, a snapshot holds that.

mod negotiations;

pub use negotiations::*;

use crate::commands::{
    AdmitParticipant, Allocate, Apply, Exemption, LimitRole, ListContract, ListInstrument, Restore,
    SetFixing, SetHoliday, SetIndex, SetLimits, SetProfile, SetPublication, SetShortCode, Suspend,
};
use crate::events::{ClosingOut, CreditLine, ParticipantState, Service};
use crate::{
    Cash, Code, Date, DayStatistics, InstrumentState, JsonError, JsonObject, Method, Phase, Price, Qty, Side,
    Symbol, Timestamp, TradeFlags, User,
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
        /// The number of the last registration.
        registrations: u64 = 0,
        /// The last trading day that has closed.
        closed_date: Option<Date>,
        /// When it closed.
        closed_at: Option<Timestamp>,
        /// The number of the last pending match.
        matches: u64 = 0,
        /// The number of the last indication.
        indications: u64 = 0,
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
        /// Whether it trades, apart from its class and its segment.
        state: InstrumentState,
        /// The price of the last book trade.
        last_price: Option<Price>,
        /// Its time.
        last_at: Timestamp,
        /// The next trading day's reference price.
        next_reference: Option<Price>,
        /// The reference price that would hold had there been no trade since `traded_from`.
        base_reference: Price,
        /// The number of the last trade before that price was set.
        traded_from: u64 = 0,
        /// The mid price that another segment has supplied.
        supplied_mid: Option<Price>,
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
        /// The trading day of `previous`.
        previous_date: Date,
        /// The price of the last standing trade that has left the register.
        retired_price: Option<Price>,
        /// Its quantity.
        retired_qty: Qty,
        /// Its time.
        retired_at: Timestamp,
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
        /// Whether it is CCP-only.
        ccp_only: bool = false,
        /// Whether it shows its owner's name.
        named: bool = false,
        /// Whether it is out of the book, too small to trade, while a match on it is pending.
        hidden: bool = false,
        /// In a book with pending matches: its place in time, on the same scale as theirs.
        place: Option<u64>,
    }
}

message! {
    /// In a snapshot: the last command was a `restore`, so more may follow.
    907 "saved_restoring" SavedRestoring [ToRecord] {}
}

message! {
    /// In a snapshot: a stored mid-price order. Those of an instrument come oldest first.
    908 "stored_order" StoredOrder [ToRecord] {
        /// The instrument.
        instrument: Symbol,
        /// Its owner.
        participant: Code,
        /// The login that sent it.
        login: Option<User>,
        /// Its id.
        id: u64,
        /// Buy or sell.
        side: Side,
        /// Its limit.
        price: Price,
        /// The open quantity.
        qty: Qty,
        /// Its own least fill; 0 for none.
        min_fill: Qty,
    }
}

message! {
    /// In a snapshot: a trade that can still change. They come in order.
    909 "saved_trade" SavedTrade [ToRecord] {
        /// Its number.
        trade: u64,
        /// The instrument.
        instrument: Symbol,
        /// The buyer.
        buyer: Code,
        /// The seller.
        seller: Code,
        /// The buyer's id.
        buyer_id: u64,
        /// The seller's id.
        seller_id: u64,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// When it traded.
        traded_at: Timestamp,
        /// Its trading day.
        trade_date: Date,
        /// The day on which it settles.
        settlement: Date,
        /// How it was made.
        method: Method,
        /// Whether it clears through the central counterparty.
        ccp: bool,
        /// Whether it is cancelled.
        cancelled: bool,
        /// The day on which a repo ends.
        end: Option<Date>,
        /// A repo's start cash.
        start_cash: Option<Cash>,
        /// The coupons that come off its end cash.
        coupons: Option<Cash>,
        /// The sum of each of those, in cents, times its days to the end.
        coupon_days: u64 = 0,
        /// Whether it waits for the central counterparty.
        awaits_ccp: bool = false,
        /// Whether its dates are not its contract's own.
        bespoke: bool = false,
        /// Whether a smaller trade has completed it.
        completed: bool = false,
        /// Whether it is deferred, and not yet published in full.
        withheld: bool = false,
    }
}

message! {
    /// In a snapshot: a trade of which something has yet to be published.
    918 "withheld_trade" WithheldTrade [ToRecord] {
        /// Its number.
        trade: u64,
        /// The instrument.
        instrument: Symbol,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// When it traded.
        traded_at: Timestamp,
        /// Its trading day.
        trade_date: Date,
        /// How it was made.
        method: Method,
        /// Whether it clears through the central counterparty.
        ccp: bool,
        /// Its flags. `supplement` is that of the last step that was taken.
        flags: TradeFlags,
        /// When its price is due alone.
        price_at: Option<Timestamp>,
        /// When it is due in an aggregate.
        aggregate_at: Option<Timestamp>,
        /// When its full details are due.
        full_at: Option<Timestamp>,
        /// Whether that aggregate is of a week, and not of a day.
        weekly: bool,
        /// The fewest trades of which that aggregate is made.
        min_trades: u32,
        /// Whether its price is public.
        priced: bool,
        /// Whether it may yet become the reference price.
        sets_reference: bool,
        /// Whether it waits for the central counterparty.
        awaits_ccp: bool,
    }
}

message! {
    /// In a snapshot: a dispute.
    910 "saved_dispute" SavedDispute [ToRecord] {
        /// The trade's number.
        trade: u64,
        /// The side of the party that asked.
        asked_by: Side,
        /// The price that it asks for. Null for a cancellation.
        price: Option<Price>,
        /// The side of a party that asked for a cancellation in time for the unilateral test.
        in_time: Option<Side>,
        /// When a decision is due.
        decide_by: Timestamp,
        /// Whether both want that price.
        price_agreed: bool,
        /// Whether the parties know each other's names.
        disclosed: bool,
        /// Whether the trade has passed the unilateral test.
        tested: bool,
        /// Whether the request still waits for a decision.
        open: bool,
        /// When the other party's reply is due, until it gives one.
        reply_by: Option<Timestamp>,
    }
}

message! {
    /// In a snapshot: an open registration.
    911 "saved_registration" SavedRegistration [ToRecord] {
        /// Its number.
        registration: u64,
        /// The instrument.
        instrument: Symbol,
        /// The buyer.
        buyer: Code,
        /// The seller.
        seller: Code,
        /// The buyer's id.
        buyer_id: u64,
        /// The seller's id.
        seller_id: u64,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The side that proposed it.
        proposer: Side,
        /// The side that has to answer.
        turn: Side,
        /// When the two agreed. Null from best.
        agreed_at: Option<Timestamp>,
        /// When it lapses.
        expires: Timestamp,
        /// Whether the parties know each other.
        named: bool = false,
        /// The day on which a repo would start.
        start: Option<Date>,
        /// The day on which it would end.
        end: Option<Date>,
    }
}

message! {
    /// In a snapshot: the hours that the operator has given one trading day.
    912 "saved_hours" SavedHours [ToRecord] {
        /// The day.
        date: Date,
        /// When its pre-market begins.
        pre_market: Timestamp,
        /// When its preliminary phase begins.
        preliminary: Timestamp,
        /// When it opens.
        open: Timestamp,
        /// When it closes.
        close: Timestamp,
    }
}

family! {
    /// Any message of a snapshot.
    Saved "saved" {
        SetProfile<'a>, AdmitParticipant, ListInstrument, Apply, SetShortCode, SetLimits, Suspend,
        SetHoliday, SetFixing, SetIndex, ParticipantState, ClosingOut,
        StoredOrder, SavedTrade, SavedDispute, SavedRegistration, SavedHours,
        SavedStream, SavedSegment, SavedLogin, SavedInstrument, SavedTally, RestingSide,
        ListContract, CreditLine, SavedMatch, SavedAllocation, SavedRfq<'a>, SavedRfqDealer<'a>, SavedIndication<'a>,
        Service, SavedRestoring, Allocate<'a>, Exemption, SetPublication, LimitRole<'a>, WithheldTrade,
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
