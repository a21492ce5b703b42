package demo

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// agree checks that a day's reports hold all that the members were told, once, and nothing else.
func (l *ledger) agree(reports string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return cmp.Or(l.agreeOnOrders(reports), l.agreeOnTrades(reports), l.agreeOnObligations(reports))
}

func (l *ledger) agreeOnOrders(reports string) error {
	t, err := readTable(filepath.Join(reports, "orders.csv"), "event", "member", "id")
	if err != nil {
		return err
	}
	var recorded []order
	for row := range t.Rows {
		if t.cell(row, "event") == "accepted" {
			recorded = append(recorded, order{session.MemberID(t.cell(row, "member")), session.OrderID(t.cell(row, "id"))})
		}
	}
	return same(t.path, l.orders, recorded)
}

func (l *ledger) agreeOnTrades(reports string) error {
	t, err := readTable(filepath.Join(reports, "trades.csv"),
		"instrument", "price", "qty", "buyer", "seller", "buy_id", "sell_id")
	if err != nil {
		return err
	}
	var recorded []fill
	for row := range t.Rows {
		price, badPrice := money.ParsePrice(t.cell(row, "price"))
		qty, badQty := money.OrderQty(t.cell(row, "qty"))
		if err := errors.Join(badPrice, badQty); err != nil {
			return t.errorf(row, "%w", err)
		}
		for _, side := range []session.Side{session.Buy, session.Sell} {
			o := order{session.MemberID(t.cell(row, side.String()+"er")), session.OrderID(t.cell(row, side.String()+"_id"))}
			recorded = append(recorded, fill{o, session.Symbol(t.cell(row, "instrument")), side, qty, price})
		}
	}
	return same(t.path, l.fills, recorded)
}

// An Obligation is what a member receives in a currency or, if it is negative, pays.
type Obligation struct {
	Member   session.MemberID `json:"member"`
	Currency session.Currency `json:"currency"`
	Net      session.Figure   `json:"net"`
}

func readObligations(reports string) (all []Obligation, err error) {
	t, err := readTable(filepath.Join(reports, "obligations.csv"), "member", "currency", "net")
	if err != nil {
		return nil, err
	}
	for row := range t.Rows {
		all = append(all, Obligation{
			session.MemberID(t.cell(row, "member")), session.Currency(t.cell(row, "currency")), session.Figure(t.cell(row, "net")),
		})
	}
	return all, nil
}

func (l *ledger) agreeOnObligations(reports string) error {
	recorded, err := readObligations(reports)
	if err != nil {
		return err
	}
	nets := map[Obligation]session.Amount{} // by member and currency
	for _, f := range l.fills {
		currency := f.instrument.Currency()
		lots, drams := session.Amount(f.qty)*currency.Unit(), money.Cost(f.qty, f.price)
		if f.side == session.Sell {
			lots, drams = -lots, -drams
		}
		nets[Obligation{Member: f.member, Currency: currency}] += lots
		nets[Obligation{Member: f.member, Currency: money.AMD}] -= drams
	}
	var told []Obligation
	for o, net := range nets {
		o.Net = session.Figure(net.Format(o.Currency))
		told = append(told, o)
	}
	return same(filepath.Join(reports, "obligations.csv"), told, recorded)
}

// same checks that two lists have the same items as often, in any order.
func same[T comparable](file string, told, recorded []T) error {
	times := map[T][2]int{}
	for i, items := range [][]T{told, recorded} {
		for _, item := range items {
			n := times[item]
			n[i]++
			times[item] = n
		}
	}
	for _, item := range slices.Concat(told, recorded) {
		if n := times[item]; n[0] != n[1] {
			return fmt.Errorf("the reports differ from what the members were told: %v was told %d times, and %s has it %d times",
				item, n[0], file, n[1])
		}
	}
	return nil
}
