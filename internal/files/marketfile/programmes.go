package marketfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

type programme struct {
	ID, Instrument, Group text
	Makers, Traders       []text
	Windows               []window
	Spread                text `toml:"spread_percent"`
	MinSpread             text `toml:"min_spread"`
	MinQty                text `toml:"min_qty"`
	MinPresence           text `toml:"min_presence_percent"`
	FullPresence          text `toml:"full_presence_percent"`
	AllowedMisses         text `toml:"allowed_misses"`
	RebateShare           text `toml:"rebate_share"`
	BasePay               text `toml:"base_pay"`
	FullPay               text `toml:"full_pay"`
	Volatility            *struct {
		Threshold    text `toml:"threshold_percent"`
		Days         text
		SpreadFactor text `toml:"spread_factor"`
		QtyFactor    text `toml:"qty_factor"`
	}
}

// A window is a table, or a text that gives its hours alone.
type window struct {
	Window       text
	Spread       text `toml:"spread_percent"`
	MinSpread    text `toml:"min_spread"`
	MinQty       text `toml:"min_qty"`
	MinPresence  text `toml:"min_presence_percent"`
	FullPresence text `toml:"full_presence_percent"`
	Weekdays     []text
}

func (w *window) UnmarshalText(written []byte) error { return w.Window.UnmarshalText(written) }

func (p *programme) read(r *reader) session.Programme {
	r.within = fmt.Sprintf("programme %q", p.ID)
	r.need("id", p.ID)
	r.need("instrument", p.Instrument)
	read := session.Programme{
		ID:         session.ProgrammeID(p.ID),
		Instrument: session.Symbol(p.Instrument.upper()),
		Makers:     convertAll(r, "makers", p.Makers, func(id string) (session.MemberID, error) { return session.MemberID(id), nil }),
		Traders:    convertAll(r, "traders", p.Traders, func(id string) (session.TraderID, error) { return session.TraderID(id), nil }),
		Group:      session.ProgrammeGroup(p.Group),
		Spread:     r.percent(r.need("spread_percent", p.Spread)),
		MinSpread:  r.price("min_spread", p.MinSpread),
		MinQty:     r.qty(r.need("min_qty", p.MinQty)),
		Terms: session.ProgrammeTerms{
			MinPresence:   r.percent(r.need("min_presence_percent", p.MinPresence)),
			FullPresence:  r.percent(r.need("full_presence_percent", p.FullPresence)),
			AllowedMisses: r.count(r.need("allowed_misses", p.AllowedMisses)),
			RebateShare:   r.factor("rebate_share", p.RebateShare),
			BasePay:       r.amount("base_pay", p.BasePay, money.AMD),
			FullPay:       r.amount("full_pay", p.FullPay, money.AMD),
		},
	}
	if p.Traders != nil && len(p.Traders) == 0 {
		r.fail("traders", errors.New("it names nobody: leave it out for all of the makers' traders"))
	}
	if v := p.Volatility; v != nil {
		read.Volatility = &session.Volatility{
			Threshold:    r.percent(r.need("volatility.threshold_percent", v.Threshold)),
			Days:         r.count(r.need("volatility.days", v.Days)),
			SpreadFactor: r.factor("volatility.spread_factor", cmp.Or(v.SpreadFactor, "1")),
			QtyFactor:    r.factor("volatility.qty_factor", cmp.Or(v.QtyFactor, "1")),
		}
	}
	p.readWindows(r, &read)
	return read
}

// readWindows gives the windows terms only if one differs from the programme, since those need edition 2.
func (p *programme) readWindows(r *reader, into *session.Programme) {
	within := r.within
	var terms []session.WindowTerms
	for _, w := range p.Windows {
		r.within = within
		if w.Window == "" {
			r.fail("windows", errors.New(`each needs its hours, as in "11:00-13:00" or { window = "11:00-13:00" }`))
		}
		hours := convert(r, "windows", w.Window, marketmaking.ParseWindow)
		r.within = fmt.Sprintf("%s: windows: %s", within, hours)
		into.Windows = append(into.Windows, hours)
		terms = append(terms, session.WindowTerms{
			Spread:       r.percent("spread_percent", cmp.Or(w.Spread, p.Spread)),
			MinSpread:    r.price("min_spread", cmp.Or(w.MinSpread, p.MinSpread)),
			MinQty:       r.qty("min_qty", cmp.Or(w.MinQty, p.MinQty)),
			MinPresence:  r.percent("min_presence_percent", cmp.Or(w.MinPresence, p.MinPresence)),
			FullPresence: r.percent("full_presence_percent", cmp.Or(w.FullPresence, p.FullPresence)),
			Weekdays:     r.weekdays("weekdays", w.Weekdays),
		})
	}
	usual := into.TermsOf(0)
	if slices.ContainsFunc(terms, func(t session.WindowTerms) bool { return t != usual }) {
		into.WindowTerms = terms
	}
}

func (r *reader) weekdays(key string, names []text) (days session.Weekdays) {
	if names != nil && len(names) == 0 {
		r.fail(key, errors.New("it names no day: leave it out for every day"))
	}
	for _, day := range convertAll(r, key, names, calendar.ParseWeekday) {
		days |= 1 << day
	}
	return days
}
