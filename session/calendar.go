package session

import (
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
)

// Dates and times.
type (
	// A Date is a trading day, as the number yyyymmdd.
	Date = money.Date
	// A Time is microseconds since 1970, UTC.
	Time = calendar.Time
	// A Clock is a local time of day, in seconds from midnight.
	Clock = calendar.Clock
	// A Holiday is the number mmdd if it comes every year, or else yyyymmdd.
	Holiday = calendar.Holiday

	// A Schedule says on which days the exchange runs, and when each step of the day falls. Its fields are:
	//
	//	Open, Trading, PostTrading, Close, Settle Clock
	//	Holidays                                  []Holiday
	//	WorkingDays                               []Date // worked even if on a weekend or a holiday
	Schedule = calendar.Schedule

	// A Zone is a time zone, as a slice of its offsets. The empty Zone is UTC. Its method At gives the Time of a date
	// and a clock.
	Zone = calendar.Zone

	// A ZoneOffset is how far a zone is ahead of UTC, from some time on. Its fields are:
	//
	//	From    Time
	//	Seconds int32
	ZoneOffset = calendar.Offset
)

const (
	// Second is a second of Time.
	Second = calendar.Second
	// Midnight is the Clock at the end of the day.
	Midnight = calendar.Midnight
)

// ZoneOf returns a location's offsets in this century, for [Market.Zone].
func ZoneOf(loc *time.Location) Zone { return calendar.ZoneOf(loc) }

// DateOf returns the date of a time, in that time's own location.
func DateOf(t time.Time) Date { return money.DateOf(t) }

// ParseDate reads a date such as "2026-12-21".
func ParseDate(text string) (Date, error) { return money.ParseDate(text) }

// ParseClock reads a time of day such as "11:30" or "11:30:15".
func ParseClock(text string) (Clock, error) { return calendar.ParseClock(text) }

// ParseHoliday reads a holiday as a market file writes it.
func ParseHoliday(text string) (Holiday, error) { return calendar.ParseHoliday(text) }
