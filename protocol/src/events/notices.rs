//! What the venue announces to its participants, and what it warns its operator of.

use crate::{
    AlertKind, Class, Code, Date, Group, Limits, LongText, Note, Qty, Role, Side, Standing, Symbol, Timestamp,
};

event! {
    /// A notice for one participant.
    238 "private_notice" PrivateNotice<'a> [ToParticipant] {
        /// The participant.
        participant: Code,
    } groups {
        /// The notice.
        text: LongText<'a>,
    }
}

event! {
    /// What a suspended or excluded participant may still trade today, to close a position.
    239 "closing_out" ClosingOut [ToParticipant] {
        /// The participant.
        participant: Code,
        /// The instrument.
        instrument: Symbol,
        /// Whether it may buy or sell.
        side: Side,
        /// How much.
        qty: Qty,
    }
}

event! {
    /// Something needs the operator. One that still holds is repeated each morning.
    263 "alert" Alert [ToRecord] {
        /// What it is.
        kind: AlertKind,
        /// The participant concerned.
        participant: Option<Code>,
        /// The trade concerned.
        trade: Option<u64>,
        /// The deadline concerned.
        due: Option<Date>,
        /// The number of participants that may trade.
        count: Option<u64>,
    }
}

event! {
    /// A notice for all participants.
    321 "notice" Notice<'a> [ToMembers] {
        /// Whether the console shows it to the public too.
        public: bool = false,
    } groups {
        /// The notice.
        text: LongText<'a>,
    }
}

event! {
    /// A participant is admitted on application, suspended, reinstated or excluded, has resigned, or has another role.
    322 "member_news" MemberNews [ToMembers] {
        /// The participant.
        participant: Code,
        /// Its role.
        role: Role,
        /// Its standing.
        standing: Standing,
        /// Whether it is suspended.
        suspended: bool,
    }
}

event! {
    /// Limits will change on a later day.
    323 "limits_notice" LimitsNotice [ToMembers] {
        /// The first trading day on which they apply.
        effective: Date,
        /// Only for this instrument.
        instrument: Option<Symbol>,
        /// Only for this class.
        class: Option<Class>,
        /// The limits that change.
        limits: Limits,
        /// Why.
        note: Option<Note>,
    }
}

event! {
    /// The bonds that a market maker must quote.
    254 "allocated" Allocated<'a> [ToParticipant] {
        /// The market maker.
        participant: Code,
        /// The first day on which they apply.
        from: Date,
    } groups {
        /// The bonds.
        instruments: Group<'a, Symbol>,
    }
}

event! {
    /// Every market maker is free of its commitments, for exceptional circumstances.
    324 "makers_exempted" MakersExempted [ToEveryone] {
        /// Only on this bond.
        instrument: Option<Symbol>,
        /// The first instant.
        from: Timestamp,
        /// When the commitments apply again. Null is until further notice.
        until: Option<Timestamp>,
        /// Why.
        note: Option<Note>,
    }
}

event! {
    /// The classes in which a participant has its role. If there are any, it is sent again at the start of
    /// each stream.
    255 "role_limited" RoleLimited<'a> [ToParticipant] {
        /// The participant.
        participant: Code,
        /// Its role in the other classes.
        elsewhere: Role,
    } groups {
        /// The classes. None means all.
        classes: Group<'a, Class>,
    }
}
