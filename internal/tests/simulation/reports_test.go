package simulation

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A report is the facts of an answer to a trader. It is made from a FIX message, and apart from that from the journal.
type report struct {
	Type     fix.MsgType
	ExecType byte
	Millis   int64
	ID       session.OrderID
	Refusal  string

	Order        uint64
	Filled, Left int64
	Trade        uint64
	Qty, Price   int64 // of the fill
	Paid         int64
}

func readReport(m *fix.Message) report {
	r := report{
		Type: fix.MsgType(strings.Clone(string(m.Type()))), ExecType: m.Char(fix.ExecType),
		ID: session.OrderID(strings.Clone(m.Get(fix.ClOrdID))),
	}
	at, _ := m.Time(fix.TransactTime)
	r.Millis = at / 1000
	if m.Has(fix.OrdRejReason) || m.Has(fix.CxlRejReason) || m.Has(fix.CollAsgnRejectReason) {
		r.Refusal = strings.Clone(m.Get(fix.Text))
		return r
	}
	// A field that is absent reads as zero.
	r.Order, _ = m.Uint(fix.OrderID)
	r.Filled, _ = m.Int(fix.CumQty)
	r.Left, _ = m.Int(fix.LeavesQty)
	r.Trade, _ = m.Uint(fix.SecondaryExecID)
	r.Qty, _ = m.Int(fix.LastQty)
	r.Price, _ = m.Decimal(fix.LastPx, money.PriceScale)
	r.Paid, _ = m.Decimal(fix.Quantity, money.AMD.Decimals())
	return r
}

// reportsDue adds the reports that a journal record calls for to those of each trader.
func reportsDue(due map[session.TraderID][]report, record *journal.Record) {
	millis := int64(record.At) / 1000
	answer := func(r report) {
		r.Millis = millis
		if record.By.Role == journal.Trader {
			id := session.TraderID(strings.Clone(record.By.Name))
			due[id] = append(due[id], r)
		}
	}
	execution := func(kind byte, o *session.OrderState, fill *session.Trade) {
		r := report{
			Type: fix.ExecutionReport, ExecType: kind, Millis: millis, ID: session.OrderID(strings.Clone(string(o.LatestID))),
			Order: uint64(o.Number), Filled: int64(o.Filled), Left: int64(o.Left()),
		}
		if fill != nil {
			r.Trade, r.Qty, r.Price = uint64(fill.Number), int64(fill.Qty), int64(fill.Price)
		}
		for _, s := range seats {
			if s.Trader == o.Trader || s.DropCopy && s.member == o.Member {
				due[s.Trader] = append(due[s.Trader], r)
			}
		}
	}
	for _, event := range record.Events {
		switch e := event.(type) {
		case *session.Accepted:
			execution('0', &e.Order, nil)
		case *session.Amended:
			execution('5', &e.Order, nil)
		case *session.Repriced:
			execution('D', &e.Order, nil)
		case *session.Activated:
			execution('D', &e.Order, nil)
		case *session.Trade:
			execution('F', &e.Buy, e)
			execution('F', &e.Sell, e)
		case *session.Busted:
			for _, o := range []*session.OrderState{&e.Trade.Buy, &e.Trade.Sell} {
				execution('H', o, &e.Trade)
				if o.Left() > 0 {
					execution('D', o, nil)
				}
			}
		case *session.Cancelled:
			kind := byte('4')
			if e.Reason == session.ReasonExpired {
				kind = 'C'
			}
			execution(kind, &e.Order, nil)
		case *session.Payment:
			answer(report{Type: fix.CollateralResponse, Paid: int64(e.Amount)})
		case *session.Rejected:
			answer(refusalDue(record.Command, e))
		}
	}
}

func refusalDue(command session.Command, e *session.Rejected) report {
	r := report{Type: fix.CollateralResponse, Refusal: e.Error()}
	switch c := command.(type) {
	case *session.Order:
		r.Type, r.ExecType, r.ID = fix.ExecutionReport, '8', c.ID
	case *session.Cancel:
		r.Type, r.ID = fix.OrderCancelReject, c.RequestID
	case *session.Amend:
		r.Type, r.ID = fix.OrderCancelReject, c.RequestID
	}
	r.ID = session.OrderID(strings.Clone(string(r.ID)))
	return r
}
