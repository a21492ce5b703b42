package margin

import (
	"slices"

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

// maxRehearsedTurns bounds the work of needsOf, where the legs of a set take turns.
const maxRehearsedTurns = 64

// needsOf returns what a close-out would spend of each currency, in a book that had all it wanted at the mark. It goes
// through the turns on a copy of the portfolio. What one turn brings is not counted on, since that turn may be blocked.
func (s *Supervisor) needsOf(p *Portfolio) []change {
	trial := *p
	trial.holdings, trial.due = slices.Clone(p.holdings), new(*p.due)
	var spent scenario
	for range maxRehearsedTurns {
		v := s.value(&trial, nil)
		trial.due.legs, _ = s.listLegs(&trial, v)
		c, offered := s.firstAtMark(&trial)
		if offered == 0 || trial.restored(v, &scenario{}) {
			break
		}
		a := s.currency(c.Currency)
		qty, _ := c.size(&trial, func(yield func(money.Price, money.Qty) bool) { yield(a.price, offered) })
		trial.book(a, c.Side, qty, a.price)
		if c.Side == matching.Sell {
			spent.add(a, lots(qty))
		} else {
			spent.add(s.dram, lots(qty).Mul(drams(a.price)))
		}
	}
	return spent.changes
}

// firstAtMark returns the first position that has a lot multiple to close at the mark, and how much it has.
func (s *Supervisor) firstAtMark(p *Portfolio) (closing, money.Qty) {
	for _, leg := range s.legsInTurn(p) {
		a := s.currency(leg.Currency)
		if most := min(leg.Lots, money.Affordable(leg.Drams, a.price)) / a.lot * a.lot; most > 0 && a.price > 0 {
			return s.closing(p, leg), most
		}
	}
	return closing{}, 0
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
