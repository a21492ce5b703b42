package session

import (
	"github.com/luma-fx/luma/internal/core/wire"
	"github.com/luma-fx/luma/settlement"
)

// A command's kind is stored, so it never changes. Fields are only ever added at the end.

func (*Order) kind() kind          { return 1 }
func (*Cancel) kind() kind         { return 2 }
func (*Amend) kind() kind          { return 3 }
func (*CancelAll) kind() kind      { return 4 }
func (*Open) kind() kind           { return 5 }
func (*Advance) kind() kind        { return 6 }
func (*Settle) kind() kind         { return 7 }
func (*Deposit) kind() kind        { return 8 }
func (*Import) kind() kind         { return 9 }
func (*Withdraw) kind() kind       { return 10 }
func (*Transfer) kind() kind       { return 11 }
func (*ShowBalance) kind() kind    { return 12 }
func (*Halt) kind() kind           { return 13 }
func (*Suspend) kind() kind        { return 14 }
func (*AllowAddressed) kind() kind { return 15 }
func (*SetBand) kind() kind        { return 16 }
func (*AddTrader) kind() kind      { return 17 }
func (*MarkPayment) kind() kind    { return 18 }
func (*Together) kind() kind       { return 40 }

var newCommand = makers(
	func() Command { return new(Order) },
	func() Command { return new(Cancel) },
	func() Command { return new(Amend) },
	func() Command { return new(CancelAll) },
	func() Command { return new(Open) },
	func() Command { return new(Advance) },
	func() Command { return new(Settle) },
	func() Command { return new(Deposit) },
	func() Command { return new(Import) },
	func() Command { return new(Withdraw) },
	func() Command { return new(Transfer) },
	func() Command { return new(ShowBalance) },
	func() Command { return new(Halt) },
	func() Command { return new(Suspend) },
	func() Command { return new(AllowAddressed) },
	func() Command { return new(SetBand) },
	func() Command { return new(AddTrader) },
	func() Command { return new(MarkPayment) },
	func() Command { return new(Admit) },
	func() Command { return new(ChangeMember) },
	func() Command { return new(Retire) },
	func() Command { return new(RemoveTrader) },
	func() Command { return new(AddInstrument) },
	func() Command { return new(ChangeInstrument) },
	func() Command { return new(Note) },
	func() Command { return new(SetSchedule) },
	func() Command { return new(Extend) },
	func() Command { return new(HoldSchedule) },
	func() Command { return new(Tick) },
	func() Command { return new(SetProgramme) },
	func() Command { return new(EndProgramme) },
	func() Command { return new(SetMargin) },
	func() Command { return new(SetPortfolio) },
	func() Command { return new(BookClient) },
	func() Command { return new(PriceCollateral) },
	func() Command { return new(ImportClients) },
	func() Command { return new(RaiseRates) },
	func() Command { return new(ShowRisk) },
	func() Command { return new(StartCloseOut) },
	func() Command { return new(Together) },
)

func (v *Order) code(c *wire.Coder) {
	wire.View(c, &v.Member)
	wire.View(c, &v.Trader)
	wire.View(c, &v.ID)
	wire.View(c, &v.Instrument)
	wire.Enum(c, &v.Side, Sell)
	wire.Enum(c, &v.TimeInForce, FOK)
	wire.Int(c, &v.Qty)
	wire.Int(c, &v.Price)
	wire.Int(c, &v.Stop)
	wire.Int(c, &v.Visible)
	wire.View(c, &v.To)
	wire.View(c, &v.Account)
	wire.Bool(c, &v.ForClient)
	wire.View(c, &v.Unsupported)
}

func (v *Cancel) code(c *wire.Coder) {
	wire.View(c, &v.Member)
	wire.View(c, &v.Trader)
	wire.View(c, &v.ID)
	wire.View(c, &v.RequestID)
}

func (v *Amend) code(c *wire.Coder) {
	wire.View(c, &v.Member)
	wire.View(c, &v.Trader)
	wire.View(c, &v.ID)
	wire.View(c, &v.RequestID)
	wire.Int(c, &v.Qty)
	wire.Int(c, &v.Price)
	wire.View(c, &v.Unsupported)
}

func (v *CancelAll) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Trader)
	wire.String(c, &v.Instrument)
	wire.Bool(c, &v.OneSide)
	wire.Enum(c, &v.Side, Sell)
	wire.Bool(c, &v.Disconnected)
}

func (v *Open) code(c *wire.Coder) {
	wire.Int(c, &v.Date)
	wire.Bool(c, &v.OnSchedule)
}

func (v *Advance) code(c *wire.Coder) { wire.Enum(c, &v.To, Closed) }

func (*Settle) code(*wire.Coder) {}

func (v *Deposit) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.String(c, &v.Amount)
	wire.String(c, &v.Reference)
}

func (v *Import) code(c *wire.Coder) {
	wire.Slice(c, &v.Deposits, func(c *wire.Coder, d *Deposit) { framed(c, d) })
}

func (v *Withdraw) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
	wire.String(c, &v.Amount)
}

func (v *Transfer) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Market)
	wire.String(c, &v.Amount)
}

func (v *ShowBalance) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Currency)
}

func (v *Halt) code(c *wire.Coder) {
	wire.String(c, &v.Instrument)
	wire.Bool(c, &v.Lift)
}

func (v *Suspend) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.Bool(c, &v.Lift)
}

func (v *AllowAddressed) code(c *wire.Coder) { wire.Bool(c, &v.On) }

func (v *SetBand) code(c *wire.Coder) {
	wire.String(c, &v.Instrument)
	wire.Bool(c, &v.SetPercent)
	wire.Int(c, &v.Percent)
	wire.Int(c, &v.Reference)
}

func (v *AddTrader) code(c *wire.Coder) {
	wire.String(c, &v.Member)
	wire.String(c, &v.Trader)
}

func (v *MarkPayment) code(c *wire.Coder) {
	wire.String(c, &v.Reference)
	wire.Enum(c, &v.State, settlement.Failed)
	wire.String(c, &v.Note)
}

func (v *Together) code(c *wire.Coder) {
	wire.Slice(c, &v.Payments, func(c *wire.Coder, p *MarkPayment) { framed(c, p) })
	wire.Slice(c, &v.Bands, func(c *wire.Coder, b *SetBand) { framed(c, b) })
}
