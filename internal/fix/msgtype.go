package fix

// A MsgType is the value of tag 35.
type MsgType string

// The message types that the exchange reads or writes, under their names in the standard.
const (
	Heartbeat                     MsgType = "0"
	TestRequest                   MsgType = "1"
	ResendRequest                 MsgType = "2"
	Reject                        MsgType = "3"
	SequenceReset                 MsgType = "4"
	Logout                        MsgType = "5"
	ExecutionReport               MsgType = "8"
	OrderCancelReject             MsgType = "9"
	Logon                         MsgType = "A"
	News                          MsgType = "B"
	NewOrderSingle                MsgType = "D"
	OrderCancelRequest            MsgType = "F"
	OrderCancelReplaceRequest     MsgType = "G"
	OrderStatusRequest            MsgType = "H"
	MarketDataRequest             MsgType = "V"
	MarketDataSnapshotFullRefresh MsgType = "W"
	MarketDataIncrementalRefresh  MsgType = "X"
	MarketDataRequestReject       MsgType = "Y"
	SecurityDefinition            MsgType = "d"
	SecurityStatusRequest         MsgType = "e"
	SecurityStatus                MsgType = "f"
	TradingSessionStatusRequest   MsgType = "g"
	TradingSessionStatus          MsgType = "h"
	BusinessMessageReject         MsgType = "j"
	OrderMassCancelRequest        MsgType = "q"
	OrderMassCancelReport         MsgType = "r"
	SecurityListRequest           MsgType = "x"
	SecurityList                  MsgType = "y"
	TradeCaptureReportRequest     MsgType = "AD"
	TradeCaptureReport            MsgType = "AE"
	OrderMassStatusRequest        MsgType = "AF"
	TradeCaptureReportRequestAck  MsgType = "AQ"
	CollateralAssignment          MsgType = "AY"
	CollateralResponse            MsgType = "AZ"
	CollateralReport              MsgType = "BA"
	CollateralInquiry             MsgType = "BB"
	UserRequest                   MsgType = "BE"
	UserResponse                  MsgType = "BF"
	CollateralInquiryAck          MsgType = "BG"
)

// Admin reports whether t belongs to the session layer rather than to the application.
func (t MsgType) Admin() bool {
	return len(t) == 1 && (t[0] >= '0' && t[0] <= '5' || t == Logon)
}

// Resendable reports whether a resend repeats messages of type t. A gap fill stands in for the others.
func (t MsgType) Resendable() bool { return !t.Admin() || t == Reject }
