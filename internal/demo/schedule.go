package demo

import (
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// setUpTime allows for what is done before a session starts.
const setUpTime = time.Minute

// LiveDate returns the market's date when a session that starts now ends, so that its schedule can end it.
func LiveDate(now time.Time, length time.Duration) (session.Date, error) {
	zone, err := time.LoadLocation(timezone)
	if err != nil {
		return 0, err
	}
	return money.DateOf(now.Add(length + setUpTime).In(zone)), nil
}

// lasts returns how long a live market stays in a phase, if its trading session has a length.
func lasts(phase string, length time.Duration) time.Duration {
	switch phase {
	case session.PostTrading.String():
		return length / 10
	case session.Closed.String():
		return length / 60
	}
	return length
}

// scheduleFor returns the schedule of a day whose trading starts now, in the market's zone, and whether it keeps the
// clock's time. One for a later date has the same hours, and the simulated operator takes its steps early. A date that is
// past has none.
func scheduleFor(date session.Date, now time.Time, length time.Duration) (s *session.Schedule, onTime bool) {
	if date < money.DateOf(now) {
		return nil, false
	}
	end := now.Add(length)
	nearest := money.DateOf(end.Add(setUpTime))
	midnight := min(date, nearest).In(now.Location())
	clock := func(t time.Time) session.Clock {
		return min(max(session.Clock(t.Sub(midnight)/time.Second), 0), calendar.Midnight)
	}
	closing := end.Add(lasts(session.PostTrading.String(), length))
	s = &session.Schedule{Open: clock(now), Trading: clock(now), WorkingDays: []session.Date{date}}
	s.PostTrading = max(clock(end), s.Trading+1)
	s.Close = max(clock(closing), s.PostTrading)
	s.Settle = max(clock(closing.Add(lasts(session.Closed.String(), length))), s.Close)
	return s, date <= nearest
}
