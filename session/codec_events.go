package session

import (
	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/wire"
	"github.com/luma-fx/luma/settlement"
)

// An event's kind is stored, so it never changes. Fields are only ever added at the end.

func (*Rejected) kind() kind          { return 1 }
func (*Accepted) kind() kind          { return 2 }
func (*Activated) kind() kind         { return 3 }
func (*Amended) kind() kind           { return 4 }
func (*Cancelled) kind() kind         { return 5 }
func (*Trade) kind() kind             { return 6 }
func (*PhaseChanged) kind() kind      { return 7 }
func (*VWAP) kind() kind              { return 8 }
func (*Deposited) kind() kind         { return 9 }
func (*Transferred) kind() kind       { return 10 }
func (*Balance) kind() kind           { return 11 }
func (*Obligation) kind() kind        { return 12 }
func (*Fee) kind() kind               { return 13 }
func (*Discrepancy) kind() kind       { return 14 }
func (*Payment) kind() kind           { return 15 }
func (*InstrumentChanged) kind() kind { return 16 }
func (*MemberChanged) kind() kind     { return 17 }
func (*AddressedChanged) kind() kind  { return 18 }
func (*TraderAdded) kind() kind       { return 19 }

var newEvent = makers(
	func() Event { return new(Rejected) },
	func() Event { return new(Accepted) },
	func() Event { return new(Activated) },
	func() Event { return new(Amended) },
	func() Event { return new(Cancelled) },
	func() Event { return new(Trade) },
	func() Event { return new(PhaseChanged) },
	func() Event { return new(VWAP) },
	func() Event { return new(Deposited) },
	func() Event { return new(Transferred) },
	func() Event { return new(Balance) },
	func() Event { return new(Obligation) },
	func() Event { return new(Fee) },
	func() Event { return new(Discrepancy) },
	func() Event { return new(Payment) },
	func() Event { return new(InstrumentChanged) },
	func() Event { return new(MemberChanged) },
	func() Event { return new(AddressedChanged) },
	func() Event { return new(TraderAdded) },
	func() Event { return new(MarketChanged) },
	func() Event { return new(Noted) },
	func() Event { return new(ScheduleMoved) },
	func() Event { return new(Presence) },
	func() Event { return new(PortfolioSet) },
	func() Event { return new(ClientBooked) },
	func() Event { return new(CollateralPriced) },
	func() Event { return new(RatesRaised) },
	func() Event { return new(Risk) },
	func() Event { return new(MarginAlert) },
)

func (v *Rejected) code(c *wire.Coder) {
	wire.View(c, &v.Reason)
	wire.View(c, &v.Text)
}

func (v *Accepted) code(c *wire.Coder) { v.Order.code(c) }

func (v *Activated) code(c *wire.Coder) { v.Order.code(c) }

func (v *Amended) code(c *wire.Coder) {
	v.Order.code(c)
	wire.View(c, &v.PreviousID)
	wire.Int(c, &v.OldQty)
	wire.Int(c, &v.OldPrice)
	wire.Bool(c, &v.KeptPlace)
}

func (v *Cancelled) code(c *wire.Coder) {
	v.Order.code(c)
	wire.View(c, &v.PreviousID)
	wire.Int(c, &v.Qty)
	wire.View(c, &v.Reason)
	wire.View(c, &v.Text)
}

func (v *Trade) code(c *wire.Coder) {
	wire.Uint(c, &v.Number)
	wire.Enum(c, &v.Phase, Closed)
	wire.Int(c, &v.Price)
	wire.Int(c, &v.Qty)
	wire.Int(c, &v.Amount)
	wire.Int(c, &v.Fee)
	wire.Enum(c, &v.Incoming, Sell)
	wire.Bool(c, &v.Addressed)
	v.Buy.code(c)
	v.Sell.code(c)
}

func (v *PhaseChanged) code(c *wire.Coder) {
	wire.Int(c, &v.Date)
	wire.Enum(c, &v.Phase, Closed)
}

func (v *VWAP) code(c *wire.Coder) {
	wire.String(c, &v.Instrument)
	wire.Int(c, &v.Price)
}

func (v *Deposited) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.Int(c, &v.Amount)
	wire.String(c, &v.Reference)
}

func (v *Transferred) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Market)
	wire.Int(c, &v.Amount)
}

func (v *Balance) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.Int(c, &v.Free)
	wire.Int(c, &v.Held)
}

func (v *Obligation) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	codeObligation(c, &v.Obligation)
}

func (v *Fee) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.Wide(c, &v.Amount)
}

func (v *Discrepancy) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.Wide(c, &v.Expected)
	wire.Int(c, &v.Balance)
}

func (v *Payment) code(c *wire.Coder) {
	codePayment(c, &v.Payment)
	wire.String(c, &v.Note)
}

func (v *InstrumentChanged) code(c *wire.Coder) {
	wire.String(c, &v.Instrument)
	wire.Bool(c, &v.Halted)
	wire.Int(c, &v.Band)
	wire.Int(c, &v.Reference)
}

func (v *MemberChanged) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.Bool(c, &v.Suspended)
}

func (v *AddressedChanged) code(c *wire.Coder) { wire.Bool(c, &v.On) }

func (v *TraderAdded) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Trader)
}

func (v *OrderState) code(c *wire.Coder) {
	f := c.Begin()
	wire.Uint(c, &v.Number)
	wire.View(c, &v.Member)
	wire.View(c, &v.Trader)
	wire.View(c, &v.ID)
	wire.View(c, &v.LatestID)
	wire.View(c, &v.Instrument)
	wire.Enum(c, &v.Side, Sell)
	wire.Enum(c, &v.TimeInForce, FOK)
	wire.Enum(c, &v.Status, StatusExpired)
	wire.Int(c, &v.Qty)
	wire.Int(c, &v.Filled)
	wire.Int(c, &v.Visible)
	wire.Int(c, &v.Price)
	wire.Int(c, &v.Stop)
	wire.Int(c, &v.AvgPrice)
	wire.View(c, &v.To)
	wire.View(c, &v.Account)
	wire.Bool(c, &v.CloseOut)
	c.End(f)
}

func codePayment(c *wire.Coder, v *settlement.Payment) {
	f := c.Begin()
	wire.Uint(c, &v.Number)
	wire.Int(c, &v.Date)
	wire.String(c, &v.Reference)
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.Int(c, &v.Amount)
	wire.Enum(c, &v.Purpose, settlement.Settlement)
	wire.Enum(c, &v.State, settlement.Failed)
	wire.String(c, &v.Replaces)
	c.End(f)
}

func codeObligation(c *wire.Coder, v *clearing.Obligation) {
	wire.Wide(c, &v.Receives)
	wire.Wide(c, &v.Pays)
}
