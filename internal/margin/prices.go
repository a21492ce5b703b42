package margin

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// A Quotation is a broker's price for one unit of collateral, or its settlement price for a future.
type Quotation struct {
	Asset    Asset
	Price    money.Price // in Currency
	Currency money.Currency
	Size     money.Qty // of a future's contract; zero for anything else
}

// A quotation is what the ledger keeps of one.
type quotation struct {
	price    money.Price
	currency *asset
	size     money.Qty
}

func (l *Ledger) quotation(q Quotation) quotation {
	return quotation{q.Price, l.currency(q.Currency), q.Size}
}

// AdmitPrice returns why a member may not give a price, or nil.
func (l *Ledger) AdmitPrice(member participants.MemberID, q Quotation, batch *Batch) *service.Refusal {
	b, a := cmp.Or(l.byMember[member], &broker{}), cmp.Or(l.assets[q.Asset], &asset{})
	switch {
	case !plainAsset.MatchString(string(q.Asset)):
		return refuse(NotAllowed, "an asset's name is "+plainAssetRule)
	case l.currency(money.Currency(q.Asset)) != nil:
		return refuse(NotAllowed, "%s is a currency of this market, which sets its price", q.Asset)
	case l.currency(q.Currency) == nil:
		return refuse(NotAllowed, `"%.80s" is not a currency of this market`, q.Currency)
	case q.Price <= 0:
		return refuse(BadAmount, "a price is positive, with at most four decimals")
	case len(b.prices) >= maxPrices && b.prices[a].currency == nil:
		return refuse(NotAllowed, "%s has 100,000 prices, the most for one member", member)
	}
	if other := l.strayMember(b, a, l.currency(q.Currency), batch); other != nil {
		return refuse(NotAllowed, "%s is in a set with %s, which is not priced in %s: a set's members share one currency",
			q.Asset, other.name, q.Currency)
	}
	if q.Size != 0 || b.prices[a].size != 0 {
		return l.admitFuture(b, a, q)
	}
	return nil
}

// Quote sets prices that have been admitted.
func (l *Ledger) Quote(member participants.MemberID, prices ...Quotation) {
	b, was := l.broker(member), map[*asset]money.Price{}
	for _, q := range prices {
		a := l.asset(q.Asset)
		if _, again := was[a]; !again {
			was[a] = b.prices[a].price
		}
		b.prices[a] = l.quotation(q)
	}
	for p := range l.portfoliosOf(b) {
		for i := range len(p.holdings) {
			h := p.holdings[i]
			old, moved := was[h.asset]
			if !moved {
				continue
			}
			l.touch(p)
			if q := b.prices[h.asset]; q.size > 0 {
				l.vary(p, h.asset, units(h.balance).IntPart(), q.price-old)
			}
		}
	}
}

func (l *Ledger) portfoliosOf(b *broker) iter.Seq[*Portfolio] {
	return func(yield func(*Portfolio) bool) {
		for _, p := range l.portfolios {
			if p.broker == b && !yield(p) {
				return
			}
		}
	}
}

// Quotations returns a member's prices for collateral, by asset.
func (l *Ledger) Quotations(member participants.MemberID) (all []Quotation) {
	prices := cmp.Or(l.byMember[member], &broker{}).prices
	for _, a := range slices.SortedFunc(maps.Keys(prices), func(a, b *asset) int { return cmp.Compare(a.name, b.name) }) {
		all = append(all, Quotation{a.name, prices[a].price, money.Currency(prices[a].currency.name), prices[a].size})
	}
	return all
}
