package session

// A Reason says why a command was refused or an order cancelled. Users see the same word in FIX, the CLI and reports.
type Reason string

// Why an order is refused. One that breaks several rules gets the first of these.
const (
	ReasonUnknownMember     Reason = "unknown_member"
	ReasonDuplicateID       Reason = "duplicate_id"
	ReasonUnknownInstrument Reason = "unknown_instrument"
	ReasonPhase             Reason = "phase"
	ReasonRetired           Reason = "retired"
	ReasonSuspended         Reason = "suspended"
	ReasonHalted            Reason = "halted"
	ReasonNotAllowed        Reason = "not_allowed"
	ReasonNoVWAP            Reason = "no_vwap"
	ReasonLotSize           Reason = "lot_size"
	ReasonMaxQty            Reason = "max_qty"
	ReasonIceberg           Reason = "iceberg"
	ReasonTick              Reason = "tick"
	ReasonBand              Reason = "band"
	ReasonStopPassed        Reason = "stop_passed"
	ReasonSpread            Reason = "spread"
	ReasonSelfMatch         Reason = "self_match"
	ReasonUnknownClient     Reason = "unknown_client"
	ReasonCloseOnly         Reason = "close_only"
	ReasonIlliquid          Reason = "illiquid"
	ReasonMargin            Reason = "margin"
	ReasonFunds             Reason = "funds"
	ReasonLimit             Reason = "limit"
)

// Why other commands are refused, besides those.
const (
	ReasonUnknownOrder    Reason = "unknown_order"
	ReasonUnknownTrade    Reason = "unknown_trade"
	ReasonTooLate         Reason = "too_late"
	ReasonBelowFilled     Reason = "below_filled"
	ReasonUnknownCurrency Reason = "unknown_currency"
	ReasonAmount          Reason = "amount"
	ReasonDate            Reason = "date"
	ReasonUnreconciled    Reason = "unreconciled"
	ReasonUnknownPayment  Reason = "unknown_payment"
	ReasonUnknownDeposit  Reason = "unknown_deposit"
	ReasonUnknownClaim    Reason = "unknown_claim"
	ReasonPaymentState    Reason = "payment_state"
	ReasonCollar          Reason = "collar"
	ReasonEdition         Reason = "edition"
)

// Why an order is cancelled, besides a member's suspension and a stop's failure on activation.
const (
	ReasonRequested    Reason = "requested"
	ReasonIOC          Reason = "ioc"
	ReasonFOK          Reason = "fok"
	ReasonExpired      Reason = "expired"
	ReasonDisconnected Reason = "disconnected"
	ReasonRemoved      Reason = "removed"
	ReasonCloseOut     Reason = "close_out"
	ReasonCorrection   Reason = "correction"
)
