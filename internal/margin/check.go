package margin

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// The reasons. An order that breaks several rules gets the first.
const (
	UnknownClient service.Reason = "unknown_client"
	CloseOnly     service.Reason = "close_only"
	Illiquid      service.Reason = "illiquid"
	Margin        service.Reason = "margin"

	NotAllowed service.Reason = "not_allowed"
	BadAmount  service.Reason = "amount"
)

func refuse(reason service.Reason, format string, args ...any) *service.Refusal {
	return &service.Refusal{Reason: reason, Text: fmt.Sprintf(format, args...)}
}

// Check returns why the portfolio may not have an order, or nil.
func (p *Portfolio) Check(in service.Intent) *service.Refusal {
	l := p.ledger
	order := pending{l.currency(in.Currency), in.Side, in.Qty, in.Limit}
	if p.category == Special {
		return nil
	}
	if !p.closeOnly && l.liquid(p, order.asset) {
		if cost, watched := p.cost(order); watched && cost <= p.cushion {
			if !in.Preview {
				p.cushion -= cost
			}
			return nil
		}
	}
	if !in.Preview {
		l.touch(p)
	}
	standing := p.pending(in.Activates)
	orders := append(p.pending(cmp.Or(in.Replaces, in.Activates)), order)
	if old := cmp.Or(in.Replaces, in.Activates); old != nil && edition.WorstOrders.In(l.edition) {
		orders = p.pendingWith(old, order)
	}
	if p.closeOnly {
		if position := p.planned(order.asset); ordered(orders, order.asset, order.side).GreaterThan(reducible(position, order.side)) {
			return refuse(CloseOnly, "%s may only reduce its positions: it has %s %s, and would have orders to %s %s",
				p.id, grouped(position), order.asset.name, order.side, grouped(ordered(orders, order.asset, order.side)))
		}
	}
	spent := order.asset
	if order.side == matching.Buy {
		spent = l.dram
	}
	return l.allow(p, "order", spent, standing, orders, scenario{})
}

// allow checks a portfolio that would have orders in place of those standing, and spend an asset on them or in a scenario.
func (l *Ledger) allow(p *Portfolio, what string, spent *asset, standing, orders []pending, s scenario) *service.Refusal {
	if !l.liquid(p, spent) {
		left := s.with(change{spent, p.planned(spent).Sub(l.committed(orders, spent))})
		if least := left.changes[0].units; least.Sign() < 0 {
			return refuse(Illiquid, "%s is not on the liquid list with a price, and the %s could leave %s short of %s",
				spent.name, what, p.id, grouped(least.Neg()))
		}
	}
	after := l.worst(p, orders, s, one)
	if after.Sign() >= 0 {
		return nil
	}
	before := l.worst(p, standing, scenario{}, one)
	if !after.LessThan(before) {
		return nil
	}
	counted := ""
	if len(standing) > 0 {
		counted = " in the worst case of its open orders"
	}
	return refuse(Margin, "the PRR1 of %s is %s %s%s, and the %s would make it %s", p.id,
		money.Grouped(string(l.figure(before))), l.rules.Currency, counted, what, money.Grouped(string(l.figure(after))))
}

func grouped(d decimal.Decimal) string { return money.Grouped(d.String()) }

// reducible returns how much orders of one side may take off a position.
func reducible(position decimal.Decimal, side matching.Side) decimal.Decimal {
	if side == matching.Buy {
		return position.Neg()
	}
	return position
}

func ordered(orders []pending, a *asset, side matching.Side) (sum decimal.Decimal) {
	for _, o := range orders {
		if o.asset == a && o.side == side {
			sum = sum.Add(lots(o.qty))
		}
	}
	return sum
}

// committed returns the most of an asset that the orders could spend.
func (l *Ledger) committed(orders []pending, a *asset) decimal.Decimal {
	sum := ordered(orders, a, matching.Sell)
	for _, o := range orders {
		if a == l.dram && o.side == matching.Buy {
			sum = sum.Add(lots(o.qty).Mul(drams(o.limit)))
		}
	}
	return sum
}
