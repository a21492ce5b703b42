package admin

import (
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/internal/web/paging"
	"github.com/luma-fx/luma/session"
)

var _ = declare(Route{
	Method: "GET", Path: "records/actions", Roles: overseers, Does: "Search or export a day's actions",
	Query: "date role " + pagingQuery, Answer: paging.Page[DayAction]{}, answer: (*call).dayActions,
})

// A DayAction is an action, and its command taken apart if a script could give it.
type DayAction struct {
	daybook.Action
	About *Subject `json:"about,omitempty"`
}

var actionColumns = []paging.Column[daybook.Action]{
	paging.Number("number", func(a *daybook.Action) int { return a.Number }),
	paging.Time("time", func(a *daybook.Action) time.Time { return a.Time }),
	paging.Text("role", func(a *daybook.Action) string { return a.Role }),
	paging.Text("by", func(a *daybook.Action) string { return a.By }),
	paging.Line("command", func(a *daybook.Action) string { return a.Command }),
	paging.Text("outcome", func(a *daybook.Action) string { return a.Outcome }),
	paging.Text("reason", func(a *daybook.Action) session.Reason { return a.Reason }),
	paging.Text("text", func(a *daybook.Action) string { return a.Text }),
	paging.Text("approved_by", func(a *daybook.Action) string { return a.ApprovedBy }),
}

func (c *call) dayActions() (any, error) {
	role := c.r.URL.Query().Get("role")
	var roles []string
	for r := range journal.Keyholder + 1 {
		roles = append(roles, r.String())
	}
	roles = append(roles, journal.Client.String())
	if role != "" && !slices.Contains(roles, role) {
		return nil, badField("role", "role: %.80q is none of %s", role, strings.Join(roles, ", "))
	}
	day, err := c.askedDay()
	if err != nil {
		return nil, err
	}
	rows := day.Actions()
	if role != "" {
		rows = slices.DeleteFunc(slices.Clone(rows), func(a daybook.Action) bool { return a.Role != role })
	}
	page, err := pageOf(c, paging.Table[daybook.Action]{Name: exportName("actions", "", day), Columns: actionColumns}, rows)
	if page == nil {
		return nil, err
	}
	answer := paging.Page[DayAction]{Rows: []DayAction{}, Total: page.Total}
	for _, a := range page.Rows {
		line, _ := onlyLine(a.Command) // What no script can give, such as an import, has only its summary.
		// Members' names are left out, since they may have changed since that day.
		answer.Rows = append(answer.Rows, DayAction{a, c.subjectOf(line.Command, &session.Market{})})
	}
	return answer, nil
}
