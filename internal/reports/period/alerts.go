package period

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// alerts are those of the period's days, with their closings.
type alerts struct {
	all   []surveil.Alert
	dates map[uint32]session.Date // of the period's days, by number
}

// notFound explains an alert of which only the closing is known. Its remark is on the record all the same.
const notFound = "The detectors do not find this alert in the settled day, as happens once its trade is busted."

func (as *alerts) add(day *surveil.Day) {
	if as.dates == nil {
		as.dates = map[uint32]session.Date{}
	}
	as.dates[day.Number()] = day.Date()
	as.all = append(as.all, day.Alerts()...)
	for _, c := range day.Closings() {
		as.close(c)
	}
}

// close reports whether the closing is of one of the period's alerts.
func (as *alerts) close(c surveil.Closing) bool {
	date, ok := as.dates[surveil.DayOf(c.Alert)]
	if !ok {
		return false
	}
	i := slices.IndexFunc(as.all, func(a surveil.Alert) bool { return a.ID == c.Alert })
	if i < 0 {
		kind, _, _ := strings.Cut(c.Alert, "-")
		i, as.all = len(as.all), append(as.all, surveil.Alert{ID: c.Alert, Kind: surveil.Kind(kind), Date: date.String(), Text: notFound})
	}
	as.all[i].Closings = append(as.all[i].Closings, c)
	return true
}

// follow takes the closings in a record of another day, and reports whether any was of the period's alerts.
func (as *alerts) follow(r *journal.Record, zone session.Zone) (changed bool) {
	for _, event := range r.Events {
		if e, ok := event.(*session.AlertRemarked); ok && len(as.dates) > 0 {
			changed = as.close(surveil.ClosingOf(e, r.At, r.By, zone)) || changed
		}
	}
	return changed
}

func (as *alerts) open() (open int) {
	for _, a := range as.all {
		if len(a.Closings) == 0 {
			open++
		}
	}
	return open
}

func joined[T any](items []T, between string, word func(T) any) report.Cell {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = fmt.Sprint(word(item))
	}
	return report.Text(strings.Join(words, between))
}

func spaced[T any](items []T) report.Cell {
	return joined(items, " ", func(item T) any { return item })
}

func (r *Report) alertsTable(d *report.Document) report.Table {
	t := d.Table(report.Layout{
		Name: "alerts", Title: "Surveillance alerts",
		Columns:  "date time id kind instrument members affected gain state closed_at closed_by remark text figures trades orders",
		Printed:  "date id instrument members gain text state closed_by remark",
		Captions: map[string]string{"id": "Alert", "gain": "Gain, AMD", "text": "What was seen"},
	})
	slices.SortStableFunc(r.alerts.all, func(a, b surveil.Alert) int { return strings.Compare(a.Date, b.Date) })
	for _, a := range r.alerts.all {
		var at, closedAt session.Time
		if !a.Time.IsZero() {
			at = session.Time(a.Time.UnixMicro())
		}
		state := "open"
		if len(a.Closings) > 0 {
			state, closedAt = "closed", session.Time(a.Closings[0].Time.UnixMicro())
		}
		t.Add(report.Date(r.alerts.dates[surveil.DayOf(a.ID)]), r.moment(at), report.Text(a.ID), report.Text(a.Kind),
			report.Text(a.Instrument), spaced(a.Members), spaced(a.Affected), report.Number(a.Gain), report.Text(state), r.moment(closedAt),
			joined(a.Closings, " | ", func(c surveil.Closing) any { return c.By }),
			joined(a.Closings, " | ", func(c surveil.Closing) any { return c.Remark }),
			report.Text(a.Text),
			joined(slices.Sorted(maps.Keys(a.Figures)), " ", func(name string) any { return name + "=" + string(a.Figures[name]) }),
			spaced(a.Trades), joined(a.Orders, " ", func(o surveil.Order) any { return string(o.Member) + ":" + string(o.ID) }))
	}
	return t
}
