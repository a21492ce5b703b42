package admin

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/session"
)

// Clients are brokers' portfolios, lowest PRR2 first, and the prices of their collateral.
type Clients struct {
	Currency   session.Currency `json:"currency,omitempty"` // none in a market without client margin
	Total      int              `json:"total"`              // before the limit
	Portfolios []Portfolio      `json:"portfolios"`
	Prices     []Price          `json:"prices"`
	Terms      []BrokerTerms    `json:"terms,omitempty"`
	Shortfalls []Shortfall      `json:"shortfalls,omitempty"`
}

// BrokerTerms are how a broker is stricter than the market.
type BrokerTerms struct {
	Member   session.MemberID `json:"member"`
	Cutoff   string           `json:"cutoff,omitempty"`
	Excluded []session.Asset  `json:"exclude,omitempty"`
}

// A Shortfall is a broker's deposit that would not cover the close-outs that are due.
type Shortfall struct {
	Member   session.MemberID `json:"member"`
	Currency session.Currency `json:"currency"`
	Needed   session.Figure   `json:"needed"`
	Free     session.Figure   `json:"free"`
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
	Sets       bool            `json:"sets,omitempty"`
	Target     session.Figure  `json:"close_out_target,omitempty"`
	Elsewhere  []string        `json:"traded_elsewhere,omitempty"`
	Positions  []Position      `json:"positions"`

	// While close-out is due:
	Deadline string          `json:"deadline,omitempty"`
	Obstacle margin.Obstacle `json:"obstacle,omitempty"`
	Waiting  bool            `json:"waiting,omitempty"`    // for the broker's word
	First    session.Symbol  `json:"instrument,omitempty"` // that the broker has named
	Limit    session.Figure  `json:"limit,omitempty"`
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
	Variation session.Figure `json:"variation_margin"` // unpaid
	Future    bool           `json:"future,omitempty"` // the balance is contracts

	Price    session.Figure   `json:"price,omitempty"` // at which it is valued
	PricedIn session.Currency `json:"price_currency"`
}

// A Price is a broker's price for collateral or a future.
type Price struct {
	Member   session.MemberID `json:"member"`
	Asset    session.Asset    `json:"asset"`
	Price    session.Figure   `json:"price"`
	Currency session.Currency `json:"currency"`
	Size     session.Qty      `json:"size,omitempty"` // of a future's contract
}

func (c *call) clients() (any, error) {
	chosen, err := c.chosen()
	limit, errLimit := c.number("limit", 100)
	if err = cmp.Or(err, errLimit); err != nil {
		return nil, err
	}
	answer := Clients{Portfolios: []Portfolio{}}
	if rules := c.standingData().Margin; rules != nil {
		answer.Currency = rules.Currency
	}
	id := session.PortfolioID(c.r.URL.Query().Get("client"))
	var statements []session.PortfolioStatement
	rank := func() []session.PortfolioStatement { return statements }
	c.read(func(x *session.Exchange) {
		answer.Prices, answer.Terms, answer.Shortfalls = pricesOf(x, chosen), termsOf(x, chosen), shortfallsOf(x, chosen)
		for _, m := range chosen {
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

func pricesOf(x *session.Exchange, brokers []session.Member) []Price {
	prices := []Price{}
	for _, m := range brokers {
		for _, p := range x.CollateralPrices(m.ID) {
			prices = append(prices, Price{m.ID, p.Asset, priceOf(p.Price, 2), p.Currency, p.Size})
		}
	}
	return prices
}

func termsOf(x *session.Exchange, brokers []session.Member) (all []BrokerTerms) {
	for _, m := range brokers {
		if t := x.BrokerTerms(m.ID); t.Cutoff != nil && (*t.Cutoff != 0 || len(*t.Excluded) > 0) {
			terms := BrokerTerms{Member: m.ID, Excluded: *t.Excluded}
			if *t.Cutoff != 0 {
				terms.Cutoff = t.Cutoff.String()
			}
			all = append(all, terms)
		}
	}
	return all
}

func shortfallsOf(x *session.Exchange, brokers []session.Member) (all []Shortfall) {
	for _, s := range x.CloseOutShortfalls() {
		if among(brokers, s.Member) {
			all = append(all, Shortfall{s.Member, s.Currency, figure(s.Needed, s.Currency), figure(s.Free, s.Currency)})
		}
	}
	return all
}

func portfolioOf(s *session.PortfolioStatement) Portfolio {
	p := Portfolio{
		Risk: riskOf(&s.Risk), Owner: s.Client, Category: s.Category.String(), Individual: s.Individual, CloseOnly: s.CloseOnly,
		Manual: s.Manual, Sets: s.Sets, Target: s.Target, Positions: []Position{},
		Deadline: s.Deadline.String(), Obstacle: s.Obstacle, Waiting: s.Waiting, Limit: priceOf(s.Limit, 2),
	}
	if s.First != "" {
		p.First = session.Symbol(s.First + "/AMD")
	}
	for _, date := range s.Elsewhere {
		p.Elsewhere = append(p.Elsewhere, date.String())
	}
	for _, h := range s.Positions {
		p.Positions = append(p.Positions, Position{
			h.Asset, h.Balance, h.Unsettled, h.Fees, h.Loans, h.Planned, h.Liquid, percentOf(h.Rates.Long), percentOf(h.Rates.Short),
			h.Variation, h.Future, priceOf(h.Price, 2), h.PricedIn,
		})
	}
	return p
}
