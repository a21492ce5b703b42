package margin

import (
	"cmp"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// Limits on one broker, so that none can exhaust the exchange's memory.
const (
	maxPortfolios = 1_000_000
	maxHoldings   = 1000 // in one portfolio
	maxPrices     = 100_000

	maxEntry = money.Price(money.MaxQty) * perUnit // in ten-thousandths
)

// AdmitAll returns why steps that have each been admitted may not all be taken, or nil.
func (l *Ledger) AdmitAll(member participants.MemberID, prices []Quotation, setups []Setup, entries []Entry) *service.Refusal {
	b := cmp.Or(l.byMember[member], &broker{})
	priced, opened, added := map[Asset]bool{}, 0, map[PortfolioID]map[Asset]bool{}
	for _, q := range prices {
		if b.prices[l.assets[q.Asset]].currency == nil {
			priced[q.Asset] = true
		}
	}
	for _, s := range setups {
		if b.portfolios[s.Portfolio] == nil {
			opened++
		}
	}
	tooMany := len(b.prices)+len(priced) > maxPrices || len(b.portfolios)+opened > maxPortfolios
	for _, e := range entries {
		if p := cmp.Or(b.portfolios[e.Portfolio], &Portfolio{}); p.find(l.assets[e.Asset]) == nil {
			if added[e.Portfolio] == nil {
				added[e.Portfolio] = map[Asset]bool{}
			}
			added[e.Portfolio][e.Asset] = true
			tooMany = tooMany || len(p.holdings)+len(added[e.Portfolio]) > maxHoldings
		}
	}
	if tooMany {
		return refuse(NotAllowed, "a member has at most 1,000,000 portfolios of 1,000 assets each, and 100,000 prices")
	}
	return nil
}
