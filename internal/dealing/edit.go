package dealing

import (
	"errors"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// An Edit makes a group or changes it, with its terms for one instrument. What is nil stays as it is, or has its default.
type Edit struct {
	Group               GroupID
	Accounting          *Accounting
	Execution           *Execution
	MaxLeverage         *Leverage
	MarginCall, StopOut *money.Percent
	Carry               *Carry
	PendingMargin       *bool
	NegativeBalance     *NegativeBalance
	QuoteSeconds        *int
	MaxOrders           *int

	Instrument money.Symbol
	TermsEdit
}

// A TermsEdit is the part of an edit that is about its instrument.
type TermsEdit struct {
	Markup                  *money.Price
	Margin                  *MarginMode
	InitialMargin           *money.Price
	BuyMargin, SellMargin   *money.Percent
	Hedged                  *money.Percent
	StopsLevel, FreezeLevel *money.Price
	Commission              *money.Percent
	Swap                    *SwapMode
	SwapLong, SwapShort     *SwapRate
	TripleDay               *time.Weekday
	MaxSpread               *money.Percent
	CloseOnly               *bool
}

func set[T any](v, to *T) {
	if to != nil {
		*v = *to
	}
}

// Apply changes a group, which may be left invalid.
func (e *Edit) Apply(g *Group) error {
	set(&g.Accounting, e.Accounting)
	set(&g.Execution, e.Execution)
	set(&g.MaxLeverage, e.MaxLeverage)
	set(&g.MarginCall, e.MarginCall)
	set(&g.StopOut, e.StopOut)
	set(&g.Carry, e.Carry)
	set(&g.PendingMargin, e.PendingMargin)
	set(&g.NegativeBalance, e.NegativeBalance)
	set(&g.QuoteSeconds, e.QuoteSeconds)
	set(&g.MaxOrders, e.MaxOrders)
	switch {
	case e.Instrument == "" && e.TermsEdit != TermsEdit{}:
		return errors.New("markup, margin, swaps and the like are set for one instrument: name it")
	case e.Instrument == "":
		return nil
	case g.Terms(e.Instrument) == nil:
		g.Instruments = append(slices.Clip(g.Instruments), DefaultTerms(e.Instrument))
	}
	e.apply(g.Terms(e.Instrument))
	return nil
}

func (e *TermsEdit) apply(t *Terms) {
	set(&t.Margin, e.Margin)
	if t.Margin != Fixed {
		t.InitialMargin = 0
	}
	set(&t.Markup, e.Markup)
	set(&t.InitialMargin, e.InitialMargin)
	set(&t.BuyMargin, e.BuyMargin)
	set(&t.SellMargin, e.SellMargin)
	set(&t.Hedged, e.Hedged)
	set(&t.StopsLevel, e.StopsLevel)
	set(&t.FreezeLevel, e.FreezeLevel)
	set(&t.Commission, e.Commission)
	if e.Swap != nil && *e.Swap != t.Swap.Mode { // The old rates were in another unit.
		t.Swap.Mode, t.Swap.Long, t.Swap.Short = *e.Swap, 0, 0
	}
	set(&t.Swap.Long, e.SwapLong)
	set(&t.Swap.Short, e.SwapShort)
	set(&t.Swap.TripleDay, e.TripleDay)
	set(&t.MaxSpread, e.MaxSpread)
	set(&t.CloseOnly, e.CloseOnly)
}

// Edits returns those that give any group all of this one's conditions.
func (g Group) Edits() (edits []Edit) {
	for _, t := range g.Instruments {
		edits = append(edits, Edit{
			g.ID, &g.Accounting, &g.Execution, &g.MaxLeverage, &g.MarginCall, &g.StopOut, &g.Carry, &g.PendingMargin,
			&g.NegativeBalance, &g.QuoteSeconds, &g.MaxOrders, t.Symbol,
			TermsEdit{
				&t.Markup, &t.Margin, &t.InitialMargin, &t.BuyMargin, &t.SellMargin, &t.Hedged, &t.StopsLevel, &t.FreezeLevel,
				&t.Commission, &t.Swap.Mode, &t.Swap.Long, &t.Swap.Short, &t.Swap.TripleDay, &t.MaxSpread, &t.CloseOnly,
			},
		})
	}
	return edits
}

func maybeInts[T ~int | ~int64](c *wire.Coder, values ...**T) {
	for _, v := range values {
		wire.Maybe(c, v, wire.Int)
	}
}

// Code writes or reads the edit.
func (e *Edit) Code(c *wire.Coder) {
	wire.String(c, &e.Group)
	wire.String(c, &e.Instrument)
	wire.Maybe(c, &e.Accounting, wire.Uint)
	wire.Maybe(c, &e.Execution, wire.Uint)
	wire.Maybe(c, &e.Carry, wire.Uint)
	wire.Maybe(c, &e.NegativeBalance, wire.Uint)
	wire.Maybe(c, &e.Margin, wire.Uint)
	wire.Maybe(c, &e.Swap, wire.Uint)
	wire.Maybe(c, &e.PendingMargin, wire.Bool)
	wire.Maybe(c, &e.CloseOnly, wire.Bool)
	maybeInts(c, &e.MaxLeverage)
	maybeInts(c, &e.QuoteSeconds, &e.MaxOrders)
	maybeInts(c, &e.MarginCall, &e.StopOut, &e.BuyMargin, &e.SellMargin, &e.Hedged, &e.Commission, &e.MaxSpread)
	maybeInts(c, &e.Markup, &e.InitialMargin, &e.StopsLevel, &e.FreezeLevel)
	maybeInts(c, &e.SwapLong, &e.SwapShort)
	maybeInts(c, &e.TripleDay)
}
