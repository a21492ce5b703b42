package marketmaking

import (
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

	MaxSpread money.Price
	MinQty    money.Qty
	Bid, Ask  money.Price // at MinQty; zero where it has none
	Present   bool

	Windows []Progress
}

// Progress is a window so far. Its presence is a share of the whole window, so it only grows.
type Progress struct {
	Presence
	Elapsed  calendar.Time
	Timeline Timeline
	// MissesLeft is how many more misses the month can take. It is negative once the window is void.
	MissesLeft int
}

// Standings returns each maker's standing at a moment.
func (m *Monitor) Standings(now calendar.Time) (all []Standing) {
	for i := range m.duties {
		d := &m.duties[i]
		s := Standing{
			Programme: d.programme.ID, Instrument: d.programme.Instrument, Member: d.maker, Volatile: d.volatile,
			MaxSpread: d.spread, MinQty: d.qty, Present: d.present,
		}
		s.Bid, s.Ask = d.prices()
		for n, w := range d.windows {
			if d.present {
				w.accrue(d.since, now)
			}
			p := Progress{Presence: m.presence(d, n, &w), Timeline: w.timeline}
			p.Elapsed, p.MissesLeft = max(min(now, w.end)-w.start, 0), p.AllowedMisses-p.Misses
			switch {
			case m.closed:
				p.Elapsed = p.Window.Length()
			case w.start == 0:
				p.Elapsed = 0
			case p.Elapsed == p.Window.Length() && p.Miss():
				p.MissesLeft--
			}
			s.Windows = append(s.Windows, p)
		}
		all = append(all, s)
	}
	return all
}
