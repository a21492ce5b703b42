package margin

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A due is a close-out that is due.
type due struct {
	deadline  Deadline
	inTrading Deadline // what that was when trading ended; none if it fell due later
	ordered   bool     // the broker has given its word
	started   bool     // an order has been sent, so it goes on to its target
	obstacle  Obstacle
	word      word

	legs     []candidate
	legsHold decimal.Decimal // while each price moves by less than this share
	// PRR2, as the sum of each currency's price times this, unless the portfolio uses sets.
	prr2     []change
	needs    []change // see [Supervisor.needsOf]
	neededAt uint64   // the ledger's repricings then; zero if they have yet to be worked out
}

// A word is what a broker has named for today: a position that is closed first, and perhaps a limit in place of its collar.
type word struct {
	currency money.Currency
	side     matching.Side
	limit    money.Price
}

func (d *due) any(halted func(money.Currency) bool) bool {
	return slices.ContainsFunc(d.legs, func(leg candidate) bool { return halted(leg.Currency) })
}

// judge announces what a fresh valuation changes in a portfolio's standing.
func (l *Ledger) judge(p *Portfolio, v *valuation) {
	watched := p.category != Special
	short, negative := watched && v.prr1().Sign() < 0, watched && v.prr2().Sign() < 0
	if short && !p.notified {
		l.alert(Notice, p, v)
	}
	if p.negative && !negative && watched {
		l.alert(Recovered, p, v)
	}
	p.notified, p.negative = short, negative

	started := p.due != nil && p.due.started && (!p.paidIn || v.prr2().Sign() <= 0)
	p.paidIn = false
	place, _ := slices.BinarySearchFunc(l.due, p, byNumber)
	switch needed := v.margin.Sign() > 0 && (negative || watched && started && !p.restored(v, &scenario{})); {
	case needed && p.due == nil:
		p.due, l.due = &due{deadline: Today}, slices.Insert(l.due, place, p)
		if l.cutOff(p) {
			p.due.deadline = NextCutoff
		}
		l.alert(Due, p, v)
	case !needed && p.due != nil:
		l.endCloseOut(p, v)
	}
	if p.due != nil {
		l.revision++
		p.due.legs, p.due.legsHold = l.listLegs(p, v)
		p.due.prr2, p.due.neededAt = nil, 0
		for _, t := range v.parts {
			p.due.prr2 = append(p.due.prr2, change{t.currency, t.value.Sub(t.margin.Mul(half))})
		}
	}
}

// restored reports whether close-out has reached its target, given the valuation of a scenario.
func (p *Portfolio) restored(v *valuation, s *scenario) bool {
	beyond := p.beyondTarget(v, s).Sign()
	return beyond > 0 || beyond == 0 && p.category != Increased
}

// beyondTarget returns by how much the figure that a close-out restores is above its target.
func (p *Portfolio) beyondTarget(v *valuation, s *scenario) decimal.Decimal {
	figure := v.prr1()
	if p.category == Increased {
		figure = v.prr2()
	}
	return figure.Sub(exact(p.target).Mul(s.rate(p.ledger.base)))
}

func (l *Ledger) endCloseOut(p *Portfolio, v *valuation) {
	kind := Lifted
	if p.due.started {
		kind = Closed
	}
	place, _ := slices.BinarySearchFunc(l.due, p, byNumber)
	l.revision++
	p.due, l.due = nil, slices.Delete(l.due, place, place+1)
	l.alert(kind, p, v)
}

// Waiting reports whether a portfolio that is due waits for its broker's word.
func (p *Portfolio) Waiting() bool { return p.manual && !p.due.ordered }

// Lowest returns whichever of some portfolios that are due has the lowest PRR2, or the first of several.
func (l *Ledger) Lowest(due []*Portfolio) (lowest *Portfolio) {
	var least decimal.Decimal
	for _, p := range due {
		prr2 := l.prr2Now(p)
		if lowest == nil || prr2.LessThan(least) {
			lowest, least = p, prr2
		}
	}
	return lowest
}

func (l *Ledger) prr2Now(p *Portfolio) (prr2 decimal.Decimal) {
	if p.sets {
		return l.value(p, nil).prr2()
	}
	for _, c := range p.due.prr2 {
		prr2 = prr2.Add(c.units.Mul(drams(c.asset.price)))
	}
	return prr2
}

// Order is the broker's word that a close-out may start. It may name a currency to start with, and a limit for that.
func (l *Ledger) Order(p *Portfolio, first money.Currency, limit money.Price) *service.Refusal {
	if p.due == nil {
		return refuse(NotAllowed, "%s is not due for close-out: its PRR2 is %s %s",
			p.id, money.Grouped(string(l.Risk(p).PRR2)), l.rules.Currency)
	}
	i := slices.IndexFunc(p.due.legs, func(leg candidate) bool { return leg.Currency == first })
	switch {
	case i >= 0:
		p.due.word = word{p.due.legs[i].Currency, p.due.legs[i].Side, limit}
	case first != "":
		return refuse(NotAllowed, "%s has no position in %s whose closing would help", p.id, first)
	default:
		p.due.word = word{}
	}
	p.due.ordered = true
	l.touch(p)
	return nil
}

// Block says what keeps a close-out from trading. The alarm is raised once for each obstacle.
func (l *Ledger) Block(p *Portfolio, why Obstacle) {
	if p.due.obstacle != why {
		p.due.obstacle = why
		l.alert(Blocked, p, l.value(p, nil))
	}
}

// Exhaust says that all that is left of a portfolio is too small to trade, a hedge, or not traded here. A close-out
// that has brought PRR2 back is then over, though it is short of its target.
func (l *Ledger) Exhaust(p *Portfolio, why Obstacle) {
	if p.negative {
		l.Block(p, why)
	} else {
		l.endCloseOut(p, l.value(p, nil))
	}
}
