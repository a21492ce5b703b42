package session

import (
	"time"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

func utc(t Time) string { return time.UnixMicro(int64(t)).UTC().Format(time.RFC3339) }

// SetClock makes the time at which it is applied the exchange's time, even if that is an earlier one. A live exchange
// applies it at the time of the node that took it.
type SetClock struct{}

var setClockCommand = declareCommand[SetClock](catalog.Command{
	Entry:   catalog.Entry{Number: 65, Name: "set-clock", Since: edition.Second},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:         "Set the exchange's time to the answering node's clock, after a leap of either",
		Consequence:  "Unless the schedule is held, steps that are due by the new time are taken at once.",
		Irreversible: true,
		CLI:          catalog.Usage{"set-clock": {""}},
		Section:      catalog.Cluster,
	}},
})

func (*SetClock) declared() *catalog.Entry { return setClockCommand }

func (*SetClock) code(*wire.Coder) {}

func (*SetClock) apply(x *Exchange) *Rejected {
	if x.given < x.now && (x.phase == Trading || x.phase == PostTrading) {
		return x.refuse(ReasonPhase, "the time cannot go back during a session, whose quotes and deadlines count it: close the day first")
	}
	x.now = x.given
	x.out.emit(&ClockSet{x.now})
	return nil
}

// ClockSet gives the exchange's new time, after its clock was set.
type ClockSet struct{ To Time }

var clockSetEvent = declareEvent[ClockSet](catalog.Event{
	Entry:     catalog.Entry{Number: 55, Name: "clock", Since: edition.Second},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*ClockSet) declared() *catalog.Entry { return clockSetEvent }

func (e *ClockSet) code(w *wire.Coder) { wire.Int(w, &e.To) }

func (e *ClockSet) describe(*Market) form.Description {
	return form.Describe("clock", form.Text("time", utc(e.To)))
}
