//! What the operator records and orders about participants.

use crate::{Category, Class, Code, CodeKind, Date, Group, Label, Lei, Note, Qty, Role, Side, Symbol};

message! {
    /// Records an application, in place of any earlier one. An applicant may have logins, and cannot trade.
    120 "apply" Apply [FromOperator, lasting] {
        /// The code that it will have.
        participant: Code,
        /// The role that it asks for.
        role: Role,
        /// What kind of entity it is.
        category: Category,
        /// Its legal entity identifier.
        lei: Option<Lei>,
        /// Its Tier 1 capital, in euros.
        capital: Qty = Qty(0),
        /// What it traded in the last twelve months, in euros. Null if it has not traded for so long.
        turnover: Option<Qty>,
        /// Its account, or its agent's, at a settlement institution.
        settlement_account: Option<Label>,
        /// The member of the central counterparty that clears for it, which may be itself.
        clearing_member: Option<Label>,
        /// Whether its software has passed the conformance test.
        tested: bool = false,
        /// Whether it reports its own transactions.
        mifid: bool = true,
        /// Whether it, or a company of its group that consents, is a market maker or a primary dealer.
        recognised: bool = false,
        /// Whether all its documents are in. The time for an answer runs only then.
        complete: bool = true,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Admits an applicant that passes the checks, or refuses one.
    121 "decide" Decide [FromOperator, lasting] {
        /// The applicant.
        participant: Code,
        /// Whether to admit it.
        admit: bool,
        /// Why, which the applicant is told.
        note: Option<Note>,
    }
}

message! {
    /// Changes a participant's role, and with that enters it in the Market Makers' Register or strikes it off.
    122 "role" SetRole [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// The new role.
        role: Role,
        /// For a market maker that asks to leave the Register: the day, at least 15 days ahead. On a Domestic
        /// segment they are trading days, and it moves on to the first trading day of a month.
        on: Option<Date>,
        /// For a new market maker: what it traded in the last twelve months, in euros. Null if it has not
        /// traded for so long.
        turnover: Option<Qty>,
        /// For a dealer: whether it has become a market maker or a primary dealer elsewhere.
        recognised: bool = false,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Suspends a market maker's status, so that it only sends orders, or restores it.
    123 "maker_status" SetMakerStatus [FromOperator, lasting] {
        /// The market maker.
        participant: Code,
        /// Whether its status is suspended.
        suspended: bool,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Records a yearly review, or proof of new capital. Too little starts the time to recapitalise.
    124 "review" Review [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Its Tier 1 capital, in euros.
        capital: Qty,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Changes how a participant settles, clears or may trade. What is null stays as it is.
    125 "arrange" Arrange [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Its account, or its agent's, at a settlement institution.
        settlement_account: Option<Label>,
        /// Whether it clears through the central counterparty.
        ccp: Option<bool>,
        /// The member of the central counterparty that clears for it.
        clearing_member: Option<Label>,
        /// Whether it may trade other than for its own account.
        any_capacity: Option<bool>,
        /// On repo: whether the venue instructs the settlement of the bilateral trades that it requests.
        venue_instructs: Option<bool>,
        /// Whether it reports its own transactions.
        mifid: Option<bool>,
        /// Whether it is exempt from pre-trade transparency.
        exempt: Option<bool>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Registers one of a participant's short codes, or withdraws it. Who it stands for stays outside the
    /// journal.
    126 "short_code" SetShortCode [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// What it stands for. Registering an algorithm records that the participant has certified it.
        kind: CodeKind,
        /// The code, from 1.
        code: u32,
        /// Whether it may be used.
        active: bool = true,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Lets a suspended or excluded participant close a position with orders, until the close.
    127 "close_out" CloseOut [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// Whether it may buy or sell.
        side: Side,
        /// How much in all. 0 takes the permission back.
        qty: Qty,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Excludes a participant at once. Its trades stand.
    128 "exclude" Exclude [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Records a participant's notice of resignation. Its trades stand.
    129 "resign" Resign [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Its first day outside, at least three months ahead. Null is the earliest.
        on: Option<Date>,
        /// Why.
        note: Option<Note>,
    }
}

message! {
    /// Limits a participant's role to some classes, until its role changes.
    144 "limit_role" LimitRole<'a> [FromOperator, lasting] {
        /// The participant.
        participant: Code,
        /// Its role in the other classes.
        elsewhere: Role = Role::PriceTaker,
        /// Why.
        note: Option<Note>,
    } groups {
        /// The classes in which it keeps its role. None means all.
        classes: Group<'a, Class>,
    }
}
