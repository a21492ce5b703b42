package recheck

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math/big"
	"slices"

	"github.com/luma-fx/luma/session"
)

// trades is what a bust is held to. A hash stands for each trade's terms, so that a long day needs little memory.
type trades struct {
	seed maphash.Seed
	runs []run // A restore leaves a gap in the numbers.
}

type run struct {
	first  session.TradeNumber
	hashes []uint64 // by number, from the first; zero once it is busted
}

func (all *trades) hash(t *session.Trade) uint64 {
	terms := *t
	for _, o := range []*session.OrderState{&terms.Buy, &terms.Sell} {
		*o = session.OrderState{Number: o.Number, Member: o.Member, Instrument: o.Instrument}
	}
	return maphash.Comparable(all.seed, terms) | 1
}

func (all *trades) add(t *session.Trade) {
	if all.runs == nil {
		all.seed = maphash.MakeSeed()
	}
	if n := len(all.runs); n == 0 || uint64(t.Number-all.runs[n-1].first) != uint64(len(all.runs[n-1].hashes)) {
		all.runs = append(all.runs, run{first: t.Number})
	}
	last := &all.runs[len(all.runs)-1]
	last.hashes = append(last.hashes, all.hash(t))
}

// remove reports whether the day had this very trade, and had not busted it.
func (all *trades) remove(t *session.Trade) bool {
	for _, r := range all.runs {
		if place := uint64(t.Number - r.first); place < uint64(len(r.hashes)) && r.hashes[place] == all.hash(t) {
			r.hashes[place] = 0
			return true
		}
	}
	return false
}

// bust takes a trade out of the books. What its orders have left, and so what they hold, stays as it is.
func (d *Day) bust(e *session.Busted) error {
	t := &e.Trade
	if !d.trades.remove(t) {
		return fmt.Errorf("bust: no trade %d stands with these terms", t.Number)
	}
	i, buyer, seller := d.instruments[t.Instrument()], d.member(t.Buy.Member), d.member(t.Sell.Member)
	if t.Phase == session.Trading {
		i.cost.Sub(&i.cost, d.cost(t.Qty, t.Price))
		i.lots.Sub(&i.lots, big.NewInt(int64(t.Qty)))
	}
	lots := new(big.Int).Mul(big.NewInt(int64(-t.Qty)), &i.unit)
	err := errors.Join(d.pay(buyer, seller, dram, big.NewInt(int64(-t.Amount))), d.pay(seller, buyer, i.currency, lots),
		d.account(seller, dram).covered(), d.account(buyer, i.currency).covered())
	for _, s := range []*session.OrderState{&t.Buy, &t.Sell} {
		if o, open := d.orders[s.Number]; open {
			o.qty, o.filled = o.qty-t.Qty, o.filled-t.Qty
			d.orders[s.Number] = o
		}
		// On a closed day, its results must be announced again.
		m := d.member(s.Member)
		m.fees.Sub(&m.fees, big.NewInt(int64(t.Fee)))
		m.billed = m.billed && t.Fee == 0
		d.account(m, dram).cleared, d.account(m, i.currency).cleared = false, false
	}
	if err != nil {
		return fmt.Errorf("bust of trade %d: %w", t.Number, err)
	}
	return nil
}

func (d *Day) redate(*session.Redated) error {
	d.samePhase = true
	if d.trades.standing() {
		return errors.New("the date is changed, and the day has a trade")
	}
	return nil
}

func (all *trades) standing() bool {
	return slices.ContainsFunc(all.runs, func(r run) bool { return slices.Max(r.hashes) != 0 })
}

func (d *Day) reopen(*session.Reopened) {
	for _, i := range d.instruments {
		i.vwap = 0
	}
}
