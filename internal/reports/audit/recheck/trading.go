package recheck

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/luma-fx/luma/session"
)

var (
	one = big.NewInt(1)
	// A price is in ten-thousandths of a dram, and a fee in millionths of one per cent.
	perLuma  = big.NewInt(100)
	wholeFee = big.NewInt(100_000_000)
)

// An order is an open order.
type order struct {
	member      *member
	instrument  *instrument
	side        session.Side
	limit       session.Price
	qty, filled session.Qty
}

// cost returns, in d.a, what lots come to at a price. It is in a price's units.
func (d *Day) cost(lots session.Qty, price session.Price) *big.Int {
	return d.a.Mul(d.b.SetInt64(int64(lots)), d.c.SetInt64(int64(price)))
}

// hold holds what so many of an order's lots need, or frees it if they are negative.
func (d *Day) hold(o order, lots session.Qty) *account {
	a := d.account(o.member, o.instrument.currency)
	need := d.a.Mul(d.b.SetInt64(int64(lots)), &o.instrument.unit)
	if o.side == session.Buy {
		a = d.account(o.member, dram)
		need, _ = d.b.QuoRem(d.cost(lots, o.limit), perLuma, &d.c)
	}
	a.held.Add(&a.held, need)
	return a
}

func (i *instrument) inLots(qty session.Qty) error {
	if qty <= 0 || qty%i.LotMultiple != 0 {
		return fmt.Errorf("lot: %d is not a positive multiple of %d", qty, i.LotMultiple)
	}
	return nil
}

func (d *Day) accept(s *session.OrderState) error {
	i := d.instruments[s.Instrument]
	if _, open := d.orders[s.Number]; open || i == nil {
		return fmt.Errorf("order %d is open already, or in an unknown instrument", s.Number)
	}
	d.latest.start(s)
	return d.place(s.Number, order{member: d.member(s.Member), instrument: i, side: s.Side, limit: s.Price, qty: s.Qty})
}

func (d *Day) amend(s *session.OrderState) error {
	o, err := d.remove(s.Number)
	if err != nil {
		return err
	}
	if s.Status == session.StatusFilled && s.Qty == o.filled {
		return nil // It was cut to what had filled.
	}
	o.limit, o.qty = s.Price, s.Qty
	return d.place(s.Number, o)
}

// reprice holds the exchange to its trader's limit, which it may tighten and never widen.
func (d *Day) reprice(e *session.Repriced) error {
	o, to := d.orders[e.Order.Number], e.Order.Price
	if o.side == session.Buy && to > o.limit || o.side == session.Sell && to < o.limit {
		return fmt.Errorf("%s is beyond the limit of order %d, %s", to, e.Order.Number, o.limit)
	}
	return d.amend(&e.Order)
}

func (d *Day) place(n session.OrderNumber, o order) error {
	d.orders[n] = o
	err := o.instrument.inLots(o.qty - o.filled)
	if err == nil {
		err = d.hold(o, o.qty-o.filled).covered()
	}
	if err != nil {
		return fmt.Errorf("order %d: %w", n, err)
	}
	return nil
}

func (d *Day) remove(n session.OrderNumber) (order, error) {
	o, open := d.orders[n]
	if !open {
		return o, fmt.Errorf("order %d is not open", n)
	}
	d.hold(o, o.filled-o.qty)
	delete(d.orders, n)
	return o, nil
}

// fill takes a trade's lots from one of its orders.
func (d *Day) fill(t *session.Trade, s *session.OrderState, side session.Side) (order, error) {
	o, open := d.orders[s.Number]
	switch {
	case !open || o.side != side || o.member.id != s.Member || o.instrument.Symbol != t.Buy.Instrument:
		return o, fmt.Errorf("order %d is not an open %s of %s in %s", s.Number, side, s.Member, t.Buy.Instrument)
	case t.Qty > o.qty-o.filled:
		return o, fmt.Errorf("order %d has %d left, not %d", s.Number, o.qty-o.filled, t.Qty)
	case side == session.Buy && t.Price > o.limit || side == session.Sell && t.Price < o.limit:
		return o, fmt.Errorf("%s is beyond the limit of order %d, %s", t.Price, s.Number, o.limit)
	}
	if s.Number == d.latest.Number {
		d.latest.add(t.Qty, d.cost(t.Qty, t.Price))
	}
	d.hold(o, -t.Qty)
	o.filled += t.Qty
	if o.filled == o.qty {
		delete(d.orders, s.Number)
	} else {
		d.orders[s.Number] = o
	}
	return o, nil
}

