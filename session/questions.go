package session

import (
	"iter"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/settlement"
)

// Phase returns the part of the day that the exchange is in.
func (x *Exchange) Phase() Phase { return x.phase }

// Date returns the trading day. While idle it is the last one, or zero before the first.
func (x *Exchange) Date() Date { return x.date }

// Now returns the time of the latest command that was not refused.
func (x *Exchange) Now() Time { return x.now }

// AddressedOn reports whether addressed deals are switched on.
func (x *Exchange) AddressedOn() bool { return x.addressedOn }

// Market returns a copy of the standing data as it is now.
func (x *Exchange) Market() Market { return x.market.clone() }

// Suspended reports whether a member is suspended.
func (x *Exchange) Suspended(id MemberID) bool {
	m := x.register.Member(id)
	return m != nil && m.Suspended
}

// An InstrumentState is an instrument with its day so far.
type InstrumentState struct {
	Instrument
	Halted               bool
	Trading, PostTrading matching.Tally
	VWAP                 Price // of the trading session's trades that stand; zero with none
	PreviousVWAP         Price // of the latest earlier day that had one
	Mark                 Price // at which portfolios are valued; zero with none
}

// Instruments returns every instrument, in the market's sequence.
func (x *Exchange) Instruments() []InstrumentState {
	states := make([]InstrumentState, len(x.instruments))
	for n, i := range x.instruments {
		states[n] = InstrumentState{
			*i.Instrument, i.halted, i.trading, i.postTrading, i.trading.VWAP(i.Tick), i.previousVWAP, x.markOf(i),
		}
	}
	return states
}

// Decimals returns how many decimals an instrument's prices are shown with.
func (x *Exchange) Decimals(symbol Symbol) int { return x.market.Decimals(symbol) }

// Zone returns the offsets of the market's time zone. The slice is the exchange's own.
func (x *Exchange) Zone() Zone { return x.market.Zone }

// Depth yields what the market sees of one side of a book, best price first. It is empty for an unknown instrument.
func (x *Exchange) Depth(symbol Symbol, side Side) iter.Seq[matching.Level] {
	if i := x.instrument(symbol); i != nil && side <= Sell {
		return i.book.Levels(side)
	}
	return func(func(matching.Level) bool) {}
}

// Order returns a trader's order of today, by any id that it has had.
// Of a finished order it no longer knows the time in force, stop, visible quantity, addressee or account.
func (x *Exchange) Order(trader TraderID, id OrderID) (s OrderState, ok bool) {
	t := x.register.Trader(trader)
	if t == nil {
		return s, false
	}
	o, ended := x.orders.find(t, id)
	if o != nil {
		x.describe(&s, o)
	} else if ended != noRef {
		s = x.describeFinished(t, ended)
	}
	return s, s.Number != 0
}

// OpenOrders yields a member's open orders, oldest first.
func (x *Exchange) OpenOrders(member MemberID) iter.Seq[OrderState] {
	return func(yield func(OrderState) bool) {
		m := x.register.Member(member)
		if m == nil {
			return
		}
		var s OrderState
		for o := x.orders.open[m.Index].oldest; o != nil; o = o.newer {
			x.describe(&s, o)
			if !yield(s) {
				return
			}
		}
	}
}

// Balances returns a member's balance in every currency, alphabetically. It is nil for an unknown member.
func (x *Exchange) Balances(member MemberID) (balances []Balance) {
	if m := x.register.Member(member); m != nil {
		for _, p := range x.poolsByCurrency() {
			balances = append(balances, Balance{m.ID, p.Currency, m.Account(p).Free, m.Account(p).Held})
		}
	}
	return balances
}

// Obligations returns what today's trades come to so far, by member and currency.
func (x *Exchange) Obligations() (obligations []Obligation) {
	for m, p := range x.accounts() {
		if o := x.obligation(m, p); o != (clearing.Obligation{}) {
			obligations = append(obligations, Obligation{m.ID, p.Currency, o})
		}
	}
	return obligations
}

// Fees returns what each member that owes any has run up today, by member.
func (x *Exchange) Fees() (fees []Fee) {
	for _, m := range x.membersByID() {
		if total := x.cleared.Fees(clearing.Member(m.Index)); !total.IsZero() {
			fees = append(fees, Fee{m.ID, total})
		}
	}
	return fees
}

// Payments returns the payments of any day that are not confirmed, oldest first.
func (x *Exchange) Payments() []settlement.Payment { return x.payments.Owed() }

// Discrepancies returns the balances of a closed day that clearing does not account for. There should be none.
func (x *Exchange) Discrepancies() []Discrepancy {
	if !x.unreconciled {
		return nil
	}
	return x.discrepancies()
}
