package venue

import (
	"encoding/binary"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// The report of a bust names the fill's ExecID, and repeats the member's own tags even if the order has finished.
// The exchange keeps both with the day's trades, where they cost a checkpoint nothing. A day has fewer than 2^31
// orders and trades, so the keys are distinct.

func tradeNote(n session.TradeNumber) uint32 { return uint32(n) << 1 }
func orderNote(n session.OrderNumber) uint32 { return uint32(n)<<1 | 1 }

// reportTrade reports the buy and then the sell, under consecutive ExecIDs.
func (v *Venue) reportTrade(e *session.Trade) {
	var note [binary.MaxVarintLen64]byte
	v.exchange.Remember(tradeNote(e.Number), binary.AppendUvarint(note[:0], v.reports+1))
	v.report(&e.Buy, execution{kind: codes.ExecTrade, trade: e})
	v.report(&e.Sell, execution{kind: codes.ExecTrade, trade: e})
}

// retireEcho forgets the tags of an order that has finished, unless a bust may need them.
func (v *Venue) retireEcho(o *session.OrderState) {
	echo, had := v.echoes[o.Number]
	if !had {
		return
	}
	delete(v.echoes, o.Number)
	if o.Filled > 0 {
		var note [256]byte
		c := wire.Writer(note[:0])
		echo.Code(&c)
		v.exchange.Remember(orderNote(o.Number), c.Buffer())
	}
}

func (v *Venue) reportBust(e *session.Busted) {
	fill, _ := binary.Uvarint(v.exchange.Remembered(tradeNote(e.Trade.Number)))
	text := string(session.ReasonCorrection) + ": " + e.Reason
	for i, o := range []*session.OrderState{&e.Trade.Buy, &e.Trade.Sell} {
		cancel := execution{kind: codes.ExecTradeCancel, trade: &e.Trade, cancels: fill + uint64(i), text: text}
		if o.Status.Open() {
			v.report(o, cancel)
			// An engine may take a new OrderQty only from a replacement or a restatement.
			v.report(o, execution{kind: codes.ExecRestated, declined: true, text: text})
			continue
		}
		var echo link.Echo
		c := wire.Reader(v.exchange.Remembered(orderNote(o.Number))) // With no note, it stays empty.
		echo.Code(&c)
		v.send(o, cancel, &echo)
	}
}
