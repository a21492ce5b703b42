package session

import (
	"cmp"
	"iter"
	"slices"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

func (c *Open) apply(x *Exchange) *Rejected {
	switch {
	case x.phase != Idle:
		return x.refuse(ReasonPhase, "{} is still in {}: settle it before opening another day",
			word(x.date.String()), word(x.phase.String()))
	case !c.Date.Valid():
		return x.refuse(ReasonDate, "{} is not a date", word(c.Date.String()))
	case c.Date <= x.date:
		return x.refuse(ReasonDate, "{} is not later than the last trading day, {}",
			word(c.Date.String()), word(x.date.String()))
	}
	x.date, x.timetable.byHand = c.Date, !c.OnSchedule && x.afterHours(c.Date)
	x.setPhase(PreTrading)
	x.renewInstruments()
	x.services.phaseBegan(PreTrading)
	return nil
}

func (c *Advance) apply(x *Exchange) *Rejected {
	if x.phase == Idle || x.phase == Closed || c.To != x.phase+1 {
		return x.wrongStep(c.To.String())
	}
	x.expire()
	x.setPhase(c.To)
	switch c.To {
	case PostTrading:
		x.fixVWAPs()
	case Closed:
		x.clear()
	}
	x.services.phaseBegan(c.To)
	return nil
}

func (x *Exchange) wrongStep(step string) *Rejected {
	next := name(x.phase, "open", "trading", "post-trading", "closed", "settle")
	return x.refuse(ReasonPhase, "the phase is {}, so the next step is {}, not {}",
		word(x.phase.String()), word(next), word(step))
}

func (x *Exchange) setPhase(p Phase) {
	x.phase = p
	x.out.emit(&PhaseChanged{Date: x.date, Phase: p})
}

// expire cancels every open order, oldest first.
func (x *Exchange) expire() {
	for _, o := range x.orders.all() {
		x.takeOut(o)
		x.cancel(o, ReasonExpired)
	}
}

// fixVWAPs opens the post-trading queues of the instruments that traded, and moves their reference prices.
func (x *Exchange) fixVWAPs() {
	for _, i := range x.instruments {
		if i.trading.Trades == 0 {
			continue
		}
		i.vwap, i.Reference = i.trading.VWAP(i.Tick), i.trading.Last
		i.clearBook()
		x.out.emit(&VWAP{Instrument: i.Symbol, Price: i.vwap})
	}
}

func (i *instrument) clearBook() {
	i.book, i.stops = matching.NewBook(i.Tick), matching.NewStops(i.Tick)
	if i.vwap != 0 {
		i.book = matching.NewQueue(i.vwap)
	}
}

// clear announces the obligations, the fees, and any balance that they do not account for.
func (x *Exchange) clear() {
	for _, o := range x.Obligations() {
		x.out.emit(&o)
	}
	for _, fee := range x.Fees() {
		x.out.emit(&fee)
	}
	for _, d := range x.discrepancies() {
		x.unreconciled = true
		x.out.emit(&d)
	}
}

func (x *Exchange) obligation(m *participants.Member, p *participants.Pool) clearing.Obligation {
	return x.cleared.Obligation(clearing.Member(m.Index), clearing.Currency(p.Index))
}

func (x *Exchange) discrepancies() (found []Discrepancy) {
	for m, p := range x.accounts() {
		account := m.Account(p)
		expected, balance := settlement.Expected(account.Funding(), x.obligation(m, p)), account.Free+account.Held
		if expected != money.TotalOf(balance) {
			found = append(found, Discrepancy{m.ID, p.Currency, expected, balance})
		}
	}
	return found
}

func (*Settle) apply(x *Exchange) *Rejected {
	if x.phase != Closed {
		return x.wrongStep("settle")
	}
	if found := x.discrepancies(); len(found) > 0 {
		d := found[0]
		return x.refuse(ReasonUnreconciled, "clearing gives {} {} {} and its balance is {}, so nothing is paid",
			word(d.Member), word(money.Grouped(d.Expected.Format(d.Currency))), word(d.Currency),
			amount(d.Balance, d.Currency))
	}
	for m, p := range x.accounts() {
		account := m.Account(p)
		if account.Free != 0 {
			x.pay(m, p.Currency, account.Free, settlement.Settlement)
		}
		account.Set(participants.Position{})
	}
	for _, i := range x.instruments {
		i.previousVWAP, i.vwap = cmp.Or(i.vwap, i.previousVWAP), 0
		i.trading, i.postTrading, i.lastOnBook = matching.Tally{}, matching.Tally{}, 0
		i.clearBook()
	}
	x.cleared, x.timetable = nil, timetable{held: x.timetable.held}
	x.orders.reset(x.orders.last(), &x.register)
	x.services.phaseBegan(Idle)
	x.setPhase(Idle)
	return nil
}

func (x *Exchange) membersByID() []*participants.Member {
	return slices.SortedFunc(slices.Values(x.register.Members()), func(a, b *participants.Member) int {
		return cmp.Compare(a.ID, b.ID)
	})
}

func (x *Exchange) poolsByCurrency() []*participants.Pool {
	return slices.SortedFunc(slices.Values(x.register.Pools()), func(a, b *participants.Pool) int {
		return cmp.Compare(a.Currency, b.Currency)
	})
}

// accounts yields each member with each currency, both in alphabetical order.
func (x *Exchange) accounts() iter.Seq2[*participants.Member, *participants.Pool] {
	return func(yield func(*participants.Member, *participants.Pool) bool) {
		pools := x.poolsByCurrency()
		for _, m := range x.membersByID() {
			for _, p := range pools {
				if !yield(m, p) {
					return
				}
			}
		}
	}
}
