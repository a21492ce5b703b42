package dialect

import (
	"iter"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
)

// fieldsByType has the standard's names for the fields that are taken or sent, and for a few that are often refused.
var fieldsByType = map[string]string{
	"AMT": `12=Commission 381=GrossTradeAmt 899=MarginExcess 900=TotalNetValue 901=CashOutstanding`,
	"BOOLEAN": `43=PossDupFlag 97=PossResend 114=LocateReqd 121=ForexReq 123=GapFillFlag 141=ResetSeqNumFlag
		266=AggregatedBook 325=UnsolicitedIndicator 377=SolicitedFlag 464=TestMessageIndicator
		570=PreviouslyReported 636=WorkingIndicator 797=CopyMsgIndicator 893=LastFragment
		912=LastRptRequested`,
	"CHAR": `13=CommType 21=HandlInst 39=OrdStatus 40=OrdType 54=Side 59=TimeInForce 63=SettlType
		77=PositionEffect 81=ProcessCode 150=ExecType 263=SubscriptionRequestType 269=MDEntryType
		279=MDUpdateAction 281=MDReqRejReason 385=MsgDirection 434=CxlRejResponseTo 447=PartyIDSource
		480=CancellationRights 481=MoneyLaunderingStatus 497=FundRenewWaiv 528=OrderCapacity
		530=MassCancelRequestType 531=MassCancelResponse 532=MassCancelRejectReason 544=CashMargin
		573=MatchStatus 589=DayBookingInst 590=BookingUnit 591=PreallocMethod`,
	"COUNTRY":  `470=CountryOfIssue`,
	"CURRENCY": `15=Currency 120=SettlCurrency 479=CommCurrency`,
	"DATA": `89=Signature 91=SecureData 96=RawData 213=XmlData 349=EncodedIssuer 351=EncodedSecurityDesc
		355=EncodedText`,
	"EXCHANGE": `100=ExDestination 207=SecurityExchange`,
	"FLOAT":    `211=PegOffsetValue 228=Factor 231=ContractMultiplier 389=DiscretionOffsetValue`,
	"INT": `98=EncryptMethod 102=CxlRejReason 103=OrdRejReason 108=HeartBtInt 203=CoveredOrUncovered
		264=MarketDepth 265=MDUpdateType 323=SecurityResponseType 326=SecurityTradingStatus
		340=TradSesStatus 346=NumberOfOrders 371=RefTagID 373=SessionRejectReason
		378=ExecRestatementReason 380=BusinessRejectReason 393=TotNoRelatedSym 423=PriceType
		427=GTBookingInst 452=PartyRole 460=Product 487=TradeReportTransType 533=TotalAffectedOrders
		559=SecurityListRequestType 560=SecurityRequestResult 569=TradeRequestType 580=NoDates
		581=AccountType 582=CustOrderCapacity 585=MassStatusReqType 660=AcctIDSource
		725=ResponseTransportType 748=TotNumTradeReports 749=TradeRequestResult 750=TradeRequestStatus
		770=TrdRegTimestampType 775=BookingType 803=PartySubIDType 847=TargetStrategy
		851=LastLiquidityInd 854=QtyType 895=CollAsgnReason 903=CollAsgnTransType 905=CollAsgnRespType
		906=CollAsgnRejectReason 910=CollStatus 911=TotNumReports 924=UserRequestType 926=UserStatus`,
	"LENGTH": `9=BodyLength 90=SecureDataLen 93=SignatureLength 95=RawDataLength 212=XmlDataLen
		348=EncodedIssuerLen 350=EncodedSecurityDescLen 354=EncodedTextLen 383=MaxMessageSize`,
	"LOCALMKTDATE": `64=SettlDate 75=TradeDate 193=SettlDate2 229=TradeOriginationDate 432=ExpireDate
		541=MaturityDate 715=ClearingBusinessDate`,
	"MULTIPLEVALUESTRING": `18=ExecInst 529=OrderRestrictions`,
	"NUMINGROUP": `33=NoLinesOfText 78=NoAllocs 124=NoExecs 146=NoRelatedSym 267=NoMDEntryTypes 268=NoMDEntries
		384=NoMsgTypes 386=NoTradingSessions 453=NoPartyIDs 454=NoSecurityAltID 552=NoSides 627=NoHops
		768=NoTrdRegTimestamps 802=NoPartySubIDs 897=NoTrades`,
	"PRICE": `6=AvgPx 31=LastPx 44=Price 99=StopPx 140=PrevClosePx 270=MDEntryPx`,
	"QTY": `14=CumQty 32=LastQty 38=OrderQty 53=Quantity 110=MinQty 111=MaxFloor 151=LeavesQty
		152=CashOrderQty 192=OrderQty2 210=MaxShow 271=MDEntrySize 561=RoundLot 562=MinTradeVol`,
	"SEQNUM": `7=BeginSeqNo 16=EndSeqNo 34=MsgSeqNum 36=NewSeqNo 45=RefSeqNum 369=LastMsgSeqNumProcessed
		630=HopRefID 789=NextExpectedMsgSeqNum`,
	"STRING": `1=Account 8=BeginString 10=CheckSum 11=ClOrdID 17=ExecID 19=ExecRefID 22=SecurityIDSource 23=IOIID
		35=MsgType 37=OrderID 41=OrigClOrdID 48=SecurityID 49=SenderCompID 50=SenderSubID 55=Symbol
		56=TargetCompID 57=TargetSubID 58=Text 66=ListID 70=AllocID 106=Issuer 107=SecurityDesc
		112=TestReqID 115=OnBehalfOfCompID 116=OnBehalfOfSubID 117=QuoteID 128=DeliverToCompID
		129=DeliverToSubID 142=SenderLocationID 143=TargetLocationID 144=OnBehalfOfLocationID
		145=DeliverToLocationID 148=Headline 167=SecurityType 198=SecondaryOrderID 255=CreditRating
		262=MDReqID 278=MDEntryID 320=SecurityReqID 322=SecurityResponseID 324=SecurityStatusReqID
		335=TradSesReqID 336=TradingSessionID 347=MessageEncoding 372=RefMsgType 376=ComplianceID
		379=BusinessRejectRefID 448=PartyID 455=SecurityAltID 456=SecurityAltIDSource 461=CFICode
		471=StateOrProvinceOfIssue 472=LocaleOfIssue 494=Designation 513=RegistID 523=PartySubID
		526=SecondaryClOrdID 527=SecondaryExecID 543=InstrRegistry 553=Username 554=Password
		568=TradeRequestID 571=TradeReportID 572=TradeReportRefID 583=ClOrdLinkID 584=MassStatusReqID
		625=TradingSessionSubID 628=HopCompID 635=ClearingFeeIndicator 771=TrdRegTimestampOrigin
		790=OrdStatusReqID 818=SecondaryTradeReportID 880=TrdMatchID 894=CollReqID 902=CollAsgnID
		904=CollRespID 907=CollAsgnRefID 908=CollRptID 909=CollInquiryID 923=UserRequestID
		925=NewPassword 927=UserStatusText`,
	"UTCDATEONLY": `272=MDEntryDate`,
	"UTCTIMEONLY": `273=MDEntryTime`,
	"UTCTIMESTAMP": `42=OrigTime 52=SendingTime 60=TransactTime 122=OrigSendingTime 126=ExpireTime 168=EffectiveTime
		586=OrigOrdModTime 629=HopSendingTime 769=TrdRegTimestamp`,
}

