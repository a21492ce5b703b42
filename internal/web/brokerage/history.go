package brokerage

import (
	"errors"
	"slices"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/accountstatement"
	"github.com/luma-fx/luma/session"
)

// MostLines bounds a dealing account's history, as one request reads it.
const MostLines = 100_000

// ErrTooLong is the answer for a span with more.
var ErrTooLong = errors.New("the account has more than 100,000 lines in those days: ask for fewer")

// A Span is a part of a history: from one time until another, or else its latest lines.
type Span struct {
	From, Until session.Time // zero for none
	Latest      int
}

// A History is a dealing account's lines in a span, oldest first, and its balance on either side of them.
type History struct {
	Lines            []accountstatement.Line
	Opening, Closing session.Amount
}

// ReadHistory returns an account's history, with the changes of each group while the account was in it.
func ReadHistory(v *venue.Venue, pen accountstatement.Pen, ref session.AccountRef, span Span) (h History, err error) {
	own := stretch{Span: span}
	if err := v.AccountHistory(ref, own.visit); err != nil {
		return h, err
	}
	if len(own.events) > MostLines {
		return h, ErrTooLong
	}
	h.Opening, h.Closing = own.balance, own.balance
	settings, since := own.settings, span.From
	if span.Latest > 0 && len(own.events) > 0 {
		since = own.events[len(own.events)-1].At
	}
	var conditions []accountstatement.Line
	stay := func(until session.Time) {
		if set, ok := settings.(*session.AccountSet); ok {
			group := stretch{Span: Span{From: since, Until: until}, needsNoBalance: true}
			err = errors.Join(err, v.GroupHistory(ref.Member, set.Settings.Group, group.visit))
			if len(group.events)+len(conditions) > MostLines {
				err = ErrTooLong
			}
			conditions = append(conditions, group.changes(pen)...)
		}
	}
	for _, e := range slices.Backward(own.events) {
		h.Lines = append(h.Lines, pen.Line(e.At, e.By, e.Event, settings))
		switch event := e.Event.(type) {
		case *session.AccountEntry:
			h.Closing = event.Balance
		case *session.AccountSet:
			if was, ok := settings.(*session.AccountSet); !ok || was.Settings.Group != event.Settings.Group {
				stay(e.At + 1)
				since = e.At
			}
			settings = event
		}
	}
	stay(span.Until)
	h.Lines = merge(h.Lines, conditions)
	return h, err
}

// A stretch gathers a span's events from the latest back, and then what stood before them. They are those from the
// last that is too late to the first that is too early, so a clock that was set back cannot leave one out between.
type stretch struct {
	Span
	needsNoBalance bool

	events   []*venue.AccountEvent
	over     bool
	settings session.Event // the last change of settings or conditions before
	balance  session.Amount
	balanced bool
}

func (s *stretch) visit(e *venue.AccountEvent) bool {
	s.over = s.over || e.At < s.From || s.Latest > 0 && len(s.events) == s.Latest
	switch {
	case !s.over && len(s.events) == 0 && s.Until != 0 && e.At >= s.Until:
		return true
	case !s.over:
		s.events = append(s.events, e)
		return len(s.events) <= MostLines
	}
	switch event := e.Event.(type) {
	case *session.AccountEntry:
		if !s.balanced {
			s.balance, s.balanced = event.Balance, true
		}
	case *session.AccountSet, *session.DealingGroupSet:
		if s.settings == nil {
			s.settings = event
		}
	}
	return s.settings == nil || !s.balanced && !s.needsNoBalance
}

func (s *stretch) changes(pen accountstatement.Pen) (lines []accountstatement.Line) {
	before := s.settings
	for _, e := range slices.Backward(s.events) {
		lines, before = append(lines, pen.Line(e.At, e.By, e.Event, before)), e.Event
	}
	return lines
}

// merge keeps the sequence of each list, which a sort by time might not.
func merge(lines, others []accountstatement.Line) (all []accountstatement.Line) {
	for _, l := range lines {
		for len(others) > 0 && !others[0].Time.After(l.Time) {
			all, others = append(all, others[0]), others[1:]
		}
		all = append(all, l)
	}
	return append(all, others...)
}
