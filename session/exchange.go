// Package session is the trading day as one deterministic state machine: [Exchange.Apply] takes a command, checks it
// against the market's rules, and returns the events that it caused.
//
// There is no clock, randomness, float or I/O here, so every replica, and an auditor years later, gets the same
// events from the same commands. No command can make it panic, and a refused one changes nothing.
package session

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// An Exchange is the whole market. It is not safe for concurrent use, except that its questions may be asked together.
type Exchange struct {
	market      Market
	register    participants.Register
	dram        *participants.Pool
	instruments []*instrument
	payments    *settlement.Payments
	office      backOffice

	edition     Edition
	now         Time
	given       Time // with the command that is being applied, which may be before now
	date        Date
	phase       Phase
	addressedOn bool
	public      bool
	lastTrade   TradeNumber

	orders       orders
	addressed    addressedOrders
	cleared      clearing.Day
	unreconciled bool // clearing does not account for every balance
	timetable    timetable
	today        today

	services services
	views    []service.Instrument // of the instruments, for the services

	out       outcome
	sentences sentences
}

// An instrument is an Instrument with its market.
type instrument struct {
	*Instrument
	index int
	pool  *participants.Pool
	unit  Amount // one lot, in minor units

	halted       bool
	book         *matching.Book // in post-trading, the queues
	stops        *matching.Stops
	trading      matching.Tally
	postTrading  matching.Tally
	lastOnBook   Price // today's last trade in the continuous book
	vwap         Price // from the end of trading
	previousVWAP Price // of the latest earlier day that had one
	closing      closing
	view         instrumentView
	marks        marks
}

// New returns an idle exchange at edition 1. For today's rules, use [NewAt] with [NewestEdition].
func New(market Market) (*Exchange, error) { return NewAt(market, RulesVersion) }

// NewAt returns an idle exchange at an edition.
func NewAt(market Market, e Edition) (*Exchange, error) {
	if err := cmp.Or(e.Check(), market.Check()); err != nil {
		return nil, err
	}
	c := wire.Writer(nil)
	market.code(&c)
	if c.Needs() > e {
		return nil, fmt.Errorf("the market has settings of edition %d, so it cannot run under edition %d", c.Needs(), e)
	}
	x := newExchange(market.clone(), e)
	x.enrolTraders()
	return x, nil
}

// newExchange returns an exchange whose members have no traders yet.
func newExchange(market Market, e Edition) *Exchange {
	x := &Exchange{edition: e, payments: settlement.NewPayments(0, nil), addressed: newAddressedOrders()}
	x.dram = x.register.AddCurrency(money.AMD)
	x.adopt(market)
	return x
}

// adopt takes on standing data that has all the instruments and members of the last, in their places.
func (x *Exchange) adopt(market Market) {
	x.market = market
	for index := range market.Instruments {
		spec := &market.Instruments[index]
		if index == len(x.instruments) {
			currency := spec.Symbol.Currency()
			i := &instrument{index: index, pool: x.register.AddCurrency(currency), unit: currency.Unit()}
			i.view, i.marks = instrumentView{x, i}, marksAt(spec.Reference, 0)
			x.instruments, x.views = append(x.instruments, i), append(x.views, &i.view)
		}
		i := x.instruments[index]
		newTick := i.Instrument == nil || i.Tick != spec.Tick // which happens only while no order is open
		i.Instrument = spec
		if newTick {
			i.clearBook()
		}
	}
	for _, m := range market.Members[len(x.register.Members()):] {
		x.register.Admit(m.ID)
	}
	x.adoptServices()
}

// enrolTraders brings the register's traders into line with the market's.
func (x *Exchange) enrolTraders() {
	for i, m := range x.register.Members() {
		listed := &x.market.Members[i]
		for _, id := range listed.Traders[len(m.Traders):] {
			x.register.AddTrader(m, id)
		}
		for _, id := range listed.Removed {
			x.register.Trader(id).Removed = true
		}
	}
	x.orders.makeRoom(&x.register)
}

// Apply carries out a command at a time, which only [SetClock] lets run backwards.
// The events, and the slice, are valid until the next call: see [Clone].
func (x *Exchange) Apply(at Time, c Command) []Event {
	x.out.reset()
	before := x.now
	x.now, x.given = max(before, at), at
	var refusal *Rejected
	if x.edition < edition.Newest {
		refusal = x.inEdition(c)
	}
	if refusal == nil {
		refusal = c.apply(x)
	}
	if refusal != nil {
		x.now = before
		x.out.emit(refusal)
		return x.out.events
	}
	x.services.commandDone()
	if x.edition < edition.Newest {
		x.dropLaterEvents()
	}
	return x.out.events
}

func (x *Exchange) instrument(symbol Symbol) *instrument {
	for _, i := range x.instruments {
		if i.Symbol == symbol {
			return i
		}
	}
	return nil
}

func (x *Exchange) findInstrument(symbol Symbol) (*instrument, *Rejected) {
	if i := x.instrument(symbol); i != nil {
		return i, nil
	}
	return nil, x.refuse(ReasonUnknownInstrument, `"{}" is not traded here`, word(symbol))
}

func (x *Exchange) findMember(id MemberID) (*participants.Member, *Rejected) {
	if m := x.register.Member(id); m != nil {
		return m, nil
	}
	return nil, x.refuse(ReasonUnknownMember, `there is no member "{}"`, word(id))
}

func (x *Exchange) findCurrentMember(id MemberID) (*participants.Member, *Rejected) {
	m, refusal := x.findMember(id)
	if refusal == nil && !x.notRetired(m) {
		return nil, &x.out.rejected
	}
	return m, refusal
}

func (x *Exchange) findTrader(member MemberID, id TraderID) (*participants.Trader, *Rejected) {
	if id == "" {
		m, refusal := x.findMember(member)
		if refusal != nil {
			return nil, refusal
		}
		return m.First(), nil
	}
	t := x.register.Trader(id)
	switch {
	case t == nil || t.Removed:
		return nil, x.refuse(ReasonUnknownMember, `there is no trader "{}"`, word(id))
	case member != "" && member != t.Member.ID:
		return nil, x.refuse(ReasonUnknownMember, `{} is not a trader of "{}"`, word(id), word(member))
	}
	return t, nil
}
