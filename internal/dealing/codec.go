package dealing

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
)

// Code writes the service's state, or reads it into one that has adopted the market's groups and done nothing else.
func (s *Service) Code(c *wire.Coder) {
	wire.Bool(c, &s.behind)
	for _, src := range s.sources {
		codePrice(c, &src.mark.value)
	}
	for _, d := range s.dealers {
		wire.Uint(c, &d.covers)
		for _, f := range d.feeds {
			wire.Wide(c, &f.covered)
		}
		for _, g := range d.groups {
			s.codeGroup(c, g)
		}
	}
	count := len(s.accounts)
	wire.Int(c, &count)
	for i := 0; i < count && c.Err() == nil; i++ {
		s.codeAccount(c, i)
	}
	wire.Int(c, &s.swaps.since)
	wire.Slice(c, &s.swaps.carried, s.codeCarried)
}

// require fails a state that could not have been written, before anything computes with it.
func require(c *wire.Coder, possible bool) bool {
	if !possible && c.Reading() {
		c.Fail(wire.ErrMalformed)
	}
	return c.Err() == nil
}

func codePrice(c *wire.Coder, prices ...*money.Price) {
	for _, p := range prices {
		wire.Int(c, p)
		require(c, *p >= 0 && *p <= 3*money.MaxPrice)
	}
}

func (s *Service) codeGroup(c *wire.Coder, g *group) {
	f := c.Begin()
	defer c.End(f)
	var inForce Group
	if !c.Reading() {
		inForce = g.Group
	}
	wire.Framed(c, &inForce)
	if c.Reading() {
		same := slices.EqualFunc(inForce.Instruments, g.next.Instruments, func(a, b Terms) bool { return a.Symbol == b.Symbol })
		if !require(c, same && inForce.Dealer == g.Dealer && inForce.ID == g.ID && inForce.Check() == nil) {
			return
		}
		s.enforce(g, inForce)
	}
	for _, l := range g.listings {
		codePrice(c, &l.prices[matching.Buy].value, &l.prices[matching.Sell].value, &l.markup, &l.last.value)
	}
}

func (s *Service) codeAccount(c *wire.Coder, age int) {
	f := c.Begin()
	defer c.End(f)
	var head AccountNews
	if !c.Reading() {
		head = AccountNews{s.accounts[age].Owner(), s.accounts[age].Settings}
	}
	head.Code(c)
	if c.Reading() && !s.restoreAccount(c, &head) {
		return
	}
	a := s.accounts[age]
	wire.Int(c, &a.balance)
	wire.Uint(c, &a.entries)
	wire.Uint(c, &a.quotesGiven)
	wire.Int(c, &a.requests)
	wire.Bool(c, &a.called)
	wire.Enum(c, &a.alarm, ByStopOut)
	codeEach(c, &a.positions, a.codePosition)
	codeEach(c, &a.orders, a.codeOrder)
	wire.Slice(c, &a.quotes, func(c *wire.Coder, q *FirmQuote) { q.code(c) })
	wire.Slice(c, &a.deals, a.codeDeal)
	var ids []OrderID
	if len(a.usedIDs) > 0 {
		ids = slices.Sorted(maps.Keys(a.usedIDs))
	}
	wire.Slice(c, &ids, wire.String)
	if !c.Reading() || !require(c, a.balance == bounded(a.balance) && a.lots() <= MaxLots) {
		return
	}
	for _, id := range ids {
		a.use(id)
	}
	if a.dealer.requests += a.requests; a.alarm != 0 {
		a.dealer.uncovered++
	}
}

func (s *Service) restoreAccount(c *wire.Coder, head *AccountNews) bool {
	d, to := s.dealer(head.Owner.Member), head.Settings
	mark := s.markOf(to.Currency)
	if !require(c, d.group(to.Group) != nil && d.accounts[head.Owner.Account] == nil && min(to.Leverage, to.NextLeverage) >= 0 &&
		(to.Currency == money.AMD || mark != nil && mark.value != 0)) {
		return false
	}
	s.settle(s.open(d, head.Owner.Account), to)
	return true
}

func codeEach[T any](c *wire.Coder, list *[]*T, code func(*wire.Coder, *T)) {
	wire.Slice(c, list, func(c *wire.Coder, one **T) {
		if c.Reading() {
			*one = new(T)
		}
		code(c, *one)
	})
}

func (h *holding) code(c *wire.Coder) {
	wire.Enum(c, &h.side, matching.Sell)
	wire.Int(c, &h.qty)
	wire.Int(c, &h.cost)
	wire.Wide(c, &h.basis)
	wire.Wide(c, &h.unitBasis)
	require(c, h.qty >= 0 && h.qty <= MaxLots && h.cost >= 0 && h.cost <= hugest)
}

func (a *Account) codePosition(c *wire.Coder, p *position) {
	var symbol money.Symbol
	if !c.Reading() {
		symbol = p.listing.Symbol
	}
	wire.String(c, &p.id)
	wire.String(c, &symbol)
	p.holding.code(c)
	codePrice(c, &p.StopLoss, &p.TakeProfit)
	wire.Uint(c, &p.first)
	wire.Int(c, &p.opened)
	if c.Reading() {
		p.listing = a.group.listing(symbol)
		require(c, p.listing != nil && p.qty > 0)
	}
}

func (a *Account) codeOrder(c *wire.Coder, o *order) {
	o.code(c)
	wire.Int(c, &o.expires)
	codePrice(c, &o.asked, &o.mark)
	flags(c, &o.jumped, &o.waits)
	if c.Reading() {
		o.account, o.listing = a, a.group.listing(o.Instrument)
		require(c, o.listing != nil && o.Qty > 0 && o.Qty <= MaxLots && o.mark > 0 && o.ownPrice() > 0 &&
			min(o.Price, o.Stop, o.StopLoss, o.TakeProfit) >= 0 && max(o.Price, o.Stop, o.StopLoss, o.TakeProfit) <= money.MaxPrice)
	}
}

func (a *Account) codeDeal(c *wire.Coder, d *pastDeal) {
	wire.Uint(c, &d.number)
	wire.String(c, &d.instrument)
	wire.String(c, &d.position)
	wire.Uint(c, &d.first)
	d.before.code(c)
	wire.Enum(c, &d.side, matching.Sell)
	wire.Int(c, &d.qty)
	ints(c, &d.amount, &d.profit, &d.forgiven)
	codePrice(c, &d.rate.mark)
	wire.Int(c, &d.commission)
	if c.Reading() {
		d.rate.unit = a.Currency.Unit()
		require(c, d.qty >= 0 && d.qty <= MaxLots && d.amount >= 0 && d.rate.mark > 0 && d.commission >= 0 && d.commission <= money.Whole)
	}
}

func (s *Service) codeCarried(c *wire.Coder, v *carried) {
	var age int64
	if !c.Reading() {
		age = v.account.age
	}
	wire.Int(c, &age)
	wire.String(c, &v.position)
	wire.String(c, &v.instrument)
	wire.Enum(c, &v.side, matching.Sell)
	ints(c, &v.qty, &v.lotMultiple)
	ints(c, &v.cost, &v.charged)
	v.terms.code(c)
	v.quote.code(c)
	codePrice(c, &v.mark)
	if c.Reading() && require(c, age >= 0 && age < int64(len(s.accounts)) && v.qty > 0 && v.lotMultiple > 0 && v.mark > 0) {
		v.account = s.accounts[age]
	}
}
