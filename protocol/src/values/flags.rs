//! The flags of a public trade (RTS 2, Annex II, table 3).

words! {
    /// The step of a supplementary deferral that a publication is.
    Supplement: u8 else Unknown {
        /// The volume is omitted.
        1 "volo" Volo,
        /// The full details, after `volo`.
        2 "fulv" Fulv,
        /// A week's aggregate, whose trades follow.
        3 "fwaf" Fwaf,
        /// The full details, after `fwaf`.
        4 "fulj" Fulj,
        /// An aggregate whose trades stay unpublished.
        5 "idaf" Idaf,
        /// The volume is omitted, and will be part of an aggregate.
        6 "volw" Volw,
        /// The aggregate, after `volw`.
        7 "coaf" Coaf,
        /// A day's aggregate, whose trades follow.
        8 "datf" Datf,
        /// The full details, after `datf`.
        9 "fula" Fula,
        /// A flag from a later version of the schema.
        0 "unknown" Unknown,
    }
}

block! {
    /// Why a trade was deferred, and whether it is part of a package.
    inline TradeFlags {
        /// Deferred, as it is large in scale.
        lrgs: bool = false,
        /// Deferred, as the bond has no liquid market.
        ilqd: bool = false,
        /// Deferred, as it reaches the size specific to the instrument.
        size: bool = false,
        /// Part of a package.
        tpac: bool = false,
        /// The step of a supplementary deferral.
        supplement: Option<Supplement>,
    }
}
