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
        /// The pre-market takes quotes and indications only (Italy Provisions 7).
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
        /// The quote's bid is not below its ask; in yield or rate, not above it.
        21 "crossed_quote" CrossedQuote,
        /// The price is not positive, is beyond a million, or has more than nine decimals. A yield may
        /// be zero or negative, as long as it implies a price, and a rate is from -100 to 100.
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
        /// The displayed part is below `min_quote`; on repo, below `min_trade` (Italy Rules 13.4, 39.5).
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
        /// A participant cannot be its own counterparty.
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
        /// The trade has no open dispute; for a disclosure, no late collateral either.
        144 "not_disputed" NotDisputed,
        /// No party asked for a cancellation soon enough for the unilateral test (Italy Provisions 8.2.b).
        145 "outside_dispute_window" OutsideDisputeWindow,
        /// A poll needs from 3 to 5 quotes, unless an earlier repo gives the fair value; on BondVision cash, five values (Italy Provisions 8.2.d, 17.3; BV Europe 4.8.4).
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
        /// On this segment, or in this role, nobody may trade other than for its own account (Italy Rules 7.1.b; BV Europe 3.3.2.c).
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
        /// The profile lacks the mechanism that this command or field belongs to, such as repo, requests for quote or splits.
        200 "not_on_this_segment" NotOnThisSegment,
        /// On a repo segment a bond is collateral, and only contracts trade.
        201 "collateral_only" CollateralOnly,
        /// Today's cut-off for this kind of contract has passed (Italy Provisions 15).
        202 "past_cut_off" PastCutOff,
        /// A contract has a known form and either a listed bond or a basket.
        203 "invalid_contract" InvalidContract,
        /// A repo needs a known term or an end, and not both. ON, TN and SN take no start.
        204 "invalid_term" InvalidTerm,
        /// Nothing settles on the day of the start or the end.
        205 "not_a_settlement_day" NotASettlementDay,
        /// The start is before today, or the trade to be split has settled.
        206 "start_passed" StartPassed,
        /// The start is further ahead than the profile allows (Italy Provisions 16.7).
        207 "start_too_far" StartTooFar,
        /// The end is not after the start (Italy Provisions 16.7).
        208 "term_too_short" TermTooShort,
        /// The term is longer than the profile allows (Italy Provisions 16.7).
        209 "term_too_long" TermTooLong,
        /// The repo would not end before the bond matures.
        210 "outlives_bond" OutlivesBond,
        /// The repo would start before the bond is issued.
        211 "starts_before_issue" StartsBeforeIssue,
        /// A CCP-only quote needs an owner and a contract that the central counterparty clears (Italy Rules 39.2).
        212 "not_cleared" NotCleared,
        /// The two have no pending match for this order, and no last look for this request.
        213 "unknown_match" UnknownMatch,
        /// A refusal needs `credit` or `documentation`, and an acceptance takes no reason (Italy Rules 41.2).
        214 "ground_needed" GroundNeeded,
        /// A block or an exposure limit, of either party, stops this bilateral trade (Italy Rules 41.3).
        215 "no_credit" NoCredit,
        /// The trade does not wait for the central counterparty (Italy Rules 41.7).
        216 "not_awaiting_clearing" NotAwaitingClearing,
        /// The two roles may not register a trade in this way (Italy Rules 38).
        217 "role_may_not_register" RoleMayNotRegister,
        /// The trade is a special or tri-party, or has its securities already (Italy Rules 42).
        220 "nothing_to_allocate" NothingToAllocate,
        /// Only the seller allocates (Italy Rules 42.1).
        221 "not_the_seller" NotTheSeller,
        /// There are more securities than a trade of this size may have (Italy Provisions 18.1).
        222 "too_many_securities" TooManySecurities,
        /// The security is not a bond of the basket, or is suspended or removed.
        223 "not_eligible" NotEligible,
        /// A security is named twice.
        224 "duplicate_security" DuplicateSecurity,
        /// Each amount must be above 0, and together they must be the trade's quantity.
        225 "amounts_do_not_add_up" AmountsDoNotAddUp,
        /// In a large basket only one security may cover less than 75 million (Italy Provisions 18.2).
        226 "piece_too_small" PieceTooSmall,
        /// The participant's role does not let it ask for quotes (Italy Rules 38).
        230 "role_may_not_request" RoleMayNotRequest,
        /// The participant's role does not let it answer requests or give indications (Italy Rules 38).
        231 "role_may_not_provide" RoleMayNotProvide,
        /// The segment has no such kind of request.
        232 "kind_not_allowed" KindNotAllowed,
        /// The legs do not fit the kind of request, in number or in sides.
        233 "wrong_legs" WrongLegs,
        /// Two legs have the same instrument and dates.
        234 "duplicate_leg" DuplicateLeg,
        /// A request needs a dealer, and no more than the profile allows.
        235 "dealer_count" DealerCount,
        /// A participant is named twice.
        236 "duplicate_dealer" DuplicateDealer,
        /// The participant has an open request with this id.
        237 "duplicate_request" DuplicateRequest,
        /// The participant already has 20,000 open requests, or the segment 200,000.
        238 "too_many_requests" TooManyRequests,
        /// There is no such open request, the dealer is not part of it, or its legs are not those that the dealer gives.
        239 "unknown_request" UnknownRequest,
        /// A quote needs one price for each leg. Only a list may leave some of its open legs out.
        240 "price_count" PriceCount,
        /// A quote must live for at least a second.
        241 "invalid_live_time" InvalidLiveTime,
        /// The dealer has no price for the leg.
        242 "not_quoted" NotQuoted,
        /// The quote's live time is over.
        243 "quote_lapsed" QuoteLapsed,
        /// A leg is unknown, has traded or is named twice. Only a list trades in parts.
        244 "invalid_leg" InvalidLeg,
        /// The dealer has changed the price that the requester accepts.
        245 "price_changed" PriceChanged,
        /// The participant already has 100 indications on this instrument, the segment has a million, or an axe names more than 1,000 requesters.
        246 "too_many_indications" TooManyIndications,
        /// The dealer does not serve the client.
        250 "not_served" NotServed,
        /// The participant has an open request on this instrument (BV Italia 10.c).
        251 "instrument_requested" InstrumentRequested,
        /// A completion is one leg with the instrument and side of the requester's own standing trade of today, which was of at least the minimum size and has not been completed (BV Italia 2.2).
        252 "nothing_to_complete" NothingToComplete,
        /// The request is still collecting quotes (BV Europe 4.6.1).
        253 "not_executable" NotExecutable,
        /// The request's execution phase has already begun, or its quotes were firm from the start.
        254 "already_executable" AlreadyExecutable,
        /// The request has been extended as often as the profile allows.
        255 "too_many_extensions" TooManyExtensions,
        /// The dealer has yet to answer the last acceptance or click.
        256 "awaiting_dealer" AwaitingDealer,
        /// The dealer shows the participant no inventory quote at this price (BV Europe 4.6.2).
        257 "no_inventory_quote" NoInventoryQuote,
        /// The quantity is outside the inventory quote's range, or its least is above its most.
        258 "outside_size_range" OutsideSizeRange,
        /// The segment has no anonymous indications (BV Europe 4.4.4).
        259 "name_required" NameRequired,
        /// Only the client splits a trade (BV Italia 11.4).
        260 "not_the_client" NotTheClient,
        /// A split has from 1 to 400 shares.
        261 "share_count" ShareCount,
        /// A sub-account is named twice.
        262 "duplicate_account" DuplicateAccount,
        /// A dealer must be a recognised market maker or primary dealer (BV Europe 3.1.4).
        263 "not_recognised" NotRecognised,
        /// A tri-party repo is classic only (BV Europe 4.2.4).
        264 "classic_only" ClassicOnly,
        /// A sub-account's name is empty, or is not ASCII without spaces.
        265 "invalid_account" InvalidAccount,
        /// An allocation names more than 1,000 bonds, or the market maker has 24 that wait for their day.
        270 "allocation_too_large" AllocationTooLarge,
        /// The segment already holds 100,000 exemptions.
        271 "too_many_exemptions" TooManyExemptions,
        /// Outside its classes a participant has a lesser role that may send orders, on a segment of bonds with a book.
        272 "not_a_lesser_role" NotALesserRole,
    }
}
