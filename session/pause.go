package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Pause keeps everything from matching after an outage, so that traders can cancel first. An order that would not
// match is taken. The pause lasts until a Pause with no time ends it, which whoever runs the exchange gives when it is due.
type Pause struct{ Until Time }

var pauseCommand = declareCommand[Pause](catalog.Command{
	Entry:   catalog.Entry{Number: 64, Name: "pause", Since: edition.Second},
	GivenBy: catalog.Exchange,
})

func (*Pause) declared() *catalog.Entry { return pauseCommand }

func (c *Pause) code(w *wire.Coder) { wire.Int(w, &c.Until) }

func (c *Pause) summary() string {
	if c.Until == 0 {
		return "pause ended"
	}
	return "pause until=" + utc(c.Until)
}

func (c *Pause) apply(x *Exchange) *Rejected {
	if x.phase == Idle {
		return x.refuse(ReasonPhase, "no day is open, so there is nothing to pause")
	}
	x.today.pausedUntil = c.Until
	x.out.emit(&Paused{c.Until})
	for _, i := range x.instruments {
		x.services.instrumentChanged(i)
	}
	return nil
}

// PausedUntil returns when matching is due to go on, or zero if it is not paused.
func (x *Exchange) PausedUntil() Time { return x.today.pausedUntil }

func (x *Exchange) notPaused() bool {
	return x.today.pausedUntil == 0 ||
		x.fail(ReasonHalted, "after an outage, nothing matches until {}", word(utc(x.today.pausedUntil)))
}

// mayMatch checks that an order would not match during a pause.
func (x *Exchange) mayMatch(t *ticket) bool {
	if x.today.pausedUntil == 0 {
		return true
	}
	best := t.instrument.book.Best(t.side.Opposite(), nil)
	return best == 0 || t.side == Buy && t.price < best || t.side == Sell && t.price > best || x.notPaused()
}

// Paused says that matching has paused after an outage, and until when, or that it goes on again.
type Paused struct{ Until Time }

var pausedEvent = declareEvent[Paused](catalog.Event{
	Entry:     catalog.Entry{Number: 54, Name: "paused", Since: edition.Second},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*Paused) declared() *catalog.Entry { return pausedEvent }

func (e *Paused) code(w *wire.Coder) { wire.Int(w, &e.Until) }

func (e *Paused) describe(*Market) form.Description {
	return form.Describe("paused", form.Flag("paused", e.Until != 0), form.When(e.Until != 0, form.Text("until", utc(e.Until))))
}
