package codes

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

var (
	sides        = []byte{session.Buy: SideBuy, session.Sell: SideSell}
	timesInForce = []byte{session.Day: Day, session.IOC: ImmediateOrCancel, session.FOK: FillOrKill}
	phases       = []byte{
		session.Idle: TradingClosed, session.PreTrading: TradingPreOpen, session.Trading: TradingOpen,
		session.PostTrading: TradingOpen, session.Closed: TradingClosed,
	}
)

// Side returns a side's code.
func Side(s session.Side) byte { return sides[s] }

// ReadSide returns the side of a code, and whether the exchange has it.
func ReadSide(code byte) (session.Side, bool) { return read[session.Side](sides, code) }

// TimeInForce returns the code of a time in force.
func TimeInForce(t session.TimeInForce) byte { return timesInForce[t] }

// ReadTimeInForce returns the time in force of a code, and whether the exchange has it.
func ReadTimeInForce(code byte) (session.TimeInForce, bool) {
	return read[session.TimeInForce](timesInForce, code)
}

func read[T ~uint8](codes []byte, code byte) (T, bool) {
	i := slices.Index(codes, code)
	return T(max(i, 0)), i >= 0
}

// TradSesStatus returns a phase's code.
func TradSesStatus(p session.Phase) byte { return phases[p] }

// OrdType returns the type of an order with this stop price, which is zero for none.
func OrdType(stop session.Price) byte {
	if stop != 0 {
		return StopLimit
	}
	return Limit
}

// IsTrade reports whether an ExecType is that of a fill, or of its cancellation.
func IsTrade(execType byte) bool { return execType == ExecTrade || execType == ExecTradeCancel }

// OrdStatus returns how far an order has come.
func OrdStatus(o *session.OrderState) byte {
	switch {
	case o.Status == session.StatusFilled:
		return StatusFilled
	case o.Status == session.StatusCancelled:
		return StatusCancelled
	case o.Status == session.StatusExpired:
		return StatusExpired
	case o.Filled > 0:
		return StatusPartlyFilled
	}
	return StatusNew
}

// Stale is the reason for refusing a resent request that was first sent before a reset, a restore or the day's opening.
const Stale session.Reason = "stale"

// Reasons gives the standard's nearest code for each of the rulebook's reasons.
type Reasons map[session.Reason]int64

// Of returns a reason's code, or else the one for "other".
func (r Reasons) Of(reason session.Reason) int64 {
	if code, ok := r[reason]; ok {
		return code
	}
	return 99
}

// The reasons in each kind of refusal, under the names of their fields.
var (
	OrdRejReason = Reasons{
		session.ReasonUnknownInstrument: 1, session.ReasonPhase: 2, session.ReasonHalted: 2, session.ReasonNoVWAP: 2,
		session.ReasonFunds: 3, session.ReasonMaxQty: 3, session.ReasonLimit: 3, session.ReasonUnknownOrder: 5,
		session.ReasonDuplicateID: 6, session.ReasonNotAllowed: 11, session.ReasonLotSize: 13, session.ReasonIceberg: 13,
		session.ReasonUnknownClient: 15, session.ReasonMargin: 3, Stale: 8,
	}
	CxlRejReason = Reasons{
		session.ReasonTooLate: 0, session.ReasonUnknownOrder: 1, session.ReasonDuplicateID: 6,
	}
	MassCancelRejectReason = Reasons{session.ReasonNotAllowed: 0, session.ReasonUnknownInstrument: 1}
	CollAsgnRejectReason   = Reasons{
		session.ReasonUnknownCurrency: 1, session.ReasonNotAllowed: 2, session.ReasonSuspended: 2, session.ReasonFunds: 3,
	}
)
