package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// A Schedule says on which days the exchange runs, and when each step of the day falls.
type Schedule struct {
	Open, Trading, PostTrading, Close, Settle Clock

	Holidays    []Holiday
	WorkingDays []money.Date // worked even if on a weekend or a holiday
}

// A Holiday is the number mmdd if it comes every year, or else yyyymmdd.
type Holiday int32

// ParseHoliday reads a holiday such as 01-06 or 2027-01-07.
func ParseHoliday(text string) (Holiday, error) {
	if d, err := money.ParseDate(text); err == nil {
		return Holiday(d), nil
	}
	if d, err := money.ParseDate("2000-" + text); err == nil {
		return Holiday(d % 10_000), nil
	}
	return 0, fmt.Errorf("%q is not a holiday such as 01-06 (every year) or 2027-01-07", text)
}

func (h Holiday) String() string {
	if h < 10_000 {
		return fmt.Sprintf("%02d-%02d", h/100, h%100)
	}
	return money.Date(h).String()
}

// Steps returns the times of the day's five steps, in their sequence.
func (s *Schedule) Steps() [5]Clock {
	return [...]Clock{s.Open, s.Trading, s.PostTrading, s.Close, s.Settle}
}

// Check returns what is wrong with the schedule, if anything, naming the market file's key.
func (s *Schedule) Check() error {
	keys, steps := [...]string{"open", "trading", "post_trading", "close", "settle"}, s.Steps()
	for i, step := range steps {
		switch {
		case !step.Valid():
			return fmt.Errorf("%s must be from 00:00 to 24:00", keys[i])
		case i > 0 && step < steps[i-1]:
			return fmt.Errorf("%s is at %s, before %s at %s", keys[i], step, keys[i-1], steps[i-1])
		}
	}
	if s.Trading == s.PostTrading {
		return fmt.Errorf("post_trading is at %s, which leaves no time for trading", s.PostTrading)
	}
	return nil
}

// Works reports whether the exchange runs on a date.
func (s *Schedule) Works(d money.Date) bool {
	weekday := d.In(time.UTC).Weekday()
	return slices.Contains(s.WorkingDays, d) || weekday != time.Saturday && weekday != time.Sunday &&
		!slices.Contains(s.Holidays, Holiday(d)) && !slices.Contains(s.Holidays, Holiday(d%10_000))
}

// Next returns the first working day that is today or later, and after the last one. It looks a year ahead, and
// returns zero if there is none.
func (s *Schedule) Next(today, last money.Date) money.Date {
	d := max(today, last)
	for range 367 {
		if d > last && d.Valid() && s.Works(d) {
			return d
		}
		d = money.DateOf(d.In(time.UTC).AddDate(0, 0, 1))
	}
	return 0
}

// Clone returns a copy that shares nothing, or nil for nil.
func (s *Schedule) Clone() *Schedule {
	if s == nil {
		return nil
	}
	clone := *s
	clone.Holidays, clone.WorkingDays = slices.Clone(s.Holidays), slices.Clone(s.WorkingDays)
	return &clone
}

// Code writes or reads the schedule.
func (s *Schedule) Code(c *wire.Coder) {
	for _, step := range []*Clock{&s.Open, &s.Trading, &s.PostTrading, &s.Close, &s.Settle} {
		wire.Int(c, step)
	}
	wire.Slice(c, &s.Holidays, wire.Int)
	wire.Slice(c, &s.WorkingDays, wire.Int)
}
