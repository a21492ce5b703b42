package dealing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// An Expiry is when a pending order ends, as a person wrote it. The zero value is never.
type Expiry struct {
	Given bool
	Date  money.Date // zero for the trading day
	Clock calendar.Clock
	UTC   bool // and not the market's local time
}

// ParseExpiry reads a local time of day, a date for its end, both with a T between them, or a moment of RFC 3339.
func ParseExpiry(text string) (Expiry, error) {
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		hour, minute, second := t.UTC().Clock()
		return Expiry{true, money.DateOf(t.UTC()), calendar.Clock((hour*60+minute)*60 + second), true}, nil
	}
	if clock, err := calendar.ParseClock(text); err == nil {
		return Expiry{Given: true, Clock: clock}, nil
	}
	day, hour, timed := strings.Cut(text, "T")
	e := Expiry{Given: true, Clock: calendar.Midnight}
	var err error
	if e.Date, err = money.ParseDate(day); err == nil && timed {
		e.Clock, err = calendar.ParseClock(hour)
	}
	if err != nil {
		return Expiry{}, fmt.Errorf("%.80q is not a time such as 15:30, 2026-12-24 or 2026-12-24T15:30", text)
	}
	return e, nil
}

func (e Expiry) String() string {
	switch {
	case !e.Given:
		return ""
	case e.Date == 0:
		return e.Clock.String()
	case e.UTC:
		return e.Date.In(time.UTC).Add(time.Duration(e.Clock) * time.Second).Format(time.RFC3339)
	}
	return e.Date.String() + "T" + e.Clock.String()
}

// moment returns when an expiry falls, or a refusal if that is not ahead.
func (s *Service) moment(e Expiry) (calendar.Time, *service.Refusal) {
	if !e.Given {
		return 0, nil
	}
	zone, date := s.exchange.Zone(), cmp.Or(e.Date, s.exchange.Date())
	if e.UTC {
		zone = nil
	}
	if !date.Valid() || !e.Clock.Valid() || zone.At(date, e.Clock) <= s.exchange.Now() {
		return 0, blame("expires", refuse(NotAllowed, "the order would expire at %s, which is not ahead", e))
	}
	return zone.At(date, e.Clock), nil
}

// expire cancels the orders whose time has come, by the age of their accounts and then their own.
func (s *Service) expire() {
	now := s.exchange.Now()
	var accounts []*Account
	for s.deadlines.reaches(int64(now)) {
		accounts = append(accounts, s.deadlines.take().order.account)
	}
	slices.SortFunc(accounts, func(a, b *Account) int { return cmp.Compare(a.age, b.age) })
	for _, a := range slices.Compact(accounts) {
		s.expireWhere(a, "its time has come", func(o *order) bool { return o.expires != 0 && o.expires <= now })
	}
}

func (s *Service) expireWhere(a *Account, why string, ends func(*order) bool) {
	for _, o := range slices.Clone(a.orders) {
		if ends(o) {
			s.cancel(o, &service.Refusal{Reason: Expired, Text: why})
		}
	}
}
