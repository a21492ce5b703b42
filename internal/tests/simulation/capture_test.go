package simulation

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/fix"
)

// A capture is what a trader learns by trade capture after the last day, whatever its resets have lost.
type capture struct {
	asked, complete bool
	id              string
	trades          []uint64
}

func (t *trader) askForTrades() {
	if c := &t.capture; t.operator.done() && t.loggedOn && !c.asked && !c.complete {
		*c = capture{asked: true, id: fmt.Sprint(t.now)}
		b := t.begin(fix.TradeCaptureReportRequest)
		b.String(fix.TradeRequestID, c.id)
		b.Int(fix.TradeRequestType, 0)
		t.send("")
	}
}

func (c *capture) take(m *fix.Message) {
	if m.Get(fix.TradeRequestID) != c.id {
		return
	}
	if trade, has := m.Uint(fix.SecondaryExecID); has {
		c.trades = append(c.trades, trade)
	}
	c.complete = m.Bool(fix.LastRptRequested) || m.Get(fix.TotNumTradeReports) == "0"
}

func (w *world) tradesCaptured() bool {
	return !slices.ContainsFunc(w.traders, func(t *trader) bool { return !t.capture.complete })
}
