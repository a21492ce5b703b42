package admin

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/session"
)

// A Maker is how a market maker is doing under one programme, today or on the last day.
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
	Windows    []Window            `json:"windows"`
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
			s.Member, s.Programme, s.Instrument, s.Volatile, s.MinQty, session.Figure(s.MaxSpread.Format(decimals)),
			priceOf(s.Bid, decimals), priceOf(s.Ask, decimals), s.Present, nil,
		}
		for i := range s.Windows {
			m.Windows = append(m.Windows, windowOf(&s.Windows[i]))
		}
		makers = append(makers, m)
	}
	return makers, nil
}

func windowOf(p *marketmaking.Progress) Window {
	w := Window{p.Window.String(), p.Percent(), percentOf(p.MinPresence), percentOf(p.FullPresence), "", p.MissesLeft, []int{}}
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
