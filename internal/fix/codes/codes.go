// Package codes is the one place that says what the values of FIX 4.4's fields stand for here. The gateway, the venue,
// the feed and the client all take them from it.
package codes

// Side (54).
const (
	SideBuy         = '1'
	SideSell        = '2'
	SideUndisclosed = '7'
)

// OrdType (40).
const (
	Limit     = '2'
	StopLimit = '4'
)

// TimeInForce (59).
const (
	Day               = '0'
	ImmediateOrCancel = '3'
	FillOrKill        = '4'
)

// ExecType (150).
const (
	ExecNew         = '0'
	ExecCancelled   = '4'
	ExecReplaced    = '5'
	ExecRejected    = '8'
	ExecExpired     = 'C'
	ExecRestated    = 'D'
	ExecTrade       = 'F'
	ExecTradeCancel = 'H'
	ExecStatus      = 'I'
)

// OrdStatus (39).
const (
	StatusNew          = '0'
	StatusPartlyFilled = '1'
	StatusFilled       = '2'
	StatusCancelled    = '4'
	StatusRejected     = '8'
	StatusExpired      = 'C'
)

// The other fields of an execution report.
const (
	Repricing          = '3' // ExecRestatementReason (378): the exchange has moved Price
	PartialDecline     = '5' // ExecRestatementReason (378): the exchange has lowered OrderQty
	MarketOption       = '8' // ExecRestatementReason (378)
	AbsoluteCommission = '3' // CommType (13)
	AddedLiquidity     = '1' // LastLiquidityInd (851)
	RemovedLiquidity   = '2'
)

// Parties.
const (
	ProprietaryID   = 'D' // PartyIDSource (447): the exchange's own code
	ExecutingTrader = 12  // PartyRole (452)
	ContraFirm      = 17
)

// CxlRejResponseTo (434).
const (
	ToCancel  = '1'
	ToReplace = '2'
)

// MassCancelRequestType (530), MassCancelResponse (531) and MassStatusReqType (585).
const (
	MassCancelRefused = '0'
	OneInstrument     = '1'
	AllOrders         = '7'
)

// Balances and withdrawals.
const (
	CollateralAssigned = '3' // CollStatus (910)
	MarginExcess       = '4' // CollAsgnReason (895)
	CollateralRelease  = '3' // CollAsgnTransType (903)
	CollateralAccepted = '1' // CollAsgnRespType (905)
	CollateralRejected = '3'
)

// The list of instruments.
const (
	ListBySymbol    = 0   // SecurityListRequestType (559)
	ListValid       = '0' // SecurityRequestResult (560)
	ListEmpty       = '2'
	CurrencyProduct = '4'   // Product (460)
	ForeignExchange = "FOR" // SecurityType (167)
)

// One instrument.
const (
	Halted             = 2 // SecurityTradingStatus (326)
	Resumed            = 3
	ReadyToTrade       = 17
	UnknownInstrument  = 20
	DefinitionAccepted = 1 // SecurityResponseType (323)
)

// Trade capture.
const (
	AllTrades     = 0 // TradeRequestType (569)
	MatchedTrades = 1

	CaptureSucceeded   = 0 // TradeRequestResult (749)
	CaptureUnsupported = 8
	CaptureFailed      = 99

	CaptureAccepted  = 0 // TradeRequestStatus (750)
	CaptureCompleted = 1
	CaptureRejected  = 2

	NewTradeReport       = 0 // TradeReportTransType (487)
	CancelledTradeReport = 1
)

// A change of password.
const (
	ChangePassword = 3 // UserRequestType (924)

	UnknownUser     = 3 // UserStatus (926)
	WrongPassword   = 4
	PasswordChanged = 5
	OtherUserStatus = 6
)

// What a Logon may ask for.
const (
	Terminal           = "TERMINAL"               // TargetSubID (57)
	CancelOnDisconnect = "cancel_on_disconnect=Y" // RawData (96)
	KeepOnDisconnect   = "cancel_on_disconnect=N"
)

// NotApplicable is the standard's Symbol (55) for no instrument, and NoOrder its OrderID (37) for no order.
const (
	NotApplicable = "[N/A]"
	NoOrder       = "NONE"
)

// TradSesStatus (340).
const (
	TradingOpen    = '2'
	TradingClosed  = '3'
	TradingPreOpen = '4'
)

// SubscriptionRequestType (263).
const (
	Snapshot    = '0'
	Subscribe   = '1'
	Unsubscribe = '2'
)

// Incremental is the MDUpdateType (265) that asks for changes alone.
const Incremental = 1

// MDEntryType (269).
const (
	EntryBid     = '0'
	EntryAsk     = '1'
	EntryTrade   = '2'
	EntryOpening = '4'
	EntryHigh    = '7'
	EntryLow     = '8'
	EntryVWAP    = '9'
	EntryVolume  = 'B'
)

// Entries lists every MDEntryType that is published.
var Entries = string([]byte{EntryBid, EntryAsk, EntryTrade, EntryOpening, EntryHigh, EntryLow, EntryVWAP, EntryVolume})

// MDUpdateAction (279).
const (
	EntryAdded   = 0
	EntryChanged = 1
	EntryDeleted = 2
)

// MDReqRejReason (281).
const (
	UnknownSymbol         = '0'
	DuplicateRequest      = '1'
	InsufficientBandwidth = '2'
	UnsupportedDepth      = '5'
	UnsupportedBook       = '7'
	UnsupportedEntry      = '8'
)

// BusinessRejectReason (380).
const (
	OtherReason     = 0
	UnsupportedType = 3
	MissingField    = 5
)
