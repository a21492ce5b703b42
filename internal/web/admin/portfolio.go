package admin

import (
	"cmp"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/push"
	"github.com/luma-fx/luma/session"
)

var _ = declare(Route{
	Method: "GET", Path: "portfolio", Roles: append(insiders[:len(insiders):len(insiders)], venue.ClientRole), Does: "Show one portfolio, with its notices, orders, trades and close-outs",
	Query: "member client", Answer: OwnPortfolio{}, answer: (*call).portfolio,
	Notes: "A client's login leaves out `member` and `client`. Other roles also get `books`, with the portfolio's " +
		"settings and any obstacle to its close-out.",
})

var _ = declareTopic("portfolio", []venue.Role{venue.ClientRole}, func(c *call) (push.Topic, error) {
	s, member, id := c.Server, c.login.Member, c.login.Client
	return push.Topic{Key: fmt.Sprintf("portfolio %q %q", member, id), Pace: 500 * time.Millisecond, Draw: func(f *push.Frame) error {
		own, err := s.ownPortfolio(member, id, false)
		if err != nil {
			return err
		}
		// The figures move with every price, and the notices seldom.
		push.List(f, "notices", own.Notices, func(n Notice) string { return fmt.Sprint(n.Number) })
		own.Notices = []Notice{}
		f.Value("portfolio", own)
		return nil
	}}, nil
})

// An OwnPortfolio is all that a broker's client may know. So it leaves out why a close-out is blocked, which would tell
// of the book or of the broker's deposit, and who is on the other side of an order or a trade.
type OwnPortfolio struct {
	Risk
	Currency  session.Currency `json:"currency"`
	Category  string           `json:"category"`
	Standing  Standing         `json:"standing" enum:"covered,notice,close-out"`
	CloseOnly bool             `json:"close_only"`
	Deadline  string           `json:"deadline,omitempty" doc:"while close-out is due"`
	Positions []Position       `json:"positions"`
	Notices   []Notice         `json:"notices" doc:"the latest 1,000, oldest first"`
	Orders    []ClientOrder    `json:"orders"`
	Trades    []ClientTrade    `json:"trades" doc:"the latest 100 of the open day and the day before"`
	CloseOuts []CloseOutStep   `json:"close_outs" doc:"likewise"`

	Books *Portfolio `json:"books,omitempty" doc:"the broker's own view; not for a client"`
}

// A ClientOrder is an open order for a portfolio.
type ClientOrder struct {
	Number     session.OrderNumber `json:"order"`
	Instrument session.Symbol      `json:"instrument"`
	Side       string              `json:"side"`
	Qty        session.Qty         `json:"qty"`
	Filled     session.Qty         `json:"filled"`
	Price      session.Figure      `json:"price"`
	Stop       session.Figure      `json:"stop,omitempty"`
}

// A ClientTrade is a portfolio's side of a trade.
type ClientTrade struct {
	Number     session.TradeNumber `json:"trade"`
	Time       time.Time           `json:"time"`
	Instrument session.Symbol      `json:"instrument"`
	Side       string              `json:"side"`
	Qty        session.Qty         `json:"qty"`
	Price      session.Figure      `json:"price"`
	CloseOut   bool                `json:"close_out,omitempty"`
}

// A CloseOutStep is a turn in a portfolio's close-out.
type CloseOutStep struct {
	Time  time.Time      `json:"time"`
	State string         `json:"state" enum:"due,postponed,overdue,closed,lifted"`
	PRR2  session.Figure `json:"prr2"`
}

const mostOwnNotices = 1000

// namedPortfolio returns the portfolio that a request is about. A client's is its own.
func (c *call) namedPortfolio() (session.MemberID, session.PortfolioID, error) {
	query := c.r.URL.Query()
	member, id := session.MemberID(query.Get("member")), session.PortfolioID(query.Get("client"))
	if own := c.login; own.Role == venue.ClientRole {
		if cmp.Or(member, own.Member) != own.Member || cmp.Or(id, own.Client) != own.Client {
			return "", "", c.forbidden()
		}
		return own.Member, own.Client, nil
	}
	chosen, err := c.chosen()
	if err != nil {
		return "", "", err
	}
	if len(chosen) != 1 || id == "" {
		return "", "", badRequest("member must name the broker, and client the portfolio")
	}
	return chosen[0].ID, id, nil
}

func (c *call) portfolio() (any, error) {
	member, id, err := c.namedPortfolio()
	if err != nil {
		return nil, err
	}
	return c.ownPortfolio(member, id, c.sees(member))
}

func (s *Server) ownPortfolio(member session.MemberID, id session.PortfolioID, withBooks bool) (OwnPortfolio, error) {
	activity, errDiary := s.brokers.diary.Of(member, id)
	notices, errNotices := s.brokers.notices.Of(member, id)
	if err := cmp.Or(errDiary, errNotices); err != nil {
		return OwnPortfolio{}, err
	}
	own := OwnPortfolio{Notices: append([]Notice{}, notices[max(len(notices)-mostOwnNotices, 0):]...), CloseOuts: []CloseOutStep{}}
	var statement session.PortfolioStatement
	var exists bool
	s.read(func(x *session.Exchange) {
		statement, exists = x.Portfolio(member, id)
		own.Orders, own.Trades = clientOrders(x, id, activity.Orders), clientTrades(x, activity.Fills)
	})
	if !exists {
		return OwnPortfolio{}, failure(http.StatusNotFound, "there is no portfolio %.80q", id)
	}
	books := portfolioOf(&statement)
	own.Risk, own.Currency, own.Category, own.Standing = books.Risk, statement.Currency, books.Category, standingOf(&statement)
	own.CloseOnly, own.Deadline, own.Positions = books.CloseOnly, books.Deadline, books.Positions
	for _, step := range activity.Steps {
		own.CloseOuts = append(own.CloseOuts, CloseOutStep{timeOf(step.At), step.Kind.String(), step.PRR2})
	}
	if withBooks {
		own.Books = &books
	}
	return own, nil
}

func clientOrders(x *session.Exchange, id session.PortfolioID, listed []brokerage.Order) []ClientOrder {
	open := []ClientOrder{}
	for _, l := range listed {
		// By now it may have ended, and on a new day its id may be another's.
		if o, known := x.Order(l.Trader, l.ID); known && o.Status.Open() && o.Account == string(id) {
			decimals := x.Decimals(o.Instrument)
			open = append(open, ClientOrder{
				o.Number, o.Instrument, o.Side.String(), o.Qty, o.Filled, priceOf(o.Price, decimals), priceOf(o.Stop, decimals),
			})
		}
	}
	return open
}

func clientTrades(x *session.Exchange, fills []brokerage.Fill) []ClientTrade {
	trades := []ClientTrade{}
	for _, f := range fills {
		trades = append(trades, ClientTrade{
			f.Trade, timeOf(f.At), f.Instrument, f.Side.String(), f.Qty, priceOf(f.Price, x.Decimals(f.Instrument)), f.CloseOut,
		})
	}
	return trades
}
