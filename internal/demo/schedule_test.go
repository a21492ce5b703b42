package demo

import (
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestALiveSessionEndsOnScheduleWheneverItStarts(t *testing.T) {
	zone, err := time.LoadLocation(timezone)
	assert.OK(t, err)
	friday := time.Date(2030, 1, 4, 0, 0, 0, 0, zone)
	for _, length := range []time.Duration{time.Second, 30 * time.Minute, 24 * time.Hour} {
		for now := friday; now.Before(friday.AddDate(0, 0, 3)); now = now.Add(29 * time.Second) {
			date, err := LiveDate(now, length)
			assert.OK(t, err)
			start := now.Add(5 * time.Second)
			s, onTime := scheduleFor(date, start, length)
			if s == nil || s.Check() != nil || !s.Works(date) {
				t.Fatalf("%v from %v has the schedule %+v", length, now, s)
			}
			// Just before midnight, the session goes on into the day whose date it has.
			late := date.In(zone).Add(time.Duration(s.PostTrading) * time.Second).Sub(start.Add(length))
			if !onTime || late < 0 || late > time.Minute {
				t.Fatalf("%v from %v ends %v late, on time: %v", length, now, late, onTime)
			}
		}
	}
}

func TestOnlyTheClocksOwnDayIsLeftToTheSchedule(t *testing.T) {
	noon := time.Date(2030, 1, 4, 12, 0, 0, 0, time.UTC)
	if s, onTime := scheduleFor(20300107, noon, time.Hour); onTime || s.PostTrading.String() != "13:00" {
		t.Errorf("a later day has %+v, on time: %v", s, onTime)
	}
	if s, onTime := scheduleFor(20300103, noon, time.Hour); onTime || s != nil {
		t.Errorf("a past day has %+v, on time: %v", s, onTime)
	}
}
