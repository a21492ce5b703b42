package session

import "github.com/luma-fx/luma/internal/core/wire"

// The commands and events of administration, the schedule and market making.

func (*Admit) kind() kind            { return 19 }
func (*ChangeMember) kind() kind     { return 20 }
func (*Retire) kind() kind           { return 21 }
func (*RemoveTrader) kind() kind     { return 22 }
func (*AddInstrument) kind() kind    { return 23 }
func (*ChangeInstrument) kind() kind { return 24 }
func (*Note) kind() kind             { return 25 }
func (*SetSchedule) kind() kind      { return 26 }
func (*Extend) kind() kind           { return 27 }
func (*HoldSchedule) kind() kind     { return 28 }
func (*Tick) kind() kind             { return 29 }
func (*SetProgramme) kind() kind     { return 30 }
func (*EndProgramme) kind() kind     { return 31 }

func (*MarketChanged) kind() kind { return 20 }
func (*Noted) kind() kind         { return 21 }
func (*ScheduleMoved) kind() kind { return 22 }
func (*Presence) kind() kind      { return 23 }

func (v *Admit) code(c *wire.Coder) { framed(c, &v.Member) }

func (v *ChangeMember) code(c *wire.Coder) {
	wire.String(c, &v.ID)
	wire.String(c, &v.Name)
	wire.String(c, &v.Kind)
	v.Bank.code(c)
}

func (v *Retire) code(c *wire.Coder) { wire.String(c, &v.Member) }

func (v *RemoveTrader) code(c *wire.Coder) { wire.String(c, &v.Trader) }

func (v *AddInstrument) code(c *wire.Coder) { framed(c, &v.Instrument) }

func (v *ChangeInstrument) code(c *wire.Coder) {
	wire.String(c, &v.Symbol)
	wire.Int(c, &v.Tick)
	wire.Int(c, &v.LotMultiple)
	wire.Int(c, &v.MaxQty)
	wire.Int(c, &v.Spread)
	wire.Maybe(c, &v.Fee, wire.Int)
}

func (v *Note) code(c *wire.Coder) { wire.String(c, &v.Text) }

func (v *SetSchedule) code(c *wire.Coder) {
	wire.Maybe(c, &v.Schedule, wire.Framed)
	v.Zone.Code(c)
}

func (v *Extend) code(c *wire.Coder) { wire.Int(c, &v.By) }

func (v *HoldSchedule) code(c *wire.Coder) { wire.Bool(c, &v.Lift) }

func (*Tick) code(*wire.Coder) {}

func (v *SetProgramme) code(c *wire.Coder) { wire.Framed(c, &v.Programme) }

func (v *EndProgramme) code(c *wire.Coder) { wire.String(c, &v.ID) }

func (v *MarketChanged) code(c *wire.Coder) {
	wire.String(c, &v.Change)
	wire.String(c, &v.Subject)
	v.Market.code(c)
}

func (v *Noted) code(c *wire.Coder) { wire.String(c, &v.Text) }

func (v *ScheduleMoved) code(c *wire.Coder) {
	wire.Bool(c, &v.Held)
	wire.Int(c, &v.Extended)
}

func (v *Presence) code(c *wire.Coder) { v.Code(c) }
