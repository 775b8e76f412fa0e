//! Events about requests for quote. No dealer is told another's name or price.

use crate::{Code, Group, Interest, Leg, Price, Qty, QuoteSide, RfqKind, RfqStage, Symbol, Timestamp};

event! {
    /// An instrument's Indicative Best Page: the 20 best of each side that the participant may see.
    213 "page" Page<'a> [ToSender] {
        /// The request's number.
        request: u64,
        /// The instrument.
        instrument: Symbol,
    } groups {
        /// The bids, best first.
        bids: Group<'a, Interest>,
        /// The asks, best first.
        asks: Group<'a, Interest>,
    }
}

event! {
    /// A request for quote is open. The requester and each dealer asked are told.
    246 "rfq" RfqOpened<'a> [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The requester.
        requester: Code,
        /// The request's id.
        id: u64,
        /// What it is made of.
        kind: RfqKind,
        /// How many dealers were asked in all.
        asked: u8,
        /// When it lapses.
        expires: Timestamp,
        /// Whether its quotes are yields, even on bonds that trade in price.
        in_yield: bool = false,
        /// Whether its quotes are indicative until `rfq_execute`.
        collecting: bool = false,
    } groups {
        /// The legs, with their dates. Each side is the requester's.
        legs: Group<'a, Leg>,
    }
}

event! {
    /// A dealer's answer as it stands. The requester and that dealer are told.
    247 "rfq_quote" RfqQuoted<'a> [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The requester.
        requester: Code,
        /// The request's id.
        id: u64,
        /// The dealer.
        dealer: Code,
        /// From this instant it cannot be accepted.
        live_until: Timestamp,
    } groups {
        /// One for each leg. None if the quote has been pulled.
        prices: Group<'a, Option<Price>>,
    }
}

event! {
    /// A request for quote has moved on.
    248 "rfq_news" RfqNews [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The requester.
        requester: Code,
        /// The request's id.
        id: u64,
        /// What has happened.
        stage: RfqStage,
        /// The leg that has traded or waits for a last look, counted from 0.
        leg: Option<u8>,
        /// The dealer that it is about. Null for the other dealers.
        dealer: Option<Code>,
        /// With `executable` and `extended`, when the request lapses; with `last_look`, when the answer is due.
        until: Option<Timestamp>,
    }
}

event! {
    /// An axe or an inventory quote for this participant. With no side, it has gone.
    249 "axe" Axe [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// The axe's number, which it keeps when it is replaced.
        number: u64,
        /// Who gives it. Null if it is anonymous.
        dealer: Option<Code>,
        /// The bid.
        bid: Option<QuoteSide>,
        /// The ask.
        ask: Option<QuoteSide>,
        /// The least that a `click` may be for.
        min_qty: Option<Qty>,
    }
}
