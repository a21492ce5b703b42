package dealing

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// An OrderID is a client's own name for an order.
type OrderID string

// An Order is a client's. A price that is zero has not been given.
type Order struct {
	ID         OrderID
	Instrument money.Symbol
	Side       matching.Side
	Qty        money.Qty // once it is pending, what is left
	Type       OrderType // a stop changes its type when it is triggered
	Price      money.Price
	Stop       money.Price
	Fill       Filling
	Levels
	Position PositionID // that a market order closes
}

// A Request is an order as it is given.
type Request struct {
	Order
	Deviation money.Price
	Quote     QuoteID
	Expires   Expiry
}

type order struct {
	Order
	account *Account
	listing *listing
	expires calendar.Time
	asked   money.Price // the quote on entry, or the stop, of what is now a market order
	mark    money.Price // the account's rate on entry
	jumped  bool        // the move that triggers it came from beyond its take-profit
	waits   bool        // it has passed its checks once, and been left for want of a cover

	margin        money.Amount
	gap, deadline ticket
}

func (o *order) trigger() trigger {
	switch o.Type {
	case Market:
		return trigger{}
	case Limit:
		return trigger{o.Side, o.Price, false}
	default:
		return trigger{o.Side, o.Stop, true}
	}
}

// ownPrice is the one at which the order holds margin, and against which its slippage is measured.
func (o *order) ownPrice() money.Price {
	if o.Type == Market {
		return o.asked
	}
	return cmp.Or(o.Price, o.Stop)
}

// limit is the worst price that the order takes, or zero for any.
func (o *order) limit() money.Price {
	if o.Type == Limit {
		return o.Price
	}
	return 0
}

// positionID names the position that an order's deals go to.
func (a *Account) positionID(o *order) PositionID {
	if a.group.Accounting == Netting {
		return PositionID(o.Instrument)
	}
	return cmp.Or(o.Position, PositionID(o.ID))
}

func (a *Account) target(o *order) *position { return a.position(a.positionID(o)) }

// reduces reports whether an order only takes from a position.
func (a *Account) reduces(o *order) bool {
	p := a.target(o)
	return p != nil && p.side != o.Side && o.Qty <= p.qty
}

// A trigger is met when the price for its side is as good as its own or, if it is a stop, as bad.
type trigger struct {
	side matching.Side
	at   money.Price // zero for none
	stop bool
}

// falls reports whether it is a fall of the price that meets the trigger.
func (t trigger) falls() bool { return (t.side == matching.Buy) != t.stop }

// distance returns how far a price has yet to go.
func (t trigger) distance(from money.Price) money.Price {
	if t.falls() {
		return from - t.at
	}
	return t.at - from
}

func (t trigger) metBy(price money.Price) bool {
	return t.at != 0 && price != 0 && t.distance(price) <= 0
}

// rest makes an order pending.
func (s *Service) rest(o *order) {
	o.account.orders = append(o.account.orders, o)
	s.changed(o, Placed)
}

// changed follows any change of a pending order.
func (s *Service) changed(o *order, step OrderStep) {
	s.follow(o)
	s.tellOrder(o, step, nil)
	s.revalue(o.account)
}

// follow works out what is not stored of a pending order.
func (s *Service) follow(o *order) {
	o.account.hold(o)
	o.watchGap()
	if o.expires != 0 {
		o.deadline.order = o
		s.deadlines.put(&o.deadline, int64(o.expires))
	}
}

// remove takes an order off the account, if it was pending.
func (s *Service) remove(o *order) {
	o.gap.leave()
	o.deadline.leave()
	o.account.orders = slices.DeleteFunc(o.account.orders, func(other *order) bool { return other == o })
	s.revalue(o.account)
}

func (s *Service) cancel(o *order, why *service.Refusal) {
	s.remove(o)
	s.tellOrder(o, Cancelled, why)
}

func (s *Service) tellOrder(o *order, step OrderStep, why *service.Refusal) {
	news := OrderNews{Owner: o.account.Owner(), Step: step, Order: o.Order, Expires: o.expires}
	if why != nil {
		news.Reason, news.Text = Reason(why.Reason), why.Text
	}
	s.listener.Order(news)
}
