package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// Apply trusts the state, so a damaged snapshot must be refused here: later it could only show as a panic, or as
// money made from nothing.

// possible reports whether the rules could have left an order open like this.
func (x *Exchange) possible(o *order) bool {
	i, log := o.instrument, &x.orders.log
	onTick := func(p Price) bool { return p > 0 && p <= money.MaxPrice && p%i.Tick == 0 }
	return (x.phase == Trading && onTick(o.Price) || x.phase == PostTrading && o.Price == i.vwap && o.Price > 0) &&
		(o.status != StatusWaiting || x.phase == Trading && onTick(o.Stop)) &&
		o.Open > 0 && o.Open <= o.qty && o.qty <= i.MaxQty && o.Open%i.LotMultiple == 0 &&
		(o.Slice == 0 || o.Slice > 0 && o.Slice%i.LotMultiple == 0 && (o.qty-1)/maxSlices < o.Slice) &&
		(o.status == StatusAddressed) == (o.to != nil) &&
		(o.to == nil || o.to != o.trader.Member && o.Open == o.qty) &&
		log.holds(o.latestID) && o.latestID >= o.id && (o.account == noRef || log.holds(o.account))
}

// checkRestored returns what is impossible about the state as a whole.
func (x *Exchange) checkRestored() error {
	for _, i := range x.instruments {
		if err := x.checkPrices(i); err != nil {
			return fmt.Errorf("%s: %w", i.Symbol, err)
		}
	}
	if err := errors.Join(x.checkServices(), x.checkBalances(), x.checkBackOffice(), x.checkFinished()); err != nil {
		return err
	}
	return x.checkTrades()
}

func (x *Exchange) checkPrices(i *instrument) error {
	t := &i.trading
	prices := []Price{t.Last, i.lastOnBook, i.vwap, i.previousVWAP}
	switch bid, ask := i.book.Best(Buy, nil), i.book.Best(Sell, nil); {
	case slices.Min(prices) < 0 || slices.Max(prices) > money.MaxPrice:
		return errors.New("a price is out of range")
	case i.vwap != 0 && (x.phase < PostTrading || i.vwap%i.Tick.Step() != 0):
		return errors.New("the VWAP is not one that trading could have left")
	case t.Trades > 0 && (t.Last == 0 || t.VWAP(i.Tick) <= 0 || t.VWAP(i.Tick) > money.MaxPrice):
		return errors.New("the day's trades have no price")
	case ask != 0 && bid >= ask:
		return errors.New("the book is crossed")
	}
	return nil
}

func (x *Exchange) checkBalances() error {
	holds := map[*participants.Account]Total{}
	for _, o := range x.orders.all() {
		account, hold := x.funds(o.trader.Member, o.instrument, o.Side, o.Open, o.Price)
		holds[account] = holds[account].Plus(money.TotalOf(hold))
	}
	for _, p := range x.register.Pools() {
		room := p.Currency.Limit()
		for _, m := range x.register.Members() {
			a := m.Account(p)
			if a.Free < 0 || a.Free > room || a.Held > room-a.Free {
				return fmt.Errorf("%s's balance in %s is out of range", m.ID, p.Currency)
			}
			if money.TotalOf(a.Held) != holds[a] {
				return fmt.Errorf("%s's hold in %s is not what its open orders need", m.ID, p.Currency)
			}
			room -= a.Free + a.Held
		}
	}
	return nil
}

func (x *Exchange) checkFinished() error {
	log := &x.orders.log
	for ordinal := range x.orders.places.len {
		open, ended := x.orders.at(ordinal)
		if open != nil {
			continue
		}
		if ended == noRef {
			return errors.New("an order is neither open nor finished")
		}
		f := log.finished(ended)
		if !log.holds(f.id) || !log.holds(f.latestID) || f.instrument < 0 || f.instrument >= len(x.instruments) {
			return errors.New("a finished order names an id or an instrument that is not there")
		}
	}
	return nil
}
