//! The rows that answer an inquiry.

use crate::{
    Cash, Class, Code, Date, DayStatistics, InstrumentState, Lei, Method, Percent, Price, Qty, Quoting, Role,
    Side, Symbol, Timestamp,
};

event! {
    /// One side of the participant's own quotes, or one of its stored mid-price orders.
    207 "quote_row" QuoteRow [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
        /// Its id.
        id: u64,
        /// `book` for a quote, `mid_price` for an order, `click` for an inventory quote and `rfq` for any other indication.
        method: Method,
        /// Buy or sell.
        side: Side,
        /// The price or limit.
        price: Price,
        /// The open quantity.
        qty: Qty,
        /// The part that is displayed.
        displayed: Qty,
        /// What pending matches have taken from it, and a refusal would give back.
        reserved: Qty = Qty(0),
    }
}

event! {
    /// One of the participant's trades of today or the trading day before, or one that has yet to settle or end.
    208 "trade_row" TradeRow [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
        /// The id of its quote or order.
        id: u64,
        /// The trade's number.
        trade: u64,
        /// How it was made.
        method: Method,
        /// When.
        traded_at: Timestamp,
        /// Whether the participant bought or sold.
        side: Side,
        /// The price.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// The day on which it settles.
        settlement: Date,
        /// The other party. Null when the trade clears through the central counterparty.
        counterparty: Option<Code>,
        /// Whether it is cancelled.
        cancelled: bool,
        /// What a repo's buyer pays at its start.
        cash: Option<Cash>,
        /// The day on which a repo ends.
        end: Option<Date>,
        /// What a repo's seller pays back then.
        end_cash: Option<Cash>,
        /// Whether it is firm only once the central counterparty confirms it.
        awaits_ccp: bool = false,
        /// Whether its collateral has yet to be allocated.
        awaits_collateral: bool = false,
    }
}

event! {
    /// A listed instrument, with its last trade and its statistics.
    209 "instrument_row" InstrumentRow [ToSender] {
        /// The request's number.
        request: u64,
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
        /// The mid price, while there is one.
        mid: Option<Price>,
        /// The price of the last published trade.
        last_price: Option<Price>,
        /// Its quantity.
        last_qty: Option<Qty>,
        /// When it traded.
        last_at: Option<Timestamp>,
        /// The current or latest trading day.
        today: Option<DayStatistics>,
        /// The trading day before that.
        previous: Option<DayStatistics>,
    }
}

event! {
    /// An admitted participant.
    210 "participant_row" ParticipantRow [ToSender] {
        /// The request's number.
        request: u64,
        /// Its code.
        participant: Code,
        /// Its role.
        role: Role,
        /// Its legal entity identifier.
        lei: Option<Lei>,
        /// Whether it is suspended.
        suspended: bool,
    }
}

event! {
    /// The end of the answer to an inquiry.
    211 "inquiry_ended" InquiryEnded [ToSender] {
        /// The request's number.
        request: u64,
        /// The `from` with which to ask for more. Null at the end of the table.
        next: Option<u64>,
    }
}
