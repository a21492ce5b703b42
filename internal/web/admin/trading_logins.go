package admin

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

var _ = declare(Route{
	Method: "GET", Path: "dealers/requests", Roles: overseers, Query: "date login " + pagingQuery, Answer: paging.Page[DealerRequest]{},
	answer: (*call).dealersRequests, Does: "List a day's requests over HTTP, with the login that gave each",
})

// A DealerRequest is a request that a login gave as a trader.
type DealerRequest struct {
	Time    time.Time        `json:"time"`
	Login   string           `json:"login"`
	Trader  session.TraderID `json:"trader"`
	Key     string           `json:"key"`
	Outcome string           `json:"outcome" doc:"its first event, as a line"`
}

var dealerRequestTable = paging.Table[DealerRequest]{Name: "requests", Columns: []paging.Column[DealerRequest]{
	paging.Time("time", func(r *DealerRequest) time.Time { return r.Time }),
	paging.Text("login", func(r *DealerRequest) string { return r.Login }),
	paging.Text("trader", func(r *DealerRequest) session.TraderID { return r.Trader }),
	paging.Text("key", func(r *DealerRequest) string { return r.Key }),
	paging.Line("outcome", func(r *DealerRequest) string { return r.Outcome }),
}}

func (c *call) dealersRequests() (any, error) {
	market, query := c.standingData(), c.r.URL.Query()
	date := market.Zone.Date(c.Venue.Now())
	if text := query.Get("date"); text != "" {
		var err error
		if date, err = money.ParseDate(text); err != nil {
			return nil, badField("date", "date: %v", err)
		}
	}
	var rows []DealerRequest
	add := func(d *venue.PastDeal) {
		if market.Zone.Date(d.At) != date {
			return
		}
		row := DealerRequest{Time: timeOf(d.At), Login: d.Login, Trader: d.Trader, Key: d.Key}
		if len(d.Events) > 0 {
			row.Outcome = script.Describe(d.Events[0], &market).String()
		}
		rows = append(rows, row)
	}
	if err := c.searching.pass(c.r.Context(), func() error { return c.Venue.PastDeals(query.Get("login"), add) }); err != nil {
		return nil, err
	}
	slices.SortFunc(rows, func(a, b DealerRequest) int { return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Key, b.Key)) })
	return answerPage(c, dealerRequestTable, rows)
}
