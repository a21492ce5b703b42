package admin

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/session"
)

// Clients are brokers' portfolios, lowest PRR2 first, and the prices of their collateral.
type Clients struct {
	Currency   session.Currency `json:"currency,omitempty"` // none in a market without client margin
	Total      int              `json:"total"`              // before the limit
	Portfolios []Portfolio      `json:"portfolios"`
	Prices     []Price          `json:"prices"`
}

// Risk is a portfolio's figures.
type Risk struct {
	Member        session.MemberID    `json:"member"`
	Client        session.PortfolioID `json:"client"`
	Value         session.Figure      `json:"value"`
	InitialMargin session.Figure      `json:"initial_margin"`
	MinimumMargin session.Figure      `json:"minimum_margin"`
	PRR1          session.Figure      `json:"prr1"`
	PRR2          session.Figure      `json:"prr2"`
}

func riskOf(r *margin.Risk) Risk {
	return Risk{r.Member, r.Portfolio, r.Value, r.InitialMargin, r.MinimumMargin, r.PRR1, r.PRR2}
}

// A Portfolio is a client's portfolio.
type Portfolio struct {
	Risk
	Owner      margin.ClientID `json:"owner"`
	Category   string          `json:"category"`
	Individual bool            `json:"individual"`
	CloseOnly  bool            `json:"close_only"`
	Manual     bool            `json:"manual"`
	Positions  []Position      `json:"positions"`

	// While close-out is due:
	Deadline string          `json:"deadline,omitempty"`
	Obstacle margin.Obstacle `json:"obstacle,omitempty"`
	Waiting  bool            `json:"waiting,omitempty"` // for the broker's word
}

// A Position is what a portfolio has and owes of one asset.
type Position struct {
	Asset     session.Asset  `json:"asset"`
	Balance   session.Figure `json:"balance"`
	Unsettled session.Figure `json:"unsettled"`
	Fees      session.Figure `json:"fees"`
	Loans     session.Figure `json:"loans"`
	Planned   session.Figure `json:"planned"`
	Liquid    bool           `json:"liquid"`
	Long      session.Figure `json:"long_percent"`
	Short     session.Figure `json:"short_percent"`
}

// A Price is a broker's price for collateral.
type Price struct {
	Member   session.MemberID `json:"member"`
	Asset    session.Asset    `json:"asset"`
	Price    session.Figure   `json:"price"`
	Currency session.Currency `json:"currency"`
}

func (c *call) clients() (any, error) {
	chosen, err := c.chosen()
	limit, errLimit := c.number("limit", 100)
	if err = cmp.Or(err, errLimit); err != nil {
		return nil, err
	}
	answer := Clients{Portfolios: []Portfolio{}, Prices: []Price{}}
	if rules := c.standingData().Margin; rules != nil {
		answer.Currency = rules.Currency
	}
	id := session.PortfolioID(c.r.URL.Query().Get("client"))
	var statements []session.PortfolioStatement
	rank := func() []session.PortfolioStatement { return statements }
	c.read(func(x *session.Exchange) {
		for _, m := range chosen {
			for _, p := range x.CollateralPrices(m.ID) {
				answer.Prices = append(answer.Prices, Price{m.ID, p.Asset, priceOf(p.Price, 2), p.Currency})
			}
			if s, ok := x.Portfolio(m.ID, id); ok {
				statements = append(statements, s)
			}
		}
		if id == "" && len(chosen) == 1 {
			rank = x.Portfolios(chosen[0].ID)
		} else if id == "" {
			rank = x.Portfolios("")
		}
	})
	statements = slices.DeleteFunc(rank(), func(s session.PortfolioStatement) bool { return !among(chosen, s.Member) })
	answer.Total = len(statements)
	if id != "" && answer.Total == 0 {
		return nil, failure(http.StatusNotFound, "there is no portfolio %.80q", id)
	}
	for i := range statements[:min(limit, answer.Total)] {
		answer.Portfolios = append(answer.Portfolios, portfolioOf(&statements[i]))
	}
	return answer, nil
}

func portfolioOf(s *session.PortfolioStatement) Portfolio {
	p := Portfolio{
		riskOf(&s.Risk), s.Client, s.Category.String(), s.Individual, s.CloseOnly, s.Manual, []Position{},
		s.Deadline.String(), s.Obstacle, s.Waiting,
	}
	for _, h := range s.Positions {
		p.Positions = append(p.Positions, Position{
			h.Asset, h.Balance, h.Unsettled, h.Fees, h.Loans, h.Planned, h.Liquid, percentOf(h.Rates.Long), percentOf(h.Rates.Short),
		})
	}
	return p
}

// A Notice told a client that its PRR1 had fallen below zero.
type Notice struct {
	Number margin.NoticeNumber `json:"number"`
	Time   time.Time           `json:"time"`
	Owner  margin.ClientID     `json:"owner"`
	Risk
}

const mostNotices = 1_000_000

// chosenNotices returns each chosen broker's notices from a number on, oldest first.
func (c *call) chosenNotices(limit int) (all []margin.DatedNotice, err error) {
	chosen, err := c.chosen()
	from, errFrom := c.number("from", 1)
	limit, errLimit := c.number("limit", limit)
	if err = cmp.Or(err, errFrom, errLimit); err != nil {
		return nil, err
	}
	for _, m := range chosen {
		notices, err := c.Venue.Notices(m.ID, margin.NoticeNumber(from), min(limit, mostNotices))
		if err != nil {
			return nil, err
		}
		all = append(all, notices...)
	}
	return all, nil
}

// latestNotices returns the last few of the chosen brokers' notices together, oldest first.
func (c *call) latestNotices() (all []margin.DatedNotice, err error) {
	chosen, err := c.chosen()
	latest, errLatest := c.number("latest", 0)
	if err = cmp.Or(err, errLatest); err != nil {
		return nil, err
	}
	for _, m := range chosen {
		notices, err := c.Venue.LatestNotices(m.ID, min(latest, mostNotices))
		if err != nil {
			return nil, err
		}
		all = append(all, notices...)
	}
	slices.SortStableFunc(all, func(a, b margin.DatedNotice) int { return cmp.Compare(a.At, b.At) })
	return all[max(len(all)-latest, 0):], nil
}

func (c *call) notices() (any, error) {
	choose := func() ([]margin.DatedNotice, error) { return c.chosenNotices(1000) }
	if c.r.URL.Query().Has("latest") {
		choose = c.latestNotices
	}
	notices, err := choose()
	answer := []Notice{}
	for i := range notices {
		n := &notices[i]
		answer = append(answer, Notice{n.Number, timeOf(n.At), n.Client, riskOf(&n.Risk)})
	}
	return answer, err
}
