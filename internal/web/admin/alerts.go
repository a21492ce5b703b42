package admin

import (
	"errors"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/web/watch"
	"github.com/luma-fx/luma/session"
)

// Alerts are what surveillance finds in one day.
type Alerts struct {
	Date    string          `json:"date,omitempty"`
	Settled bool            `json:"settled"` // until then, more trading or a cancelled trade may change them
	Alerts  []surveil.Alert `json:"alerts"`
	// Lapsed are the closings of alerts that the day no longer gives.
	Lapsed []surveil.Closing `json:"lapsed,omitempty"`
	// Thresholds are those in force now, or at the end of a settled day that was asked for by its date.
	Thresholds map[string]session.Figure `json:"thresholds"`
}

func (c *call) alerts() (any, error) {
	// Taken first, so that a day which settles meanwhile is found in one place or the other.
	found, err := c.watch.Open(c.r.Context())
	if err != nil {
		return nil, c.unlessGone(err)
	}
	date, thresholds := found.Date, found.Thresholds
	text := c.r.URL.Query().Get("date")
	if text != "" {
		if date, err = textfile.Date(text); err != nil {
			return nil, badRequest("date: %v", err)
		}
	}
	day, _, err := c.Venue.Journal(date)
	settled := err == nil
	switch {
	case settled:
		if found, err = c.watch.Settled(c.r.Context(), day); err != nil {
			return nil, c.unlessGone(err)
		}
		if text != "" {
			thresholds = found.Thresholds
		}
	case !errors.Is(err, venue.ErrNotSettled):
		return nil, err
	case date != found.Date:
		return nil, failure(http.StatusNotFound, "%s is neither the open day nor a settled one: 'luma days' lists those", date)
	}
	closings, err := c.Venue.Closings(found.Day, c.standingData().Zone)
	answer := Alerts{Date: dateOf(date), Settled: settled, Alerts: append([]surveil.Alert{}, found.Alerts...), Thresholds: thresholds.Figures()}
	answer.Lapsed = surveil.Close(answer.Alerts, closings)
	return answer, err
}

// unlessGone keeps a client that has stopped waiting out of the log of failures.
func (c *call) unlessGone(err error) error {
	if err != nil && c.r.Context().Err() != nil {
		return failure(http.StatusServiceUnavailable, "surveillance is still reading a journal")
	}
	return err
}

// unknownAlert returns a refusal for a command that closes an alert which there is not. The log cannot check that, since
// the detectors must stay off its path. Whoever may not close alerts is left to be refused as ever, and learns nothing.
func (c *call) unknownAlert(command session.Command) (*Outcome, error) {
	closing, ok := command.(*session.CloseAlert)
	if !ok || !catalog.Commands.Of(command).Allows(c.login.Actor(), command) {
		return nil, nil
	}
	if known, err := c.knowsAlert(closing.Alert); known || err != nil {
		return nil, c.unlessGone(err)
	}
	refusal := &session.Rejected{
		Reason: session.ReasonUnknownAlert, Text: letters.Sprintf("there is no alert %.80q: 'luma alerts' lists a day's", closing.Alert),
	}
	return &Outcome{Time: timeOf(c.Venue.Now()), Events: []script.Event{script.Describe(refusal, nil)}, DryRun: c.isDryRun()}, nil
}

// knowsAlert also takes one that was closed before it lapsed, so that a request can be repeated under its key.
func (c *call) knowsAlert(id string) (bool, error) {
	number := archive.Day(surveil.DayOf(id))
	closings, err := c.Venue.Closings(number, nil)
	if err != nil || slices.ContainsFunc(closings, func(k surveil.Closing) bool { return k.Alert == id }) {
		return err == nil, err
	}
	found, err := c.findingsOf(number)
	return slices.ContainsFunc(found.Alerts, func(a surveil.Alert) bool { return a.ID == id }), err
}

func (c *call) findingsOf(number archive.Day) (watch.Findings, error) {
	open, err := c.watch.Open(c.r.Context())
	if err != nil || open.Day == number {
		return open, err
	}
	days, err := c.Venue.Days()
	i := slices.IndexFunc(days, func(d venue.Day) bool { return d.Number == number })
	if err != nil || i < 0 {
		return watch.Findings{}, err
	}
	return c.watch.Settled(c.r.Context(), days[i])
}
