package simulation

import (
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

const (
	exchangeID                = "LUMA"
	password                  = "secret"
	symbol     session.Symbol = "USD/AMD"
	tick       session.Price  = 100
	midPrice   session.Price  = 387_5000
)

// A seat is a trader's place in the market.
type seat struct {
	member session.MemberID
	link.Access
}

// The seats are in the order of their members.
var (
	members = []session.MemberID{"ALPHA", "BETA", "GAMMA"}
	seats   = []seat{
		{"ALPHA", link.Access{Trader: "ALPHA"}},
		{"ALPHA", link.Access{Trader: "ALPHA-COPY", DropCopy: true}},
		{"BETA", link.Access{Trader: "BETA"}},
		{"GAMMA", link.Access{Trader: "GAMMA", CancelOnDisconnect: true, Grace: 200 * time.Millisecond}},
	}
)

func genesis() *venue.Genesis {
	g := &venue.Genesis{CompID: exchangeID, Market: session.Market{
		Name: "Simulation", Timezone: "UTC", Zone: session.ZoneOf(time.UTC), MaxOpenOrders: 1000, DealingGroups: dealingGroups(),
		Instruments: []session.Instrument{
			{Symbol: symbol, Tick: tick, LotMultiple: 1000, MaxQty: 1_000_000, Spread: money.OnePercent, MarkQty: 5000, GuardQty: 2000},
		},
	}}
	g.Edition, g.Logins = session.NewestEdition(), []venue.Login{{Name: "operator", Role: venue.Operator}}
	for _, id := range members {
		member := session.Member{ID: id}
		for _, s := range seats {
			if s.member == id {
				s.PasswordHash = password
				member.Traders, g.Access = append(member.Traders, s.Trader), append(g.Access, s.Access)
			}
		}
		g.Market.Members = append(g.Market.Members, member)
	}
	g.Market.Members[0].Traders = append(g.Market.Members[0].Traders, desk)
	g.Logins = append(g.Logins, venue.Login{Name: string(desk), Role: venue.TraderRole, Member: members[0], Trader: desk})
	return g
}
