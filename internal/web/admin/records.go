package admin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/internal/web/openapi"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

const dealingQuery = "date member instrument side trader client status " + pagingQuery

var _ = declare(
	Route{
		Method: "GET", Path: "records/trades", Roles: insiders, Does: "Search or export a day's trades",
		Query: dealingQuery, Answer: paging.Page[daybook.Trade]{},
		answer: func(c *call) (any, error) { return searchDay(c, "trades", (*daybook.Day).Trades) },
	},
	Route{
		Method: "GET", Path: "records/orders", Roles: insiders, Does: "Search or export a day's orders, finished and refused ones too",
		Query: dealingQuery, Answer: paging.Page[daybook.Order]{},
		answer: func(c *call) (any, error) { return searchDay(c, "orders", (*daybook.Day).Orders) },
	},
	Route{
		Method: "GET", Path: "records/movements", Roles: insiders, Does: "Search or export a day's movements of money",
		Query: "date member currency kind " + pagingQuery, Answer: paging.Page[daybook.Movement]{}, answer: (*call).dayMovements,
	},
	Route{
		Method: "GET", Path: "records/progress", Roles: insiders, Does: "Say how far a day's journal has been read for searching",
		Query: "date", Answer: Reading{}, answer: (*call).reading,
	},
)

// openJournal names the journal that is not settled. Between two days it has what was done since the last settlement.
const openJournal = "open"

var recordsDate = openapi.Parameter{Description: "A trading day, or open for all since the last settlement. The default is the latest day."}

// records is what the searches of whole days share.
type records struct {
	library *daybook.Library
	// Each lets one request work at a time, so that a crowd of them cannot crowd out trading.
	wideSearch, ownSearch, printing, replay turnstile
}

func newRecords(v *venue.Venue) *records {
	return &records{daybook.NewLibrary(v), make(turnstile, 1), make(turnstile, 1), make(turnstile, 1), make(turnstile, 1)}
}

type turnstile chan struct{}

func (t turnstile) pass(ctx context.Context, work func() error) error {
	select {
	case t <- struct{}{}:
		defer func() { <-t }()
		return work()
	case <-ctx.Done():
		return errStopping // or else the client has gone
	}
}

// Reading says how far a day's journal has been read. Until it is ready, a search of the day waits.
type Reading struct {
	Ready   bool `json:"ready"`
	Percent int  `json:"percent"`
}

func (c *call) reading() (any, error) {
	ctx, cancel := context.WithTimeout(c.r.Context(), reportsWait)
	defer cancel()
	_, err := c.indexOf(ctx, c.r.URL.Query().Get("date"))
	if unfinished, ok := errors.AsType[*daybook.Unfinished](err); ok {
		return Reading{Percent: unfinished.Percent}, nil
	}
	return Reading{true, 100}, told(err)
}

// namedDay returns the day that is named, or else the latest.
func (c *call) namedDay(named string) (date session.Date, isLatest bool, err error) {
	var latest session.Date
	c.read(func(x *session.Exchange) { latest = x.Date() })
	if named == "" {
		return latest, true, nil
	}
	if date, err = textfile.Date(named); err != nil {
		return 0, false, badField("date", "date: %v", err)
	}
	return date, date == latest, nil
}

func noSuchDay(date session.Date) error {
	return failure(http.StatusNotFound, "%s is neither the open day nor a settled one: 'luma days' lists those", date)
}

// indexOf returns the index of the day that is named, or else of the latest.
func (c *call) indexOf(ctx context.Context, named string) (day *daybook.Day, err error) {
	if named == openJournal {
		return c.records.library.Open(ctx)
	}
	date, isLatest, err := c.namedDay(named)
	if err != nil {
		return nil, err
	}
	// A day that settles meanwhile is found the second time.
	for range 2 {
		settled, _, err := c.Venue.Journal(date)
		if err == nil {
			return c.records.library.Settled(ctx, settled)
		} else if !errors.Is(err, venue.ErrNotSettled) {
			return nil, err
		}
		if isLatest {
			if day, err = c.records.library.Open(ctx); err != nil || day.Date() == date {
				return day, err
			}
		}
	}
	return nil, noSuchDay(date)
}

// told gives the index's errors their statuses.
func told(err error) error {
	if fault, ok := errors.AsType[*daybook.Fault](err); ok {
		return badField(fault.Parameter, "%v", fault)
	}
	if _, ok := errors.AsType[*daybook.Unfinished](err); ok || errors.Is(err, context.Canceled) {
		return failure(http.StatusServiceUnavailable, "%v", err)
	}
	if errors.Is(err, daybook.ErrTooLarge) {
		return failure(http.StatusConflict, "%v", err)
	}
	return err
}

