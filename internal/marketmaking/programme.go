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
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A ProgrammeID names a programme.
type ProgrammeID string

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
}

// Terms turn presence into pay.
type Terms struct {
	MinPresence, FullPresence money.Percent
	AllowedMisses             int // per window and month
	RebateShare               Factor
	BasePay, FullPay          money.Amount // in luma, a month
}

// A Window is a part of the trading session in which makers must quote.
type Window struct{ From, To calendar.Clock }

// ParseWindow reads a window such as 11:00-13:00.
func ParseWindow(text string) (Window, error) {
	first, second, _ := strings.Cut(strings.ReplaceAll(text, "–", "-"), "-")
	from, errFrom := calendar.ParseClock(strings.TrimSpace(first))
	to, errTo := calendar.ParseClock(strings.TrimSpace(second))
	if errFrom != nil || errTo != nil {
		return Window{}, letters.Errorf("%q is not a window such as 11:00-13:00", text)
	}
	return Window{from, to}, nil
}

func (w Window) String() string { return w.From.String() + "-" + w.To.String() }

// Length returns how long the window lasts.
func (w Window) Length() calendar.Time { return calendar.Time(w.To-w.From) * calendar.Second }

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
	case p.Spread <= 0 || p.Spread > money.Whole:
		return errors.New("spread_percent must be above 0 and at most 100")
	case p.MinSpread < 0 || p.MinSpread > money.MaxPrice:
		return errors.New("min_spread must be from 0 to 100,000")
	case p.MinQty <= 0 || p.MinQty > money.MaxQty:
		return errors.New("min_qty must be from 1 to 10^14")
	}
	return errors.Join(p.checkWindows(session), p.check(), p.Volatility.check())
}

func (p *Programme) checkWindows(session Window) error {
	if len(p.Windows) == 0 {
		return errors.New("windows is empty")
	}
	for i, w := range p.Windows {
		switch {
		case w.From >= w.To:
			return fmt.Errorf("windows: %s does not end after it starts", w)
		case w.From < session.From || w.To > session.To:
			return fmt.Errorf("windows: %s is outside the trading session, %s", w, session)
		case slices.ContainsFunc(p.Windows[:i], func(other Window) bool { return other.From < w.To && w.From < other.To }):
			return fmt.Errorf("windows: %s overlaps another", w)
		}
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

// Clone returns a copy that shares nothing.
func (p Programme) Clone() Programme {
	p.Makers, p.Windows = slices.Clone(p.Makers), slices.Clone(p.Windows)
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
}

func codeWindow(c *wire.Coder, w *Window) {
	wire.Int(c, &w.From)
	wire.Int(c, &w.To)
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
