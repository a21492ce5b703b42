package session

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/wire"
)

// probe stands for a command that a later edition adds, and probed for its event. They are declared as any other.
type probe struct{ Text string }

var probeCommand = declareCommand[probe](catalog.Command{Entry: catalog.Entry{Number: 300, Name: "probe", Since: edition.Newest}})

func (*probe) declared() *catalog.Entry { return probeCommand }
func (c *probe) code(w *wire.Coder)     { wire.String(w, &c.Text) }
func (*probe) summary() string          { return "probe" }

func (c *probe) apply(x *Exchange) *Rejected {
	x.out.emit(&probed{c.Text})
	return nil
}

type probed probe

var probedEvent = declareEvent[probed](catalog.Event{Entry: catalog.Entry{Number: 128, Name: "probed", Since: edition.Newest}})

func (*probed) declared() *catalog.Entry          { return probedEvent }
func (e *probed) code(w *wire.Coder)              { wire.String(w, &e.Text) }
func (*probed) describe(*Market) form.Description { return form.Describe("probed") }

func TestNumbersFrom128UpAreReadBack(t *testing.T) {
	var k Codec
	c, rest, err := k.Command(k.AppendCommand(nil, &probe{"p"}))
	assert.OK(t, err)
	assert.Equal(t, "command", fmt.Sprint(c, len(rest)), "&{p} 0")
	events, err := k.Events(k.AppendEvents(nil, []Event{&probed{"p"}, &Noted{"n"}}))
	assert.OK(t, err)
	assert.Equal(t, "events", fmt.Sprintf("%T %v %v", events[0], events[0], events[1]), "*session.probed &{p} &{n}")
}

func atEdition1(t *testing.T) *Exchange {
	usd := DefaultInstrument()
	usd.Symbol, usd.Tick = "USD/AMD", 100
	x, err := New(Market{MaxOpenOrders: 1, Instruments: []Instrument{usd}})
	assert.OK(t, err)
	return x
}

func TestACommandWaitsForItsEdition(t *testing.T) {
	x := atEdition1(t)
	assert.Equal(t, "before", fmt.Sprint(x.Apply(0, &probe{"p"})[0]),
		"edition: probe needs edition 2, and the exchange is at edition 1")
	assert.Equal(t, "too far", x.Apply(0, &Upgrade{To: edition.Newest + 1})[0].(*Rejected).Reason, ReasonEdition)
	x.Apply(0, &Upgrade{To: edition.Newest})
	x, err := Restore(x.Snapshot())
	assert.OK(t, err)
	assert.Equal(t, "after", fmt.Sprint(x.Apply(0, &probe{"p"})[0]), "&{p}")

	x.edition++
	_, err = Restore(x.Snapshot())
	assert.Fails(t, err, "needs a newer release")
}

// grown stands for a command of edition 1, to which edition 2 has added a field and an event.
type grown struct{ Why string }

var grownCommand = declareCommand[grown](catalog.Command{Entry: catalog.Entry{Number: 301, Name: "grown", Since: edition.First}})

func (*grown) declared() *catalog.Entry { return grownCommand }
func (*grown) summary() string          { return "grown" }

func (c *grown) code(w *wire.Coder) {
	if w.Added(edition.Second, c.Why != "") {
		wire.String(w, &c.Why)
	}
}

func (c *grown) apply(x *Exchange) *Rejected {
	x.out.emit(&probed{"new"})
	x.out.emit(&Noted{"old"})
	return nil
}

func TestAnOlderCommandGetsItsNewFieldAndEventWithTheirEdition(t *testing.T) {
	x := atEdition1(t)
	apply := func(c Command) (lines []string) {
		for _, e := range x.Apply(0, c) {
			lines = append(lines, fmt.Sprint(e))
		}
		return lines
	}
	assert.Equal(t, "without the field", fmt.Sprint(apply(&grown{})), "[&{old}]")
	assert.Equal(t, "with it", apply(&grown{"fire"})[0], "edition: grown with these terms needs edition 2, and the exchange is at edition 1")
	x.Apply(0, &Upgrade{To: edition.Second})
	assert.Equal(t, "after the upgrade", fmt.Sprint(apply(&grown{"fire"})), "[&{new} &{old}]")
}
