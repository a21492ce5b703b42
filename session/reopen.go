package session

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Reopen goes back from post-trading to trading, while no trade of post-trading stands.
type Reopen struct{ Reason string }

var reopenCommand = declareCommand[Reopen](catalog.Command{
	Entry:   catalog.Entry{Number: 48, Name: "reopen", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does: "Go back from post-trading to trading, while post-trading has no trade",
		Consequence: "Post-trading's orders expire, and no expired order comes back. " +
			"If the scheduled end of trading has passed, the rest of the day moves only by hand.",
		Irreversible: true,
		CLI:          catalog.Usage{"day reopen": {`"Trading was ended an hour early"`}},
		Console:      catalog.Button{Page: catalog.Controls, Card: "Go back to trading", Label: "Reopen"},
	}},
})

func (*Reopen) declared() *catalog.Entry { return reopenCommand }

func (c *Reopen) code(w *wire.Coder) { wire.String(w, &c.Reason) }

func (c *Reopen) keys(f *form.Form) { form.Need(f, "reason", &c.Reason, reasonKey) }

func (c *Reopen) apply(x *Exchange) *Rejected {
	if !x.validReason(c.Reason) {
		return &x.out.rejected
	}
	if x.phase != PostTrading {
		return x.refuse(ReasonPhase, "trading reopens only from post-trading, and the phase is {}", word(x.phase.String()))
	}
	for _, i := range x.instruments {
		if i.postTrading.Trades > 0 {
			return x.refuse(ReasonTooLate, "{} has traded in post-trading, at a price that more trading would change",
				word(i.Symbol))
		}
	}
	x.expire()
	x.out.emit(&Reopened{strings.Clone(c.Reason)})
	if x.afterHours(x.date, x.timetable.extended) {
		x.timetable.byHand = true // or the schedule would end trading again at once
	}
	x.setPhase(Trading)
	for _, i := range x.instruments {
		i.vwap = 0
		i.clearBook()
		i.stops.SetLast(i.lastOnBook)
		if i.closing.decides {
			x.moveReference(i, i.closing.before)
		}
		i.closing = closing{}
	}
	x.services.reopened()
	return nil
}

// Reopened says that the day goes back from post-trading to trading, so that no [VWAP] holds any longer. A
// [PhaseChanged] follows it.
type Reopened struct{ Reason string }

var reopenedEvent = declareEvent[Reopened](catalog.Event{
	Entry:  catalog.Entry{Number: 37, Name: "reopened", Since: edition.Second},
	SeenBy: catalog.Everyone,
})

func (*Reopened) declared() *catalog.Entry { return reopenedEvent }

func (e *Reopened) code(w *wire.Coder) { wire.String(w, &e.Reason) }

func (e *Reopened) describe(*Market) form.Description {
	return form.Describe("reopened", form.Text("reason", e.Reason))
}
