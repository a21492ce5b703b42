package surveil

import (
	"slices"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/session"
)

// A cover is an order in a dealer's name that the exchange sent for the deal of one of its clients. The dealer did not
// choose it, so no detector holds it against the dealer.

// findCovers looks ahead in a command's events, since only the deal after an order says that it is a cover. Its id
// proves nothing: any trader may choose such a one.
func (d *Day) findCovers(events []session.Event) {
	clear(d.covers)
	var latest session.OrderNumber
	for _, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			latest = e.Order.Number
		case *session.AccountEntry:
			if e.Kind == dealing.Deal && e.Cover != "" {
				d.covers[latest] = e.Cause
			}
		}
	}
}

// whose names the party to a trade that an order stands for.
func (o *order) whose() session.MemberID {
	if o.cover {
		return clientOf(o.member.id)
	}
	return o.member.id
}

func clientOf(dealer session.MemberID) session.MemberID { return dealer + "'s client" }

// principals returns the members that made some trades, which a dealer whose cover it was is not among.
func principals(trades []*trade) (members []*member) {
	for _, t := range trades {
		for _, o := range t.orders {
			if !o.cover {
				members = append(members, o.member)
			}
		}
	}
	return members
}

// coveredBy returns the dealers that are in some trades only for their clients.
func coveredBy(trades []*trade) []session.MemberID {
	own := idsOf(principals(trades))
	return slices.DeleteFunc(idsOf(partiesTo(trades)), func(id session.MemberID) bool { return slices.Contains(own, id) })
}
