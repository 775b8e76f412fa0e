//! The blocks of fields that messages share, in the notation of `layout.rs`. None has a required field.

#[rustfmt::skip]
pub(super) const COMPONENTS: &[(&str, &str)] = &[
    ("Instrument", "Symbol SymbolSfx SecurityID SecurityIDSource NoSecurityAltID [ SecurityAltID SecurityAltIDSource ]
        Product CFICode SecurityType SecuritySubType MaturityMonthYear MaturityDate CouponPaymentDate IssueDate
        RepoCollateralSecurityType RepurchaseTerm RepurchaseRate Factor CreditRating InstrRegistry CountryOfIssue
        RedemptionDate ContractMultiplier CouponRate SecurityExchange Issuer EncodedIssuerLen EncodedIssuer
        SecurityDesc EncodedSecurityDescLen EncodedSecurityDesc DatedDate InterestAccrualDate"),
    ("InstrumentLeg", "LegSymbol LegSymbolSfx LegSecurityID LegSecurityIDSource
        NoLegSecurityAltID [ LegSecurityAltID LegSecurityAltIDSource ] LegProduct LegCFICode LegSecurityType
        LegMaturityDate LegIssueDate LegRepurchaseTerm LegRepurchaseRate LegFactor LegCouponRate LegSecurityExchange
        LegIssuer LegSecurityDesc LegRatioQty LegSide LegCurrency"),
    ("UnderlyingInstrument", "UnderlyingSymbol UnderlyingSecurityID UnderlyingSecurityIDSource UnderlyingProduct
        UnderlyingCFICode UnderlyingSecurityType UnderlyingMaturityDate UnderlyingCouponRate
        UnderlyingSecurityExchange UnderlyingIssuer UnderlyingSecurityDesc UnderlyingCurrency UnderlyingQty
        UnderlyingPx UnderlyingDirtyPrice UnderlyingEndPrice UnderlyingStartValue UnderlyingCurrentValue
        UnderlyingEndValue"),
    ("UndInstrmtGrp", "NoUnderlyings [ UnderlyingInstrument ]"),
    ("InstrmtLegGrp", "NoLegs [ InstrumentLeg ]"),
    ("InstrumentExtension", "DeliveryForm PctAtRisk NoInstrAttrib [ InstrAttribType InstrAttribValue ]"),
    ("FinancingDetails", "AgreementDesc AgreementID AgreementDate AgreementCurrency TerminationType StartDate EndDate
        DeliveryType MarginRatio"),
    ("Parties", "NoPartyIDs [ PartyID PartyIDSource PartyRole NoPartySubIDs [ PartySubID PartySubIDType ] ]"),
    ("NestedParties", "NoNestedPartyIDs [ NestedPartyID NestedPartyIDSource NestedPartyRole
        NoNestedPartySubIDs [ NestedPartySubID NestedPartySubIDType ] ]"),
    ("OrderQtyData", "OrderQty CashOrderQty"),
    ("CommissionData", "Commission CommType CommCurrency"),
    ("Stipulations", "NoStipulations [ StipulationType StipulationValue ]"),
    ("LegStipulations", "NoLegStipulations [ LegStipulationType LegStipulationValue ]"),
    ("YieldData", "YieldType Yield YieldCalcDate YieldRedemptionDate YieldRedemptionPrice YieldRedemptionPriceType"),
    ("SpreadOrBenchmarkCurveData", "Spread BenchmarkCurveCurrency BenchmarkCurveName BenchmarkCurvePoint
        BenchmarkPrice BenchmarkPriceType BenchmarkSecurityID BenchmarkSecurityIDSource"),
    ("TrdRegTimestamps", "NoTrdRegTimestamps [ TrdRegTimestamp TrdRegTimestampType TrdRegTimestampOrigin ]"),
    ("TrdgSesGrp", "NoTradingSessions [ TradingSessionID TradingSessionSubID ]"),
    ("QuotQualGrp", "NoQuoteQualifiers [ QuoteQualifier ]"),
    ("LegQuotGrp", "NoLegs [ InstrumentLeg LegQty LegSwapType LegSettlType LegSettlDate LegStipulations NestedParties
        LegPriceType LegBidPx LegOfferPx ]"),
    ("FreeText", "Text EncodedTextLen EncodedText"),
];
