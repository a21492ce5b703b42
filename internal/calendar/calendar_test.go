package calendar_test

import (
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
)

func TestAZoneAgreesWithItsLocation(t *testing.T) {
	for _, name := range []string{"Asia/Yerevan", "Europe/London", "America/New_York", "Australia/Sydney", "UTC"} {
		loc, err := time.LoadLocation(name)
		if err != nil {
			t.Fatal(err)
		}
		zone := calendar.ZoneOf(loc)
		for day := time.Date(2005, 1, 1, 11, 0, 0, 0, loc); day.Year() < 2060; day = day.AddDate(0, 0, 1) {
			date, at := money.DateOf(day), calendar.Time(day.UnixMicro())
			if zone.At(date, 11*3600) != at || zone.Date(at) != date {
				t.Fatalf("%s: 11:00 on %s is %d, want %d", name, date, zone.At(date, 11*3600), at)
			}
		}
	}
}

func TestTheNextWorkingDay(t *testing.T) {
	s := calendar.Schedule{Holidays: []calendar.Holiday{1231, 101, 2027_01_04}, WorkingDays: []money.Date{2026_12_26}}
	for _, c := range []struct{ today, last, want money.Date }{
		{2026_12_21, 0, 2026_12_21},
		{2026_12_21, 2026_12_21, 2026_12_22},
		{2026_12_19, 2026_12_18, 2026_12_21}, // a weekend
		{2026_12_25, 2026_12_25, 2026_12_26}, // a working Saturday
		{2026_12_30, 2026_12_30, 2027_01_05}, // two yearly holidays, a weekend and a holiday of one year
		{2026_12_21, 2026_12_23, 2026_12_24}, // the operator is ahead of the calendar
		{2026_12_21, 9999_12_31, 0},
	} {
		if got := s.Next(c.today, c.last); got != c.want {
			t.Errorf("on %s after %s: got %s, want %s", c.today, c.last, got, c.want)
		}
	}
}

func TestTimesAndHolidaysReadBack(t *testing.T) {
	for _, text := range []string{"00:00", "09:05", "15:04:05", "24:00"} {
		if c, err := calendar.ParseClock(text); err != nil || c.String() != text {
			t.Errorf("%s: got %s, %v", text, c, err)
		}
	}
	for _, text := range []string{"02-29", "2027-01-07"} {
		if h, err := calendar.ParseHoliday(text); err != nil || h.String() != text {
			t.Errorf("%s: got %s, %v", text, h, err)
		}
	}
	for _, text := range []string{"", "25:00", "11", "11:60", "02-30", "13-01"} {
		_, notClock := calendar.ParseClock(text)
		if _, notHoliday := calendar.ParseHoliday(text); notClock == nil || notHoliday == nil {
			t.Errorf("%q was read", text)
		}
	}
}