func (c *call) askedDay() (*daybook.Day, error) {
	day, err := c.indexOf(c.r.Context(), c.r.URL.Query().Get("date"))
	return day, told(err)
}

// whose returns the member that a request is about. Only an overseer may get "", for all of them.
func (c *call) whose() (session.MemberID, error) {
	if c.login.Confined() && c.r.URL.Query().Get("member") == "" {
		return c.login.Member, nil
	}
	return c.owner()
}

func (c *call) dayQuery() (q daybook.Query, asCSV bool, err error) {
	var errs [3]error
	var symbol session.Symbol
	market, given := c.standingData(), c.r.URL.Query()
	q = daybook.Query{
		BothSides: !c.login.Confined(), Side: given.Get("side"), Trader: script.Spelling(&market, form.Traders, given.Get("trader")),
		Client: given.Get("client"), Status: given.Get("status"), Search: given.Get("q"), Sort: given.Get("sort"),
	}
	q.Member, errs[0] = c.whose()
	symbol, errs[1] = c.instrument(&market)
	q.Offset, q.Limit, asCSV, errs[2] = c.askedPage()
	q.Instrument = string(symbol)
	if asCSV {
		q.Offset, q.Limit = 0, math.MaxInt
	}
	return q, asCSV, cmp.Or(errs[:]...)
}

// exportName is that of a CSV file, without its extension.
func exportName(what string, member session.MemberID, day *daybook.Day) string {
	return strings.Join(slices.DeleteFunc([]string{what, string(member), dateOf(day.Date())}, func(s string) bool { return s == "" }), "-")
}

func searchDay[R any](c *call, what string, search func(*daybook.Day, daybook.Query) (*daybook.Found[R], error)) (any, error) {
	q, asCSV, err := c.dayQuery()
	if err != nil {
		return nil, err
	}
	day, err := c.askedDay()
	if err != nil {
		return nil, err
	}
	turn := c.records.ownSearch
	if q.Member == "" {
		turn = c.records.wideSearch
	}
	var found *daybook.Found[R]
	if err := turn.pass(c.r.Context(), func() (err error) { found, err = search(day, q); return err }); err != nil {
		return nil, told(err)
	}
	if !asCSV {
		return paging.Page[R]{Rows: slices.AppendSeq([]R{}, found.Rows()), Total: found.Total}, nil
	}
	c.w.Header().Set("Content-Type", contentTypes[".csv"])
	c.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": exportName(what, q.Member, day) + ".csv"}))
	_ = found.WriteCSV(c.w) // the client has gone
	return nil, nil
}

var movementColumns = []paging.Column[daybook.Movement]{
	paging.Time("time", func(m *daybook.Movement) time.Time { return m.Time }),
	paging.Text("member", func(m *daybook.Movement) session.MemberID { return m.Member }),
	paging.Text("kind", func(m *daybook.Movement) daybook.Kind { return m.Kind }),
	paging.Text("currency", func(m *daybook.Movement) session.Currency { return m.Currency }),
	paging.Figure("amount", func(m *daybook.Movement) session.Figure { return m.Amount }),
	paging.Figure("memo", func(m *daybook.Movement) session.Figure { return m.Memo }),
	paging.Text("reference", func(m *daybook.Movement) string { return m.Reference }),
	paging.Text("state", func(m *daybook.Movement) string { return m.State }),
	paging.Text("note", func(m *daybook.Movement) string { return m.Note }),
	paging.Text("by", func(m *daybook.Movement) string { return m.By }),
	paging.Text("approved_by", func(m *daybook.Movement) string { return m.ApprovedBy }),
}

func (c *call) dayMovements() (any, error) {
	member, err := c.whose()
	if err != nil {
		return nil, err
	}
	kind, currency := daybook.Kind(c.r.URL.Query().Get("kind")), session.Currency(strings.ToUpper(c.r.URL.Query().Get("currency")))
	if kind != "" && !slices.Contains(daybook.Kinds, kind) {
		return nil, badField("kind", "kind: %.80q is none of %s", kind, strings.Trim(fmt.Sprint(daybook.Kinds), "[]"))
	}
	if currency != "" && !currency.Valid() {
		return nil, badField("currency", "currency: %.80q is not a code such as USD", currency)
	}
	day, err := c.askedDay()
	if err != nil {
		return nil, err
	}
	rows := slices.DeleteFunc(day.Movements(member), func(m daybook.Movement) bool {
		return kind != "" && m.Kind != kind || currency != "" && m.Currency != currency
	})
	return answerPage(c, paging.Table[daybook.Movement]{Name: exportName("movements", member, day), Columns: movementColumns}, rows)
}
