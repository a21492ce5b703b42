package margin

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// Futures are traded and cleared elsewhere. A portfolio holds their contracts, and the variation margin that is unpaid.

const maxContracts = 1_000_000_000 // in one position

// Future completes a future's new settlement price with the size and the currency that it has, where it lacks them.
func (l *Ledger) Future(member participants.MemberID, q Quotation) (Quotation, *service.Refusal) {
	if old := cmp.Or(l.byMember[member], &broker{}).prices[l.assets[q.Asset]]; old.size > 0 {
		q.Size, q.Currency = cmp.Or(q.Size, old.size), cmp.Or(q.Currency, money.Currency(old.currency.name))
	}
	if q.Size == 0 || q.Currency == "" {
		return q, refuse(NotAllowed, `%s has no future "%.80s" yet: give its size and its currency`, member, q.Asset)
	}
	return q, l.AdmitPrice(member, q, nil)
}

// admitFuture checks a price for what is a future, or is to become one.
func (l *Ledger) admitFuture(b *broker, a *asset, q Quotation) *service.Refusal {
	old, next := b.prices[a], l.quotation(q)
	if old.size != next.size || old.currency != next.currency {
		for p := range l.portfoliosOf(b) {
			if h := p.find(a); h == nil || h.empty() {
				continue
			}
			if old.size == 0 {
				return refuse(NotAllowed, "%s holds %s as collateral, so it cannot become a future", p.id, q.Asset)
			}
			return refuse(NotAllowed, "%s is a future of size %d in %s, and stays so while %s has contracts or variation margin in it",
				q.Asset, old.size, old.currency.name, p.id)
		}
	}
	switch {
	case q.Size == 0:
		return nil
	case q.Size < 0:
		return refuse(BadAmount, "a contract's size is a positive whole number")
	case money.Currency(q.Asset).Valid():
		return refuse(NotAllowed, "%s could name a currency: give the future a name that is not three letters", q.Asset)
	case next.currency.price == 0:
		return refuse(Illiquid, "%s has no price, so variation margin in it could not be valued", q.Currency)
	}
	return next.admitContractAt(q.Price)
}

func (h *holding) empty() bool {
	return h.balance.IsZero() && h.unsettled.IsZero() && h.fees.IsZero() && h.loans.IsZero() && h.unpaid.IsZero()
}

// admitContractAt keeps variation margin in whole minor units, so that it is never rounded.
func (q quotation) admitContractAt(price money.Price) *service.Refusal {
	currency := money.Currency(q.currency.name)
	if price > maxEntry/money.Price(q.size) || price*money.Price(q.size)%minorUnit(currency) != 0 {
		return refuse(BadAmount, "a contract of size %d at %s must come to a multiple of %s %s, and at most 10^14",
			q.size, price, minorUnit(currency).Format(0), currency)
	}
	return nil
}

func admitContracts(p *Portfolio, e *Entry, q quotation, position decimal.Decimal) *service.Refusal {
	switch {
	case q.size == 0:
		return refuse(NotAllowed, "%s is not a future: define it first, with its size, price and currency", e.Asset)
	case e.Currency != "" && Asset(e.Currency) != q.currency.name:
		return refuse(NotAllowed, `%s is priced in %s, and not "%.80s"`, e.Asset, q.currency.name, e.Currency)
	case position.Abs().GreaterThan(lots(maxContracts)):
		return refuse(BadAmount, "%s would have %s contracts, and the most is 1,000,000,000", p.id, grouped(position))
	}
	return q.admitContractAt(e.Price)
}

// vary books the variation margin of some contracts whose price has moved.
func (l *Ledger) vary(p *Portfolio, future *asset, contracts int64, move money.Price) {
	if contracts == 0 || move == 0 {
		return
	}
	q := p.broker.prices[future]
	gain := scaled(money.Qty(max(contracts, -contracts)), uint64(max(move, -move))*uint64(q.size))
	if (contracts < 0) != (move < 0) {
		gain = negated(gain)
	}
	h := p.find(future)
	h.unpaid = h.unpaid.Plus(gain)
	h = p.hold(q.currency)
	h.variation = h.variation.Plus(gain)
	l.average(h, gain, q.currency.price)
}

// AdmitClearing returns why a member may not clear a future, or nil.
func (l *Ledger) AdmitClearing(member participants.MemberID, name Asset, batch *Batch) *service.Refusal {
	if batch.quotation(cmp.Or(l.byMember[member], &broker{}), cmp.Or(l.assets[name], &asset{name: name})).size == 0 {
		return refuse(NotAllowed, `%s has no future "%.80s"`, member, name)
	}
	return nil
}

// Clear pays a future's variation margin into the balances, which changes no planned position. It returns an entry
// for each portfolio that had any.
func (l *Ledger) Clear(member participants.MemberID, name Asset) (paid []Entry) {
	b, future := l.byMember[member], l.assets[name]
	currency := b.prices[future].currency
	for p := range l.portfoliosOf(b) {
		h := p.find(future)
		if h == nil || h.unpaid.IsZero() {
			continue
		}
		gain := h.unpaid
		h.unpaid = money.Total{}
		h = p.hold(currency)
		h.variation, h.balance = h.variation.Minus(gain), h.balance.Plus(gain)
		paid = append(paid, Entry{Portfolio: p.id, Asset: currency.name, Amount: currency.format(gain)})
	}
	return paid
}
