package margin

import (
	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A Shortfall says that a broker's deposit in a currency would not cover the close-outs that are due.
type Shortfall struct {
	Member       participants.MemberID
	Currency     money.Currency
	Needed, Free money.Amount
}

// Code writes or reads the shortfall.
func (s *Shortfall) Code(c *wire.Coder) {
	wire.String(c, &s.Member)
	wire.String(c, &s.Currency)
	wire.Int(c, &s.Needed)
	wire.Int(c, &s.Free)
}

// needs are what close-outs would take from brokers' deposits at the marks. They are kept in pre-trading, and follow
// from the state alone.
type needs struct {
	amounts              map[deposit]decimal.Decimal
	revision, repricings uint64 // the ledger's, when they were worked out
}

type deposit struct {
	broker   *broker
	currency *asset
}

// updateNeeds brings the needs up to date, and returns what they were if anything has changed.
func (s *Supervisor) updateNeeds() (before map[deposit]decimal.Decimal, changed bool) {
	n := &s.needs
	if s.exchange.Phase() != service.PreTrading || !edition.GuardedCloseOut.In(s.edition) {
		n.amounts = nil
		return nil, false
	}
	if n.amounts != nil && n.revision == s.revision && n.repricings == s.repricings {
		return nil, false
	}
	before = n.amounts
	*n = needs{map[deposit]decimal.Decimal{}, s.revision, s.repricings}
	for _, p := range s.due {
		if d := p.due; d.neededAt != s.repricings {
			d.needs, d.neededAt = s.needsOf(p), s.repricings
		}
		for _, need := range p.due.needs {
			of := deposit{p.broker, need.asset}
			n.amounts[of] = n.amounts[of].Add(need.units)
		}
	}
	return before, true
}

// needsOf returns what a close-out would spend of each currency, in a book that had all it wanted at the mark.
func (s *Supervisor) needsOf(p *Portfolio) (spent []change) {
	done := &scenario{}
	for _, leg := range s.legsInTurn(p) {
		c, a := s.closing(p, leg), s.currency(leg.Currency)
		lot := c.instrument.LotMultiple()
		most := min(c.Lots, money.Affordable(c.Drams, a.price)) / lot * lot
		if most == 0 || a.price == 0 || p.restored(s.value(p, done), done) {
			continue
		}
		var qty money.Qty
		qty, _, done = c.size(p, *done, func(yield func(money.Price, money.Qty) bool) { yield(a.price, most) })
		if leg.Side == matching.Sell {
			spent = append(spent, change{a, lots(qty)})
		} else {
			spent = append(spent, change{s.dram, lots(qty).Mul(drams(a.price))})
		}
	}
	return spent
}

// shortfalls returns the needs that deposits do not cover, and that are greater than they were before.
func (s *Supervisor) shortfalls(before map[deposit]decimal.Decimal) (all []Shortfall) {
	if len(s.needs.amounts) == 0 {
		return nil
	}
	for _, b := range s.brokers {
		for _, a := range s.currencies {
			need, currency := s.needs.amounts[deposit{b, a}], money.Currency(a.name)
			needed, free := money.Amount(whole(need.Shift(int32(currency.Decimals())).Ceil())), s.exchange.Free(b.id, currency)
			if needed > free && need.GreaterThan(before[deposit{b, a}]) {
				all = append(all, Shortfall{b.id, currency, needed, free})
			}
		}
	}
	return all
}

// Shortfalls returns each deposit that would not cover its close-outs. There are none outside pre-trading.
func (s *Supervisor) Shortfalls() []Shortfall { return s.shortfalls(nil) }

func (s *Supervisor) warnOfShortfalls(before map[deposit]decimal.Decimal) {
	for _, shortfall := range s.shortfalls(before) {
		s.tell.Shortfall(shortfall)
	}
}
