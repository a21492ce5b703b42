package dealingmodel

import "cmp"

type account struct {
	dealer                       *member
	id                           string
	group                        *group
	currency                     string
	rated                        *instrument // whose mark converts drams; nil for an account in drams
	leverage, nextLeverage       int
	swapFree, closeOnly, blocked bool

	balance   number
	positions []*position // oldest first, as are the next
	orders    []*order
	requests  []*request
	usedIDs   map[string]bool // today's
	called    bool
	quotes    int
}

type position struct {
	id    string
	terms *terms
	side  side
	qty   int
	cost  number
	basis number // what its margin is worked out from, in the account's currency
	levels
}

func (m *model) account(dealer, id string) *account {
	return find(m.accounts, func(a *account) bool { return a.dealer.ID == dealer && a.id == id })
}

func (a *account) position(id string) *position {
	return find(a.positions, func(p *position) bool { return p.id == id })
}

func (a *account) order(id string) *order {
	return find(a.orders, func(o *order) bool { return o.id == id })
}

// setAccount opens an account, or changes the keys that the line has.
func (m *model) setAccount(l line) reason {
	a := m.account(l.keys["member"], l.keys["id"])
	if a == nil {
		g := find(m.Groups, func(g *group) bool { return g.Dealer == l.keys["member"] && g.ID == l.keys["group"] })
		a = &account{
			dealer: m.member(g.Dealer), id: l.keys["id"], group: g, leverage: g.MaxLeverage,
			currency: cmp.Or(l.keys["currency"], "AMD"), usedIDs: map[string]bool{},
		}
		a.rated = m.instrument(a.currency + "/AMD")
		m.accounts = append(m.accounts, a)
	}
	if l.has("leverage") {
		m.setLeverage(a, l.count("leverage"))
	}
	for key, flag := range map[string]*bool{"swap-free": &a.swapFree, "close-only": &a.closeOnly, "blocked": &a.blocked} {
		if l.has(key) {
			*flag = l.keys[key] == "yes"
		}
	}
	return ""
}

// Reading: a lower leverage waits for the next opening only if the account has positions or orders.
func (m *model) setLeverage(a *account, leverage int) {
	a.nextLeverage = leverage
	if leverage < a.leverage && len(a.positions)+len(a.orders) > 0 {
		m.meet("lower leverage put off")
		return
	}
	a.leverage = leverage
}

func (m *model) payIn(a *account, l line) reason {
	amount := l.number("amount")
	if out := amount.neg(); out.sign() > 0 {
		if out.above(a.balance) || out.above(a.freeMargin()) {
			return "margin"
		}
		m.meet("withdrawal")
	}
	a.balance = a.balance.plus(amount)
	return ""
}

func (m *model) show(a *account, _ line) reason {
	m.tell(a, "account", a.balance, a.equity(), a.margin(), a.freeMargin())
	if a.margin().sign() > 0 {
		m.meet("margin shown in", a.currency)
	}
	for _, p := range a.positions {
		hedged := a.holding(p.terms, -p.side).qty > 0
		m.meet("margin shown for", p.terms.Margin)
		m.meetIf(hedged, "hedged margin shown for", p.terms.Margin)
		m.meetIf(!p.terms.quoted, "position valued at the last quote")
	}
	m.meetIf(a.group.PendingMargin && len(a.orders) > 0, "pending margin shown")
	return ""
}
