package session

import "github.com/luma-fx/luma/internal/service"

// This file is how a service follows the open orders.

func (h host) ChangedOrders(visit func(service.OrderRef)) {
	for _, event := range h.x.out.events {
		switch e := event.(type) {
		case *Accepted:
			visit(e.Order.ref())
		case *Amended:
			visit(e.Order.ref())
		case *Activated:
			visit(e.Order.ref())
		case *Cancelled:
			visit(e.Order.ref())
		case *Trade:
			visit(e.Buy.ref())
			visit(e.Sell.ref())
		}
	}
}

func (h host) OpenOrders(visit func(service.OrderRef)) {
	for _, o := range h.x.orders.all() {
		visit(service.OrderRef{Number: uint64(o.number), Member: o.trader.Member.ID, Instrument: o.instrument.Symbol, Side: o.Side})
	}
}

func (h host) Shown(ref service.OrderRef) service.Resting {
	o, _ := h.x.orders.at(h.x.orders.ordinal(OrderNumber(ref.Number)))
	if o == nil || o.status != StatusResting || h.x.phase != Trading {
		return service.Resting{}
	}
	return service.Resting{Price: o.Price, Qty: o.Shown(), Trader: o.trader.ID, ForAccount: h.x.orders.client(o) != nil}
}

func (o *OrderState) ref() service.OrderRef {
	return service.OrderRef{Number: uint64(o.Number), Member: o.Member, Instrument: o.Instrument, Side: o.Side}
}
