//! Events that anyone may see. None names a participant or shows hidden size.

use crate::{
    Band, Class, Currency, Date, DayStatistics, Group, InstrumentState, Level, Limits, Method, Percent,
    Phase, Price, Qty, Quoting, Reason, RepoForm, Scope, Symbol, Term, Timestamp, TradeFlags,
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
    /// An instrument as it stands. Sent when it is listed, when its limits, its reference price or a
    /// contract's dates change, and at the start of each stream.
    302 "listing" Listing [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// Its class.
        class: Class,
        /// The yearly coupon. Null for a floating rate.
        coupon: Option<Percent>,
        /// The day it is redeemed; for a contract, the day on which a trade of today ends.
        maturity: Date,
        /// Whether its prices are prices or yields.
        quoting: Quoting,
        /// Whether it trades.
        state: InstrumentState,
        /// The price that the collar and the static band are around.
        reference_price: Price,
        /// The limits in force.
        limits: Limits,
        /// The currency of its quantities and cash.
        currency: Currency,
        /// Whether it has a liquid market.
        liquid: bool,
        /// Whether it is not issued yet.
        grey: bool,
        /// While it is grey: the earliest day on which it settles.
        issue_date: Option<Date>,
        /// Whether the central counterparty clears it.
        ccp: bool,
        /// A special's bond.
        isin: Option<Symbol>,
        /// A general collateral contract's basket.
        basket: Option<Symbol>,
        /// A contract's term.
        term: Option<Term>,
        /// A contract's form. Null for a bond.
        form: Option<RepoForm>,
        /// The day on which a trade of today in the contract starts.
        start: Option<Date>,
        /// When the contract stops trading today. Null is the close.
        cut_off: Option<Timestamp>,
        /// What a special's buyer pays for 100 of nominal, to nine decimals.
        dirty_price: Option<Price>,
        /// Why the contract is `unavailable`.
        unavailable: Option<Reason>,
    }
}

event! {
    /// A trade tripped the instrument's circuit breaker. The trade stands and the book is cancelled.
    303 "halted" Halted [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// The band that was broken.
        band: Band,
        /// The price of the trade. Null if it may not be public yet.
        price: Option<Price>,
        /// The reference price or previous trade price that the band is around. Null if it may not be public yet.
        from_price: Option<Price>,
        /// The width of the band.
        width: Percent,
        /// When trading is expected to resume.
        expected_until: Timestamp,
    }
}

event! {
    /// The operator suspended the instrument.
    304 "suspended" Suspended [ToEveryone] {
        /// The instrument.
        instrument: Symbol,
        /// What the suspension covers.
        scope: Scope,
        /// When it is expected to end. Null is until further notice.
        expected_until: Option<Timestamp>,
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
    /// A trade is made public in full, at once or when its deferral ends.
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
        /// How it was made.
        method: Method,
        /// Its flags.
        flags: TradeFlags,
        /// Whether it clears through the central counterparty.
        ccp: bool,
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
        /// Its quantity; 0 if every trade has been cancelled.
        last_qty: Qty,
        /// When it traded.
        last_at: Timestamp,
        /// The current or latest trading day.
        today: Option<DayStatistics>,
        /// The trading day before that.
        previous: Option<DayStatistics>,
    }
}

event! {
    /// The mid price that another segment supplies has changed.
    310 "mid_price" MidPrice [ToFeed] {
        /// The instrument.
        instrument: Symbol,
        /// The mid price. Null if there is none.
        price: Option<Price>,
    }
}

event! {
    /// The operator has postponed a day's open or extended its hours. Sent again at the start of each
    /// stream, until that day has closed.
    311 "hours" HoursChanged [ToEveryone] {
        /// The trading day.
        trade_date: Date,
        /// When its preliminary phase begins.
        preliminary: Timestamp,
        /// When it opens.
        open: Timestamp,
        /// When it closes.
        close: Timestamp,
    }
}
