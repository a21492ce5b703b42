package session

import (
	"time"

	"github.com/luma-fx/luma/internal/core/calendar"
)

type (
	// A Schedule says on which days the exchange runs, and when each step of the day falls.
	Schedule = calendar.Schedule
	// A Holiday is the number mmdd if it comes every year, or else yyyymmdd.
	Holiday = calendar.Holiday
	// A Clock is a local time of day, in seconds from midnight.
	Clock = calendar.Clock
	// A Zone is a time zone's offsets. The empty Zone is UTC.
	Zone = calendar.Zone
)

// ZoneOf returns a location's offsets in this century, for [Market.Zone].
func ZoneOf(loc *time.Location) Zone { return calendar.ZoneOf(loc) }

// SetSchedule replaces the schedule, at once. With none, only the operator moves the day.
type SetSchedule struct {
	Schedule *Schedule
	Zone     Zone // if the time zone's own rules have changed
}

// Extend puts off the end of today's trading, and the steps after it.
type Extend struct{ By time.Duration }

// HoldSchedule keeps the schedule from taking any step, across days, until it is lifted.
type HoldSchedule struct{ Lift bool }

// ScheduleMoved gives the operator's hold on the schedule, and how far today's session has been extended in all.
type ScheduleMoved struct {
	Held     bool
	Extended time.Duration
}

// Tick lets the exchange do what has fallen due without anyone's asking: see [Exchange.TickDue].
type Tick struct{}

// timetable is how the operator has departed from the schedule.
type timetable struct {
	held     bool
	byHand   bool // the day was opened after its own hours, so its date is a mere label
	extended time.Duration
}

// A Step is one step of the day, at the time that the schedule gives it.
type Step struct {
	At   Time
	Date Date
	To   Phase // Idle is settling
}

// Command returns the command that takes the step.
func (s Step) Command() Command {
	switch s.To {
	case PreTrading:
		return &Open{Date: s.Date, OnSchedule: true}
	case Idle:
		return &Settle{}
	}
	return &Advance{To: s.To}
}

// NextStep returns the step that the schedule takes next, if it takes any. The step is due if its time is not after
// now. The exchange has no clock: whoever runs it applies the steps that are due, before any other command.
//
// Missed steps come in their sequence, whatever the time. A day before today that was never opened is left out.
func (x *Exchange) NextStep(now Time) (Step, bool) {
	s := x.market.Schedule
	if s == nil || x.timetable.held || x.timetable.byHand || x.phase == Closed && x.unreconciled {
		return Step{}, false
	}
	step := Step{Date: x.date, To: (x.phase + 1) % (Closed + 1)}
	if x.phase == Idle {
		step.Date = s.Next(x.market.Zone.Date(now), x.date)
	}
	step.At = x.market.Zone.At(step.Date, s.Steps()[x.phase])
	if x.phase >= Trading {
		step.At += Time(x.timetable.extended.Microseconds())
	}
	return step, step.Date != 0
}

// Timetable returns how the operator has departed from the schedule.
func (x *Exchange) Timetable() ScheduleMoved {
	return ScheduleMoved{x.timetable.held, x.timetable.extended}
}

// TickDue reports whether a [Tick] has work to do: the margin cutoff has come, or close-outs are waiting their turn.
func (x *Exchange) TickDue(now Time) bool { return x.services.due(now) }

func (*Tick) apply(*Exchange) *Rejected { return nil } // What is due follows every command.

// afterHours reports whether the schedule's trading session on a date is over.
func (x *Exchange) afterHours(d Date) bool {
	s := x.market.Schedule
	return s != nil && x.now >= x.market.Zone.At(d, s.PostTrading)
}

func (c *SetSchedule) apply(x *Exchange) *Rejected {
	had := x.market.Schedule != nil
	refusal := x.changeMarket(ScheduleSet, "", func(m *Market) {
		m.Schedule = c.Schedule
		if len(c.Zone) > 0 {
			m.Zone = c.Zone
		}
	})
	if refusal == nil && !had && x.phase != Idle {
		x.timetable.byHand = x.afterHours(x.date)
	}
	return refusal
}

func (c *Extend) apply(x *Exchange) *Rejected {
	switch {
	case x.phase == Idle:
		return x.refuse(ReasonPhase, "no day is open, so there is no session to extend")
	case x.market.Schedule == nil || x.timetable.byHand:
		return x.refuse(ReasonNotAllowed, "no schedule ends this session: it lasts until the operator ends it")
	case c.By <= 0 || c.By > 12*time.Hour-x.timetable.extended:
		return x.refuse(ReasonNotAllowed, "a session is extended by a positive time, and by at most 12 hours in all")
	}
	x.timetable.extended += c.By
	x.out.emit(new(x.Timetable()))
	return nil
}

func (c *HoldSchedule) apply(x *Exchange) *Rejected {
	x.timetable.held = !c.Lift
	x.out.emit(new(x.Timetable()))
	return nil
}
