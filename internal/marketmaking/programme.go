// Package marketmaking measures how market makers keep their quoting obligations, and works out what they are paid.
//
// A [Follower] tells a [Monitor] what becomes of each maker's orders, and that gives a [Presence] for each
// window at the end of the day. [Rewards] turns a month of those into money. Nothing here is sampled or rounded on
// the way, and there is no clock or I/O.
package marketmaking

import (
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A ProgrammeID names a programme.
type ProgrammeID string

// A GroupID names programmes in which a window is void together.
type GroupID string

// A Programme is what makers in one instrument must quote, and what they get for it.
type Programme struct {
	ID         ProgrammeID
	Instrument money.Symbol
	Makers     []participants.MemberID
	Windows    []Window

	Spread    money.Percent // of the reference price
	MinSpread money.Price
	MinQty    money.Qty

	Terms
	Volatility *Volatility // nil for none

	Traders     []participants.TraderID // whose orders count; empty for all of the makers' traders
	Group       GroupID                 // empty for none
	WindowTerms []WindowTerms           // one for each window, or empty if all have the programme's, on every day
}

// Terms turn presence into pay.
type Terms struct {
	MinPresence, FullPresence money.Percent
	AllowedMisses             int // per window and month
	RebateShare               Factor
	BasePay, FullPay          money.Amount // in luma, a month
}

// A Factor is a multiplier with six decimals.
type Factor int64

// One leaves what it multiplies as it is.
const One Factor = 1_000_000

// ParseFactor reads a plain decimal.
func ParseFactor(text string) (Factor, error) {
	millionths, err := money.ParsePercent(text)
	return Factor(millionths), err
}

func (f Factor) String() string { return f.decimal().String() }

func (f Factor) decimal() decimal.Decimal { return decimal.New(int64(f), -6) }

// Check returns what is wrong with the programme, naming the market file's key. Its windows must lie in the session.
func (p *Programme) Check(session Window) error {
	switch {
	case len(p.Makers) == 0:
		return errors.New("makers names nobody")
	case len(slices.Compact(slices.Sorted(slices.Values(p.Makers)))) < len(p.Makers):
		return errors.New("makers names a member twice")
	case len(slices.Compact(slices.Sorted(slices.Values(p.Traders)))) < len(p.Traders):
		return errors.New("traders names a trader twice")
	case len(p.WindowTerms) != 0 && len(p.WindowTerms) != len(p.Windows):
		return errors.New("windows: there must be terms for each window, or for none")
	}
	if err := checkQuote(p.Spread, p.MinSpread, p.MinQty); err != nil {
		return err
	}
	if err := errors.Join(p.checkWindows(session), p.check(), p.Volatility.check()); err != nil {
		return err
	}
	return p.checkWindowTerms()
}

func checkQuote(spread money.Percent, minSpread money.Price, minQty money.Qty) error {
	switch {
	case spread <= 0 || spread > money.Whole:
		return errors.New("spread_percent must be above 0 and at most 100")
	case minSpread < 0 || minSpread > money.MaxPrice:
		return errors.New("min_spread must be from 0 to 100,000")
	case minQty <= 0 || minQty > money.MaxQty:
		return errors.New("min_qty must be from 1 to 10^14")
	}
	return nil
}

func (t *Terms) check() error {
	switch {
	case t.FullPresence <= 0 || t.FullPresence > money.Whole:
		return errors.New("full_presence_percent must be above 0 and at most 100")
	case t.MinPresence < 0 || t.MinPresence > t.FullPresence:
		return fmt.Errorf("min_presence_percent must be from 0 to full_presence_percent, which is %s", t.FullPresence)
	case t.AllowedMisses < 0:
		return errors.New("allowed_misses must not be negative")
	case t.RebateShare < 0 || t.RebateShare > One:
		return errors.New("rebate_share must be from 0 to 1")
	case t.FullPay < 0 || t.FullPay > money.AMD.Limit():
		return errors.New("full_pay must be from 0 to 10^14")
	case t.BasePay < 0 || t.BasePay > t.FullPay:
		return fmt.Errorf("base_pay must be from 0 to full_pay, which is %s", t.FullPay.Format(money.AMD))
	}
	return nil
}

func (p *Programme) admits(trader participants.TraderID) bool {
	return len(p.Traders) == 0 || slices.Contains(p.Traders, trader)
}

// Clone returns a copy that shares nothing.
func (p Programme) Clone() Programme {
	p.Makers, p.Windows = slices.Clone(p.Makers), slices.Clone(p.Windows)
	p.Traders, p.WindowTerms = slices.Clone(p.Traders), slices.Clone(p.WindowTerms)
	if p.Volatility != nil {
		p.Volatility = new(*p.Volatility)
	}
	return p
}

// Code writes or reads the programme.
func (p *Programme) Code(c *wire.Coder) {
	wire.String(c, &p.ID)
	wire.String(c, &p.Instrument)
	wire.Slice(c, &p.Makers, wire.String)
	wire.Slice(c, &p.Windows, codeWindow)
	wire.Int(c, &p.Spread)
	wire.Int(c, &p.MinSpread)
	wire.Int(c, &p.MinQty)
	codeTerms(c, &p.Terms)
	wire.Maybe(c, &p.Volatility, wire.Framed)
	if c.Added(edition.Second, len(p.Traders)+len(p.WindowTerms) > 0 || p.Group != "") {
		wire.Slice(c, &p.Traders, wire.String)
		wire.String(c, &p.Group)
		wire.Slice(c, &p.WindowTerms, wire.Framed)
	}
}

func codeTerms(c *wire.Coder, t *Terms) {
	f := c.Begin()
	wire.Int(c, &t.MinPresence)
	wire.Int(c, &t.FullPresence)
	wire.Int(c, &t.AllowedMisses)
	wire.Int(c, &t.RebateShare)
	wire.Int(c, &t.BasePay)
	wire.Int(c, &t.FullPay)
	c.End(f)
}
