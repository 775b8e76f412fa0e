//! The blocks of fields that messages share, in the notation of `layout.rs`. None has a required field.

#[rustfmt::skip]
pub(super) const COMPONENTS: &[(&str, &str)] = &[
    ("Instrument", "Symbol SymbolSfx SecurityID SecurityIDSource NoSecurityAltID [ SecurityAltID
        SecurityAltIDSource ] Product CFICode SecurityType SecuritySubType MaturityMonthYear MaturityDate
        CouponPaymentDate IssueDate RepoCollateralSecurityType RepurchaseTerm RepurchaseRate Factor
        CreditRating InstrRegistry CountryOfIssue StateOrProvinceOfIssue LocaleOfIssue RedemptionDate
        ContractMultiplier CouponRate SecurityExchange Issuer EncodedIssuerLen EncodedIssuer SecurityDesc
        EncodedSecurityDescLen EncodedSecurityDesc NoEvents [ EventType EventDate EventPx EventText ]
        DatedDate InterestAccrualDate"),
    ("InstrumentLeg", "LegSymbol LegSymbolSfx LegSecurityID LegSecurityIDSource NoLegSecurityAltID [
        LegSecurityAltID LegSecurityAltIDSource ] LegProduct LegCFICode LegSecurityType LegSecuritySubType
        LegMaturityMonthYear LegMaturityDate LegCouponPaymentDate LegIssueDate LegRepurchaseTerm
        LegRepurchaseRate LegFactor LegCreditRating LegCountryOfIssue LegCouponRate LegSecurityExchange
        LegIssuer LegSecurityDesc LegRatioQty LegSide LegCurrency LegDatedDate LegInterestAccrualDate"),
    ("UnderlyingInstrument", "UnderlyingSymbol UnderlyingSymbolSfx UnderlyingSecurityID
        UnderlyingSecurityIDSource NoUnderlyingSecurityAltID [ UnderlyingSecurityAltID
        UnderlyingSecurityAltIDSource ] UnderlyingProduct UnderlyingCFICode UnderlyingSecurityType
        UnderlyingSecuritySubType UnderlyingMaturityDate UnderlyingCouponPaymentDate UnderlyingIssueDate
        UnderlyingFactor UnderlyingCreditRating UnderlyingCountryOfIssue UnderlyingCouponRate
        UnderlyingSecurityExchange UnderlyingIssuer UnderlyingSecurityDesc UnderlyingCurrency UnderlyingQty
        UnderlyingPx UnderlyingDirtyPrice UnderlyingEndPrice UnderlyingStartValue UnderlyingCurrentValue
        UnderlyingEndValue NoUnderlyingStips [ UnderlyingStipType UnderlyingStipValue ]"),
    ("UndInstrmtGrp", "NoUnderlyings [ UnderlyingInstrument ]"),
    ("InstrmtLegGrp", "NoLegs [ InstrumentLeg ]"),
    ("InstrumentExtension", "DeliveryForm PctAtRisk NoInstrAttrib [ InstrAttribType InstrAttribValue ]"),
    ("FinancingDetails", "AgreementDesc AgreementID AgreementDate AgreementCurrency TerminationType StartDate
        EndDate DeliveryType MarginRatio"),
    ("Parties", "NoPartyIDs [ PartyID PartyIDSource PartyRole NoPartySubIDs [ PartySubID PartySubIDType ] ]"),
    ("NestedParties", "NoNestedPartyIDs [ NestedPartyID NestedPartyIDSource NestedPartyRole
        NoNestedPartySubIDs [ NestedPartySubID NestedPartySubIDType ] ]"),
    ("OrderQtyData", "OrderQty CashOrderQty"),
    ("CommissionData", "Commission CommType CommCurrency"),
    ("Stipulations", "NoStipulations [ StipulationType StipulationValue ]"),
    ("LegStipulations", "NoLegStipulations [ LegStipulationType LegStipulationValue ]"),
    ("YieldData", "YieldType Yield YieldCalcDate YieldRedemptionDate YieldRedemptionPrice
        YieldRedemptionPriceType"),
    ("SpreadOrBenchmarkCurveData", "Spread BenchmarkCurveCurrency BenchmarkCurveName BenchmarkCurvePoint
        BenchmarkPrice BenchmarkPriceType BenchmarkSecurityID BenchmarkSecurityIDSource"),
    ("TrdRegTimestamps", "NoTrdRegTimestamps [ TrdRegTimestamp TrdRegTimestampType TrdRegTimestampOrigin ]"),
    ("TrdgSesGrp", "NoTradingSessions [ TradingSessionID TradingSessionSubID ]"),
    ("QuotQualGrp", "NoQuoteQualifiers [ QuoteQualifier ]"),
    ("LegQuotGrp", "NoLegs [ InstrumentLeg LegQty LegSwapType LegSettlType LegSettlDate LegStipulations
        NestedParties LegPriceType LegBidPx LegOfferPx LegBenchmarkCurveData ]"),
    ("LegBenchmarkCurveData", "LegBenchmarkCurveCurrency LegBenchmarkCurveName LegBenchmarkCurvePoint
        LegBenchmarkPrice LegBenchmarkPriceType"),
    ("NestedParties2", "NoNested2PartyIDs [ Nested2PartyID Nested2PartyIDSource Nested2PartyRole
        NoNested2PartySubIDs [ Nested2PartySubID Nested2PartySubIDType ] ]"),
    ("MiscFeesGrp", "NoMiscFees [ MiscFeeAmt MiscFeeCurr MiscFeeType MiscFeeBasis ]"),
    ("ClrInstGrp", "NoClearingInstructions [ ClearingInstruction ]"),
    ("SettlInstructionsData", "SettlDeliveryType StandInstDbType StandInstDbName StandInstDbID NoDlvyInst [
        SettlInstSource DlvyInstType NoSettlPartyIDs [ SettlPartyID SettlPartyIDSource SettlPartyRole
        NoSettlPartySubIDs [ SettlPartySubID SettlPartySubIDType ] ] ]"),
    ("FreeText", "Text EncodedTextLen EncodedText"),
];
