package marketmaking

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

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

func codeWindow(c *wire.Coder, w *Window) {
	wire.Int(c, &w.From)
	wire.Int(c, &w.To)
}

// Weekdays is a set of days of the week, with the bit 1 << day for each [time.Weekday]. Zero means every day.
type Weekdays uint8

const wholeWeek Weekdays = 1<<7 - 1

func (w Weekdays) meets(other Weekdays) bool {
	return cmp.Or(w, wholeWeek)&cmp.Or(other, wholeWeek) != 0
}

func weekdayOf(d money.Date) Weekdays { return 1 << d.In(time.UTC).Weekday() }

// Names returns the days as the market file has them, from Monday on. It is empty for zero.
func (w Weekdays) Names() (names []string) {
	for n := range time.Weekday(7) {
		if day := (time.Monday + n) % 7; w&(1<<day) != 0 {
			names = append(names, strings.ToLower(day.String()[:3]))
		}
	}
	return names
}

// WindowTerms are what one window asks of a maker, and on which days. Each stands in place of the programme's.
type WindowTerms struct {
	Spread                    money.Percent
	MinSpread                 money.Price
	MinQty                    money.Qty
	MinPresence, FullPresence money.Percent
	Weekdays                  Weekdays
}

// Code writes or reads the terms.
func (t *WindowTerms) Code(c *wire.Coder) {
	wire.Int(c, &t.Spread)
	wire.Int(c, &t.MinSpread)
	wire.Int(c, &t.MinQty)
	wire.Int(c, &t.MinPresence)
	wire.Int(c, &t.FullPresence)
	wire.Uint(c, &t.Weekdays)
}

// TermsOf returns the terms of the window at an index: its own, or else the programme's.
func (p *Programme) TermsOf(window int) WindowTerms {
	if len(p.WindowTerms) > 0 {
		return p.WindowTerms[window]
	}
	return WindowTerms{p.Spread, p.MinSpread, p.MinQty, p.MinPresence, p.FullPresence, 0}
}

// payTerms returns the programme's terms of pay, with a window's presences.
func (p *Programme) payTerms(window int) Terms {
	terms, own := p.Terms, p.TermsOf(window)
	terms.MinPresence, terms.FullPresence = own.MinPresence, own.FullPresence
	return terms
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
		}
		for n, other := range p.Windows[:i] {
			if other.From < w.To && w.From < other.To && p.TermsOf(i).Weekdays.meets(p.TermsOf(n).Weekdays) {
				return p.overlap(w)
			}
		}
	}
	return nil
}

func (p *Programme) overlap(w Window) error {
	if len(p.WindowTerms) > 0 {
		return fmt.Errorf("windows: %s overlaps another on the same weekday", w)
	}
	return fmt.Errorf("windows: %s overlaps another", w)
}

func (p *Programme) checkWindowTerms() error {
	for i, t := range p.WindowTerms {
		pay := p.payTerms(i)
		err := cmp.Or(checkQuote(t.Spread, t.MinSpread, t.MinQty), pay.check())
		if t.Weekdays > wholeWeek {
			err = errors.New("weekdays has a day that no week has")
		}
		if err != nil {
			return fmt.Errorf("windows: %s: %w", p.Windows[i], err)
		}
	}
	return nil
}
