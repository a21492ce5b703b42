package admin

import (
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

// These give a page at a time of what GET members and GET clearing give whole.
var _ = declare(
	Route{
		Method: "GET", Path: "members/list", Roles: insiders, Does: "Search the members, with their balances and traders",
		Query: "member " + pagingQuery, Answer: paging.Page[Member]{}, answer: (*call).listMembers,
	},
	Route{
		Method: "GET", Path: "members/names", Roles: insiders, Does: "List the members' ids and names, and the market's instruments and currencies",
		Answer: Names{}, answer: (*call).names,
	},
	Route{
		Method: "GET", Path: "clearing/payments", Roles: insiders, Does: "Search the outstanding payments",
		Query: "member state " + pagingQuery, Answer: paging.Page[Payment]{}, answer: (*call).listPayments,
	},
	Route{
		Method: "GET", Path: "clearing/obligations", Roles: insiders, Does: "Search the open day's obligations",
		Query: "member " + pagingQuery, Answer: paging.Page[Obligation]{}, answer: (*call).listObligations,
	},
	Route{
		Method: "GET", Path: "clearing/totals", Roles: overseers, Does: "Show what the bank should hold, the claims and the voided payments",
		Answer: ClearingTotals{}, answer: (*call).clearingTotals,
	},
)

func (c *call) listMembers() (any, error) {
	all, err := c.members()
	if err != nil {
		return nil, err
	}
	columns := []paging.Column[Member]{
		paging.Text("id", func(m *Member) session.MemberID { return m.ID }),
		paging.Text("name", func(m *Member) string { return m.Name }),
		paging.Text("state", func(m *Member) string { return m.State }),
		paging.Text("bic", func(m *Member) string { return m.BIC }),
		paging.Text("traders", func(m *Member) string {
			var ids []string
			for _, t := range m.Traders {
				ids = append(ids, string(t.ID))
			}
			return strings.Join(ids, " ")
		}),
		paging.Number("connected", func(m *Member) int {
			return len(slices.DeleteFunc(slices.Clone(m.Traders), func(t Trader) bool { return t.Node == 0 }))
		}),
	}
	for _, currency := range currenciesOf(new(c.standingData())) {
		columns = append(columns, paging.Figure(string(currency), func(m *Member) session.Figure {
			if i := slices.IndexFunc(m.Balances, func(b Balance) bool { return b.Currency == currency }); i >= 0 {
				return m.Balances[i].Free
			}
			return ""
		}))
	}
	return answerPage(c, paging.Table[Member]{Name: "members", Columns: columns}, all.([]Member))
}

// Names are the lists from which a form's values come.
type Names struct {
	Members     []MemberName       `json:"members"` // but those that have retired
	Instruments []session.Symbol   `json:"instruments"`
	Currencies  []CurrencyDecimals `json:"currencies"`
}

// A MemberName is what a member and its traders are called.
type MemberName struct {
	ID      session.MemberID   `json:"id"`
	Name    string             `json:"name"`
	Traders []session.TraderID `json:"traders"`
}

// CurrencyDecimals says how many decimals an amount has.
type CurrencyDecimals struct {
	Currency session.Currency `json:"currency"`
	Decimals int              `json:"decimals"`
}

func (c *call) names() (any, error) {
	market, names := c.standingData(), Names{Members: []MemberName{}, Instruments: []session.Symbol{}}
	for _, m := range market.Members {
		if c.sees(m.ID) && !m.Retired {
			traders := slices.DeleteFunc(append([]session.TraderID{}, m.Traders...), func(id session.TraderID) bool { return slices.Contains(m.Removed, id) })
			names.Members = append(names.Members, MemberName{m.ID, m.Name, traders})
		}
	}
	for _, i := range market.Instruments {
		names.Instruments = append(names.Instruments, i.Symbol)
	}
	for _, currency := range currenciesOf(&market) {
		names.Currencies = append(names.Currencies, CurrencyDecimals{currency, currency.Decimals()})
	}
	return names, nil
}

var paymentTable = paging.Table[Payment]{Name: "payments", Columns: []paging.Column[Payment]{
	paging.Text("reference", func(p *Payment) string { return string(p.Reference) }),
	paging.Text("date", func(p *Payment) string { return p.Date }),
	paging.Text("member", func(p *Payment) session.MemberID { return p.Member }),
	paging.Text("currency", func(p *Payment) session.Currency { return p.Currency }),
	paging.Figure("amount", func(p *Payment) session.Figure { return p.Amount }),
	paging.Text("purpose", func(p *Payment) string { return p.Purpose }),
	paging.Text("state", func(p *Payment) string { return p.State }),
}}

func (c *call) listPayments() (any, error) {
	state := c.r.URL.Query().Get("state")
	if !slices.Contains([]string{"", "issued", "failed"}, state) {
		return nil, badField("state", "state is issued or failed, not %.80q", state)
	}
	all, err := c.gatherClearing((*Clearing).addDebts)
	if err != nil {
		return nil, err
	}
	return answerPage(c, paymentTable, slices.DeleteFunc(all.Payments, func(p Payment) bool { return state != "" && p.State != state }))
}

var obligationTable = paging.Table[Obligation]{Name: "obligations", Columns: []paging.Column[Obligation]{
	paging.Text("member", func(o *Obligation) session.MemberID { return o.Member }),
	paging.Text("currency", func(o *Obligation) session.Currency { return o.Currency }),
	paging.Figure("receives", func(o *Obligation) session.Figure { return o.Receives }),
	paging.Figure("pays", func(o *Obligation) session.Figure { return o.Pays }),
	paging.Figure("net", func(o *Obligation) session.Figure { return o.Net }),
}}

func (c *call) listObligations() (any, error) {
	all, err := c.gatherClearing((*Clearing).addObligations)
	if err != nil {
		return nil, err
	}
	return answerPage(c, obligationTable, all.Obligations)
}

// ClearingTotals are the short parts of a Clearing.
type ClearingTotals struct {
	Holdings []Holding `json:"holdings"`
	Voided   []Voided  `json:"voided"`
	Claims   []Claim   `json:"claims"`
}

func (c *call) clearingTotals() (any, error) {
	all, err := c.gatherClearing((*Clearing).addDebts, (*Clearing).addHoldings)
	if err != nil {
		return nil, err
	}
	return ClearingTotals{all.Holdings, all.Voided, all.Claims}, nil
}