func (d *Day) trade(t *session.Trade) error {
	buy, err := d.fill(t, &t.Buy, session.Buy)
	if err != nil {
		return err
	}
	sell, err := d.fill(t, &t.Sell, session.Sell)
	if err != nil {
		return err
	}
	i := buy.instrument
	if buy.member == sell.member {
		return fmt.Errorf("self-match: %s is on both sides", buy.member.id)
	}
	if err := errors.Join(i.inLots(t.Qty), d.price(i, t), d.charge(i, t)); err != nil {
		return err
	}
	d.trades.add(t)
	fee := d.a.SetInt64(int64(t.Fee))
	buy.member.fees.Add(&buy.member.fees, fee)
	sell.member.fees.Add(&sell.member.fees, fee)
	return errors.Join(
		d.pay(buy.member, sell.member, dram, d.a.SetInt64(int64(t.Amount))),
		d.pay(sell.member, buy.member, i.currency, d.a.Mul(d.b.SetInt64(int64(t.Qty)), &i.unit)))
}

// price counts a trade of the trading session towards the VWAP, and holds a later one to it.
func (d *Day) price(i *instrument, t *session.Trade) error {
	switch {
	case t.Phase != d.phase || d.phase != session.Trading && d.phase != session.PostTrading:
		return fmt.Errorf("it is of %s, and the phase is %s", t.Phase, d.phase)
	case d.phase == session.Trading:
		i.cost.Add(&i.cost, d.cost(t.Qty, t.Price))
		i.lots.Add(&i.lots, d.a.SetInt64(int64(t.Qty)))
	case t.Price != i.vwap:
		return fmt.Errorf("VWAP: it is at %s in post-trading, and the VWAP is %s", t.Price, i.vwap)
	}
	return nil
}

// charge checks a trade's amount, which is never rounded, and its fee, which is rounded half up.
func (d *Day) charge(i *instrument, t *session.Trade) error {
	luma, rest := d.b.QuoRem(d.cost(t.Qty, t.Price), perLuma, &d.c)
	if rest.Sign() != 0 || !luma.IsInt64() || luma.Int64() != int64(t.Amount) {
		return fmt.Errorf("amount: %d lots at %s are not %s", t.Qty, t.Price, shown(big.NewInt(int64(t.Amount)), dram))
	}
	fee, rest := d.b.QuoRem(d.a.Mul(luma, d.c.SetInt64(int64(i.Fee))), wholeFee, &d.c)
	if rest.Lsh(rest, 1).Cmp(wholeFee) >= 0 {
		fee.Add(fee, one)
	}
	if fee.Int64() != int64(t.Fee) {
		return fmt.Errorf("fee: it is %s, not %s", shown(fee, dram), shown(big.NewInt(int64(t.Fee)), dram))
	}
	return nil
}

func (d *Day) pay(payer, payee *member, c session.Currency, sum *big.Int) error {
	from, to := d.account(payer, c), d.account(payee, c)
	from.balance.Sub(&from.balance, sum)
	from.pays.Add(&from.pays, sum)
	to.balance.Add(&to.balance, sum)
	to.receives.Add(&to.receives, sum)
	return from.covered()
}

// fix checks a VWAP, which is rounded half up to as many decimals as the tick has.
func (d *Day) fix(e *session.VWAP) error {
	i := d.instruments[e.Instrument]
	if i == nil || i.lots.Sign() == 0 {
		return fmt.Errorf("VWAP: %s has one, and had no trade", e.Instrument)
	}
	step := int64(1)
	for step < 10_000 && int64(i.Tick)%(step*10) == 0 {
		step *= 10
	}
	steps := new(big.Rat).SetFrac(&i.cost, new(big.Int).Mul(&i.lots, big.NewInt(step)))
	steps.Add(steps, big.NewRat(1, 2))
	i.vwap = session.Price(new(big.Int).Quo(steps.Num(), steps.Denom()).Int64() * step)
	if i.vwap != e.Price {
		return fmt.Errorf("VWAP: the trades in %s give %s, not %s", i.Symbol, i.vwap, e.Price)
	}
	return nil
}
