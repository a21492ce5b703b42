package admin

import (
	"io"
	"net/http"
	"slices"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/web/watch"
)

var _ = declare(Route{
	Method: "GET", Path: "alerts/{id}/book", Roles: overseers, Does: "Show the book as it stood at each step of an alert",
	Answer: watch.Replay{}, answer: (*call).alertBook,
})

func (c *call) alertBook() (any, error) {
	id := c.r.PathValue("id")
	number := archive.Day(surveil.DayOf(id))
	found, err := c.findingsOf(number)
	if err != nil {
		return nil, c.unlessGone(err)
	}
	i := slices.IndexFunc(found.Alerts, func(a surveil.Alert) bool { return a.ID == id })
	if i < 0 {
		return nil, failure(http.StatusNotFound, "there is no alert %.80q: 'luma alerts' lists a day's", id)
	}
	// Taken first, so that a day which settles meanwhile is found in one place or the other.
	var source io.Reader = c.Venue.FollowJournal(nil)
	days, err := c.Venue.Days()
	if err != nil {
		return nil, err
	}
	if settled := slices.IndexFunc(days, func(d venue.Day) bool { return d.Number == number }); settled >= 0 {
		source = c.Venue.JournalOf(days[settled])
	}
	var replay *watch.Replay
	err = c.records.replay.pass(c.r.Context(), func() error {
		in, err := journal.NewReader(source)
		if err == nil {
			replay, err = watch.ReplayAlert(c.r.Context(), in, &found.Alerts[i])
		}
		return err
	})
	return replay, c.unlessGone(err)
}
