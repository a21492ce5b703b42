package marketmaking

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// A Standing is how one maker is doing under one programme, today or on the last day.
type Standing struct {
	Programme  ProgrammeID
	Instrument money.Symbol
	Member     participants.MemberID
	Volatile   bool

	// These are of the window that is running, or else of the day's next, or else of its last.
	MaxSpread money.Price
	MinQty    money.Qty
	Bid, Ask  money.Price // at MinQty; zero where it has none
	Present   bool

	Windows []Progress              // today's
	Traders []participants.TraderID // whose orders count; empty for all
	Group   GroupID
}

// Progress is a window so far. Its presence is a share of the whole window, so it only grows.
type Progress struct {
	Presence
	Elapsed  calendar.Time
	Timeline Timeline
	// MissesLeft is how many more misses the month can take. It is negative once the window is void.
	MissesLeft int
	// VoidIn is the programme whose misses have made the window void: its own, another of its group, or none.
	VoidIn ProgrammeID

	MaxSpread money.Price
	MinQty    money.Qty
}

// Standings returns each maker's standing at a moment. Its traders are all that the programme names, of any maker.
func (m *Monitor) Standings(now calendar.Time) (all []Standing) {
	month := slices.Clone(m.month)
	for i := range m.duties {
		all = append(all, m.standing(&m.duties[i], now))
		for _, p := range all[i].Windows {
			month.note(p.counted())
		}
	}
	for _, s := range all {
		for i := range s.Windows {
			p := &s.Windows[i]
			p.VoidIn = month.voidIn(p.counted())
			if p.VoidIn != "" {
				p.MissesLeft = min(p.MissesLeft, -1)
			}
		}
	}
	return all
}

// counted returns the result with today's miss among its misses, if the window is over and has been missed.
func (p Progress) counted() *Presence {
	p.Misses = p.AllowedMisses - p.MissesLeft
	return &p.Presence
}

func (m *Monitor) standing(d *duty, now calendar.Time) Standing {
	p, w := d.programme, d.current(now)
	s := Standing{
		Programme: p.ID, Instrument: p.Instrument, Member: d.maker, Volatile: d.volatile,
		MaxSpread: w.spread, MinQty: w.qty, Present: w.present, Traders: slices.Clone(p.Traders), Group: p.Group,
	}
	s.Bid, s.Ask = d.prices(w.qty)
	for n := range d.windows {
		if d.windows[n].today {
			s.Windows = append(s.Windows, m.progress(d, n, now))
		}
	}
	return s
}

// current returns the window that is running, or else today's next, or else its last. With none today, any will do.
func (d *duty) current(now calendar.Time) *watch {
	var today []int
	for n := range d.windows {
		if d.windows[n].today {
			today = append(today, n)
		}
	}
	slices.SortFunc(today, func(a, b int) int { return cmp.Compare(d.programme.Windows[a].From, d.programme.Windows[b].From) })
	w := &d.windows[0]
	for _, n := range today {
		w = &d.windows[n]
		if w.start == 0 || now < w.end {
			break
		}
	}
	return w
}

func (m *Monitor) progress(d *duty, window int, now calendar.Time) Progress {
	w := d.windows[window]
	if w.present {
		w.accrue(w.since, now)
	}
	p := Progress{Presence: m.presence(d, window, &w), Timeline: w.timeline, MaxSpread: w.spread, MinQty: w.qty}
	p.Elapsed, p.MissesLeft = max(min(now, w.end)-w.start, 0), p.AllowedMisses-p.Misses
	switch {
	case m.closed:
		p.Elapsed = p.Window.Length()
	case w.start == 0:
		p.Elapsed = 0
	case p.Elapsed == p.Window.Length() && p.Miss():
		p.MissesLeft--
	}
	return p
}
