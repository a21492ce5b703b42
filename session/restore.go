package session

import (
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/settlement"
)

// NoteRestore records that the exchange was restored from a backup, and passes over the numbers of orders, trades,
// payments and claims that it may have used since.
//
// Nobody knows how many those were, and one backup may be restored twice. So the new numbers follow from the time of
// the restore: they count its microseconds or milliseconds, and no exchange uses them up as fast as those pass.
type NoteRestore struct {
	At     Time
	Reason string
}

var noteRestoreCommand = declareCommand[NoteRestore](catalog.Command{
	Entry:   catalog.Entry{Number: 63, Name: "restore", Since: edition.Second},
	GivenBy: catalog.Exchange,
})

func (*NoteRestore) declared() *catalog.Entry { return noteRestoreCommand }

func (c *NoteRestore) code(w *wire.Coder) {
	wire.Int(w, &c.At)
	wire.String(w, &c.Reason)
}

func (c *NoteRestore) summary() string {
	return fmt.Sprintf("restore at=%s reason=%s", utc(c.At), form.Quote(c.Reason))
}

const (
	numbersEpoch Time = 1_767_225_600_000_000 // the start of 2026
	latestTime   Time = 253_402_214_400_000_000
)

// Skip returns the last number to count as used, of a kind that may be used a million times a second.
func (c *NoteRestore) Skip(used uint64) uint64 { return c.skip(used, 1) }

func (c *NoteRestore) skip(used, microseconds uint64) uint64 {
	const least, cycle = 1_000_000_000, 10_000_000_000_000 // 17 minutes, and 116 days
	if now := uint64(max(c.At-numbersEpoch, 0)) / 1000 * 1000 / microseconds; now > max(used, least/microseconds) {
		return now
	}
	// This clock is wrong, or that of an earlier restore was. It still tells two restores apart.
	return used + (least+uint64(max(c.At, 0))%cycle)/microseconds
}

func (c *NoteRestore) apply(x *Exchange) *Rejected {
	if !x.validReason(c.Reason) {
		return &x.out.rejected
	}
	if c.At > latestTime {
		return x.refuse(ReasonDate, "the time of the restore is out of range")
	}
	x.orders.skipTo(OrderNumber(c.Skip(uint64(x.orders.last()))))
	x.lastTrade = TradeNumber(c.Skip(uint64(x.lastTrade)))
	x.office.claimed = c.skip(x.office.claimed, 1000)
	issued := c.skip(x.payments.Issued(), 1000)
	if x.phase != Idle {
		x.today.paymentsBefore += issued - x.payments.Issued()
	}
	x.payments = settlement.NewPayments(issued, x.payments.Owed())
	x.out.emit(&Restored{NextTrade: x.lastTrade + 1, NextPayment: issued + 1, Reason: strings.Clone(c.Reason)})
	return nil
}

// Restored says that the exchange was restored from a backup, and gives the numbers of its next trade and its next
// payment.
type Restored struct {
	NextTrade   TradeNumber
	NextPayment uint64
	Reason      string
}

var restoredEvent = declareEvent[Restored](catalog.Event{
	Entry:     catalog.Entry{Number: 53, Name: "restored", Since: edition.Second},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.SecondCheck,
})

func (*Restored) declared() *catalog.Entry { return restoredEvent }

func (e *Restored) code(w *wire.Coder) {
	wire.Uint(w, &e.NextTrade)
	wire.Uint(w, &e.NextPayment)
	wire.String(w, &e.Reason)
}

func (e *Restored) describe(*Market) form.Description {
	return form.Describe("restored",
		form.Whole("next_trade", e.NextTrade), form.Whole("next_payment", e.NextPayment), form.Text("reason", e.Reason))
}
