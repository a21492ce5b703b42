package admin

import (
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/session"
)

// A Maker is how a market maker is doing under one programme, today or on the last day. Its quote is judged
// by the window that is running, or else by the day's next, or else by its last.
type Maker struct {
	Member     session.MemberID    `json:"member"`
	Programme  session.ProgrammeID `json:"programme"`
	Instrument session.Symbol      `json:"instrument"`
	Volatile   bool                `json:"volatile"`
	MinQty     session.Qty         `json:"min_qty"`
	MaxSpread  session.Figure      `json:"max_spread"`
	Bid        session.Figure      `json:"bid,omitempty"`
	Ask        session.Figure      `json:"ask,omitempty"`
	Present    bool                `json:"present"`
	Windows    []Window            `json:"windows"` // today's

	Group session.ProgrammeGroup `json:"group,omitempty"`
	// Traders are those whose orders count, if the programme names any. Removed are those of them that are barred.
	Traders []session.TraderID `json:"traders,omitempty"`
	Removed []session.TraderID `json:"removed_traders,omitempty"`
}

// A Window is one window so far. Percent is of the whole window, so it only grows.
type Window struct {
	Window     string         `json:"window"`
	Percent    session.Figure `json:"percent"`
	Minimum    session.Figure `json:"min_presence_percent"`
	Full       session.Figure `json:"full_presence_percent"`
	Index      session.Figure `json:"index,omitempty"` // once the window is over
	MissesLeft int            `json:"misses_left"`     // negative once the month is void
	// Timeline has the percentage present of each sixtieth of the window that has begun.
	Timeline []int `json:"timeline"`

	MinQty    session.Qty         `json:"min_qty"`
	MaxSpread session.Figure      `json:"max_spread"`
	VoidIn    session.ProgrammeID `json:"void_in,omitempty"` // whose misses have made it void
}

func (c *call) makers() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	var standings []session.MakerStanding
	market, now := c.standingData(), c.Venue.Now()
	c.read(func(x *session.Exchange) { standings = x.Makers(now) })
	makers := []Maker{}
	for _, s := range standings {
		if !among(chosen, s.Member) {
			continue
		}
		decimals := market.Decimals(s.Instrument)
		m := Maker{
			Member: s.Member, Programme: s.Programme, Instrument: s.Instrument, Volatile: s.Volatile,
			MinQty: s.MinQty, MaxSpread: session.Figure(s.MaxSpread.Format(decimals)),
			Bid: priceOf(s.Bid, decimals), Ask: priceOf(s.Ask, decimals), Present: s.Present,
			Windows: []Window{}, Group: s.Group, Traders: s.Traders, Removed: removedOf(chosen, s.Traders),
		}
		for i := range s.Windows {
			m.Windows = append(m.Windows, windowOf(&s.Windows[i], decimals))
		}
		makers = append(makers, m)
	}
	return makers, nil
}

func removedOf(members []session.Member, traders []session.TraderID) []session.TraderID {
	return slices.DeleteFunc(slices.Clone(traders), func(id session.TraderID) bool {
		return !slices.ContainsFunc(members, func(m session.Member) bool { return slices.Contains(m.Removed, id) })
	})
}

func windowOf(p *marketmaking.Progress, decimals int) Window {
	w := Window{
		Window: p.Window.String(), Percent: p.Percent(), Minimum: percentOf(p.MinPresence), Full: percentOf(p.FullPresence),
		MissesLeft: p.MissesLeft, Timeline: []int{},
		MinQty: p.MinQty, MaxSpread: session.Figure(p.MaxSpread.Format(decimals)), VoidIn: p.VoidIn,
	}
	if p.Elapsed == p.Window.Length() {
		w.Index = p.Index()
	}
	part := p.Window.Length() / calendar.Time(len(p.Timeline))
	for i, present := range p.Timeline {
		if elapsed := min(p.Elapsed-calendar.Time(i)*part, part); elapsed > 0 {
			w.Timeline = append(w.Timeline, int(min(100*present/elapsed, 100)))
		}
	}
	return w
}
