//! One name for each cause of a rejection.

words! {
    /// Why a command was rejected. A rejected command changes nothing.
    Reason: u16 else Unknown {
        /// A reason from a later version of the schema.
        0 "unknown" Unknown,

        /// The segment has no profile yet.
        1 "no_profile" NoProfile,
        /// No participant has this code.
        2 "unknown_participant" UnknownParticipant,
        /// No login has this user name.
        3 "unknown_login" UnknownLogin,
        /// No instrument has this name.
        4 "unknown_instrument" UnknownInstrument,
        /// The participant has no quote with this id and a side left on this instrument.
        5 "unknown_quote" UnknownQuote,
        /// A request from a login must be numbered from 1.
        6 "missing_request_number" MissingRequestNumber,
        /// The command comes from a later version of the schema than the engine.
        7 "unsupported_command" UnsupportedCommand,

        /// The market is closed (Italy Provisions 7).
        10 "market_closed" MarketClosed,
        /// The pre-market takes quotes only (Italy Provisions 7).
        11 "order_in_pre_market" OrderInPreMarket,
        /// The participant's role does not let it quote (Italy Rules 13.1).
        12 "role_may_not_quote" RoleMayNotQuote,
        /// The participant's role does not let it send orders (Italy Rules 13.1).
        13 "role_may_not_order" RoleMayNotOrder,
        /// The participant is suspended (Italy Rules 11.4).
        14 "participant_suspended" ParticipantSuspended,
        /// The instrument is suspended (Italy Rules 3.6).
        15 "instrument_suspended" InstrumentSuspended,
        /// The instrument's circuit breaker has tripped (Italy Provisions 3).
        16 "instrument_halted" InstrumentHalted,
        /// A trade today would not settle before the bond matures.
        17 "instrument_matured" InstrumentMatured,

        /// The quote has neither a bid nor an ask (Italy Rules 13.3).
        20 "empty_quote" EmptyQuote,
        /// The quote's bid is not below its ask; in yield, not above it.
        21 "crossed_quote" CrossedQuote,
        /// The price is not positive, is beyond a million, or has more than nine decimals. A yield may
        /// be zero or negative, as long as it implies a price.
        22 "price_out_of_range" PriceOutOfRange,
        /// The price is not a multiple of `tick`.
        23 "price_off_tick" PriceOffTick,
        /// The price is more than `price_collar` percent from the reference price (Italy Rules 11.3).
        24 "price_outside_collar" PriceOutsideCollar,
        /// The quantity is not a multiple of `increment` (Italy Rules 13.2).
        25 "quantity_off_increment" QuantityOffIncrement,
        /// A side of a two-sided quote is below `min_quote` (Italy Rules 4.1).
        26 "below_minimum_quote_size" BelowMinimumQuoteSize,
        /// A one-sided quote is below `min_single` (Italy Rules 4.1).
        27 "below_minimum_single_size" BelowMinimumSingleSize,
        /// An order is below `min_trade` (Italy Rules 4.1).
        28 "below_minimum_trade_size" BelowMinimumTradeSize,
        /// The quantity is above `max_qty` (Italy Rules 11.3).
        29 "above_maximum_quantity" AboveMaximumQuantity,
        /// Quantity times price over 100 is above `max_value` (Italy Rules 11.3).
        30 "above_maximum_value" AboveMaximumValue,
        /// The displayed part is not a multiple of `increment` (Italy Rules 13.2).
        31 "show_off_increment" ShowOffIncrement,
        /// The displayed part is below `min_quote` (Italy Rules 13.4).
        32 "show_below_minimum" ShowBelowMinimum,
        /// The displayed part is above the quantity (Italy Rules 13.4).
        33 "show_above_quantity" ShowAboveQuantity,
        /// The quantity is more than 100,000 times the displayed part.
        34 "too_much_hidden" TooMuchHidden,
        /// The participant already has `max_quotes` quotes on this instrument (Italy Rules 11.3).
        35 "too_many_quotes" TooManyQuotes,
        /// The segment already holds two million quotes.
        36 "book_full" BookFull,
        /// A message of many quotes must have from 1 to 400.
        37 "mass_quote_size" MassQuoteSize,

        /// The profile cannot be read.
        50 "invalid_profile" InvalidProfile,
        /// The new profile lacks a class or a role that is in use, or changes how such a class is quoted.
        51 "profile_conflict" ProfileConflict,
        /// The ISIN is malformed, or its check digit is wrong.
        52 "invalid_isin" InvalidIsin,
        /// The LEI is malformed, or its check digits are wrong.
        53 "invalid_lei" InvalidLei,
        /// The profile has no such class of instruments.
        54 "unknown_class" UnknownClass,
        /// The profile has no such role.
        55 "role_not_in_segment" RoleNotInSegment,
        /// The instrument is already listed.
        56 "duplicate_instrument" DuplicateInstrument,
        /// The participant is already admitted.
        57 "duplicate_participant" DuplicateParticipant,
        /// The user name is already taken.
        58 "duplicate_login" DuplicateLogin,
        /// The coupon is not from 0 to 100 percent, or the frequency is not 0, 1, 2, 4 or 12.
        59 "invalid_coupon" InvalidCoupon,
        /// The accrual start, the first coupon and the maturity are not in that order.
        60 "invalid_dates" InvalidDates,
        /// A tick, size or count is not positive, or a percentage is not from 0 to a million.
        61 "limit_out_of_range" LimitOutOfRange,
        /// `min_trade` exceeds `min_quote` or `min_single`, or one of them exceeds `max_qty`.
        62 "limits_inconsistent" LimitsInconsistent,
        /// The command must name an instrument or a participant, and not both.
        63 "ambiguous_target" AmbiguousTarget,
        /// The instrument or participant is suspended already.
        64 "already_suspended" AlreadySuspended,
        /// The instrument or participant is neither suspended nor halted.
        65 "not_suspended" NotSuspended,
        /// A reference price needs one instrument to apply to.
        66 "reference_without_instrument" ReferenceWithoutInstrument,
        /// The segment already lists 100,000 instruments.
        67 "too_many_instruments" TooManyInstruments,
        /// The segment already has 10,000 participants.
        68 "too_many_participants" TooManyParticipants,
        /// The segment already has 50,000 logins.
        69 "too_many_logins" TooManyLogins,
        /// A snapshot holds a state that no commands could lead to.
        70 "invalid_state" InvalidState,
        /// Only a new segment takes a saved state, before any other command.
        71 "restore_too_late" RestoreTooLate,
    }
}
