package admin

import (
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

var _ = declare(
	Route{
		Method: "GET", Path: "portfolios", Roles: insiders, Does: "Find brokers' portfolios, lowest PRR2 first",
		Query: "member standing " + pagingQuery, Answer: Portfolios{}, answer: (*call).portfolios,
		Notes: "The answer also says when they were valued, and how many have each standing.",
	},
	Route{
		Method: "GET", Path: "portfolios/notices", Roles: insiders, Does: "Find margin notices of any day",
		Query: "member client " + pagingQuery, Answer: paging.Page[Notice]{}, answer: (*call).findNotices,
		Notes: "They come by broker, oldest first.",
	},
	Route{
		Method: "GET", Path: "portfolios/prices", Roles: insiders, Does: "Find brokers' prices of collateral and futures",
		Query: "member " + pagingQuery, Answer: paging.Page[Price]{}, answer: (*call).findPrices,
	},
)

// A brokersDesk has what is shared by all who look at portfolios.
type brokersDesk struct {
	rankings *brokerage.Rankings[PortfolioRow]
	notices  *brokerage.Notices[Notice]
	diary    *brokerage.Diary
}

func newBrokersDesk(v *venue.Venue) brokersDesk {
	return brokersDesk{brokerage.NewRankings(v, portfolioRowOf), brokerage.NewNotices(v, noticeOf), brokerage.NewDiary(v)}
}

// Portfolios are a page of those that match, and what a broker must know of all of them.
type Portfolios struct {
	Rows       []PortfolioRow   `json:"rows"`
	Total      int              `json:"total"`
	Time       time.Time        `json:"time" doc:"when the portfolios were valued"`
	Currency   session.Currency `json:"currency,omitempty" doc:"none in a market without client margin"`
	Standings  Standings        `json:"standings"`
	Terms      []BrokerTerms    `json:"terms,omitempty"`
	Shortfalls []Shortfall      `json:"shortfalls,omitempty"`
	Warnings   []string         `json:"warnings,omitempty" doc:"for operators and auditors"`
}

// A Standing sums a portfolio up.
type Standing string

const (
	covered     Standing = "covered"
	underNotice Standing = "notice"    // PRR1 is negative
	closingOut  Standing = "close-out" // close-out is due
)

// Standings counts portfolios, whatever was searched for.
type Standings struct {
	Covered  int `json:"covered"`
	Notice   int `json:"notice"`
	CloseOut int `json:"close-out"`
}

func standingOf(s *session.PortfolioStatement) Standing {
	switch {
	case s.Deadline != margin.NoDeadline:
		return closingOut
	case strings.HasPrefix(string(s.PRR1), "-") && s.Category != margin.Special:
		return underNotice
	}
	return covered
}

// A PortfolioRow is a portfolio without its positions.
type PortfolioRow struct {
	Risk
	Owner     margin.ClientID `json:"owner"`
	Category  string          `json:"category"`
	Standing  Standing        `json:"standing" enum:"covered,notice,close-out"`
	CloseOnly bool            `json:"close_only,omitempty"`
	Deadline  string          `json:"deadline,omitempty"`
	Obstacle  margin.Obstacle `json:"obstacle,omitempty"`
	Waiting   bool            `json:"waiting,omitempty" doc:"for the broker's word"`
}

func portfolioRowOf(s *session.PortfolioStatement) PortfolioRow {
	return PortfolioRow{riskOf(&s.Risk), s.Client, s.Category.String(), standingOf(s), s.CloseOnly, s.Deadline.String(), s.Obstacle, s.Waiting}
}

func riskColumns[R any](of func(*R) *Risk) []paging.Column[R] {
	return []paging.Column[R]{
		paging.Text("member", func(r *R) session.MemberID { return of(r).Member }),
		paging.Text("client", func(r *R) session.PortfolioID { return of(r).Client }),
		paging.Figure("value", func(r *R) session.Figure { return of(r).Value }),
		paging.Figure("initial_margin", func(r *R) session.Figure { return of(r).InitialMargin }),
		paging.Figure("minimum_margin", func(r *R) session.Figure { return of(r).MinimumMargin }),
		paging.Figure("prr1", func(r *R) session.Figure { return of(r).PRR1 }),
		paging.Figure("prr2", func(r *R) session.Figure { return of(r).PRR2 }),
	}
}

var portfolioTable = paging.Table[PortfolioRow]{Name: "portfolios", Columns: append(
	riskColumns(func(p *PortfolioRow) *Risk { return &p.Risk }),
	paging.Text("owner", func(p *PortfolioRow) margin.ClientID { return p.Owner }),
	paging.Text("category", func(p *PortfolioRow) string { return p.Category }),
	paging.Text("standing", func(p *PortfolioRow) Standing { return p.Standing }),
)}

func (c *call) portfolios() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	wanted := Standing(c.r.URL.Query().Get("standing"))
	if !slices.Contains([]Standing{"", covered, underNotice, closingOut}, wanted) {
		return nil, badRequest("standing is %s, %s or %s, not %.80q", covered, underNotice, closingOut, wanted)
	}
	broker := c.login.Member
	if len(chosen) == 1 {
		broker = chosen[0].ID
	}
	ranking, err := c.brokers.rankings.Of(broker)
	if err != nil {
		return nil, err
	}
	rows, counts := ranking.Rows, map[Standing]int{}
	for i := range rows {
		counts[rows[i].Standing]++
	}
	if wanted != "" {
		rows = slices.DeleteFunc(slices.Clone(rows), func(p PortfolioRow) bool { return p.Standing != wanted })
	}
	page, err := pageOf(c, portfolioTable, rows)
	if page == nil {
		return nil, err
	}
	answer := Portfolios{
		Rows: page.Rows, Total: page.Total, Time: timeOf(ranking.At), Standings: Standings{counts[covered], counts[underNotice], counts[closingOut]},
	}
	if standing := c.standingData(); standing.Margin != nil {
		answer.Currency = standing.Margin.Currency
		if !c.login.Confined() {
			answer.Warnings = marketfile.Warnings(&standing)
		}
	}
	c.read(func(x *session.Exchange) {
		answer.Terms, answer.Shortfalls = termsOf(x, chosen), shortfallsOf(x, chosen)
	})
	return answer, nil
}

