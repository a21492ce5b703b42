// Package calendar is local time and the working week, as a deterministic state machine needs them: it reads no
// clock and no time-zone database.
package calendar

import (
	"fmt"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// A Time is microseconds since 1970, UTC.
type Time int64

// Second is a second's worth of [Time].
const Second Time = 1_000_000

// A Clock is a local time of day, in seconds from midnight.
type Clock int32

// Midnight ends the day.
const Midnight Clock = 24 * 60 * 60

// ParseClock reads a time of day such as 11:00 or 11:00:30. The end of the day is 24:00.
func ParseClock(text string) (Clock, error) {
	if text == "24:00" {
		return Midnight, nil
	}
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if t, err := time.Parse(layout, text); err == nil && t.Nanosecond() == 0 {
			return Clock(t.Hour()*3600 + t.Minute()*60 + t.Second()), nil
		}
	}
	return 0, fmt.Errorf("%q is not a time of day such as 11:00", text)
}

// Valid reports whether c is from 00:00 to 24:00.
func (c Clock) Valid() bool { return c >= 0 && c <= Midnight }

func (c Clock) String() string {
	if c%60 == 0 {
		return fmt.Sprintf("%02d:%02d", c/3600, c/60%60)
	}
	return fmt.Sprintf("%02d:%02d:%02d", c/3600, c/60%60, c%60)
}

// A Zone is a time zone's offsets, oldest first. The empty Zone is UTC.
//
// It travels in the log, because machines' time-zone databases differ, and an auditor's is years younger.
type Zone []Offset

// An Offset is how far local time is ahead of UTC, from one moment on.
type Offset struct {
	From    Time
	Seconds int32
}

// ZoneOf returns a location's offsets in this century.
func ZoneOf(loc *time.Location) (z Zone) {
	t := time.Date(2000, time.January, 1, 0, 0, 0, 0, loc)
	for !t.IsZero() && t.Year() < 2100 {
		if _, seconds := t.Zone(); len(z) == 0 || z[len(z)-1].Seconds != int32(seconds) {
			z = append(z, Offset{Time(t.UnixMicro()), int32(seconds)})
		}
		_, end := t.ZoneBounds()
		if !end.IsZero() && !end.After(t) {
			end = t.Add(24 * time.Hour) // Go ends a leap year's last span a day early.
		}
		t = end
	}
	return z
}

func (z Zone) ahead(t Time) Time {
	for i := len(z) - 1; i >= 0; i-- {
		if z[i].From <= t || i == 0 {
			return Time(z[i].Seconds) * Second
		}
	}
	return 0
}

// Date returns the local date at a moment.
func (z Zone) Date(t Time) money.Date {
	return money.DateOf(time.UnixMicro(int64(t + z.ahead(t))).UTC())
}

// At returns the moment of a local time on a date.
func (z Zone) At(d money.Date, c Clock) Time {
	local := Time(d.In(time.UTC).UnixMicro()) + Time(c)*Second
	return local - z.ahead(local-z.ahead(local))
}

// Code writes or reads the zone.
func (z *Zone) Code(c *wire.Coder) {
	wire.Slice(c, (*[]Offset)(z), func(c *wire.Coder, o *Offset) {
		wire.Int(c, &o.From)
		wire.Int(c, &o.Seconds)
	})
}

// ParseWeekday reads the English name of a day, or its first three letters.
func ParseWeekday(text string) (time.Weekday, error) {
	for day := range time.Saturday + 1 {
		if name := day.String(); strings.EqualFold(text, name) || strings.EqualFold(text, name[:3]) {
			return day, nil
		}
	}
	return 0, fmt.Errorf("%.80q is not a day of the week, such as Sunday", text)
}
