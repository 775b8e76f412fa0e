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
        /// The participant has neither a quote with a side left nor a stored mid-price order with this id on this instrument.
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
        /// The new profile lacks a class or a role that is in use, changes how such a class is quoted, or requires
        /// clearing or own-account trading where a participant or an instrument is set up otherwise.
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
        /// The accrual start, the first coupon and the maturity are not in that order, or the issue is not before the maturity.
        60 "invalid_dates" InvalidDates,
        /// A tick, size or count is not positive, or a percentage is not from 0 to a million.
        61 "limit_out_of_range" LimitOutOfRange,
        /// `min_trade` exceeds `min_quote` or `min_single`, or one of them exceeds `max_qty`.
        62 "limits_inconsistent" LimitsInconsistent,
        /// The command must name exactly one thing to act on.
        63 "ambiguous_target" AmbiguousTarget,
        /// It is suspended already.
        64 "already_suspended" AlreadySuspended,
        /// It is not suspended, halted or removed by itself, apart from its class or segment.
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

        /// The sender is an applicant, was refused or excluded, or has resigned (Italy Rules 6, 8, 10).
        100 "not_admitted" NotAdmitted,
        /// The instrument was removed from the market (Italy Rules 3.6).
        101 "instrument_removed" InstrumentRemoved,
        /// The market maker's status is suspended, so it sends only orders (Italy Rules 22).
        102 "maker_status_suspended" MakerStatusSuspended,
        /// The participant may trade only for its own account (Italy Rules 7.1.b; Domestic 3.1.2.a).
        103 "capacity_not_allowed" CapacityNotAllowed,
        /// The trader or decision maker is not among the participant's short codes (Italy Rules 7.1.g, 7.1.o).
        104 "unknown_trader" UnknownTrader,
        /// The participant has not certified the algorithm (Italy Rules 7.1.m).
        105 "algorithm_not_certified" AlgorithmNotCertified,
        /// The client is not among the participant's short codes (Italy Rules 7.1.o).
        106 "unknown_client" UnknownClient,
        /// The quantity is above the participant's own limit.
        107 "above_own_quantity" AboveOwnQuantity,
        /// Quantity times price over 100 is above the participant's own limit.
        108 "above_own_value" AboveOwnValue,
        /// The order is for more than the operator has allowed to close out (Italy Rules 51.5).
        109 "above_close_out" AboveCloseOut,
        /// This kind of order cannot have this time in force (Italy Rules 13.5).
        110 "wrong_time_in_force" WrongTimeInForce,

        /// The profile has no mid-price crossing for this class (Italy Rules 16.1).
        120 "no_mid_price_crossing" NoMidPriceCrossing,
        /// The quantity or least fill is below `min_mid`, or Large in Scale for a liquid bond (Italy Rules 16.2, 16.3).
        121 "below_minimum_mid_size" BelowMinimumMidSize,
        /// The least fill is above the quantity.
        122 "fill_above_quantity" FillAboveQuantity,
        /// The participant already has 50 mid-price orders stored on this instrument.
        123 "too_many_mid_orders" TooManyMidOrders,
        /// This class takes its mid price from its own book (Domestic 4.7.1).
        124 "mid_not_supplied" MidNotSupplied,

        /// The profile has no trade registration (Italy Rules 17).
        130 "no_registration" NoRegistration,
        /// The quantity is below `min_registration`, or Large in Scale for a liquid bond (Italy Rules 17.1).
        131 "below_minimum_registration_size" BelowMinimumRegistrationSize,
        /// A participant cannot register a trade with itself.
        132 "own_counterparty" OwnCounterparty,
        /// The other party is unknown, or may not make this trade now.
        133 "counterparty_cannot_trade" CounterpartyCannotTrade,
        /// No other participant has a quote on the opposite side (Italy Rules 17.2.b).
        134 "no_best_quote" NoBestQuote,
        /// The time of agreement has not come yet, or is given from best.
        135 "agreed_in_future" AgreedInFuture,
        /// The participant is party to no open registration with this number.
        136 "unknown_registration" UnknownRegistration,
        /// The other party has to answer first.
        137 "not_your_turn" NotYourTurn,
        /// A counter needs other terms, and no other reply takes any. A dispute cannot ask for the trade's own price.
        138 "unexpected_terms" UnexpectedTerms,
        /// The participant has already proposed 100 registrations that are open.
        139 "too_many_registrations" TooManyRegistrations,

        /// There is no such trade, it can no longer change, or the sender is not a party to it.
        140 "unknown_trade" UnknownTrade,
        /// The trade is cancelled already.
        141 "trade_already_cancelled" TradeAlreadyCancelled,
        /// The time to ask or agree ended shortly after the close of the trade's day (Italy Provisions 8.1).
        142 "dispute_too_late" DisputeTooLate,
        /// The participant has already asked for this.
        143 "already_disputed" AlreadyDisputed,
        /// The trade has no open dispute.
        144 "not_disputed" NotDisputed,
        /// No party asked for a cancellation soon enough for the unilateral test (Italy Provisions 8.2.b).
        145 "outside_dispute_window" OutsideDisputeWindow,
        /// A poll needs from 3 to 5 quotes (Italy Provisions 8.2.d).
        146 "poll_size" PollSize,
        /// A poll must leave out the parties to the trade, and ask no bank twice (Italy Provisions 8.2.d).
        147 "party_polled" PartyPolled,
        /// The two parties have not both asked for this price (Italy Provisions 8.2.i).
        148 "price_not_agreed" PriceNotAgreed,
        /// The operator cannot cancel these trades for this cause.
        149 "cause_not_allowed" CauseNotAllowed,
        /// The period ends before it begins, or has not ended yet.
        150 "invalid_period" InvalidPeriod,
        /// An exception must be inside the incident's period, and an addition outside it (Italy Provisions 8.3).
        151 "wrong_side_of_period" WrongSideOfPeriod,
        /// The bond is not on the grey market (Italy Rules 3.4).
        152 "not_grey" NotGrey,

        /// The participant has no open application (Italy Rules 6).
        160 "not_an_applicant" NotAnApplicant,
        /// Documents are missing from the application (Italy Rules 6.1).
        161 "application_incomplete" ApplicationIncomplete,
        /// This kind of entity cannot have this role here (Italy Rules 5.1, 5.2, 20.1).
        162 "category_not_allowed" CategoryNotAllowed,
        /// The capital is below the minimum for the role (Italy Rules 5.3.d, 20.1.a).
        163 "capital_too_low" CapitalTooLow,
        /// The last twelve months' turnover is below the minimum for the role (Italy Rules 5.3.h, 20.1.c).
        164 "turnover_too_low" TurnoverTooLow,
        /// The applicant has no link to a settlement institution (Italy Rules 5.3.b).
        165 "no_settlement_account" NoSettlementAccount,
        /// Every participant of this segment must clear through the central counterparty (Italy Rules 5.3.b, 23.2).
        166 "ccp_required" CcpRequired,
        /// The applicant's software has not passed the conformance test (Italy Rules 5.3.f).
        167 "not_tested" NotTested,
        /// The participant is not in the Market Makers' Register (Italy Rules 19).
        168 "not_a_market_maker" NotAMarketMaker,
        /// The day is too near: sizes need five trading days, leaving the Register 15 days, and resigning three months.
        169 "notice_too_short" NoticeTooShort,
        /// A short code is from 1, and a participant has at most 100,000.
        170 "invalid_short_code" InvalidShortCode,
        /// On this segment nobody may trade other than for its own account (Italy Rules 7.1.b).
        171 "own_account_only" OwnAccountOnly,

        /// The open and the close can only move later, in that order, before they have passed and within their day.
        180 "invalid_hours" InvalidHours,
        /// A notice has from 1 to 8,000 bytes.
        181 "invalid_notice" InvalidNotice,
        /// The day is today and has begun to trade, or the segment already has 10,000 such days.
        182 "invalid_holiday" InvalidHoliday,
        /// A rate is from -100 to 100 percent, and an index is positive and at most a million.
        183 "invalid_rate" InvalidRate,
        /// The segment already holds a million fixings and index values.
        184 "too_many_rates" TooManyRates,
        /// The segment already has 100,000 changes of limits waiting for their day.
        185 "too_many_notices" TooManyNotices,
        /// The floating rate for the coupon period is not known.
        186 "missing_fixing" MissingFixing,
        /// The price index is not known for a month that the bond needs.
        187 "missing_index" MissingIndex,
        /// No yield within the range of -90 to 1,000 percent gives this price.
        188 "no_yield" NoYield,
        /// The bond's terms lack something that its class needs, such as a coupon or a base index.
        189 "terms_incomplete" TermsIncomplete,
    }
}
