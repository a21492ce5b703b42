package period

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// memberSums are a member's trades over the period.
type memberSums struct {
	days      int // with a trade
	all       position
	positions map[session.Symbol]*position
}

func (m *memberSums) add(symbol session.Symbol, p *position) {
	if m.positions == nil {
		m.positions = map[session.Symbol]*position{}
	}
	entry(m.positions, symbol).add(p)
	m.all.add(p)
}

// A share is a member's part in one instrument, or in all.
type share struct {
	session.Member
	*position
	percent figure
}

// wholeMarket stands in place of an instrument for all of them together.
const wholeMarket session.Symbol = "all"

// shares returns those of the members that traded, largest first. Each trade has two sides, so the whole is twice the turnover.
func (r *Report) shares(symbol session.Symbol) (shares []share) {
	var whole session.Total
	for _, member := range r.market.Members {
		m := r.members[member.ID]
		if m == nil {
			continue
		}
		p := m.positions[symbol]
		if symbol == wholeMarket {
			p = &m.all
		}
		if p != nil {
			shares, whole = append(shares, share{Member: member, position: p}), whole.Plus(p.turnover())
		}
	}
	for i := range shares {
		shares[i].percent = percent(exact(shares[i].turnover()), exact(whole))
	}
	slices.SortFunc(shares, func(a, b share) int {
		return cmp.Or(b.turnover().Big().Cmp(a.turnover().Big()), cmp.Compare(a.ID, b.ID))
	})
	return shares
}

func (r *Report) sharesTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "shares", Title: "Members' shares", Columns: "member name kind days trades turnover share_percent net_cost",
		Captions: map[string]string{"days": "Days with trades", "net_cost": "Net purchases, AMD"},
	})
	add := func(s share, days int) {
		t.Add(report.Text(s.ID), report.Text(s.Name), report.Text(s.Kind), report.Count(days), report.Count(s.trades()),
			drams(s.turnover()).cell(), s.percent.cell(), drams(s.net().turnover).cell())
	}
	for _, s := range r.shares(wholeMarket) {
		add(s, r.members[s.ID].days)
	}
	for _, member := range r.market.Members {
		if r.members[member.ID] == nil && !member.Retired {
			add(share{member, new(position), percent(exact(session.Total{}), exact(r.turnover()))}, 0)
		}
	}
	return t
}

func (r *Report) purchasesTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "purchases", Title: "Net purchases, by instrument",
		Columns:  "instrument member trades bought sold net_purchases net_cost buy_price sell_price turnover share_percent",
		Captions: map[string]string{"net_cost": "Net cost, AMD", "buy_price": "Mean price bought", "sell_price": "Mean price sold"},
	})
	for _, listed := range r.market.Instruments {
		for _, s := range r.shares(listed.Symbol) {
			bought, sold := s.position[session.Buy], s.position[session.Sell]
			t.Add(report.Text(listed.Symbol), report.Text(s.ID), report.Count(s.trades()), lots(bought.volume).cell(),
				lots(sold.volume).cell(), lots(s.net().volume).cell(), drams(s.net().turnover).cell(),
				report.Price(bought.average(1), money.PriceScale), report.Price(sold.average(1), money.PriceScale),
				drams(s.turnover()).cell(), s.percent.cell())
		}
	}
	return t
}
