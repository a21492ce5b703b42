package admin

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// This file is a dealer's side of its accounts.

var _ = declare(
	Route{
		Method: "GET", Path: "dealing", Roles: insiders, Query: "member", Answer: []Dealer{}, answer: (*call).dealers,
		Does: "Show each currency dealer's groups, its clients' positions beside its covers, and what its deposit lacks",
	},
	Route{
		Method: "GET", Path: "dealing/accounts", Roles: insiders, Query: "member group standing " + pagingQuery,
		Answer: paging.Page[AccountFigures]{}, answer: (*call).dealingAccounts,
		Does: "Find dealing accounts, nearest to a stop-out first",
	},
)

// A Dealer sums up one dealer's accounts.
type Dealer struct {
	Member      session.MemberID `json:"member"`
	Time        time.Time        `json:"time" doc:"when the accounts were valued"`
	Accounts    int              `json:"accounts"`
	MarginCalls int              `json:"margin_calls"`
	NoCover     int              `json:"no_cover" doc:"accounts whose level or stop-out finds no cover"`
	Aged        int              `json:"aged" doc:"positions of swap-free accounts that are older than 30 days"`
	Groups      []Conditions     `json:"groups"`
	Exposures   []Exposure       `json:"exposures"`
	Shortfalls  []StressGap      `json:"shortfalls"`
}

// An Exposure is what a dealer's clients hold in an instrument, in lots.
type Exposure struct {
	Instrument session.Symbol `json:"instrument"`
	Long       session.Qty    `json:"long"`
	Short      session.Qty    `json:"short"`
	Net        session.Qty    `json:"net" doc:"long less short"`
	Covered    json.Number    `json:"covered" doc:"what the dealer's covers have bought, less what they have sold"`
	Open       json.Number    `json:"open" doc:"net less covered: the dealer loses when the price rises, if this is positive"`
}

// A StressGap says that the dealer's free deposit could not cover the stop-outs that a move of 2% would cause.
type StressGap struct {
	Currency session.Currency `json:"currency"`
	Needed   session.Figure   `json:"needed"`
	Free     session.Figure   `json:"free"`
	Accounts int              `json:"accounts"`
}

// A dealerBook is a dealer with its accounts, nearest to a stop-out first.
type dealerBook struct {
	Dealer
	accounts []dealing.Summary
}

func newDealerBooks(v *venue.Venue) *brokerage.Rankings[dealerBook] {
	return brokerage.NewRankingsOf(v, func(x *session.Exchange, member session.MemberID, now session.Time) func() []dealerBook {
		books, pen := x.DealerBooks(member, now), accountstatement.Pen{Market: &session.Market{Instruments: x.Specifications()}}
		return func() (all []dealerBook) {
			for i := range books {
				all = append(all, dealerBookOf(pen, &books[i], now))
			}
			return all
		}
	})
}

func dealerBookOf(pen accountstatement.Pen, b *session.DealerBook, now session.Time) dealerBook {
	d := Dealer{Member: b.Dealer, Time: timeOf(now), Accounts: len(b.Accounts), NoCover: b.Uncovered, Exposures: []Exposure{}, Shortfalls: []StressGap{}}
	for i := range b.Groups {
		d.Groups = append(d.Groups, conditionsOf(pen, &b.Groups[i]))
	}
	for _, e := range b.Exposures {
		net := e.Long - e.Short
		d.Exposures = append(d.Exposures, Exposure{
			e.Instrument, e.Long, e.Short, net, json.Number(e.Covered.String()), json.Number(money.TotalOf(net).Minus(e.Covered).String()),
		})
	}
	for _, s := range b.Shortfalls {
		d.Shortfalls = append(d.Shortfalls, StressGap{s.Currency, figure(s.Needed, s.Currency), figure(s.Free, s.Currency), s.Accounts})
	}
	for i := range b.Accounts {
		if d.Aged += b.Accounts[i].Aged; b.Accounts[i].Called {
			d.MarginCalls++
		}
	}
	return dealerBook{d, b.Accounts}
}

// nearness orders accounts by how far their levels are above their stop-outs. Those without margin come last.
func nearness(s *dealing.Summary) session.Percent {
	room, has := dealing.Figures{Equity: s.Equity - s.StopOutAt, Margin: s.Margin}.Level()
	if !has {
		return math.MaxInt64
	}
	return room
}

