package admin

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/session"
)

var (
	holders = []venue.Role{venue.AccountRole}
	// keepers may look at a dealing account: its client, its dealer and the overseers.
	keepers = append(holders[:1:1], insiders...)
)

var _ = declare(Route{
	Method: "GET", Path: "dealing/account", Roles: keepers, Query: "member account", Answer: DealingAccount{}, answer: (*call).dealingAccount,
	Does: "Show a dealing account, with its quotes, positions, orders and conditions",
})

var _ = declareTopic("account", holders, func(c *call) (push.Topic, error) {
	s, ref := c.Server, c.login.Ref()
	return push.Topic{Key: fmt.Sprintf("account %q", ref), Pace: 200 * time.Millisecond, Draw: func(f *push.Frame) error {
		view, pen, err := s.viewAccount(ref)
		if err != nil {
			return err
		}
		a := dealingAccountOf(pen, &view)
		f.Value("figures", a.AccountFigures)
		f.Value("conditions", a.Conditions)
		f.Value("quotes", a.Quotes)
		push.List(f, "positions", a.Positions, func(p DealingPosition) string { return string(p.ID) })
		push.List(f, "pending", a.Orders, func(o DealingOrder) string { return string(o.ID) })
		return nil
	}}, nil
})

// A DealingAccount is all that a dealer's client may know. It has nothing of the book but the quotes.
type DealingAccount struct {
	AccountFigures
	Conditions Conditions        `json:"conditions"`
	Quotes     []DealingQuote    `json:"quotes"`
	Positions  []DealingPosition `json:"positions" doc:"oldest first"`
	Orders     []DealingOrder    `json:"orders" doc:"those that are pending, oldest first"`
}

// AccountFigures are a dealing account's settings and standing. Its money is in its own currency.
type AccountFigures struct {
	Member       session.MemberID       `json:"member"`
	Account      session.AccountID      `json:"account"`
	Group        session.DealingGroupID `json:"group"`
	Currency     session.Currency       `json:"currency"`
	Leverage     dealing.Leverage       `json:"leverage"`
	NextLeverage dealing.Leverage       `json:"next_leverage,omitempty" doc:"from the next opening"`
	SwapFree     bool                   `json:"swap_free,omitempty"`
	CloseOnly    bool                   `json:"close_only,omitempty"`
	Blocked      bool                   `json:"blocked,omitempty"`

	Balance  session.Figure `json:"balance"`
	Equity   session.Figure `json:"equity"`
	Margin   session.Figure `json:"margin"`
	Free     session.Figure `json:"free_margin"`
	Level    session.Figure `json:"level,omitempty" doc:"equity over margin, in percent; none without margin"`
	Room     session.Figure `json:"room,omitempty" doc:"what it can lose before its stop-out"`
	Standing string         `json:"standing" enum:"good,margin-call,stop-out"`
	NoCover  bool           `json:"no_cover,omitempty" doc:"a level or a stop-out is due, and finds no cover"`

	Entries       dealing.EntryNumber `json:"entries" doc:"the number of its latest"`
	OpenPositions int                 `json:"open_positions"`
	PendingOrders int                 `json:"pending_orders"`
	Aged          int                 `json:"aged,omitempty" doc:"positions of a swap-free account that are older than 30 days"`
}

// A DealingQuote is an instrument's prices for an account.
type DealingQuote struct {
	Instrument  session.Symbol `json:"instrument"`
	Bid         session.Figure `json:"bid,omitempty"`
	Ask         session.Figure `json:"ask,omitempty"`
	Live        bool           `json:"live" doc:"if not, these are the last prices that there were"`
	Last        session.Figure `json:"last,omitempty" doc:"under exchange execution, the trade that triggers orders"`
	Tick        session.Figure `json:"tick"`
	LotMultiple session.Qty    `json:"lot_multiple"`
}

// A DealingPosition is an open position, valued at the last quote.
type DealingPosition struct {
	ID         dealing.PositionID `json:"id"`
	Instrument session.Symbol     `json:"instrument"`
	Side       string             `json:"side" enum:"buy,sell"`
	Qty        session.Qty        `json:"qty"`
	OpenPrice  session.Figure     `json:"open_price"`
	Cost       session.Figure     `json:"cost" doc:"in drams"`
	Price      session.Figure     `json:"price" doc:"at which it would close"`
	Profit     session.Figure     `json:"profit"`
	StopLoss   session.Figure     `json:"sl,omitempty"`
	TakeProfit session.Figure     `json:"tp,omitempty"`
	Opened     time.Time          `json:"opened"`
	Aged       bool               `json:"aged,omitempty" doc:"it pays no swap, and is older than 30 days"`
}

