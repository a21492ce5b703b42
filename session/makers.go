package session

import (
	"slices"

	"github.com/luma-fx/luma/internal/service/marketmaking"
)

type (
	// A Programme is what market makers in one instrument must quote, and what they get for it.
	Programme = marketmaking.Programme
	// A ProgrammeID names a programme.
	ProgrammeID = marketmaking.ProgrammeID
	// A Window is a part of the trading session in which makers must quote.
	Window = marketmaking.Window
	// ProgrammeTerms turn presence into pay.
	ProgrammeTerms = marketmaking.Terms
	// Volatility says when a volatile period starts, and how it eases a programme.
	Volatility = marketmaking.Volatility
	// A MakerStanding is how one maker is doing under one programme.
	MakerStanding = marketmaking.Standing
)

// SetProgramme adds a market-maker programme or replaces one, from the next day that opens.
type SetProgramme struct{ Programme Programme }

// EndProgramme ends a programme, from the next day that opens.
type EndProgramme struct{ ID ProgrammeID }

// Presence is one maker's result in one window. It comes when the day closes.
type Presence struct{ marketmaking.Presence }

func (c *SetProgramme) apply(x *Exchange) *Rejected {
	return x.changeMarket(ProgrammeSet, string(c.Programme.ID), func(m *Market) {
		m.Programmes = put(m.Programmes, c.Programme, func(p Programme) bool { return p.ID == c.Programme.ID })
	})
}

func (c *EndProgramme) apply(x *Exchange) *Rejected {
	i := slices.IndexFunc(x.market.Programmes, func(p Programme) bool { return p.ID == c.ID })
	if i < 0 {
		return x.refuse(ReasonNotAllowed, `there is no programme "{}"`, word(c.ID))
	}
	return x.changeMarket(ProgrammeEnded, string(c.ID), func(m *Market) {
		m.Programmes = slices.Delete(m.Programmes, i, i+1)
	})
}

// Makers returns each maker's standing at a moment of the open day, or at the end of the last one.
func (x *Exchange) Makers(now Time) []MakerStanding { return x.makers.Standings(max(now, x.now)) }

// makersEnter takes the makers' monitor into the phase that has just begun.
func (x *Exchange) makersEnter() {
	switch x.phase {
	case PreTrading:
		x.makers.Open(x.date, x.market.clone().Programmes)
		for _, i := range x.instruments {
			x.makers.Reference(i.Symbol, i.Reference)
		}
	case Trading:
		x.makers.StartTrading(x.now, x.market.Zone)
		for _, i := range x.instruments {
			x.makers.Opening(i.Symbol, i.Reference)
		}
	case Closed:
		for _, i := range x.instruments {
			x.makers.Closing(i.Symbol, i.Reference)
		}
		for _, result := range x.makers.Close() {
			x.out.emit(&Presence{result})
		}
	}
}

// followMakers reads a command's events for what they mean to the makers' quotes.
func (x *Exchange) followMakers() {
	for _, event := range x.out.events {
		switch e := event.(type) {
		case *Accepted:
			x.followOrder(&e.Order)
		case *Amended:
			x.followOrder(&e.Order)
		case *Activated:
			x.followOrder(&e.Order)
		case *Cancelled:
			x.followOrder(&e.Order)
		case *Trade:
			x.followOrder(&e.Buy)
			x.followOrder(&e.Sell)
			if incoming := [...]*OrderState{Buy: &e.Buy, Sell: &e.Sell}[e.Incoming]; e.Phase == Trading && !e.Addressed {
				x.makers.Took(x.now, incoming.Member, incoming.Instrument, e.Fee)
			}
		case *InstrumentChanged:
			x.makers.Reference(e.Instrument, e.Reference)
		}
	}
	x.makers.Judge(x.now)
}

// followOrder tells the monitor what an order shows now that the command is over.
func (x *Exchange) followOrder(s *OrderState) {
	if !x.makers.Obliged(s.Member, s.Instrument) {
		return
	}
	seen := marketmaking.Order{Number: uint64(s.Number), Member: s.Member, Instrument: s.Instrument, Side: s.Side}
	if o, _ := x.orders.at(x.orders.ordinal(s.Number)); o != nil && o.status == StatusResting && x.phase == Trading {
		seen.Price, seen.Shown = o.Price, o.Shown()
	}
	x.makers.Order(seen)
}
