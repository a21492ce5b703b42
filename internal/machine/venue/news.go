package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/session"
)

func (v *Venue) news(t *trader, symbol session.Symbol, headline, text string) {
	refdata.News(v.begin(t, fix.News), v.now, symbol, headline, text)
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
	for _, t := range v.traders {
		if t.conn != 0 {
			refdata.Controls(v.begin(t, fix.News), v.now, e)
			v.end(t)
		}
	}
}
