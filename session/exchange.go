// Package session is the trading day as one deterministic state machine: [Exchange.Apply] takes a command, checks it
// against the market's rules, and returns the events that it caused.
//
// There is no clock, randomness, float or I/O here, so every replica, and an auditor years later, gets the same
// events from the same commands. No command can make it panic, and a refused one changes nothing.
package session

import (
	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// RulesVersion is the edition of the rules under which new days are traded. Each day records its own.
const RulesVersion = 1

// An Exchange is the whole market. It is not safe for concurrent use, except that its questions may be asked together.
type Exchange struct {
	market      Market
	register    participants.Register
	dram        *participants.Pool
	instruments []*instrument
	payments    *settlement.Payments

	rules       int
	now         Time
	date        Date
	phase       Phase
	addressedOn bool
	lastTrade   TradeNumber

	orders    orders
	addressed addressedOrders
	cleared   clearing.Day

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
	vwap         Price // from the end of trading
	previousVWAP Price // of the latest earlier day that had one
}

// New returns an idle exchange.
func New(market Market) (*Exchange, error) {
	if err := market.Check(); err != nil {
		return nil, err
	}
	x := newExchange(market.clone())
	for i, m := range x.market.Members {
		for _, id := range m.Traders {
			x.register.AddTrader(x.register.Members()[i], id)
		}
	}
	x.orders.reset(0, &x.register)
	return x, nil
}

// newExchange returns an exchange whose members have no traders yet.
func newExchange(market Market) *Exchange {
	x := &Exchange{
		market:    market,
		rules:     RulesVersion,
		payments:  settlement.NewPayments(0, nil),
		addressed: newAddressedOrders(),
	}
	x.dram = x.register.AddCurrency(money.AMD)
	for index := range x.market.Instruments {
		spec := &x.market.Instruments[index]
		currency := spec.Symbol.Currency()
		i := &instrument{Instrument: spec, index: index, pool: x.register.AddCurrency(currency), unit: currency.Unit()}
		i.clearBook()
		x.instruments = append(x.instruments, i)
	}
	for _, m := range x.market.Members {
		x.register.Admit(m.ID)
	}
	return x
}

// Apply carries out a command at a time, which it never lets run backwards.
// The events, and the slice, are valid until the next call.
func (x *Exchange) Apply(at Time, c Command) []Event {
	x.out.reset()
	if refusal := c.apply(x); refusal != nil {
		x.out.emit(refusal)
	} else {
		x.now = max(x.now, at)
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

func (x *Exchange) findTrader(member MemberID, id TraderID) (*participants.Trader, *Rejected) {
	if id == "" {
		m, refusal := x.findMember(member)
		if refusal != nil {
			return nil, refusal
		}
		return m.Traders[0], nil
	}
	t := x.register.Trader(id)
	switch {
	case t == nil:
		return nil, x.refuse(ReasonUnknownMember, `there is no trader "{}"`, word(id))
	case member != "" && member != t.Member.ID:
		return nil, x.refuse(ReasonUnknownMember, `{} is not a trader of "{}"`, word(id), word(member))
	}
	return t, nil
}
