//! Runs of fields that messages share.

use super::{Capacity, Code, Percent, Price, Qty, Symbol};
use crate::codec::{Field, Nullable};

block! {
    /// The bid or the ask of a quote.
    nested QuoteSide {
        /// The price. Null if the quote has no such side.
        price: Price,
        /// The open quantity, hidden part included.
        qty: Qty,
        /// The part to display. Null displays all of it.
        show: Option<Qty>,
    }
}

impl QuoteSide {
    /// A side that displays all of its quantity.
    #[inline]
    pub fn new(price: Price, qty: Qty) -> Self {
        Self { price, qty, show: None }
    }

    /// The same side, displaying only `show`.
    #[inline]
    pub fn showing(self, show: Qty) -> Self {
        Self { show: Some(show), ..self }
    }
}

/// The price decides, so that a side with no quantity is rejected rather than overlooked.
impl Nullable for QuoteSide {
    #[inline(always)]
    fn put_null(out: &mut [u8]) {
        out.fill(u8::MAX);
        Price::put_null(&mut out[..Price::SIZE]);
    }

    #[inline(always)]
    fn is_null(bytes: &[u8]) -> bool {
        Price::is_null(&bytes[..Price::SIZE])
    }
}

block! {
    /// One quote in a message of many.
    inline QuoteEntry {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for the quote. The same id replaces it.
        id: u64,
        /// The bid.
        bid: Option<QuoteSide>,
        /// The ask.
        ask: Option<QuoteSide>,
    }
}

block! {
    /// The short codes that record keeping asks of every request. Zero means none.
    inline ShortCodes {
        /// Short code of the trader who executes; 0 for none.
        trader: u32 = 0,
        /// Short code of whoever made the investment decision; 0 for none.
        decision_maker: u32 = 0,
        /// Short code of the algorithm; 0 for none.
        algorithm: u32 = 0,
        /// Short code of the client; 0 for none.
        client: u32 = 0,
        /// The trading capacity.
        capacity: Capacity = Capacity::OwnAccount,
        /// Whether the request is part of a market-making strategy.
        market_making: bool = false,
    }
}

block! {
    /// One price of a book.
    inline Level {
        /// The price.
        price: Price,
        /// The sum of the displayed quantities at that price.
        qty: Qty,
    }
}

block! {
    /// One bank's answer to a poll.
    inline PolledQuote {
        /// Its bid.
        bid: Price,
        /// Its ask.
        ask: Price,
        /// The bank, if it is a participant. It must not be a party to the trade.
        by: Option<Code>,
    }
}

block! {
    /// One trade of a list.
    inline TradeNumber {
        /// Its number.
        trade: u64,
    }
}

block! {
    /// The published trades of one instrument on one day.
    nested DayStatistics {
        /// The number of trades. Null if there were none.
        trades: u64,
        /// The lowest price; in yield, the lowest yield.
        min: Price,
        /// The highest price; in yield, the highest yield.
        max: Price,
        /// The mean price weighted by quantity, rounded half up to nine decimals.
        average: Price,
        /// The sum of the quantities.
        volume: Qty,
    }
}

impl Nullable for DayStatistics {
    fn put_null(out: &mut [u8]) {
        out.fill(u8::MAX);
        out[u64::SIZE..][..3 * Price::SIZE].chunks_exact_mut(Price::SIZE).for_each(Price::put_null);
    }

    fn is_null(bytes: &[u8]) -> bool {
        u64::is_null(&bytes[..u64::SIZE])
    }
}

/// Defines [`Limits`] together with the one operation that visits all of its fields.
macro_rules! limits {
    ($($(#[doc = $doc:literal])+ $field:ident: $type:ty,)+) => {
        block! {
            /// Sizes, steps and bands of an instrument. One that is absent keeps the value it has, or
            /// takes that of the instrument's class.
            inline Limits { $($(#[doc = $doc])+ $field: Option<$type>,)+ }
        }

        impl Limits {
            /// These limits, with each absent one taken from `defaults`.
            #[must_use]
            pub fn or(self, defaults: Self) -> Self {
                Self { $($field: self.$field.or(defaults.$field),)+ }
            }
        }
    };
}

limits! {
    /// The step between prices.
    tick: Price,
    /// The step between quantities.
    increment: Qty,
    /// The least quantity of each side of a two-sided quote, and the least to display.
    min_quote: Qty,
    /// The least quantity of a one-sided quote.
    min_single: Qty,
    /// The least quantity of an order.
    min_trade: Qty,
    /// The greatest quantity. Anything above a million million counts as that.
    max_qty: Qty,
    /// The greatest quantity times price over 100.
    max_value: Qty,
    /// The most quotes of one participant on the instrument.
    max_quotes: u32,
    /// How far a price may be from the reference price.
    price_collar: Percent,
    /// A trade further than this from the reference price halts the instrument.
    static_band: Percent,
    /// A trade further than this from a recent previous trade halts the instrument.
    dynamic_band: Percent,
    /// The least quantity of a mid-price trade, where the segment has them.
    min_mid: Qty,
    /// The widest spread, in price points, at which there is a mid price.
    mid_max_spread: Price,
    /// The least displayed quantity on both best levels for there to be a mid price.
    mid_min_depth: Qty,
    /// The least quantity of a registered trade, where the segment has them.
    min_registration: Qty,
    /// The pre-trade Large in Scale threshold.
    pre_trade_lis: Qty,
    /// The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published.
    pre_trade_ssti: Qty,
    /// The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred.
    post_trade_lis: Qty,
    /// The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred.
    post_trade_ssti: Qty,
}
