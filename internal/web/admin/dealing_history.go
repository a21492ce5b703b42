package admin

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/internal/web/brokerage"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/internal/web/statement"
	"github.com/luma-fx/luma/session"
)

var _ = declare(
	Route{
		Method: "GET", Path: "dealing/history", Roles: keepers, Query: "member account from to " + pagingQuery,
		Answer: paging.Page[accountstatement.Line]{}, answer: (*call).accountHistory,
		Does: "Find what has happened to a dealing account, latest first: in some days, or else in its latest 1,000 lines",
	},
	Route{
		Method: "GET", Path: "dealing/statement", Roles: keepers, Query: "member account from to",
		Answer: accountstatement.Signed{}, answer: (*call).signedStatement,
		Does: "Download a dealing account's statement, signed by the exchange; by default of this month so far",
	},
	Route{
		Method: "GET", Path: "dealing/statement.html", Roles: keepers, Query: "member account from to lang",
		Answer: MediaTypes{"text/html"}, answer: (*call).readableAccount,
		Does: "Show a dealing account's statement as a page to read and print",
	},
)

const latestLines = 1000

type line = accountstatement.Line

func lineFigure(key string, of func(*line) session.Figure) paging.Column[line] {
	return paging.Figure(key, of)
}

var historyColumns = []paging.Column[line]{
	paging.Time("time", func(l *line) time.Time { return l.Time }),
	paging.Number("entry", func(l *line) dealing.EntryNumber { return l.Entry }),
	paging.Text("kind", func(l *line) string { return l.Kind }),
	paging.Text("cause", func(l *line) string { return l.Cause }),
	paging.Text("by", func(l *line) string { return l.By }),
	paging.Text("instrument", func(l *line) session.Symbol { return l.Instrument }),
	paging.Text("position", func(l *line) dealing.PositionID { return l.Position }),
	paging.Text("order", func(l *line) dealing.OrderID { return l.Order }),
	paging.Text("side", func(l *line) string { return l.Side }),
	paging.Number("qty", func(l *line) session.Qty { return l.Qty }),
	lineFigure("price", func(l *line) session.Figure { return l.Price }),
	lineFigure("amount", func(l *line) session.Figure { return l.Amount }),
	lineFigure("exchange_bid", func(l *line) session.Figure { return l.ExchangeBid }),
	lineFigure("exchange_ask", func(l *line) session.Figure { return l.ExchangeAsk }),
	lineFigure("markup", func(l *line) session.Figure { return l.Markup }),
	lineFigure("slippage", func(l *line) session.Figure { return l.Slippage }),
	lineFigure("profit", func(l *line) session.Figure { return l.Profit }),
	lineFigure("commission", func(l *line) session.Figure { return l.Commission }),
	lineFigure("change", func(l *line) session.Figure { return l.Change }),
	lineFigure("balance", func(l *line) session.Figure { return l.Balance }),
	paging.Text("reason", func(l *line) session.Reason { return l.Reason }),
	paging.Text("text", func(l *line) string { return l.Text }),
}

// askedDays reads the parameters from and to, which are days of the market's calendar. One that is left out is zero.
func (c *call) askedDays() (from, to session.Date, err error) {
	var fields fields
	from, to = may(&fields, "from", c.r.URL.Query().Get("from"), money.ParseDate), may(&fields, "to", c.r.URL.Query().Get("to"), money.ParseDate)
	if to != 0 && from > to {
		fields.fail("to", fmt.Errorf("%s is before %s", to, from))
	}
	return from, to, fields.err()
}

// readHistory returns the history of the account that a request names, with the account itself.
func (c *call) readHistory(market *session.Market, from, to session.Date) (h brokerage.History, view session.AccountView, err error) {
	ref, err := c.namedAccount()
	if err = cmp.Or(err, c.limits.look(c)); err != nil {
		return h, view, err
	}
	if view, _, err = c.viewAccount(ref); err != nil {
		return h, view, err
	}
	span := brokerage.Span{Latest: latestLines}
	if from != 0 {
		span = brokerage.Span{From: market.Zone.At(from, 0)}
	}
	if to != 0 {
		span.Until = market.Zone.At(to, calendar.Midnight)
	}
	err = c.histories.pass(c.r.Context(), func() (err error) {
		h, err = brokerage.ReadHistory(c.Venue, accountstatement.Pen{Market: market}, ref, span)
		return err
	})
	if errors.Is(err, brokerage.ErrTooLong) {
		err = badField("from", "%v", err)
	}
	return h, view, err
}

