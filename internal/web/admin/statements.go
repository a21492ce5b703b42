package admin

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/public"
	"github.com/luma-fx/luma/internal/web/statement"
	"github.com/luma-fx/luma/session"
)

var _ = declare(Route{
	Method: "GET", Path: "days/{date}/bulletin", Roles: insiders, Does: "Show a settled day's bulletin",
	Query: "format", Answer: public.PastBulletin{}, answer: (*call).bulletin,
	Notes: "It does so whether or not the market is public.",
})

// dayOfPath returns the settled day that the path names.
func (c *call) dayOfPath() (venue.Day, error) {
	date, err := money.ParseDate(c.r.PathValue("date"))
	if err != nil {
		return venue.Day{}, badRequest("%v", err)
	}
	day, _, err := c.Venue.Journal(date)
	if errors.Is(err, venue.ErrNotSettled) {
		return day, failure(http.StatusNotFound, "%v: 'luma days' lists those that are", err)
	}
	return day, err
}

// bulletin is what the public gets, whether or not the market is public.
func (c *call) bulletin() (any, error) {
	asCSV, err := c.wantsCSV()
	if err != nil {
		return nil, err
	}
	day, err := c.dayOfPath()
	if err != nil {
		return nil, err
	}
	answer, err := c.showcase.bulletins.Get(c.r.Context(), day.Date)
	switch {
	case errors.Is(err, public.ErrBusy):
		return nil, c.askAgain(http.StatusServiceUnavailable, err.Error())
	case err != nil:
		return nil, err
	case !asCSV:
		return answer.Document, nil
	}
	answer.Send(c.w, c.r, public.CSV)
	return nil, nil
}

// readable answers with a page in the language that was asked for, in place of the HTML file of that name.
func (c *call) readable(asked, saved string, write func(io.Writer, statement.Language) error) error {
	language, err := statement.ParseLanguage(cmp.Or(c.r.URL.Query().Get("lang"), string(statement.English)))
	if err != nil {
		return badField("lang", "lang: %v", err)
	}
	if !strings.HasSuffix(asked, ".html") || saved == "" {
		return badField("lang", "lang: only a member's statement or invoice in HTML is translated, and not %.80q", asked)
	}
	var page bytes.Buffer
	if err := write(&page, language); err != nil {
		return err
	}
	c.display(strings.TrimSuffix(saved, ".html")+"-"+string(language)+".html", bytes.NewReader(page.Bytes()))
	return nil
}

func (c *call) readableStatement(name string, owner session.MemberID) error {
	settled, err := c.dayOfPath()
	if err != nil {
		return err
	}
	saved := ""
	if owner != "" {
		saved = "statement-" + settled.Date.String() + "-" + string(owner)
	}
	return c.readable(name, saved, func(w io.Writer, l statement.Language) error {
		day, err := c.records.library.Settled(c.r.Context(), settled)
		if err != nil {
			return told(err)
		}
		members := day.Market().Members
		i := slices.IndexFunc(members, func(m session.Member) bool { return m.ID == owner })
		if i < 0 {
			return failure(http.StatusNotFound, "%.80q was no member on %s", owner, settled.Date)
		}
		return c.records.printing.pass(c.r.Context(), func() error { return statement.Day(w, l, day, &members[i]) })
	})
}

func (c *call) readableInvoice(name, exchange string, i *invoice.Invoice) error {
	return c.readable(name, InvoiceName(i.Month.String(), i.Member.ID, report.HTML), func(w io.Writer, l statement.Language) error {
		return statement.Invoice(w, l, exchange, i)
	})
}
