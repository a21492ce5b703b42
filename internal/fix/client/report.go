package client

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Kind says what a report is of. It is the ExecType (150).
type Kind byte

// The kinds of report.
const (
	Accepted  Kind = codes.ExecNew
	Cancelled Kind = codes.ExecCancelled
	Amended   Kind = codes.ExecReplaced
	Refused   Kind = codes.ExecRejected
	Expired   Kind = codes.ExecExpired
	Restated  Kind = codes.ExecRestated // a stop was triggered or repriced, or a bust has lowered the total
	Traded    Kind = codes.ExecTrade
	Busted    Kind = codes.ExecTradeCancel
	Status    Kind = codes.ExecStatus
)

var kindNames = map[Kind]string{
	Accepted: "accepted", Cancelled: "cancelled", Amended: "amended", Refused: "refused", Expired: "expired",
	Restated: "restated", Traded: "traded", Busted: "busted", Status: "status",
}

func (k Kind) String() string { return kindNames[k] }

// A State says how far an order has come. It is the OrdStatus (39).
type State byte

var stateNames = map[State]string{
	codes.StatusNew: "open", codes.StatusPartlyFilled: "partly filled", codes.StatusFilled: "filled",
	codes.StatusCancelled: "cancelled", codes.StatusRejected: "refused", codes.StatusExpired: "expired",
}

func (s State) String() string { return stateNames[s] }

// Open reports whether the order can still trade.
func (s State) Open() bool { return s == codes.StatusNew || s == codes.StatusPartlyFilled }

// A Report is an execution report: something that happened to an order, and the order as it is afterwards.
type Report struct {
	Order  // its ID is the latest that it has had
	Kind   Kind
	State  State
	Number session.OrderNumber // zero where there is no such order

	Filled, Left session.Qty
	AvgPrice     session.Price
	Fill         Fill   // of a report that is Traded or Busted
	Text         string // why it was refused or cancelled
}

// A Fill is one side of a trade.
type Fill struct {
	Trade session.TradeNumber
	Qty   session.Qty
	Price session.Price
	Fee   session.Amount // in luma
}

func readReport(m *fix.Message) Report {
	number, _ := m.Uint(fix.OrderID)
	trade, _ := m.Uint(fix.SecondaryExecID)
	fee, _ := m.Decimal(fix.Commission, money.AMD.Decimals())
	return Report{
		Order: readOrder(m), Kind: Kind(m.Char(fix.ExecType)), State: State(m.Char(fix.OrdStatus)),
		Number: session.OrderNumber(number), Text: m.Get(fix.Text),
		Filled: readQty(m.Get(fix.CumQty)), Left: readQty(m.Get(fix.LeavesQty)), AvgPrice: readPrice(m.Get(fix.AvgPx)),
		Fill: Fill{
			Trade: session.TradeNumber(trade), Qty: readQty(m.Get(fix.LastQty)), Price: readPrice(m.Get(fix.LastPx)),
			Fee: session.Amount(fee),
		},
	}
}

func readOrder(m *fix.Message) Order {
	o := Order{
		ID: session.OrderID(m.Get(fix.ClOrdID)), Instrument: session.Symbol(m.Get(fix.Symbol)),
		Qty: readQty(m.Get(fix.OrderQty)), Visible: readQty(m.Get(fix.MaxFloor)),
		Price: readPrice(m.Get(fix.Price)), Stop: readPrice(m.Get(fix.StopPx)), Account: m.Get(fix.Account),
	}
	o.Side, _ = codes.ReadSide(m.Char(fix.Side))
	o.TimeInForce, _ = codes.ReadTimeInForce(m.Char(fix.TimeInForce))
	for party := range m.Group(fix.NoPartyIDs) {
		if role, _ := fix.ParseInt(party.Get(fix.PartyRole)); role == codes.ContraFirm {
			o.To = session.MemberID(party.Get(fix.PartyID))
		}
	}
	return o
}

// readQty and readPrice return zero for a field that is absent.

func readQty(text string) session.Qty {
	q, _ := fix.ParseDecimal(text, 0)
	return session.Qty(q)
}

func readPrice(text string) session.Price {
	p, _ := fix.ParseDecimal(text, money.PriceScale)
	return session.Price(p)
}
