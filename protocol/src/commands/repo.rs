//! What dealers and the operator send on a repo segment.

use super::member::{Request, request};
use crate::{
    Code, Date, Ground, Group, Limits, Note, Pledge, Price, Qty, RepoForm, ShortCodes, Symbol, Term,
};

request! {
    /// Accepts or refuses the pending matches of one order with one other dealer. Only the quote's owner
    /// accepts; either may refuse. It is also a dealer's answer to a `last_look`.
    14 "answer" Answer {
        /// The other dealer, or the requester.
        to: Code,
        /// The id of the order or the request.
        id: u64,
        /// True accepts, and false refuses.
        accept: bool,
        /// With the refusal of a match, why.
        reason: Option<Ground>,
        /// Only the match with this number.
        number: Option<u64>,
    }
}

request! {
    /// Sets the participant's line for bilateral trades with one counterparty, which is not told.
    15 "credit" SetCredit {
        /// The counterparty.
        counterparty: Code,
        /// The most that their pending matches and open trades may add up to. Null is no limit.
        limit: Option<Qty>,
        /// Whether they may make no bilateral trade at all.
        blocked: bool = false,
    }
}

request! {
    /// The seller names the securities of a general collateral trade, once and for all of it.
    16 "collateral" AllocateCollateral<'a> {
        /// The trade's number.
        trade: u64,
    } groups {
        /// The securities.
        securities: Group<'a, Pledge>,
    }
}

request! {
    /// Asks how much of the five best levels the participant may trade.
    17 "ladder" AskLadder {
        /// The instrument.
        instrument: Symbol,
    }
}

message! {
    /// Lists a repo contract: a special on one bond, or general collateral from a basket. With `term`
    /// alone its dates roll each day.
    107 "contract" ListContract [FromOperator, lasting] {
        /// Its name.
        symbol: Symbol,
        /// A special's bond, which must be listed.
        isin: Option<Symbol>,
        /// The basket. The profile says what it holds, and whether it is large or tri-party.
        basket: Option<Symbol>,
        /// Its term.
        term: Option<Term>,
        /// The day on which it starts, for a forward start or broken dates.
        start: Option<Date>,
        /// The day on which it ends, in place of a term.
        end: Option<Date>,
        /// Its form.
        form: RepoForm = RepoForm::Classic,
        /// Whether the central counterparty clears it.
        ccp: bool = true,
        /// The rate that the collar is around. Null is 0.
        reference_price: Option<Price>,
        /// Its own limits.
        limits: Limits,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// The central counterparty has registered a trade that waited for it. `cancel_trade` is its refusal.
    116 "ccp_confirm" ConfirmClearing [FromOperator, lasting] {
        /// The trade's number.
        trade: u64,
        /// The central counterparty's reference.
        note: Option<Note>,
    }
}
