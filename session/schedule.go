package session

import (
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
)

// timetable is how the operator has departed from the schedule.
type timetable struct {
	held     bool
	byHand   bool // the day was opened, redated or reopened after its own hours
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

// afterHours reports whether the schedule's trading session on a date is over, if it is extended by so much.
func (x *Exchange) afterHours(d Date, extended time.Duration) bool {
	s := x.market.Schedule
	return s != nil && x.now >= x.market.Zone.At(d, s.PostTrading)+Time(extended.Microseconds())
}

// Tick lets the exchange do what has fallen due without anyone's asking: see [Exchange.TickDue].
type Tick struct{}

var tickCommand = declareCommand[Tick](catalog.Command{
	Entry:    catalog.Entry{Number: 29, Name: "tick", Since: edition.First},
	GivenBy:  catalog.Exchange,
	Unlisted: true,
})

func (*Tick) declared() *catalog.Entry { return tickCommand }

func (*Tick) code(*wire.Coder) {}

func (*Tick) summary() string { return "tick" }

func (*Tick) apply(*Exchange) *Rejected { return nil } // What is due follows every command.