// A DealingOrder is an account's pending order.
type DealingOrder struct {
	ID         dealing.OrderID    `json:"id"`
	Instrument session.Symbol     `json:"instrument"`
	Side       string             `json:"side" enum:"buy,sell"`
	Qty        session.Qty        `json:"qty" doc:"what is left"`
	Type       string             `json:"type" enum:"market,limit,stop,stop-limit"`
	Fill       string             `json:"fill" enum:"fok,ioc,return"`
	Price      session.Figure     `json:"price,omitempty"`
	Stop       session.Figure     `json:"stop,omitempty"`
	StopLoss   session.Figure     `json:"sl,omitempty"`
	TakeProfit session.Figure     `json:"tp,omitempty"`
	Position   dealing.PositionID `json:"position,omitempty" doc:"that it closes"`
	Expires    time.Time          `json:"expires,omitzero"`
	Margin     session.Figure     `json:"margin" doc:"that it holds"`
}

// namedAccount returns the account that a request is about. A client's is its own.
func (c *call) namedAccount() (session.AccountRef, error) {
	query := c.r.URL.Query()
	named := session.AccountRef{Member: session.MemberID(query.Get("member")), Account: session.AccountID(query.Get("account"))}
	if own := c.login.Ref(); c.login.Role == venue.AccountRole {
		if cmp.Or(named.Member, own.Member) != own.Member || cmp.Or(named.Account, own.Account) != own.Account {
			return own, c.forbidden()
		}
		return own, nil
	}
	chosen, err := c.chosen()
	if err != nil {
		return named, err
	}
	if len(chosen) != 1 || named.Account == "" {
		return named, badRequest("member must name the dealer, and account the account")
	}
	named.Member = chosen[0].ID
	return named, nil
}

func (s *Server) viewAccount(ref session.AccountRef) (view session.AccountView, pen accountstatement.Pen, err error) {
	now, exists := s.Venue.Now(), false
	pen.Market = new(session.Market)
	s.read(func(x *session.Exchange) {
		view, exists = x.Account(ref, now)
		pen.Market.Instruments = x.Specifications()
	})
	if !exists {
		err = failure(http.StatusNotFound, "%s has no dealing account %.80q", ref.Member, ref.Account)
	}
	return view, pen, err
}

func (c *call) dealingAccount() (any, error) {
	ref, err := c.namedAccount()
	if err != nil {
		return nil, err
	}
	view, pen, err := c.viewAccount(ref)
	if err != nil {
		return nil, err
	}
	return dealingAccountOf(pen, &view), nil
}

func dealingAccountOf(pen accountstatement.Pen, v *session.AccountView) DealingAccount {
	currency := v.Owner.Currency
	a := DealingAccount{accountFiguresOf(&v.Summary), conditionsOf(pen, &v.Conditions), []DealingQuote{}, []DealingPosition{}, []DealingOrder{}}
	for _, p := range v.Prices {
		in := func(price session.Price) session.Figure { return pen.Price(p.Instrument, price) }
		a.Quotes = append(a.Quotes, DealingQuote{p.Instrument, in(p.Bid), in(p.Ask), p.Quoted, in(p.Last), in(p.Tick), p.LotMultiple})
	}
	for _, p := range v.Open {
		in := func(price session.Price) session.Figure { return pen.Price(p.Instrument, price) }
		a.Positions = append(a.Positions, DealingPosition{
			p.ID, p.Instrument, p.Side.String(), p.Qty, in(dealing.MeanPrice(p.Cost, p.Qty)), figure(p.Cost, money.AMD), in(p.Price),
			figure(p.Profit, currency), in(p.StopLoss), in(p.TakeProfit), timeOf(p.Opened), p.Aged,
		})
	}
	for _, o := range v.Pending {
		in := func(price session.Price) session.Figure { return pen.Price(o.Instrument, price) }
		a.Orders = append(a.Orders, DealingOrder{
			o.ID, o.Instrument, o.Side.String(), o.Qty, o.Type.String(), o.Fill.String(), in(o.Price), in(o.Stop), in(o.StopLoss),
			in(o.TakeProfit), o.Position, accountstatement.Time(o.Expires), figure(o.Margin, currency),
		})
	}
	return a
}

func accountFiguresOf(s *dealing.Summary) AccountFigures {
	set, c := &s.Settings, s.Owner.Currency
	a := AccountFigures{
		Member: s.Owner.Member, Account: s.Owner.Account, Group: set.Group, Currency: c, Leverage: s.Leverage, NextLeverage: set.NextLeverage,
		SwapFree: set.SwapFree, CloseOnly: set.CloseOnly, Blocked: set.Blocked,
		Balance: figure(s.Balance, c), Equity: figure(s.Equity, c), Margin: figure(s.Margin, c), Free: figure(s.Free(), c), Level: levelOf(s.Figures),
		Standing: "good", NoCover: s.Uncovered, Entries: s.Entries, OpenPositions: s.Positions, PendingOrders: s.Orders, Aged: s.Aged,
	}
	if s.Margin > 0 {
		a.Room = figure(s.Equity-s.StopOutAt, c)
	}
	switch {
	case s.Margin > 0 && s.Equity <= s.StopOutAt:
		a.Standing = "stop-out"
	case s.Called:
		a.Standing = "margin-call"
	}
	return a
}

func levelOf(f dealing.Figures) session.Figure {
	if level, has := f.Level(); has {
		return session.Figure(session.Amount(level / (money.OnePercent / 100)).Format(money.AMD)) // which has two decimals
	}
	return ""
}
