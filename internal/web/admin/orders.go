package admin

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

const orderFilters = "member trader client instrument "

var _ = declare(
	Route{
		Method: "GET", Path: "orders", Roles: insiders, Query: orderFilters + "limit", Answer: Orders{}, answer: (*call).orders,
		Does: "List open orders, by member and oldest first",
	},
	Route{
		Method: "GET", Path: "open-orders", Roles: insiders, Query: orderFilters + pagingQuery, Answer: paging.Page[Order]{},
		answer: (*call).pageOfOrders, Does: "Search, sort and page the open orders",
	},
	Route{
		Method: "GET", Path: "orders/addressed", Roles: dealers, Answer: AddressedOrders{}, answer: (*call).offers,
		Does: "List the orders that are addressed to the login's member",
		Notes: "Each has `from` and the sender's `side`. To take one, enter an order on the other side, with the same `qty` " +
			"and `price`, and with the sender in `to`.",
	},
)

// Orders are open orders, by member and oldest first.
type Orders struct {
	Orders []Order `json:"orders"`
	More   bool    `json:"more,omitempty"` // the limit cut the list short
}

// An Order is an open order.
type Order struct {
	Number      session.OrderNumber `json:"order"`
	Member      session.MemberID    `json:"member"`
	Trader      session.TraderID    `json:"trader"`
	ID          session.OrderID     `json:"id"`
	Instrument  session.Symbol      `json:"instrument"`
	Side        string              `json:"side"`
	Status      string              `json:"status"`
	TimeInForce string              `json:"tif"`
	Qty         session.Qty         `json:"qty"`
	Filled      session.Qty         `json:"filled"`
	Price       session.Figure      `json:"price"`
	Stop        session.Figure      `json:"stop,omitempty"`
	Visible     session.Qty         `json:"visible,omitempty"`
	To          session.MemberID    `json:"to,omitempty"`
	Account     string              `json:"account,omitempty"`
	Left        session.Qty         `json:"left"`
	AvgPrice    session.Figure      `json:"avg_price,omitempty"`
}

func orderOf(o *session.OrderState, market *session.Market) Order {
	decimals := market.Decimals(o.Instrument)
	return Order{
		o.Number, o.Member, o.Trader, o.ID, o.Instrument, o.Side.String(), o.Status.String(), o.TimeInForce.String(),
		o.Qty, o.Filled, priceOf(o.Price, decimals), priceOf(o.Stop, decimals), o.Visible, o.To, o.Account,
		o.Left(), priceOf(o.AvgPrice, decimals),
	}
}

// openOrders yields up to most of the orders that a request chooses. Trading goes on between two members'.
func (c *call) openOrders(most int) (iter.Seq[Order], error) {
	market, query := c.standingData(), c.r.URL.Query()
	trader, client := query.Get("trader"), query.Get("client")
	chosen, errMember := c.chosen()
	symbol, errSymbol := c.instrument(&market)
	wanted := func(o *session.OrderState) bool {
		return (symbol == "" || symbol == o.Instrument) && (client == "" || client == o.Account) &&
			(trader == "" || strings.EqualFold(trader, string(o.Trader)))
	}
	return func(yield func(Order) bool) {
		var open []session.OrderState
		for _, m := range chosen {
			most, open = most-len(open), open[:0]
			c.read(func(x *session.Exchange) {
				for o := range x.OpenOrders(m.ID) {
					if len(open) == most {
						return
					} else if wanted(&o) {
						open = append(open, o)
					}
				}
			})
			for i := range open {
				if !yield(orderOf(&open[i], &market)) {
					return
				}
			}
		}
	}, cmp.Or(errMember, errSymbol)
}

const mostOrders = 100_000

func (c *call) orders() (any, error) {
	limit, errLimit := c.number("limit", 1000)
	limit = min(limit, mostOrders)
	open, err := c.openOrders(limit + 1)
	if err := cmp.Or(err, errLimit); err != nil {
		return nil, err
	}
	all := slices.AppendSeq([]Order{}, open)
	return Orders{all[:min(len(all), limit)], len(all) > limit}, nil
}

var orderTable = paging.Table[Order]{Name: "open-orders", Columns: []paging.Column[Order]{
	paging.Number("order", func(o *Order) session.OrderNumber { return o.Number }),
	paging.Text("member", func(o *Order) session.MemberID { return o.Member }),
	paging.Text("trader", func(o *Order) session.TraderID { return o.Trader }),
	paging.Text("id", func(o *Order) session.OrderID { return o.ID }),
	paging.Text("instrument", func(o *Order) session.Symbol { return o.Instrument }),
	paging.Text("side", func(o *Order) string { return o.Side }),
	paging.Text("status", func(o *Order) string { return o.Status }),
	paging.Text("tif", func(o *Order) string { return o.TimeInForce }),
	paging.Number("qty", func(o *Order) session.Qty { return o.Qty }),
	paging.Number("filled", func(o *Order) session.Qty { return o.Filled }),
	paging.Number("left", func(o *Order) session.Qty { return o.Left }),
	paging.Figure("price", func(o *Order) session.Figure { return o.Price }),
	paging.Figure("avg_price", func(o *Order) session.Figure { return o.AvgPrice }),
	paging.Figure("stop", func(o *Order) session.Figure { return o.Stop }),
	paging.Number("visible", func(o *Order) session.Qty { return o.Visible }),
	paging.Text("to", func(o *Order) session.MemberID { return o.To }),
	paging.Text("account", func(o *Order) string { return o.Account }),
}}

func (c *call) pageOfOrders() (any, error) {
	open, err := c.openOrders(math.MaxInt)
	if err != nil {
		return nil, err
	}
	return answerPage(c, orderTable, slices.Collect(open))
}

// AddressedOrders are the orders that wait for a member to mirror them, oldest first.
type AddressedOrders struct {
	Orders []AddressedOrder `json:"orders"`
}

// An AddressedOrder is an addressed order, as its addressee is told of it over FIX.
type AddressedOrder struct {
	Number     session.OrderNumber `json:"order"`
	From       session.MemberID    `json:"from"`
	Instrument session.Symbol      `json:"instrument"`
	Side       string              `json:"side" doc:"the sender's"`
	Qty        session.Qty         `json:"qty"`
	Price      session.Figure      `json:"price"`
}

func addressedOf(o *session.OrderState, decimals int) AddressedOrder {
	return AddressedOrder{o.Number, o.Member, o.Instrument, o.Side.String(), o.Qty, priceOf(o.Price, decimals)}
}

func (c *call) offers() (any, error) {
	offers := []AddressedOrder{}
	c.read(func(x *session.Exchange) {
		for o := range x.AddressedTo(c.login.Member) {
			offers = append(offers, addressedOf(&o, x.Decimals(o.Instrument)))
		}
	})
	slices.SortFunc(offers, func(a, b AddressedOrder) int { return cmp.Compare(a.Number, b.Number) })
	return AddressedOrders{offers}, nil
}
