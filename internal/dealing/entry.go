package dealing

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// Place enters a client's order.
func (s *Service) Place(a *Account, r *Request) *service.Refusal {
	o, why := s.admit(a, r)
	if why != nil {
		return why
	}
	var d deal
	switch {
	case o.Type != Market:
	case a.group.Execution == OnRequest:
		d = dealAt(o.listing.quote(), o.Qty, o.asked, ByClient)
	default:
		if d, why = s.planOrder(o, ByClient); why != nil {
			return why
		}
	}
	a.countRequest()
	a.use(o.ID)
	a.quotes = slices.DeleteFunc(a.quotes, func(q FirmQuote) bool { return q.ID == r.Quote })
	if o.Type != Market || s.fill(o, d) {
		s.rest(o)
	}
	return nil
}

func (a *Account) use(id OrderID) {
	if a.usedIDs == nil {
		a.usedIDs = map[OrderID]bool{}
	}
	a.usedIDs[id] = true
}

// admit checks a request in the rules' sequence, but for its cover, and changes nothing. It returns the order as soon as
// it has terms that can be valued.
func (s *Service) admit(a *Account, r *Request) (o *order, why *service.Refusal) {
	if a.usedIDs[r.ID] || a.order(r.ID) != nil || a.position(PositionID(r.ID)) != nil {
		return nil, blame("id", refuse(service.DuplicateID, "the account has already used the id %.64q", r.ID))
	}
	l, why := a.listing(r.Instrument)
	if why != nil {
		return nil, why
	}
	o = &order{Order: r.Order, account: a, listing: l, mark: a.rate().mark}
	var late *service.Refusal
	o.expires, late = s.moment(r.Expires)
	if why := first(s.checkAccess(a, l), a.checkShape(r), late, a.checkClosing(o), a.checkQty(o),
		l.checkTick("price", r.Price), l.checkTick("stop", r.Stop), l.checkTick("deviation", r.Deviation), l.checkTicks(r.Levels),
		l.checkQuoted()); why != nil {
		return nil, why
	}
	if o.Type == Market {
		o.asked, o.Price = cmp.Or(o.Price, l.quote().For(o.Side)), 0
	}
	if why := first(a.checkCloseOnly(o), o.checkDistances(), a.checkRoom(o), a.checkLots(o)); why != nil {
		return o, why
	}
	if o.Type != Market {
		return o, a.checkPendingMargin(o)
	}
	q, why := s.quoteFor(o, r)
	if why != nil {
		return o, why
	}
	if a.group.Execution == OnRequest {
		o.asked = q.For(o.Side)
	}
	return o, a.checkMargin(o, q.For(o.Side))
}

// quoteFor returns the quote at which a market order is taken, unless it is requoted.
func (s *Service) quoteFor(o *order, r *Request) (Quote, *service.Refusal) {
	l, q := o.listing, o.listing.quote()
	if l.group.Execution == OnRequest {
		for _, firm := range o.account.quotes {
			if firm.ID == r.Quote && firm.Instrument == l.Symbol && s.exchange.Now() <= firm.Until {
				return firm.Quote, nil
			}
		}
		return q, blame("quote", refuse(Requote, "the order names no quote for %s that still holds: ask for a new one", l.Symbol))
	}
	if -gain(o.Side, q.For(o.Side), o.asked) > r.Deviation {
		return q, blame("price", refuse(Requote, "the quote is now %s / %s, which is worse than %s by more than %s",
			l.format(q.Bid), l.format(q.Ask), l.format(o.asked), l.format(r.Deviation)))
	}
	return q, nil
}

// A Preview is what an order would meet now, in the account's currency.
type Preview struct {
	Refusal *service.Refusal
	// Valued says that the order's terms were good enough for the figures below.
	Valued     bool
	Price      money.Price  // the quote, or a pending order's own
	Margin     money.Amount // that it needs as the only position
	Commission money.Amount
	After      Figures // had it filled whole at that price; for a pending order, once it is entered
}

// Preview makes an order's checks, and changes nothing. It seeks no cover, since a client could sound the book and the
// dealer's funds with that. It asks its own view of the exchange, so that it can run beside other questions.
func (s *Service) Preview(view service.Exchange, a *Account, r *Request) Preview {
	asking := *s
	asking.exchange = view
	o, why := asking.admit(a, r)
	if o == nil {
		return Preview{Refusal: why}
	}
	if o.Type == Market && a.group.Execution != OnRequest {
		o.asked = o.listing.quote().For(o.Side)
	}
	p := Preview{Refusal: why, Valued: true, Price: o.ownPrice(), Margin: a.marginAlone(o), After: a.Figures()}
	p.Commission = fill{amount: money.Cost(o.Qty, p.Price), rate: a.rate(), commission: o.listing.Commission}.charge()
	if o.Type == Market {
		p.After = a.figuresAfter(o, p.Price)
	} else if a.group.PendingMargin {
		p.After.Margin += p.Margin
	}
	return p
}

// Cancel cancels a pending order, in any phase.
func (s *Service) Cancel(a *Account, id OrderID) *service.Refusal {
	o, why := a.findOrder(id)
	if why == nil {
		why = o.listing.checkThawed("order", o.trigger())
	}
	if why == nil {
		s.cancel(o, &service.Refusal{Reason: Requested})
	}
	return why
}

// SetOrderLevels replaces the levels that a pending order is to give its position.
func (s *Service) SetOrderLevels(a *Account, id OrderID, to Levels) *service.Refusal {
	o, why := a.findOrder(id)
	if why != nil {
		return why
	}
	l := o.listing
	if why := first(s.checkNewLevels(a, l, to), l.checkThawed("order", o.trigger()), l.checkLevels(to, o.Levels, o.Side, o.levelsFrom()),
		a.checkOwnRequests()); why != nil {
		return why
	}
	a.countRequest()
	o.Levels, o.jumped = to, false
	s.changed(o, Changed)
	return nil
}

// SetLevels replaces a position's levels.
func (s *Service) SetLevels(a *Account, id PositionID, to Levels) *service.Refusal {
	p, why := a.findPosition(id)
	if why != nil {
		return why
	}
	l := p.listing
	why = s.checkNewLevels(a, l, to)
	if to.StopLoss != p.StopLoss {
		why = first(why, blame("sl", l.checkThawed("stop-loss", p.stopLoss())))
	}
	if to.TakeProfit != p.TakeProfit {
		why = first(why, blame("tp", l.checkThawed("take-profit", p.takeProfit())))
	}
	if why := first(why, l.checkLevels(to, p.Levels, p.side, l.gauge(p.side.Opposite()).value), a.checkOwnRequests()); why != nil {
		return why
	}
	a.countRequest()
	s.setLevels(a, p, to, Requested)
	return nil
}

func (s *Service) setLevels(a *Account, p *position, to Levels, why service.Reason) {
	p.Levels = to
	s.listener.Levels(LevelsNews{a.Owner(), p.listing.Symbol, p.id, to, Reason(why)})
	s.wake(a)
}
