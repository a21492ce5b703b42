package recall

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

// An Order looks for the latest order of a settled day that had an id. Its last report has its state.
type Order struct {
	*reader
	asker session.TraderID
	id    string

	number string // of the order that was found
	date   session.Date
	status fix.Builder
}

// NewOrder starts a search among the orders of some traders.
func NewOrder(history link.History, asker session.TraderID, traders []session.TraderID, id session.OrderID) *Order {
	return &Order{reader: newReader(history, traders), asker: asker, id: string(id)}
}

// Step reads one page, and returns its size.
func (o *Order) Step() (size int, done bool, err error) {
	page, err := o.next()
	if page.Settled {
		o.visit(page, o.note)
	} else if page.Messages != nil {
		o.at++
	}
	return len(page.Messages), o.done(), err
}

func (o *Order) note(r *report) {
	if kind := r.Char(fix.ExecType); kind == codes.ExecRejected || kind == codes.ExecStatus {
		return
	}
	if r.Get(fix.ClOrdID) == o.id && r.date >= o.date {
		o.number, o.date = strings.Clone(r.Get(fix.OrderID)), r.date
	}
	if r.Get(fix.OrderID) != o.number {
		return
	}
	b := &o.status
	b.Reset(b.Bytes()[:0])
	b.Copy(&r.Message, fix.OrderID, fix.ClOrdID, fix.SecondaryClOrdID)
	b.Int(fix.ExecID, 0)
	b.Char(fix.ExecType, codes.ExecStatus)
	b.Copy(&r.Message, fix.OrdStatus, fix.Account, fix.Symbol, fix.Side, fix.OrderQty, fix.Price, fix.OrdType,
		fix.TimeInForce, fix.StopPx, fix.MaxFloor, fix.LeavesQty, fix.CumQty, fix.AvgPx, fix.TransactTime)
	b.String(fix.Currency, r.currency())
	r.addDates(b)
	if r.trader == o.asker {
		r.addParties(b, "")
	} else {
		b.Bool(fix.CopyMsgIndicator, true)
		r.addParties(b, r.trader)
	}
}

// Status returns the body of a status report on the order, or nothing if none was found.
func (o *Order) Status() []byte { return o.status.Bytes() }
