//! Events that anyone may see. None names a participant or shows hidden size.

use crate::{
    Band, Class, Date, DayStatistics, Group, InstrumentState, Level, Limits, Percent, Phase, Price, Qty,
    Quoting, Symbol, Timestamp,
};

event! {
    /// The venue has started, and numbers its messages from 1 again under a new stream name.
    300 "stream_started" StreamStarted [ToFeed] {
        /// One more than the stream before. Its name is this number in ten digits.
        stream: u32,
    }
}

event! {
    /// The segment is in this phase.
    301 "phase" PhaseChanged [ToEveryone] {
        /// The phase.
        phase: Phase,
        /// When it is due to end.
        until: Timestamp,
        /// The trading day; when closed, the next one.
        trade_date: Date,
        /// The day on which that day's trades settle.
        settlement: Date,
    }
}

event! {
    /// An instrument as it stands. Sent when it is listed, when its limits or its reference price
    /// change, and at the start of each stream.
    302 "listing" Listing [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// Its class.
        class: Class,
        /// The yearly coupon. Null for a floating rate.
        coupon: Option<Percent>,
        /// The day it is redeemed.
        maturity: Date,
        /// Whether its prices are prices or yields.
        quoting: Quoting,
        /// Whether it trades.
        state: InstrumentState,
        /// The price that the collar and the static band are around.
        reference_price: Price,
        /// The limits in force.
        limits: Limits,
    }
}

event! {
    /// A trade tripped the instrument's circuit breaker. The trade stands and the book is cancelled.
    303 "halted" Halted [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// The band that was broken.
        band: Band,
        /// The price of the trade.
        price: Price,
        /// The reference price or previous trade price that the band is around.
        from_price: Price,
        /// The width of the band.
        width: Percent,
    }
}

event! {
    /// The operator suspended the instrument.
    304 "suspended" Suspended [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
    }
}

event! {
    /// The instrument trades again.
    305 "resumed" Resumed [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// Its reference price.
        reference_price: Price,
    }
}

event! {
    /// The five best levels of a book, whole, after a command touched any of them.
    306 "levels" Levels<'a> [ToFeed] {
        /// The instrument.
        instrument: Symbol,
    } groups {
        /// The bids, best first.
        bids: Group<'a, Level>,
        /// The asks, best first.
        asks: Group<'a, Level>,
    }
}

event! {
    /// A trade is made public.
    307 "trade_published" TradePublished [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The trade's number.
        trade: u64,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// When it traded.
        traded_at: Timestamp,
    }
}

event! {
    /// The published trades of an instrument, summed up. Sent after they change, and at the start of
    /// each stream.
    308 "statistics" Statistics [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The price of the last trade, on whatever day.
        last_price: Price,
        /// Its quantity.
        last_qty: Qty,
        /// When it traded.
        last_at: Timestamp,
        /// The current or latest trading day.
        today: Option<DayStatistics>,
        /// The trading day before that.
        previous: Option<DayStatistics>,
    }
}
