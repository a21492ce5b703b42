package money

import (
	"fmt"
	"time"
)

// A Date is a trading day, which is also its value date, as the number yyyymmdd. Zero is no date.
type Date int32

// DateOf returns the date of t, in t's own location.
func DateOf(t time.Time) Date { return Date(t.Year()*10_000 + int(t.Month())*100 + t.Day()) }

// ParseDate reads a date such as 2026-12-21.
func ParseDate(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || !DateOf(t).Valid() {
		return 0, fmt.Errorf("%q is not a date such as 2026-12-21", text)
	}
	return DateOf(t), nil
}

// In returns the start of the day in a location.
func (d Date) In(loc *time.Location) time.Time {
	return time.Date(int(d/10_000), time.Month(d/100%100), int(d%100), 0, 0, 0, 0, loc)
}

// Valid reports whether d is a day of the calendar, in a year of four digits.
func (d Date) Valid() bool { return d >= 1000_01_01 && d <= 9999_12_31 && DateOf(d.In(time.UTC)) == d }

func (d Date) String() string { return fmt.Sprintf("%04d-%02d-%02d", d/10_000, d/100%100, d%100) }
