package session

import (
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// SetSchedule replaces the schedule, at once. With none, only the operator moves the day.
type SetSchedule struct {
	Schedule *Schedule
	Zone     Zone // if the time zone's own rules have changed
}

var setScheduleCommand = declareCommand[SetSchedule](catalog.Command{
	Entry:   catalog.Entry{Number: 26, Name: "set-schedule", Since: edition.First},
	GivenBy: catalog.Operator,
})

func (*SetSchedule) declared() *catalog.Entry { return setScheduleCommand }

func (c *SetSchedule) code(w *wire.Coder) {
	wire.Maybe(w, &c.Schedule, wire.Framed)
	c.Zone.Code(w)
}

func (c *SetSchedule) summary() string {
	s := c.Schedule
	if s == nil {
		return "set-schedule none"
	}
	return fmt.Sprintf("set-schedule open=%s trading=%s post-trading=%s close=%s settle=%s holidays=%d working-days=%d",
		s.Open, s.Trading, s.PostTrading, s.Close, s.Settle, len(s.Holidays), len(s.WorkingDays))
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
		x.timetable.byHand = x.afterHours(x.date, 0)
	}
	return refusal
}

// Extend puts off the end of today's trading, and the steps after it.
type Extend struct{ By time.Duration }

var extendCommand = declareCommand[Extend](catalog.Command{
	Entry:   catalog.Entry{Number: 27, Name: "extend", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:        "Put off the scheduled end of today's trading",
		Consequence: "Trading ends that much later. It can still be ended by hand.",
		CLI:         catalog.Usage{"day extend": {"30m"}},
	}},
})

func (*Extend) declared() *catalog.Entry { return extendCommand }

func (c *Extend) code(w *wire.Coder) { wire.Int(w, &c.By) }

func (c *Extend) keys(f *form.Form) {
	form.Need(f, "by", &c.By, form.Shown("DURATION", time.ParseDuration).Explained("how much later trading ends, such as 15m"))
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

// HoldSchedule keeps the schedule from taking any step, across days, until it is lifted.
type HoldSchedule struct{ Lift bool }

var holdScheduleCommand = declareCommand[HoldSchedule](catalog.Command{
	Entry:   catalog.Entry{Number: 28, Name: "hold-schedule", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does: "Keep the schedule from taking any step",
		CLI:  catalog.Usage{"schedule hold": {""}},
	}, {
		Name: "resume-schedule", Preset: &HoldSchedule{Lift: true},
		Does:        "Let the schedule go on, and catch up",
		Consequence: "Steps that have fallen due are taken at once.",
		CLI:         catalog.Usage{"schedule resume": {""}},
	}},
})

func (*HoldSchedule) declared() *catalog.Entry { return holdScheduleCommand }

func (c *HoldSchedule) variant() any { return c.Lift }

func (c *HoldSchedule) code(w *wire.Coder) { wire.Bool(w, &c.Lift) }

func (c *HoldSchedule) apply(x *Exchange) *Rejected {
	x.timetable.held = !c.Lift
	x.out.emit(new(x.Timetable()))
	return nil
}

// ScheduleMoved says whether the operator holds the schedule, and by how much today's trading has been extended in all.
type ScheduleMoved struct {
	Held     bool
	Extended time.Duration
}

var scheduleMovedEvent = declareEvent[ScheduleMoved](catalog.Event{
	Entry:     catalog.Entry{Number: 22, Name: "schedule", Since: edition.First},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*ScheduleMoved) declared() *catalog.Entry { return scheduleMovedEvent }

func (e *ScheduleMoved) code(w *wire.Coder) {
	wire.Bool(w, &e.Held)
	wire.Int(w, &e.Extended)
}

func (e *ScheduleMoved) describe(*Market) form.Description {
	return form.Describe("schedule", form.Flag("held", e.Held), form.Named("extended", e.Extended))
}