const messageNames = `0=Heartbeat 1=TestRequest 2=ResendRequest 3=Reject 4=SequenceReset 5=Logout 8=ExecutionReport
	9=OrderCancelReject A=Logon B=News D=NewOrderSingle F=OrderCancelRequest G=OrderCancelReplaceRequest
	H=OrderStatusRequest V=MarketDataRequest W=MarketDataSnapshotFullRefresh
	X=MarketDataIncrementalRefresh Y=MarketDataRequestReject d=SecurityDefinition
	e=SecurityStatusRequest f=SecurityStatus g=TradingSessionStatusRequest h=TradingSessionStatus
	j=BusinessMessageReject q=OrderMassCancelRequest r=OrderMassCancelReport x=SecurityListRequest
	y=SecurityList AD=TradeCaptureReportRequest AE=TradeCaptureReport AF=OrderMassStatusRequest
	AQ=TradeCaptureReportRequestAck AY=CollateralAssignment AZ=CollateralResponse BA=CollateralReport
	BB=CollateralInquiry BE=UserRequest BF=UserResponse`

// valueNames has the values of the fields in which the exchange takes or sends only some of the standard's.
var valueNames = map[fix.Tag]string{
	fix.OrdStatus:    `0=NEW 1=PARTIALLY_FILLED 2=FILLED 4=CANCELED 8=REJECTED C=EXPIRED`,
	fix.OrdType:      `2=LIMIT 4=STOP_LIMIT`,
	fix.TimeInForce:  `0=DAY 3=IMMEDIATE_OR_CANCEL 4=FILL_OR_KILL`,
	fix.ExecType:     `0=NEW 4=CANCELED 5=REPLACED 8=REJECTED C=EXPIRED D=RESTATED F=TRADE H=TRADE_CANCEL I=ORDER_STATUS`,
	fix.SettlType:    `0=REGULAR 1=CASH`,
	fix.CxlRejReason: `0=TOO_LATE_TO_CANCEL 1=UNKNOWN_ORDER 6=DUPLICATE_CLORDID 99=OTHER`,
	fix.OrdRejReason: `1=UNKNOWN_SYMBOL 2=EXCHANGE_CLOSED 3=ORDER_EXCEEDS_LIMIT 5=UNKNOWN_ORDER 6=DUPLICATE_ORDER
		8=STALE_ORDER 11=UNSUPPORTED_ORDER_CHARACTERISTIC 13=INCORRECT_QUANTITY 15=UNKNOWN_ACCOUNT 99=OTHER`,
	fix.MDEntryType:           `0=BID 1=OFFER 2=TRADE 4=OPENING_PRICE 7=SESSION_HIGH 8=SESSION_LOW 9=SESSION_VWAP B=TRADE_VOLUME`,
	fix.MDUpdateAction:        `0=NEW 1=CHANGE 2=DELETE`,
	fix.SecurityTradingStatus: `2=TRADING_HALT 3=RESUME 17=READY_TO_TRADE 20=UNKNOWN_OR_INVALID`,
	fix.TradSesStatus:         `2=OPEN 3=CLOSED 4=PRE_OPEN`,
	fix.CxlRejResponseTo:      `1=ORDER_CANCEL_REQUEST 2=ORDER_CANCEL_REPLACE_REQUEST`,
	fix.MassCancelResponse:    `0=REJECTED 1=CANCEL_ORDERS_FOR_A_SECURITY 7=CANCEL_ALL_ORDERS`,
	fix.MassStatusReqType:     `1=STATUS_FOR_A_SECURITY 7=STATUS_FOR_ALL_ORDERS`,
	fix.TradeRequestResult:    `0=SUCCESSFUL 8=TRADE_REQUEST_TYPE_NOT_SUPPORTED 99=OTHER`,
	fix.TradeRequestStatus:    `0=ACCEPTED 1=COMPLETED 2=REJECTED`,
	fix.LastLiquidityInd:      `1=ADDED_LIQUIDITY 2=REMOVED_LIQUIDITY`,
	fix.CollAsgnTransType:     `3=RELEASE`,
	fix.CollAsgnRespType:      `1=ACCEPTED 3=REJECTED`,
	fix.UserRequestType:       `3=CHANGE_PASSWORD_FOR_USER`,
	fix.UserStatus:            `3=USER_NOT_RECOGNISED 4=PASSWORD_INCORRECT 5=PASSWORD_CHANGED 6=OTHER`,
}

type field struct{ name, kind string }

var fields = func() map[fix.Tag]field {
	all := map[fix.Tag]field{}
	for kind, list := range fieldsByType {
		for number, name := range pairs(list) {
			all[tagsOf(number)[0]] = field{name, kind}
		}
	}
	return all
}()

// pairs yields both halves of each word, such as "11=ClOrdID".
func pairs(list string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for word := range strings.FieldsSeq(list) {
			if key, name, _ := strings.Cut(word, "="); !yield(key, name) {
				return
			}
		}
	}
}
