package admin

import (
	"context"
	"errors"
	"net/http"
	"path"
	"slices"

	"github.com/luma-fx/luma/internal/reports/period"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/openapi"
)

var _ = declare(
	Route{
		Method: "GET", Path: "periods/{from}/{to}", Roles: overseers, Does: "Make a period's report, and say how far it is",
		Answer: Period{}, answer: (*call).period,
		Notes: "Ask again until `ready` is true. The answer then has `totals`, `days`, `files` and `checks`.",
	},
	Route{
		Method: "GET", Path: "periods/{from}/{to}/{file}", Roles: overseers, Does: "Download a file of a period's report",
		Answer: MediaTypes{"text/csv", "text/html", workbook}, answer: (*call).periodFile,
		Notes: "The report must be ready.",
	},
)

var periodEnd = openapi.Parameter{Description: "A date, a month such as 2026-12, or a quarter such as 2026-Q4"}

// A Period is the supervisor's report of a run of days, once it is ready.
type Period struct {
	From    string `json:"from"`
	To      string `json:"to"`
	Ready   bool   `json:"ready"`
	Percent int    `json:"percent"`

	Totals *period.Totals  `json:"totals,omitempty"`
	Days   []period.Source `json:"days,omitempty"`
	Files  []report.File   `json:"files,omitempty"`
	Checks []string        `json:"checks,omitempty" doc:"doubts for a person to look at"`
}

// withPeriod lends the report of the path's dates, once it is ready or ctx has ended.
func (c *call) withPeriod(ctx context.Context, use func(j *periodJob, ready bool) error) error {
	span, err := period.Between(c.r.PathValue("from"), c.r.PathValue("to"))
	if err != nil {
		return badRequest("%v", err)
	}
	j, err := c.periods.take(span)
	if err != nil {
		return err
	}
	select {
	case <-j.done:
	case <-ctx.Done():
	}
	ready := j.ready()
	defer c.periods.giveBack(j, ready)
	if ready && j.err != nil {
		return j.err
	}
	return use(j, ready)
}

func (c *call) period() (answer any, err error) {
	ctx, cancel := context.WithTimeout(c.r.Context(), reportsWait)
	defer cancel()
	err = c.withPeriod(ctx, func(j *periodJob, ready bool) error {
		answer = Period{From: j.span.From.String(), To: j.span.To.String(), Percent: j.percent()}
		if ready {
			answer = j.result
		}
		return nil
	})
	return answer, err
}

func (c *call) periodFile() (any, error) {
	name := c.r.PathValue("file")
	return nil, c.withPeriod(c.r.Context(), func(j *periodJob, ready bool) error {
		if !ready {
			return errStopping // or else the client has gone
		}
		i := slices.IndexFunc(j.result.Files, func(f report.File) bool { return f.Name == name })
		if i < 0 {
			return failure(http.StatusNotFound, "a period's report has no file %.80q", name)
		}
		file, err := openChecked(j.dir, j.result.Files[i])
		if errors.Is(err, errSpoilt) {
			j.spoilt.Store(true)
			return failure(http.StatusServiceUnavailable, "%v: ask again", err)
		}
		defer file.Close()
		if path.Ext(name) == ".html" {
			c.display(name, file)
		} else {
			c.attach(name, file)
		}
		return nil
	})
}
