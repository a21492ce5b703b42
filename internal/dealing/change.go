package dealing

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// This file is how the dealers' groups come into force.

type group struct {
	Group          // in force
	next     Group // as the dealer has set it, which holds from the next opening at the latest
	listings []*listing
}

func (d *dealer) group(id GroupID) *group {
	if d == nil {
		return nil
	}
	return find(d.groups, func(g *group) bool { return g.ID == id })
}

func (g *group) listing(symbol money.Symbol) *listing {
	return find(g.listings, func(l *listing) bool { return l.Symbol == symbol })
}

func (d *dealer) feed(src *source) *feed {
	return find(d.feeds, func(f *feed) bool { return f.source == src })
}

// Adopt takes on the market's instruments and groups, and returns the groups that are new or have changed.
func (s *Service) Adopt(groups []Group) (changed []Conditions) {
	for _, i := range s.exchange.Instruments()[len(s.sources):] {
		s.sources = append(s.sources, &source{Instrument: i, symbol: i.Symbol()})
	}
	was := map[participants.MemberID]dealer{}
	for _, d := range s.dealers {
		was[d.id], d.groups = *d, nil
	}
	for _, next := range groups {
		d := s.dealer(next.Dealer)
		if d == nil {
			d = &dealer{id: next.Dealer, seat: s.exchange.Seat(next.Dealer), accounts: map[AccountID]*Account{}}
			s.dealers = append(s.dealers, d)
		}
		for _, src := range s.sources[len(d.feeds):] {
			d.feeds = append(d.feeds, &feed{source: src, dealer: d})
		}
		g := cmp.Or(new(was[d.id]).group(next.ID), new(group))
		if d.groups = append(d.groups, g); g.next.Equal(&next) {
			continue
		}
		if g.next = next.Clone(); s.inUse(g) {
			next = g.softened()
		}
		s.enforce(g, next)
		changed = append(changed, g.conditions())
	}
	s.dealers = slices.DeleteFunc(s.dealers, func(d *dealer) bool { return len(d.groups) == 0 })
	slices.SortFunc(s.dealers, func(a, b *dealer) int { return cmp.Compare(a.seat, b.seat) })
	s.connect()
	return changed
}

// connect tells each source of its listings.
func (s *Service) connect() {
	for index, src := range s.sources {
		src.feeds, src.stale = nil, true
		for _, d := range s.dealers {
			f := d.feeds[index]
			f.listings = nil
			for _, g := range d.groups {
				if l := g.listing(src.symbol); l != nil {
					f.listings = append(f.listings, l)
				}
			}
			if len(f.listings) > 0 {
				src.feeds = append(src.feeds, f)
			}
		}
		if mark := src.Mark(); src.mark.value == 0 { // An account may be opened before any command has ended.
			src.mark.value = mark
		}
	}
}

func (s *Service) inUse(g *group) bool {
	return slices.ContainsFunc(s.accounts, func(a *Account) bool { return a.group == g && !a.flat() })
}

// enforce brings conditions into force.
func (s *Service) enforce(g *group, conditions Group) {
	was := *g
	g.Group, g.listings = conditions.Clone(), nil
	for i := range g.Instruments {
		t := &g.Instruments[i]
		l := was.listing(t.Symbol)
		if l == nil {
			l = &listing{group: g, feed: s.dealer(g.Dealer).feed(s.source(t.Symbol))}
			s.openLanes(l)
		}
		l.Terms, l.feed.source.stale = t, true
		if g.listings = append(g.listings, l); g.Execution != was.Execution {
			l.last.value = 0
		}
	}
	if old, now := was.bearingOnRisk(), g.bearingOnRisk(); old.Equal(&now) {
		return
	}
	for _, a := range s.accounts {
		if a.group != g {
			continue
		}
		if g.Accounting != was.Accounting {
			a.deals = nil
		}
		// Annulling one would open a position with no price, should its instrument be offered again.
		a.deals = slices.DeleteFunc(a.deals, func(d pastDeal) bool { return g.listing(d.instrument) == nil })
		for _, o := range a.orders {
			o.jumped = o.jumped && g.Execution == was.Execution
		}
		if !a.flat() {
			s.retune(a)
		}
	}
}

