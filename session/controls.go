package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/core/money"
)

func (c *Halt) apply(x *Exchange) *Rejected {
	i, refusal := x.findInstrument(c.Instrument)
	if refusal != nil {
		return refusal
	}
	i.halted = !c.Lift
	x.announce(i)
	return nil
}

func (c *SetBand) apply(x *Exchange) *Rejected {
	i, refusal := x.findInstrument(c.Instrument)
	switch {
	case refusal != nil:
		return refusal
	case c.SetPercent && (c.Percent < 0 || c.Percent > money.Whole):
		return x.refuse(ReasonBand, "a band is from 0% (none) to 100%, not {}", percent(c.Percent))
	case c.Reference < 0 || c.Reference > money.MaxPrice:
		return x.refuse(ReasonTick, "a reference price is positive and at most 100,000, with at most four decimals")
	}
	if c.SetPercent {
		i.Band = c.Percent
	}
	i.Reference = cmp.Or(c.Reference, i.Reference)
	x.announce(i)
	return nil
}

func (x *Exchange) announce(i *instrument) {
	x.out.emit(&InstrumentChanged{Instrument: i.Symbol, Halted: i.halted, Band: i.Band, Reference: i.Reference})
	x.services.instrumentChanged(i)
}

func (c *Suspend) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	if refusal != nil {
		return refusal
	}
	m.Suspended = !c.Lift
	x.out.emit(&MemberChanged{Member: m.ID, Suspended: m.Suspended})
	if m.Suspended {
		x.cancelWhere(m, ReasonSuspended, func(*order) bool { return true })
	}
	return nil
}

func (c *AllowAddressed) apply(x *Exchange) *Rejected {
	x.addressedOn = c.On
	x.out.emit(&AddressedChanged{On: c.On})
	return nil
}