var noticeTable = paging.Table[Notice]{Name: "notices", Columns: append([]paging.Column[Notice]{
	paging.Number("number", func(n *Notice) margin.NoticeNumber { return n.Number }),
	paging.Time("time", func(n *Notice) time.Time { return n.Time }),
	paging.Text("owner", func(n *Notice) margin.ClientID { return n.Owner }),
}, riskColumns(func(n *Notice) *Risk { return &n.Risk })...)}

func (c *call) findNotices() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	var all []Notice
	for _, m := range chosen {
		own, err := c.brokers.notices.Of(m.ID, session.PortfolioID(c.r.URL.Query().Get("client")))
		if err != nil {
			return nil, err
		}
		if all == nil {
			all = own // It has no room to grow, so an append copies it.
		} else {
			all = append(all, own...)
		}
	}
	return answerPage(c, noticeTable, all)
}

var priceTable = paging.Table[Price]{Name: "prices", Columns: []paging.Column[Price]{
	paging.Text("member", func(p *Price) session.MemberID { return p.Member }),
	paging.Text("asset", func(p *Price) session.Asset { return p.Asset }),
	paging.Figure("price", func(p *Price) session.Figure { return p.Price }),
	paging.Text("currency", func(p *Price) session.Currency { return p.Currency }),
	paging.Number("size", func(p *Price) session.Qty { return p.Size }),
}}

func (c *call) findPrices() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	var prices []Price
	c.read(func(x *session.Exchange) { prices = pricesOf(x, chosen) })
	return answerPage(c, priceTable, prices)
}