// bearingOnRisk returns the conditions in force that an account's figures and triggers depend on.
func (g *group) bearingOnRisk() Group {
	plain := g.Clone()
	plain.QuoteSeconds, plain.MaxOrders = 0, 0
	for i := range plain.Instruments {
		t := &plain.Instruments[i]
		t.Commission, t.Swap = 0, SwapTerms{}
	}
	return plain
}

// softened returns the dealer's conditions without what would worsen open positions.
func (g *group) softened() Group {
	now := g.next.Clone()
	now.MaxLeverage = max(now.MaxLeverage, g.MaxLeverage)
	now.MarginCall, now.StopOut = min(now.MarginCall, g.MarginCall), min(now.StopOut, g.StopOut)
	now.PendingMargin, now.NegativeBalance = now.PendingMargin && g.PendingMargin, min(now.NegativeBalance, g.NegativeBalance)
	for i := range now.Instruments {
		t := &now.Instruments[i]
		was := g.Terms(t.Symbol)
		if was == nil {
			continue
		}
		t.Markup, t.Hedged = min(t.Markup, was.Markup), min(t.Hedged, was.Hedged)
		t.StopsLevel, t.FreezeLevel = min(t.StopsLevel, was.StopsLevel), min(t.FreezeLevel, was.FreezeLevel)
		if t.Margin == was.Margin {
			t.InitialMargin = min(t.InitialMargin, was.InitialMargin)
			t.BuyMargin, t.SellMargin = min(t.BuyMargin, was.BuyMargin), min(t.SellMargin, was.SellMargin)
		} else { // The percentages of one mode mean nothing in another.
			t.Margin, t.InitialMargin, t.BuyMargin, t.SellMargin = was.Margin, was.InitialMargin, was.BuyMargin, was.SellMargin
		}
	}
	return now
}

// renew brings in what has waited for an opening.
func (s *Service) renew() {
	for _, d := range s.dealers {
		for _, g := range d.groups {
			if !g.Equal(&g.next) {
				s.enforce(g, g.next)
				s.listener.Group(g.conditions())
			}
		}
	}
}

// CheckChange returns why a group cannot take other conditions, or nil. The service may be nil.
func (s *Service) CheckChange(to *Group) *service.Refusal {
	g := s.dealer(to.Dealer).group(to.ID)
	if g == nil {
		return nil
	}
	if to.Accounting != g.Accounting && s.inUse(g) {
		return refuse(NotAllowed, "%s has positions or orders, so its accounting cannot change: make another group", g.ID)
	}
	for _, l := range g.listings {
		uses := func(a *Account) bool {
			return slices.ContainsFunc(a.positions, func(p *position) bool { return p.listing == l }) ||
				slices.ContainsFunc(a.orders, func(o *order) bool { return o.listing == l })
		}
		if to.Terms(l.Symbol) == nil && slices.ContainsFunc(s.accounts, uses) {
			return refuse(NotAllowed, "%s has positions or orders in %s, which must therefore stay: make it close_only", g.ID, l.Symbol)
		}
	}
	return nil
}

// CheckRemoval returns why a group cannot be removed, or nil. The service may be nil.
func (s *Service) CheckRemoval(member participants.MemberID, id GroupID) *service.Refusal {
	g := s.dealer(member).group(id)
	if g == nil {
		return refuse(UnknownGroup, "%s has no dealing group %.64q", member, id)
	}
	if a := find(s.accounts, func(a *Account) bool { return a.group == g }); a != nil {
		return refuse(NotAllowed, "%s has accounts, such as %s: move them to another group first", id, a.id)
	}
	return nil
}

// CheckRetirement refuses to let a dealer go whose clients could then never close their positions. The service may be nil.
func (s *Service) CheckRetirement(member participants.MemberID) *service.Refusal {
	if d := s.dealer(member); d != nil {
		if a := find(s.accounts, func(a *Account) bool { return a.dealer == d && len(a.positions) > 0 }); a != nil {
			return refuse(NotAllowed, "%s has dealing accounts with open positions, such as %s: they must be closed first", member, a.id)
		}
	}
	return nil
}
