package dealing

import (
	"slices"
	"strconv"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A deal is what an order can have now. With no quantity it is none, and has an obstacle.
type deal struct {
	qty      money.Qty
	amount   money.Amount // in luma, with the markup
	quote    Quote
	cause    Cause
	cover    service.Sweep
	obstacle service.Reason
	reason   string // the dealer's
}

func dealAt(q Quote, qty money.Qty, price money.Price, cause Cause) deal {
	return deal{qty: qty, amount: money.Cost(qty, price), quote: q, cause: cause}
}

// plan works out the largest deal that can be had in a listing with a quote. It changes nothing.
func (s *Service) plan(l *listing, side matching.Side, w wanted, cause Cause) deal {
	q, src := l.quote(), l.feed.source
	// The book takes no less than a lot multiple, so the dealer takes what a change of that has left over.
	odd := w.qty
	if l.group.Execution.Covers() {
		odd %= src.LotMultiple()
	}
	round := w.qty - odd
	if w.limit != 0 && gain(side, q.For(side), w.limit) < 0 { // The last trade has triggered it, and the quote has not.
		odd = 0
	}
	if round == 0 {
		return dealAt(q, odd, q.For(side), cause)
	}
	limit := w.limit
	if side == matching.Sell {
		limit = max(limit, 1) // The markup may not take the price to zero.
	}
	if limit != 0 {
		limit = max(limit-signed(side, l.Markup), 1)
	}
	cover, obstacle := s.exchange.Reach(service.Order{
		Member: l.group.Dealer, Instrument: src.Instrument, Side: side, Qty: round, Price: limit, CloseOut: cause.Forced(), Cover: true,
	})
	if obstacle != "" {
		return deal{obstacle: obstacle}
	}
	if cover.Qty+odd < w.qty {
		odd = 0
	}
	d := dealAt(q, odd, q.For(side), cause)
	d.qty, d.amount, d.cover = odd+cover.Qty, d.amount+cover.Amount+signed(side, money.Cost(cover.Qty, l.Markup)), cover
	return d
}

// planOrder refuses an order whose filling does not allow what can be had. It says nothing of the book or the dealer's
// funds, which are not the client's to know.
func (s *Service) planOrder(o *order, cause Cause) (deal, *service.Refusal) {
	d := s.plan(o.listing, o.Side, wanted{o.Qty, o.limit()}, cause)
	switch {
	case o.Fill == FOK && d.qty < o.Qty:
		return d, blame("qty", refuse(NoCover, "the dealer cannot cover all of %s on the exchange now", lots(o.Qty)))
	case o.Fill == IOC && d.qty == 0:
		return d, blame("qty", refuse(NoCover, "the dealer cannot cover any of the order on the exchange now"))
	}
	return d, nil
}

// fill makes an order's deal, if it has one. It reports whether the rest of the order is to stay pending.
func (s *Service) fill(o *order, d deal) (stays bool) {
	if d.qty > 0 {
		s.deal(o, d)
	}
	switch {
	case o.Qty == 0:
		s.remove(o)
	case o.Fill == Return:
		o.waits = true
		return true
	default:
		s.cancel(o, refuse(Dropped, "the exchange had no more"))
	}
	return false
}

// deal covers a deal as it was planned, and books it.
func (s *Service) deal(o *order, d deal) {
	a, l := o.account, o.listing
	entry := Entry{
		Kind: Deal, Instrument: l.Symbol, Position: a.positionID(o), Order: o.ID, Side: o.Side, Qty: d.qty, Amount: d.amount,
		Cause: d.cause, Asked: o.ownPrice(), Quote: d.quote, Quoted: l.quoted, Reason: d.reason, Before: a.Figures(),
	}
	if d.cover.Qty > 0 {
		if entry.Cover, entry.Covered = s.send(a.dealer, d.cover.Order), d.cover.Qty; entry.Cover == "" {
			return
		}
		s.takeMark(l.feed.source) // The quote waits for the close-outs that the cover may set off.
		if d.cause.Forced() {     // The dealer's orders that held its funds may have been in any book.
			s.allStale()
		}
	}
	f, p := fill{o.Side, d.qty, d.amount, a.rate(), l.Commission}, a.target(o)
	past := pastDeal{number: a.entries + 1, instrument: l.Symbol, position: entry.Position, fill: f}
	past.first = past.number
	if p != nil {
		past.before, past.first = p.holding, p.first
	}
	var after holding
	after, past.profit = past.before.after(f)
	// Under hedging, a later part of the same order leaves the levels that the client may have given the position since.
	later := p != nil && a.group.Accounting == Hedging
	if p = s.setHolding(a, l, entry.Position, after, past.number); p != nil && p.side == o.Side && !later {
		p.Levels = o.Levels
	}
	o.Qty -= d.qty
	entry.Profit, entry.Commission, entry.Rate = past.profit, f.charge(), a.shown(f.rate.mark)
	s.post(a, entry, entry.Profit-entry.Commission)
	past.forgiven = s.forgive(a)
	a.deals = append(a.deals, past)
}

// send returns the id under which the exchange took a cover, or "".
func (s *Service) send(d *dealer, cover service.Order) string {
	for {
		d.covers++
		cover.ID = "cover-" + strconv.FormatUint(d.covers, 10)
		switch s.exchange.Send(cover) {
		case "":
			return cover.ID
		case service.DuplicateID: // A trader has used it.
		default: // Reach has made the same checks.
			return ""
		}
	}
}

// setHolding makes a position hold something else. One that changes its side is a new one. It returns nil for none.
func (s *Service) setHolding(a *Account, l *listing, id PositionID, h holding, first EntryNumber) *position {
	p := a.position(id)
	if p != nil && (h.qty == 0 || h.side != p.side) {
		a.positions, p = slices.DeleteFunc(a.positions, func(other *position) bool { return other == p }), nil
	}
	if h.qty > 0 {
		if p == nil {
			p = &position{id: id, listing: l, first: first, opened: s.exchange.Now()}
			a.positions = append(a.positions, p)
		}
		p.holding = h
	}
	s.revalue(a)
	return p
}

// post changes the balance, which nothing else does.
func (s *Service) post(a *Account, e Entry, change money.Amount) {
	a.entries++
	e.Owner, e.Number, e.Balance = a.Owner(), a.entries, bounded(a.balance+change)
	e.Change, a.balance = e.Balance-a.balance, e.Balance
	s.listener.Entry(e)
	s.wake(a)
}

// forgive returns what the dealer has made good.
func (s *Service) forgive(a *Account) money.Amount {
	loss := -a.balance
	if loss <= 0 || len(a.positions) > 0 || a.group.NegativeBalance != Forgive {
		return 0
	}
	s.post(a, Entry{Kind: Compensation}, loss)
	return loss
}
