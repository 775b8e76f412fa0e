//! The messages, in the notation of `layout.rs`.

pub(super) const HEADER: &str = "BeginString! BodyLength! MsgType! SenderCompID! TargetCompID! OnBehalfOfCompID
    DeliverToCompID SecureDataLen SecureData MsgSeqNum! SenderSubID SenderLocationID TargetSubID TargetLocationID
    OnBehalfOfSubID OnBehalfOfLocationID DeliverToSubID DeliverToLocationID PossDupFlag PossResend SendingTime!
    OrigSendingTime XmlDataLen XmlData MessageEncoding LastMsgSeqNumProcessed
    NoHops [ HopCompID HopSendingTime HopRefID ]";

pub(super) const TRAILER: &str = "SignatureLength Signature CheckSum!";

/// MsgType, name and layout.
#[rustfmt::skip]
pub(super) const MESSAGES: &[(&str, &str, &str)] = &[
    ("0", "Heartbeat", "TestReqID"),
    ("1", "TestRequest", "TestReqID!"),
    ("2", "ResendRequest", "BeginSeqNo! EndSeqNo!"),
    ("3", "Reject", "RefSeqNum! RefTagID RefMsgType SessionRejectReason FreeText"),
    ("4", "SequenceReset", "GapFillFlag NewSeqNo!"),
    ("5", "Logout", "FreeText"),
    ("A", "Logon", "EncryptMethod! HeartBtInt! RawDataLength RawData ResetSeqNumFlag NextExpectedMsgSeqNum
        MaxMessageSize NoMsgTypes [ RefMsgType MsgDirection ] TestMessageIndicator Username Password"),

    ("D", "NewOrderSingle", "ClOrdID! SecondaryClOrdID ClOrdLinkID Parties TradeOriginationDate TradeDate
        Account AcctIDSource AccountType DayBookingInst BookingUnit PreallocMethod AllocID NoAllocs [
        AllocAccount AllocAcctIDSource AllocSettlCurrency IndividualAllocID NestedParties AllocQty ] SettlType
        SettlDate HandlInst ExecInst MinQty MaxFloor ExDestination TrdgSesGrp ProcessCode Instrument
        FinancingDetails UndInstrmtGrp PrevClosePx Side! LocateReqd TransactTime! Stipulations QtyType
        OrderQtyData OrdType! PriceType Price StopPx SpreadOrBenchmarkCurveData YieldData Currency
        ComplianceID SolicitedFlag IOIID QuoteID TimeInForce EffectiveTime ExpireDate ExpireTime GTBookingInst
        CommissionData OrderCapacity OrderRestrictions CustOrderCapacity ForexReq SettlCurrency BookingType
        FreeText SettlDate2 OrderQty2 Price2 PositionEffect MaxShow"),
    ("F", "OrderCancelRequest", "OrigClOrdID! OrderID ClOrdID! SecondaryClOrdID ClOrdLinkID ListID
        OrigOrdModTime Account AcctIDSource AccountType Parties Instrument FinancingDetails UndInstrmtGrp
        Side! TransactTime! OrderQtyData ComplianceID FreeText"),
    ("8", "ExecutionReport", "OrderID! SecondaryOrderID SecondaryClOrdID SecondaryExecID ClOrdID OrigClOrdID
        ClOrdLinkID QuoteRespID OrdStatusReqID Parties NoContraBrokers [ ContraBroker ContraTrader
        ContraTradeQty ContraTradeTime ] ListID CrossID ExecID! ExecRefID ExecType! OrdStatus!
        WorkingIndicator OrdRejReason ExecRestatementReason Account AcctIDSource AccountType SettlType
        SettlDate Instrument FinancingDetails UndInstrmtGrp Side! Stipulations QtyType OrderQtyData OrdType
        PriceType Price StopPx Currency ComplianceID SolicitedFlag TimeInForce EffectiveTime ExpireDate
        ExpireTime ExecInst OrderCapacity OrderRestrictions CustOrderCapacity LastQty LastPx LastParPx LastMkt
        TradingSessionID TradingSessionSubID LastCapacity LeavesQty! CumQty! AvgPx! TradeDate TransactTime
        CommissionData SpreadOrBenchmarkCurveData YieldData GrossTradeAmt NumDaysInterest ExDate
        AccruedInterestRate AccruedInterestAmt InterestAtMaturity EndAccruedInterestAmt StartCash EndCash
        TradedFlatSwitch NetMoney SettlCurrAmt SettlCurrency HandlInst MinQty MaxFloor PositionEffect MaxShow
        BookingType FreeText SettlDate2 OrderQty2 MultiLegReportingType LastLiquidityInd NoLegs [
        InstrumentLeg LegQty LegSwapType LegStipulations NestedParties LegRefID LegPrice LegSettlType
        LegSettlDate LegLastPx ] CopyMsgIndicator"),
    ("9", "OrderCancelReject", "OrderID! SecondaryOrderID SecondaryClOrdID ClOrdID! ClOrdLinkID OrigClOrdID!
        OrdStatus! Account TradeDate TransactTime CxlRejResponseTo! CxlRejReason FreeText"),
    ("q", "OrderMassCancelRequest", "ClOrdID! SecondaryClOrdID MassCancelRequestType! TradingSessionID
        TradingSessionSubID Instrument UnderlyingInstrument Side TransactTime! FreeText"),
    ("r", "OrderMassCancelReport", "ClOrdID SecondaryClOrdID OrderID! SecondaryOrderID MassCancelRequestType!
        MassCancelResponse! MassCancelRejectReason TotalAffectedOrders NoAffectedOrders [ OrigClOrdID
        AffectedOrderID AffectedSecondaryOrderID ] TradingSessionID TradingSessionSubID Instrument
        UnderlyingInstrument Side TransactTime FreeText"),

    ("R", "QuoteRequest", "QuoteReqID! RFQReqID ClOrdID OrderCapacity NoRelatedSym! [ Instrument
        FinancingDetails UndInstrmtGrp PrevClosePx QuoteRequestType QuoteType TradingSessionID
        TradingSessionSubID TradeOriginationDate Side QtyType OrderQtyData SettlType SettlDate SettlDate2
        OrderQty2 Currency Stipulations Account AcctIDSource AccountType NoLegs [ InstrumentLeg LegQty
        LegSwapType LegSettlType LegSettlDate LegStipulations NestedParties LegBenchmarkCurveData ]
        QuotQualGrp QuotePriceType OrdType ValidUntilTime ExpireTime TransactTime SpreadOrBenchmarkCurveData
        PriceType Price Price2 YieldData Parties ] FreeText"),
    ("AG", "QuoteRequestReject", "QuoteReqID! RFQReqID QuoteRequestRejectReason! NoRelatedSym! [ Instrument
        FinancingDetails UndInstrmtGrp PrevClosePx QuoteRequestType QuoteType TradingSessionID
        TradingSessionSubID TradeOriginationDate Side QtyType OrderQtyData SettlType SettlDate SettlDate2
        OrderQty2 Currency Stipulations Account AcctIDSource AccountType NoLegs [ InstrumentLeg LegQty
        LegSwapType LegSettlType LegSettlDate LegStipulations NestedParties LegBenchmarkCurveData ]
        QuotQualGrp QuotePriceType OrdType ExpireTime TransactTime SpreadOrBenchmarkCurveData PriceType Price
        Price2 YieldData Parties ] FreeText"),
    ("S", "Quote", "QuoteReqID QuoteID! QuoteRespID QuoteType QuotQualGrp QuoteResponseLevel Parties
        TradingSessionID TradingSessionSubID Instrument FinancingDetails UndInstrmtGrp Side OrderQtyData
        SettlType SettlDate SettlDate2 OrderQty2 Currency Stipulations Account AcctIDSource AccountType
        LegQuotGrp BidPx OfferPx MktBidPx MktOfferPx MinBidSize BidSize MinOfferSize OfferSize ValidUntilTime
        MidPx BidYield MidYield OfferYield TransactTime OrdType CommType Commission CustOrderCapacity
        ExDestination OrderCapacity PriceType SpreadOrBenchmarkCurveData YieldData FreeText"),
    ("AJ", "QuoteResponse", "QuoteRespID! QuoteID QuoteRespType! ClOrdID OrderCapacity IOIID QuoteType
        QuotQualGrp Parties TradingSessionID TradingSessionSubID Instrument FinancingDetails UndInstrmtGrp
        Side OrderQtyData SettlType SettlDate SettlDate2 OrderQty2 Currency Stipulations Account AcctIDSource
        AccountType LegQuotGrp BidPx OfferPx MktBidPx MktOfferPx MinBidSize BidSize MinOfferSize OfferSize
        ValidUntilTime MidPx BidYield MidYield OfferYield TransactTime OrdType Commission CommType
        CustOrderCapacity ExDestination FreeText Price PriceType SpreadOrBenchmarkCurveData YieldData"),
    ("AI", "QuoteStatusReport", "QuoteStatusReqID QuoteReqID QuoteID! QuoteRespID QuoteType Parties
        TradingSessionID TradingSessionSubID Instrument FinancingDetails UndInstrmtGrp Side OrderQtyData
        SettlType SettlDate Currency Stipulations Account NoLegs [ InstrumentLeg LegQty LegSwapType
        LegSettlType LegSettlDate LegStipulations NestedParties ] QuotQualGrp ExpireTime Price PriceType
        SpreadOrBenchmarkCurveData YieldData BidPx OfferPx MinBidSize BidSize MinOfferSize OfferSize
        ValidUntilTime MidPx BidYield MidYield OfferYield TransactTime OrdType QuoteStatus FreeText"),
    ("Z", "QuoteCancel", "QuoteReqID QuoteID! QuoteCancelType! QuoteResponseLevel Parties Account AcctIDSource
        AccountType TradingSessionID TradingSessionSubID NoQuoteEntries [ Instrument FinancingDetails
        UndInstrmtGrp InstrmtLegGrp ]"),
    ("i", "MassQuote", "QuoteReqID QuoteID! QuoteType QuoteResponseLevel Parties Account AcctIDSource
        AccountType DefBidSize DefOfferSize NoQuoteSets! [ QuoteSetID! UnderlyingInstrument
        QuoteSetValidUntilTime TotNoQuoteEntries! LastFragment NoQuoteEntries! [ QuoteEntryID! Instrument
        InstrmtLegGrp BidPx OfferPx BidSize OfferSize ValidUntilTime MidPx BidYield MidYield OfferYield
        TransactTime TradingSessionID TradingSessionSubID SettlDate OrdType Currency ] ]"),
    ("b", "MassQuoteAcknowledgement", "QuoteReqID QuoteID QuoteStatus! QuoteRejectReason QuoteResponseLevel
        QuoteType Parties Account FreeText NoQuoteSets [ QuoteSetID UnderlyingInstrument TotNoQuoteEntries
        LastFragment NoQuoteEntries [ QuoteEntryID Instrument InstrmtLegGrp BidPx OfferPx BidSize OfferSize
        ValidUntilTime BidYield OfferYield TransactTime QuoteEntryRejectReason ] ]"),

    ("V", "MarketDataRequest", "MDReqID! SubscriptionRequestType! MarketDepth! MDUpdateType AggregatedBook
        Scope MDImplicitDelete NoMDEntryTypes! [ MDEntryType! ] NoRelatedSym! [ Instrument UndInstrmtGrp
        InstrmtLegGrp ] TrdgSesGrp"),
    ("W", "MarketDataSnapshotFullRefresh", "MDReqID Instrument UndInstrmtGrp InstrmtLegGrp NoMDEntries! [
        MDEntryType! MDEntryPx Currency MDEntrySize MDEntryDate MDEntryTime MDMkt TradingSessionID
        TradingSessionSubID QuoteCondition TradeCondition MDEntryOriginator TimeInForce ExpireDate ExpireTime
        MinQty OrderID QuoteEntryID MDEntryBuyer MDEntrySeller NumberOfOrders MDEntryPositionNo FreeText ]"),
    ("X", "MarketDataIncrementalRefresh", "MDReqID NoMDEntries! [ MDUpdateAction! DeleteReason MDEntryType
        MDEntryID MDEntryRefID Instrument UndInstrmtGrp InstrmtLegGrp MDEntryPx Currency MDEntrySize
        MDEntryDate MDEntryTime MDMkt TradingSessionID TradingSessionSubID QuoteCondition TradeCondition
        MDEntryOriginator TimeInForce ExpireDate ExpireTime MinQty OrderID QuoteEntryID MDEntryBuyer
        MDEntrySeller NumberOfOrders MDEntryPositionNo FreeText ]"),
    ("Y", "MarketDataRequestReject", "MDReqID! MDReqRejReason FreeText"),

    ("x", "SecurityListRequest", "SecurityReqID! SecurityListRequestType! Instrument InstrumentExtension
        FinancingDetails UndInstrmtGrp InstrmtLegGrp Currency FreeText TradingSessionID TradingSessionSubID
        SubscriptionRequestType"),
    ("y", "SecurityList", "SecurityReqID! SecurityResponseID! SecurityRequestResult! TotNoRelatedSym
        LastFragment NoRelatedSym [ Instrument InstrumentExtension FinancingDetails UndInstrmtGrp Currency
        Stipulations SpreadOrBenchmarkCurveData YieldData RoundLot MinTradeVol TradingSessionID
        TradingSessionSubID FreeText ]"),
    ("d", "SecurityDefinition", "SecurityReqID! SecurityResponseID! SecurityResponseType! Instrument
        InstrumentExtension UndInstrmtGrp Currency TradingSessionID TradingSessionSubID FreeText InstrmtLegGrp
        RoundLot MinTradeVol"),
    ("f", "SecurityStatus", "SecurityStatusReqID Instrument InstrumentExtension UndInstrmtGrp InstrmtLegGrp
        Currency TradingSessionID TradingSessionSubID UnsolicitedIndicator SecurityTradingStatus
        HaltReasonChar HighPx LowPx LastPx TransactTime FreeText"),
    ("g", "TradingSessionStatusRequest", "TradSesReqID! TradingSessionID TradingSessionSubID TradSesMethod
        TradSesMode SubscriptionRequestType!"),
    ("h", "TradingSessionStatus", "TradSesReqID TradingSessionID! TradingSessionSubID UnsolicitedIndicator
        TradSesStatus! TradSesStatusRejReason TradSesStartTime TradSesOpenTime TradSesPreCloseTime
        TradSesCloseTime TradSesEndTime TotalVolumeTraded FreeText"),

    ("J", "AllocationInstruction", "AllocID! AllocTransType! AllocType! SecondaryAllocID RefAllocID
        AllocCancReplaceReason AllocLinkID AllocLinkType BookingRefID AllocNoOrdersType! NoOrders [ ClOrdID
        OrderID SecondaryOrderID SecondaryClOrdID ListID NestedParties2 OrderQty OrderAvgPx OrderBookingQty ]
        NoExecs [ LastQty ExecID SecondaryExecID LastPx LastParPx LastCapacity ] PreviouslyReported
        ReversalIndicator MatchType Side! Instrument InstrumentExtension FinancingDetails UndInstrmtGrp
        InstrmtLegGrp Quantity! QtyType LastMkt TradeOriginationDate TradingSessionID TradingSessionSubID
        PriceType AvgPx! AvgParPx SpreadOrBenchmarkCurveData Currency AvgPxPrecision Parties TradeDate!
        TransactTime SettlType SettlDate BookingType GrossTradeAmt Concession TotalTakedown NetMoney
        PositionEffect AutoAcceptIndicator FreeText NumDaysInterest AccruedInterestRate AccruedInterestAmt
        TotalAccruedInterestAmt InterestAtMaturity EndAccruedInterestAmt StartCash EndCash LegalConfirm
        Stipulations YieldData TotNoAllocs LastFragment NoAllocs [ AllocAccount AllocAcctIDSource MatchStatus
        AllocPrice AllocQty IndividualAllocID ProcessCode NestedParties NotifyBrokerOfCredit AllocHandlInst
        AllocText EncodedAllocTextLen EncodedAllocText CommissionData AllocAvgPx AllocNetMoney SettlCurrAmt
        AllocSettlCurrAmt SettlCurrency AllocSettlCurrency SettlCurrFxRate SettlCurrFxRateCalc
        AllocAccruedInterestAmt AllocInterestAtMaturity MiscFeesGrp ClrInstGrp AllocSettlInstType
        SettlInstructionsData ]"),
    ("P", "AllocationInstructionAck", "AllocID! Parties SecondaryAllocID TradeDate TransactTime! AllocStatus!
        AllocRejCode AllocType MatchStatus Product SecurityType FreeText NoAllocs [ AllocAccount
        AllocAcctIDSource AllocPrice IndividualAllocID IndividualAllocRejCode AllocText ]"),
    ("AS", "AllocationReport", "AllocReportID! AllocID AllocTransType! AllocReportRefID AllocCancReplaceReason
        SecondaryAllocID AllocReportType! AllocStatus! AllocRejCode RefAllocID AllocNoOrdersType! NoOrders [
        ClOrdID OrderID SecondaryOrderID SecondaryClOrdID ListID OrderQty OrderAvgPx OrderBookingQty ] NoExecs
        [ LastQty ExecID SecondaryExecID LastPx LastParPx LastCapacity ] PreviouslyReported Side! Instrument
        InstrumentExtension FinancingDetails UndInstrmtGrp InstrmtLegGrp Quantity! QtyType LastMkt
        TradingSessionID TradingSessionSubID PriceType AvgPx! AvgParPx Currency Parties TradeDate!
        TransactTime SettlType SettlDate GrossTradeAmt NetMoney FreeText NumDaysInterest AccruedInterestRate
        AccruedInterestAmt TotalAccruedInterestAmt InterestAtMaturity EndAccruedInterestAmt StartCash EndCash
        Stipulations YieldData TotNoAllocs LastFragment NoAllocs [ AllocAccount AllocAcctIDSource MatchStatus
        AllocPrice AllocQty IndividualAllocID ProcessCode NestedParties AllocText CommissionData AllocAvgPx
        AllocNetMoney SettlCurrAmt AllocSettlCurrAmt SettlCurrency AllocSettlCurrency AllocAccruedInterestAmt
        AllocInterestAtMaturity ]"),

    ("AE", "TradeCaptureReport", "TradeReportID! TradeReportTransType TradeReportType TradeRequestID TrdType
        TrdSubType SecondaryTrdType TransferReason ExecType UnsolicitedIndicator TradeReportRefID
        SecondaryTradeReportRefID SecondaryTradeReportID TradeLinkID TrdMatchID ExecID OrdStatus
        SecondaryExecID ExecRestatementReason PreviouslyReported! PriceType Instrument FinancingDetails
        OrderQtyData QtyType YieldData UndInstrmtGrp LastQty! LastPx! LastParPx LastMkt TradeDate!
        ClearingBusinessDate AvgPx SpreadOrBenchmarkCurveData MultiLegReportingType TradeLegRefID NoLegs [
        InstrumentLeg LegQty LegSwapType LegStipulations NestedParties LegRefID LegPrice LegSettlType
        LegSettlDate LegLastPx ] TransactTime! TrdRegTimestamps SettlType SettlDate MatchStatus MatchType
        NoSides! [ Side! OrderID! SecondaryOrderID ClOrdID SecondaryClOrdID ListID Parties Account
        AcctIDSource AccountType ProcessCode OddLot ClrInstGrp TradeInputSource TradeInputDevice
        OrderInputDevice Currency ComplianceID SolicitedFlag OrderCapacity OrderRestrictions CustOrderCapacity
        OrdType ExecInst TransBkdTime TradingSessionID TradingSessionSubID CommissionData GrossTradeAmt
        NumDaysInterest ExDate AccruedInterestRate AccruedInterestAmt InterestAtMaturity EndAccruedInterestAmt
        StartCash EndCash Concession TotalTakedown NetMoney SettlCurrAmt SettlCurrency SettlCurrFxRate
        SettlCurrFxRateCalc PositionEffect FreeText Stipulations MiscFeesGrp TradeAllocIndicator
        PreallocMethod AllocID NoAllocs [ AllocAccount AllocAcctIDSource AllocSettlCurrency IndividualAllocID
        NestedParties2 AllocQty ] ] CopyMsgIndicator PublishTrdIndicator"),
    ("AR", "TradeCaptureReportAck", "TradeReportID! TradeReportTransType TradeReportType TrdType TrdSubType
        SecondaryTrdType TransferReason ExecType! TradeReportRefID SecondaryTradeReportRefID TrdRptStatus
        TradeReportRejectReason SecondaryTradeReportID TradeLinkID TrdMatchID ExecID SecondaryExecID
        Instrument TransactTime TrdRegTimestamps FreeText OrderCapacity OrderRestrictions CustOrderCapacity
        Account AcctIDSource AccountType"),

    ("j", "BusinessMessageReject", "RefSeqNum RefMsgType! BusinessRejectRefID BusinessRejectReason!
        FreeText"),
    ("B", "News", "OrigTime Urgency Headline! NoRoutingIDs [ RoutingType RoutingID ] NoRelatedSym [ Instrument
        ] NoLinesOfText! [ Text! EncodedTextLen EncodedText ] URLLink RawDataLength RawData"),
];
