package margin

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
)

// A Batch is the steps of an import that have been admitted and are yet to be taken. Nil stands for a step by itself.
type Batch struct {
	prices map[Asset]quotation
	added  map[place]decimal.Decimal
}

type place struct {
	portfolio PortfolioID
	asset     Asset
}

// NewBatch starts an import that sets some prices.
func (l *Ledger) NewBatch(prices []Quotation) *Batch {
	b := &Batch{map[Asset]quotation{}, map[place]decimal.Decimal{}}
	for _, q := range prices {
		b.prices[q.Asset] = l.quotation(q)
	}
	return b
}

// quotation returns a broker's price for an asset as it will be.
func (b *Batch) quotation(of *broker, a *asset) quotation {
	if b != nil && b.prices[a.name].currency != nil {
		return b.prices[a.name]
	}
	return of.prices[a]
}

// position returns a planned position as the entries so far will leave it.
func (b *Batch) position(p *Portfolio, a *asset) decimal.Decimal {
	if b == nil {
		return p.planned(a)
	}
	return p.planned(a).Add(b.added[place{p.id, a.name}])
}

func (b *Batch) add(p *Portfolio, a *asset, n money.Total) {
	if b != nil {
		b.added[place{p.id, a.name}] = b.added[place{p.id, a.name}].Add(units(n))
	}
}
