// Package recheck is a second opinion on a day's events: lots, pre-deposit, self-match, the VWAP, fees, netting and dealers'
// accounts.
//
// A replay repeats any fault of the engine. So this package takes only the events' types from it, and works
// everything out from the rulebook in big integers, with books of its own.
package recheck

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/session"
)

const dram session.Currency = "AMD"

// A Day is the books of one day, which start empty.
type Day struct {
	phase       session.Phase
	instruments map[session.Symbol]*instrument
	members     map[session.MemberID]*member
	accounts    []*account
	orders      map[session.OrderNumber]order
	debts
	dealers
	trades    trades
	samePhase bool    // the next change of phase only repeats it, under a new date
	a, b, c   big.Int // for working, so that a long day leaves no garbage
}

type instrument struct {
	session.Instrument
	currency   session.Currency
	unit       big.Int // one lot, in minor units
	lots, cost big.Int // of the trading session; the cost is in a price's units
	vwap       session.Price
}

type member struct {
	id       session.MemberID
	accounts map[session.Currency]*account
	fees     big.Int
	billed   bool
}

type account struct {
	member         *member
	currency       session.Currency
	balance, held  big.Int
	receives, pays big.Int
	deposited      big.Int
	cleared        bool
}

// New returns the books of a day that opens with this standing data.
func New(m session.Market) *Day {
	d := &Day{
		instruments: map[session.Symbol]*instrument{}, members: map[session.MemberID]*member{},
		orders: map[session.OrderNumber]order{}, debts: newDebts(), dealers: dealers{histories: map[holder]*history{}},
	}
	d.adopt(&m)
	return d
}

func (d *Day) adopt(m *session.Market) {
	for _, listed := range m.Instruments {
		i := d.instruments[listed.Symbol]
		if i == nil {
			currency, _, _ := strings.Cut(string(listed.Symbol), "/")
			i = &instrument{currency: session.Currency(currency)}
			i.unit.Exp(big.NewInt(10), big.NewInt(int64(i.currency.Decimals())), nil)
			d.instruments[listed.Symbol] = i
		}
		i.Instrument = listed
	}
}

func (d *Day) member(id session.MemberID) *member {
	m := d.members[id]
	if m == nil {
		m = &member{id: session.MemberID(strings.Clone(string(id))), accounts: map[session.Currency]*account{}}
		d.members[m.id] = m
	}
	return m
}

func (d *Day) account(m *member, c session.Currency) *account {
	a := m.accounts[c]
	if a == nil {
		a = &account{member: m, currency: c}
		m.accounts[c], d.accounts = a, append(d.accounts, a)
	}
	return a
}

// Handlers say how each event is checked. Every other event's declaration says that this check ignores it.
var Handlers = catalog.HandlersOf(catalog.SecondCheck,
	catalog.Note(func(d *Day, e *session.MarketChanged) { d.adopt(&e.Market) }),
	catalog.On(func(d *Day, e *session.PhaseChanged) error { return d.enter(e.Phase) }),
	catalog.On(func(d *Day, e *session.Deposited) error { return d.deposit(e.Member, e.Currency, e.Amount) }),
	catalog.On(func(d *Day, e *session.Transferred) error { return d.move(e.Member, dram, e.Amount) }),
	catalog.On((*Day).payOut),
	catalog.On((*Day).void),
	catalog.On((*Day).giveBack),
	catalog.On((*Day).reverse),
	catalog.On((*Day).claim),
	catalog.On(func(d *Day, e *session.Accepted) error { return d.accept(&e.Order) }),
	catalog.On(func(d *Day, e *session.Amended) error { return d.amend(&e.Order) }),
	catalog.On((*Day).reprice),
	catalog.On(func(d *Day, e *session.Cancelled) error {
		_, err := d.remove(e.Order.Number)
		return err
	}),
	catalog.On(func(d *Day, e *session.Trade) error {
		if err := d.trade(e); err != nil {
			return fmt.Errorf("trade %d: %w", e.Number, err)
		}
		return nil
	}),
	catalog.On((*Day).bust),
	catalog.On((*Day).redate),
	catalog.Note((*Day).reopen),
	catalog.On((*Day).fix),
	catalog.On((*Day).clear),
	catalog.On((*Day).bill),
	catalog.On((*Day).post),
)

// Check books one command's events, and returns the first that breaks a rule.
func (d *Day) Check(command session.Command, events []session.Event) error {
	d.begin(command)
	closes := false
	for _, event := range events {
		switch e := event.(type) {
		case *session.PhaseChanged:
			closes = e.Phase == session.Closed
		case *session.Busted:
			closes = d.phase == session.Closed
		}
		if err := Handlers.Handle(d, event); err != nil {
			return err
		}
	}
	if closes {
		return d.allCleared()
	}
	return d.debtsBooked()
}

func (d *Day) move(id session.MemberID, c session.Currency, by session.Amount) error {
	a := d.account(d.member(id), c)
	a.balance.Add(&a.balance, d.a.SetInt64(int64(by)))
	return a.covered()
}

func (a *account) covered() error {
	if a.balance.Cmp(&a.held) < 0 {
		return fmt.Errorf("pre-deposit: %s has %s, and its open orders need %s",
			a.member.id, shown(&a.balance, a.currency), shown(&a.held, a.currency))
	}
	return nil
}

func shown(minor *big.Int, c session.Currency) string {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(c.Decimals())), nil)
	return new(big.Rat).SetFrac(minor, unit).FloatString(c.Decimals()) + " " + string(c)
}
