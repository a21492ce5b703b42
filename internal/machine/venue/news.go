package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/session"
)

func (v *Venue) news(t *trader, symbol session.Symbol, headline, text string) {
	for l := range t.hearing {
		refdata.News(v.begin(l, fix.News), v.now, symbol, headline, text)
		v.end(l)
	}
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
	for l := range v.loggedOn {
		v.sessionStatus(l, "")
	}
}

// broadcast tells of a change to an instrument, if the event is one.
func (v *Venue) broadcast(event session.Event) {
	for _, notice := range refdata.Notices(v.exchange, &v.record, event) {
		for l := range v.loggedOn {
			v.begin(l, notice.Type).Raw(notice.Body)
			v.end(l)
		}
	}
}
