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
func (x *Exchange) Makers(now Time) []MakerStanding {
	return x.services.makers.Standings(max(now, x.now))
}
