package dealing

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// The dealer's corrections. Each has a reason, and is a new entry beside what it corrects.

// Adjust changes a balance by a figure.
func (s *Service) Adjust(a *Account, f money.Figure, reason string) *service.Refusal {
	amount, why := a.readChange(f)
	if why == nil {
		s.post(a, Entry{Kind: Adjustment, Reason: reason}, amount)
	}
	return why
}

// Close closes as much of a position as a take-profit would. With a price it closes all of it at that, with no cover
// and in any phase.
func (s *Service) Close(a *Account, id PositionID, price money.Price, reason string) *service.Refusal {
	p, why := a.findPosition(id)
	if why != nil {
		return why
	}
	l, side := p.listing, p.side.Opposite()
	o := a.closer(p, l.quote().For(side))
	var d deal
	switch {
	case price != 0:
		if why = checkTyped(l, p.qty, price, o.asked); why == nil {
			d = dealAt(l.quote(), p.qty, price, ByDealer)
		}
	case !l.quoted:
		why = refuse(NoQuote, "%s has no quote now: give a price, to close the position without a cover", l.Symbol)
	default:
		if d = s.plan(l, side, wanted{qty: p.qty}, ByDealer); d.qty == 0 {
			why = refuse(NoCover, "the exchange gives no cover (%s): give a price, to close the position without one", d.obstacle)
		}
	}
	if why == nil {
		d.reason = reason
		s.deal(o, d)
	}
	return why
}

// checkTyped catches a slip of the finger in a price that the dealer gives in place of another.
func checkTyped(l *listing, qty money.Qty, price, was money.Price) *service.Refusal {
	switch {
	case price < maxCorrection.Below(was) || price > maxCorrection.Above(was):
		return blame("price", refuse(service.Band, "the price must be within %s%% of %s", maxCorrection, l.format(was)))
	case !money.WholeLuma(qty, price):
		return blame("price", refuse(OffTick, "%s at %s would come to a fraction of a luma", lots(qty), l.format(price)))
	}
	return nil
}

// A pastDeal is a deal since the last opening, as its corrections have left it. An annulled one has no quantity.
type pastDeal struct {
	number     EntryNumber
	instrument money.Symbol
	position   PositionID
	first      EntryNumber // of that position
	before     holding
	fill
	profit, forgiven money.Amount
}

// Correct gives a deal another price or, with none, annuls it. The position and the balance become what the deals since
// would have made them. The cover stands.
func (s *Service) Correct(a *Account, n EntryNumber, price money.Price, reason string) *service.Refusal {
	at := slices.IndexFunc(a.deals, func(d pastDeal) bool { return d.number == n })
	if at < 0 || a.deals[at].qty == 0 {
		return blame("deal", refuse(UnknownDeal, "entry %d is not a deal that stands and was made since the last opening: "+
			"for an older one, adjust the balance", n))
	}
	deals := slices.Clone(a.deals[at:])
	was := deals[0]
	l, why := a.listing(was.instrument)
	if why != nil {
		return why
	}
	e := Entry{Kind: Annulment, Corrects: n, Instrument: was.instrument, Position: was.position, Side: was.side, Qty: was.qty, Reason: reason}
	if deals[0].qty = 0; price != 0 {
		if why := checkTyped(l, was.qty, price, MeanPrice(was.amount, was.qty)); why != nil {
			return why
		}
		e.Kind, deals[0].qty = Repricing, was.qty
	}
	deals[0].amount = money.Cost(deals[0].qty, price)
	e.Amount, e.Commission, e.Was, e.Rate = deals[0].amount, deals[0].charge()-was.charge(), was.amount, a.shown(was.rate.mark)
	var h holding
	if h, e.Profit, why = a.replay(deals); why != nil {
		return why
	}

	copy(a.deals[at:], deals)
	if a.mayHold(&was) {
		s.setHolding(a, l, was.position, h, was.first)
	}
	s.post(a, e, e.Profit-e.Commission)
	refund := e.Profit - e.Commission
	if e.Kind == Annulment { // What was forgiven because of the deal goes with it.
		refund = max(refund, was.forgiven)
	}
	s.reclaim(a, a.deals[at:], refund)
	a.deals[len(a.deals)-1].forgiven += s.forgive(a) // where the correction of any deal will find it
	return nil
}

// mayHold reports whether the name of a deal's position is still that position's, or free.
func (a *Account) mayHold(d *pastDeal) bool {
	p := a.position(d.position)
	return p == nil || a.group.Accounting == Netting || p.first == d.first
}

// awaitsOther reports whether a pending order has taken the name of a deal's position, for one of another kind.
func (a *Account) awaitsOther(d *pastDeal, held matching.Side) bool {
	o := a.order(OrderID(d.position))
	return o != nil && a.group.Accounting == Hedging && (o.Instrument != d.instrument || o.Side != held)
}

// replay makes the first deal again, and those after it in the same position. It returns what the position then holds,
// and by how much their profit has changed.
func (a *Account) replay(deals []pastDeal) (h holding, change money.Amount, why *service.Refusal) {
	start, hedging := &deals[0], a.group.Accounting == Hedging
	h = start.before
	for i := range deals {
		d := &deals[i]
		if d.position != start.position || hedging && d.first != start.first {
			continue
		}
		if closes := d.before.qty > 0 && d.before.side != d.side; hedging && closes && d.qty > h.qty {
			return h, 0, blame("deal", refuse(NotAllowed, "deal %d has closed what this one opened: annul that first", d.number))
		}
		change -= d.profit
		if d.before, d.profit = h, 0; d.qty > 0 {
			h, d.profit = h.after(d.fill)
		}
		change = bounded(change + d.profit)
	}
	held := cmp.Or(a.position(start.position), new(position)).qty
	switch {
	case h.qty > 0 && (!a.mayHold(start) || a.awaitsOther(start, h.side)):
		why = refuse(NotAllowed, "the position would be open again, and another has its name %q now", start.position)
	case h.qty > held && a.lots()-held+h.qty > MaxLots:
		why = refuse(service.Limit, "the account's positions would be above %s lots, the most for one account", lots(MaxLots))
	}
	return h, change, why
}

// reclaim takes back what was forgiven of a loss that a correction has refunded.
func (s *Service) reclaim(a *Account, deals []pastDeal, refund money.Amount) {
	var taken money.Amount
	for i := range deals {
		part := min(deals[i].forgiven, max(refund-taken, 0))
		deals[i].forgiven -= part
		taken += part
	}
	if taken > 0 {
		s.post(a, Entry{Kind: Compensation, Corrects: deals[0].number}, -taken)
	}
}

// MeanPrice returns what a lot of an amount comes to, rounded, or zero for no lots.
func MeanPrice(amount money.Amount, qty money.Qty) money.Price {
	return money.Average(money.TotalOf(amount), money.TotalOf(qty), 1)
}
