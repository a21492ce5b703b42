package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/session"
)

func (v *Venue) news(t *trader, symbol session.Symbol, headline, text string) {
	b := v.begin(t, fix.News)
	b.Time(fix.OrigTime, int64(v.now))
	b.String(fix.Headline, headline)
	if symbol != "" {
		b.Int(fix.NoRelatedSym, 1)
		b.String(fix.Symbol, string(symbol))
	}
	b.Int(fix.NoLinesOfText, 1)
	b.String(fix.Text, text)
	v.end(t)
}

// tellAddressee gives every trader of the addressee the terms that it needs to mirror the order.
func (v *Venue) tellAddressee(o *session.OrderState, headline string) {
	text := fmt.Sprintf("member=%s side=%s instrument=%s qty=%s price=%s order=%d",
		o.Member, o.Side, o.Instrument, o.Qty, o.Price, o.Number)
	for _, t := range v.byMember[o.To] {
		v.news(t, o.Instrument, fmt.Sprintf("%s: %s %ss %s %s at %s",
			headline, o.Member, o.Side, o.Qty, o.Instrument, o.Price), text)
	}
}

// Broadcasts go only to those who are logged on: by the time that the others came, it would be old news.

func (v *Venue) broadcastPhase() {
	for _, t := range v.traders {
		if t.conn != 0 {
			v.sessionStatus(t, "")
		}
	}
}

func (v *Venue) broadcastControls(e *session.InstrumentChanged) {
	state, band := "open", "no band"
	if e.Halted {
		state = "halted"
	}
	if e.Band != 0 && e.Reference != 0 {
		band = fmt.Sprintf("a band of %s%% around %s", e.Band, e.Reference)
	}
	text := fmt.Sprintf("instrument=%s halted=%t band_percent=%s reference_price=%s",
		e.Instrument, e.Halted, e.Band, e.Reference)
	for _, t := range v.traders {
		if t.conn != 0 {
			v.news(t, e.Instrument, fmt.Sprintf("%s is %s, with %s", e.Instrument, state, band), text)
		}
	}
}