func (c *call) accountHistory() (any, error) {
	from, to, err := c.askedDays()
	if err != nil {
		return nil, err
	}
	h, view, err := c.readHistory(new(c.standingData()), from, to)
	if err != nil {
		return nil, err
	}
	slices.Reverse(h.Lines)
	return answerPage(c, paging.Table[line]{Name: "history-" + string(view.Owner.Account), Columns: historyColumns}, h.Lines)
}

// accountStatement also returns the name under which it is saved.
func (c *call) accountStatement() (*accountstatement.Statement, string, error) {
	from, to, err := c.askedDays()
	if err != nil {
		return nil, "", err
	}
	market := c.standingData()
	today := market.Zone.Date(c.Venue.Now()) // The exchange must not vouch for days that have not happened.
	if from > today {
		return nil, "", badField("from", "%s is in the future: a statement can start no later than today, %s", from, today)
	}
	to = min(cmp.Or(to, today), today)
	from = cmp.Or(from, to/100*100+1)
	h, view, err := c.readHistory(&market, from, to)
	if err != nil {
		return nil, "", err
	}
	owner := view.Owner
	s := &accountstatement.Statement{
		Format: accountstatement.Format, Exchange: market.Name, Dealer: owner.Member, Account: owner.Account, Currency: owner.Currency,
		From: from.String(), To: to.String(), Timezone: market.Timezone, Issued: timeOf(c.Venue.Now()),
		Opening: figure(h.Opening, owner.Currency), Closing: figure(h.Closing, owner.Currency), Lines: append([]line{}, h.Lines...),
	}
	s.Name = market.Members[slices.IndexFunc(market.Members, func(m session.Member) bool { return m.ID == owner.Member })].Name
	if err := s.Check(); err != nil { // The exchange must not vouch for a history that a damaged disk has cut short.
		return nil, "", fmt.Errorf("this node's history of the account is not whole: %w", err)
	}
	return s, fmt.Sprintf("statement-%s-%s-%s-%s", owner.Member, owner.Account, from, to), nil
}

func (c *call) signedStatement() (any, error) {
	s, name, err := c.accountStatement()
	if err != nil {
		return nil, err
	}
	key, err := c.signingKey()
	if err != nil {
		return nil, err
	}
	file, err := accountstatement.Sign(s, key)
	if err == nil {
		c.attach(name+".json", bytes.NewReader(file))
	}
	return nil, err
}

func (c *call) readableAccount() (any, error) {
	s, name, err := c.accountStatement()
	if err != nil {
		return nil, err
	}
	corrections, err := c.correctionsOf(s)
	if err != nil {
		return nil, err
	}
	return nil, c.readable("statement.html", name, func(w io.Writer, l statement.Language) error { return statement.Account(w, l, s, corrections) })
}

// correctionsOf returns the annulments and repricings since a statement's first deal, oldest first. A deal can be
// corrected until the next opening, so some may be later than the statement's last day.
func (c *call) correctionsOf(s *accountstatement.Statement) (corrections []line, err error) {
	first := slices.IndexFunc(s.Lines, func(l line) bool { return l.Kind == dealing.Deal.String() })
	if first < 0 {
		return nil, nil
	}
	pen := accountstatement.Pen{Market: new(c.standingData())}
	err = c.histories.pass(c.r.Context(), func() error {
		return c.Venue.AccountHistory(session.AccountRef{Member: s.Dealer, Account: s.Account}, func(e *venue.AccountEvent) bool {
			entry, ok := e.Event.(*session.AccountEntry)
			if ok && (entry.Kind == dealing.Annulment || entry.Kind == dealing.Repricing) {
				corrections = append(corrections, pen.Line(e.At, e.By, entry, nil))
			}
			return !ok || entry.Number > s.Lines[first].Entry
		})
	})
	slices.Reverse(corrections)
	return corrections, err
}