// chosenBooks returns the books of the dealers that a request is about.
func (c *call) chosenBooks() ([]dealerBook, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	member := c.login.Member
	if len(chosen) == 1 {
		member = chosen[0].ID
	}
	ranking, err := c.dealerBooks.Of(member)
	if err != nil {
		return nil, err
	}
	return ranking.Rows, nil
}

func (c *call) dealers() (any, error) {
	books, err := c.chosenBooks()
	all := []Dealer{}
	for _, b := range books {
		all = append(all, b.Dealer)
	}
	return all, err
}

func accountFigure(key string, of func(*AccountFigures) session.Figure) paging.Column[AccountFigures] {
	return paging.Figure(key, of)
}

var accountsTable = paging.Table[AccountFigures]{Name: "dealing-accounts", Columns: []paging.Column[AccountFigures]{
	paging.Text("member", func(a *AccountFigures) session.MemberID { return a.Member }),
	paging.Text("account", func(a *AccountFigures) session.AccountID { return a.Account }),
	paging.Text("group", func(a *AccountFigures) session.DealingGroupID { return a.Group }),
	paging.Text("currency", func(a *AccountFigures) session.Currency { return a.Currency }),
	paging.Number("leverage", func(a *AccountFigures) dealing.Leverage { return a.Leverage }),
	accountFigure("balance", func(a *AccountFigures) session.Figure { return a.Balance }),
	accountFigure("equity", func(a *AccountFigures) session.Figure { return a.Equity }),
	accountFigure("margin", func(a *AccountFigures) session.Figure { return a.Margin }),
	accountFigure("free_margin", func(a *AccountFigures) session.Figure { return a.Free }),
	accountFigure("level", func(a *AccountFigures) session.Figure { return a.Level }),
	accountFigure("room", func(a *AccountFigures) session.Figure { return a.Room }),
	paging.Text("standing", func(a *AccountFigures) string { return a.Standing }),
	paging.Number("open_positions", func(a *AccountFigures) int { return a.OpenPositions }),
	paging.Number("pending_orders", func(a *AccountFigures) int { return a.PendingOrders }),
	paging.Number("aged", func(a *AccountFigures) int { return a.Aged }),
}}

// accountFilters are the values of the parameter standing.
var accountFilters = map[string]func(*dealing.Summary) bool{
	"":            func(*dealing.Summary) bool { return true },
	"margin-call": func(s *dealing.Summary) bool { return s.Called },
	"no-cover":    func(s *dealing.Summary) bool { return s.Uncovered },
	"aged":        func(s *dealing.Summary) bool { return s.Aged > 0 },
}

func (c *call) dealingAccounts() (any, error) {
	query := c.r.URL.Query()
	wanted, group := accountFilters[query.Get("standing")], session.DealingGroupID(query.Get("group"))
	if wanted == nil {
		return nil, badField("standing", "standing is margin-call, no-cover or aged, not %.80q", query.Get("standing"))
	}
	books, err := c.chosenBooks()
	if err != nil {
		return nil, err
	}
	type ranked struct {
		*dealing.Summary
		nearness session.Percent
	}
	var chosen []ranked
	for _, b := range books {
		for i := range b.accounts {
			if s := &b.accounts[i]; wanted(s) && cmp.Or(group, s.Settings.Group) == s.Settings.Group {
				chosen = append(chosen, ranked{s, nearness(s)})
			}
		}
	}
	slices.SortStableFunc(chosen, func(a, b ranked) int { return cmp.Compare(a.nearness, b.nearness) })
	rows := make([]AccountFigures, len(chosen))
	for i, r := range chosen {
		rows[i] = accountFiguresOf(r.Summary)
	}
	return answerPage(c, accountsTable, rows)
}

// dealingAlarms returns how many accounts find no cover, and says which dealers' deposits fall short.
func (s *Server) dealingAlarms() (noCover int, short []string) {
	ranking, err := s.dealerBooks.Lately("")
	if err != nil { // The exchange is not founded yet.
		return 0, nil
	}
	for _, b := range ranking.Rows {
		noCover += b.NoCover
		for _, gap := range b.Shortfalls {
			short = append(short, fmt.Sprintf("after a move of %s%%, %s's stop-outs would need %s %s, and %s is free",
				dealing.Stress, b.Member, money.Grouped(string(gap.Needed)), gap.Currency, money.Grouped(string(gap.Free))))
		}
	}
	return noCover, short
}
