package venue

import (
	"encoding/binary"

	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// The report of a bust names the fill's ExecID, and repeats the member's own tags even if the order has finished.
// The exchange keeps both with the day's trades, where they cost a checkpoint nothing. After a restore two of a
// day's numbers may share a key, so each note starts with its whole number.

func tradeNote(n session.TradeNumber) uint32 { return uint32(n) << 1 }
func orderNote(n session.OrderNumber) uint32 { return uint32(n)<<1 | 1 }

func (v *Venue) remember(key uint32, number uint64, note []byte) {
	var buf [320]byte
	c := wire.Writer(buf[:0])
	wire.Uint(&c, &number)
	wire.Bytes(&c, &note)
	v.exchange.Remember(key, c.Buffer())
}

func (v *Venue) remembered(key uint32, number uint64) (note []byte) {
	for c := wire.Reader(v.exchange.Remembered(key)); c.More(); {
		var found uint64
		wire.Uint(&c, &found)
		wire.Bytes(&c, &note)
		if found == number {
			return note
		}
	}
	return nil
}

// reportTrade reports the buy and then the sell, under consecutive ExecIDs.
func (v *Venue) reportTrade(e *session.Trade) {
	var note [binary.MaxVarintLen64]byte
	v.remember(tradeNote(e.Number), uint64(e.Number), binary.AppendUvarint(note[:0], v.reports+1))
	v.report(&execution.Report{Order: &e.Buy, Kind: codes.ExecTrade, Trade: e})
	v.report(&execution.Report{Order: &e.Sell, Kind: codes.ExecTrade, Trade: e})
}

// retireEcho forgets the tags of an order that has finished, unless a bust may need them.
func (v *Venue) retireEcho(o *session.OrderState, echo *link.Echo) {
	delete(v.echoes, o.Number)
	if o.Filled > 0 {
		var note [256]byte
		c := wire.Writer(note[:0])
		echo.Code(&c)
		v.remember(orderNote(o.Number), uint64(o.Number), c.Buffer())
	}
}

func (v *Venue) reportBust(e *session.Busted) {
	fill, _ := binary.Uvarint(v.remembered(tradeNote(e.Trade.Number), uint64(e.Trade.Number)))
	text := string(session.ReasonCorrection) + ": " + e.Reason
	for i, o := range []*session.OrderState{&e.Trade.Buy, &e.Trade.Sell} {
		cancel := &execution.Report{Order: o, Kind: codes.ExecTradeCancel, Trade: &e.Trade, Cancels: fill + uint64(i), Text: text}
		if o.Status.Open() {
			v.report(cancel)
			// An engine may take a new OrderQty only from a replacement or a restatement.
			v.report(&execution.Report{Order: o, Kind: codes.ExecRestated, Because: codes.PartialDecline, Text: text})
			continue
		}
		c := wire.Reader(v.remembered(orderNote(o.Number), uint64(o.Number))) // With no note, it stays empty.
		cancel.Echo.Code(&c)
		v.send(cancel)
	}
}
