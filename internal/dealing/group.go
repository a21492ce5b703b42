package dealing

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A GroupID names one of a dealer's groups.
type GroupID string

// A Group is the conditions on which a dealer serves some of its accounts.
type Group struct {
	Dealer              participants.MemberID
	ID                  GroupID
	Accounting          Accounting
	Execution           Execution
	MaxLeverage         Leverage
	MarginCall, StopOut money.Percent // levels of equity to margin
	Carry               Carry
	PendingMargin       bool // pending orders hold margin
	NegativeBalance     NegativeBalance
	QuoteSeconds        int // how long a requested quote holds
	MaxOrders           int // positions and pending orders of one account
	Instruments         []Terms
}

// Terms are a group's conditions for one instrument.
type Terms struct {
	Symbol                  money.Symbol
	Markup                  money.Price
	Margin                  MarginMode
	InitialMargin           money.Price // under Fixed
	BuyMargin, SellMargin   money.Percent
	Hedged                  money.Percent
	StopsLevel, FreezeLevel money.Price
	Commission              money.Percent
	Swap                    SwapTerms
	MaxSpread               money.Percent
	CloseOnly               bool
}

// SwapTerms say what a night is worth to the client.
type SwapTerms struct {
	Mode        SwapMode
	Long, Short SwapRate
	TripleDay   time.Weekday
}

// A Leverage is how many times its margin a position may be worth.
type Leverage int

// A SwapRate is a number with six decimals, of drams or per cent as the [SwapMode] says.
type SwapRate int64

const swapUnit = int64(money.OnePercent)

// ParseSwapRate reads a plain decimal.
func ParseSwapRate(text string) (SwapRate, error) {
	p, err := money.ParsePercent(text)
	return SwapRate(p), err
}

func (r SwapRate) String() string { return money.Percent(r).String() }

// DefaultGroup returns a group with the usual conditions, and no name or instrument.
func DefaultGroup() Group {
	return Group{MaxLeverage: 50, MarginCall: money.Whole, StopOut: money.Whole / 2, QuoteSeconds: 5, MaxOrders: 200}
}

// DefaultTerms returns the usual conditions for an instrument.
func DefaultTerms(symbol money.Symbol) Terms {
	return Terms{
		Symbol: symbol, BuyMargin: money.Whole, SellMargin: money.Whole, MaxSpread: 2 * money.OnePercent,
		Swap: SwapTerms{TripleDay: time.Wednesday},
	}
}

// Terms returns the group's conditions for an instrument, or nil.
func (g *Group) Terms(symbol money.Symbol) *Terms {
	for i := range g.Instruments {
		if g.Instruments[i].Symbol == symbol {
			return &g.Instruments[i]
		}
	}
	return nil
}

// Clone returns a copy that shares nothing.
func (g Group) Clone() Group {
	g.Instruments = slices.Clone(g.Instruments)
	return g
}

// Equal reports whether two groups have the same conditions.
func (g *Group) Equal(other *Group) bool {
	a, b := wire.Writer(nil), wire.Writer(nil)
	g.Code(&a)
	other.Code(&b)
	return slices.Equal(a.Buffer(), b.Buffer())
}

const highestPercent = 10 * money.Whole

// Check returns what is wrong with the group, if anything, naming the market file's key.
func (g *Group) Check() error {
	switch {
	case g.Accounting > Hedging || g.Execution > OnExchange || g.Carry > DayKeepLevels || g.NegativeBalance > Keep:
		return errors.New("accounting, execution, carry or negative_balance is none of its choices")
	case g.MaxLeverage < 1 || g.MaxLeverage > MaxLeverage:
		return fmt.Errorf("max_leverage must be from 1 to %d", MaxLeverage)
	case g.MarginCall < 0 || g.MarginCall > highestPercent:
		return fmt.Errorf("margin_call_percent must be from 0 to %s", highestPercent)
	case g.StopOut < 0 || g.StopOut > g.MarginCall:
		return errors.New("stop_out_percent must be from 0 to margin_call_percent")
	case g.QuoteSeconds < 1 || g.QuoteSeconds > 600:
		return errors.New("quote_seconds must be from 1 to 600")
	case g.MaxOrders < 1 || g.MaxOrders > MaxOrders:
		return fmt.Errorf("max_orders must be from 1 to %d", MaxOrders)
	case len(g.Instruments) == 0:
		return errors.New("it has no instrument")
	}
	for i := range g.Instruments {
		t := &g.Instruments[i]
		if g.Terms(t.Symbol) != t {
			return letters.Errorf("instrument %q: symbol is listed twice", t.Symbol)
		}
		if err := t.check(); err != nil {
			return letters.Errorf("instrument %q: %w", t.Symbol, err)
		}
	}
	return nil
}

func (t *Terms) check() error {
	price := func(p money.Price) bool { return p >= 0 && p <= money.MaxPrice }
	share := func(p money.Percent) bool { return p > 0 && p <= highestPercent }
	switch {
	case t.Margin > Fixed || t.Swap.Mode > InPercent:
		return errors.New("margin or swap is none of its choices")
	case !price(t.Markup) || !price(t.StopsLevel) || !price(t.FreezeLevel) || !price(t.InitialMargin):
		return errors.New("markup, stops_level, freeze_level and initial_margin must be from 0 to 100,000")
	case (t.Margin == Fixed) != (t.InitialMargin != 0):
		return errors.New(`initial_margin and margin = "fixed" go together`)
	case !share(t.BuyMargin) || !share(t.SellMargin):
		return fmt.Errorf("buy_margin_percent and sell_margin_percent must be above 0 and at most %s", highestPercent)
	case t.Hedged < 0 || t.Hedged > 2*money.Whole:
		return errors.New("hedged_percent must be from 0 to 200")
	case t.Commission < 0 || t.Commission > money.Whole/10:
		return errors.New("commission_percent must be from 0 to 10")
	case t.MaxSpread <= 0 || t.MaxSpread > money.Whole:
		return errors.New("max_spread_percent must be above 0 and at most 100")
	}
	return t.Swap.check()
}

func (t *SwapTerms) check() error {
	most := [...]int64{InPoints: 1000, InMoney: 1_000_000, InPercent: 1000}[t.Mode]
	switch limit := SwapRate(most * swapUnit); {
	case t.TripleDay < time.Monday || t.TripleDay > time.Friday:
		return errors.New("triple_day must be from monday to friday")
	case min(t.Long, t.Short) < -limit || max(t.Long, t.Short) > limit:
		return fmt.Errorf("in %s, swap_long and swap_short must be from -%d to %d", t.Mode, most, most)
	}
	return nil
}

// Code writes or reads the group.
func (g *Group) Code(c *wire.Coder) {
	wire.String(c, &g.Dealer)
	wire.String(c, &g.ID)
	wire.Enum(c, &g.Accounting, Hedging)
	wire.Enum(c, &g.Execution, OnExchange)
	wire.Int(c, &g.MaxLeverage)
	wire.Int(c, &g.MarginCall)
	wire.Int(c, &g.StopOut)
	wire.Enum(c, &g.Carry, DayKeepLevels)
	wire.Bool(c, &g.PendingMargin)
	wire.Enum(c, &g.NegativeBalance, Keep)
	wire.Int(c, &g.QuoteSeconds)
	wire.Int(c, &g.MaxOrders)
	wire.Slice(c, &g.Instruments, wire.Framed)
}

// Code writes or reads the terms.
func (t *Terms) Code(c *wire.Coder) {
	wire.String(c, &t.Symbol)
	wire.Enum(c, &t.Margin, Fixed)
	for _, p := range []*money.Price{&t.Markup, &t.InitialMargin, &t.StopsLevel, &t.FreezeLevel} {
		wire.Int(c, p)
	}
	for _, p := range []*money.Percent{&t.BuyMargin, &t.SellMargin, &t.Hedged, &t.Commission, &t.MaxSpread} {
		wire.Int(c, p)
	}
	t.Swap.code(c)
	wire.Bool(c, &t.CloseOnly)
}

func (t *SwapTerms) code(c *wire.Coder) {
	wire.Enum(c, &t.Mode, InPercent)
	wire.Int(c, &t.Long)
	wire.Int(c, &t.Short)
	wire.Int(c, &t.TripleDay)
}
