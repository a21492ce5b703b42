package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
)

// Open starts a trading day, in pre-trading.
type Open struct {
	Date Date
	// OnSchedule leaves the day to the schedule even if its hours are over. One that the operator opens so late
	// moves only by hand.
	OnSchedule bool
}

var openCommand = declareCommand[Open](catalog.Command{
	Entry:   catalog.Entry{Number: 5, Name: "open", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Exchange,
	Verbs: []*catalog.Verb{{
		Does:        "Open a trading day",
		Notes:       "The day starts in pre-trading.",
		Consequence: "No earlier date can be opened afterwards.",
	}},
})

func (*Open) declared() *catalog.Entry { return openCommand }

func (c *Open) code(w *wire.Coder) {
	wire.Int(w, &c.Date)
	wire.Bool(w, &c.OnSchedule)
}

func (c *Open) keys(f *form.Form) { form.Need(f, "date", &c.Date, form.Date) }

func (c *Open) apply(x *Exchange) *Rejected {
	switch {
	case x.phase != Idle:
		return x.refuse(ReasonPhase, "{} is still in {}: settle it before opening another day",
			word(x.date.String()), word(x.phase.String()))
	case !x.laterDate(c.Date, x.date):
		return &x.out.rejected
	}
	x.today = today{lastSettled: x.date, paymentsBefore: x.payments.Issued()}
	x.date, x.timetable.byHand = c.Date, !c.OnSchedule && x.afterHours(c.Date, 0)
	x.setPhase(PreTrading)
	x.returnVoided()
	x.renewInstruments()
	x.services.phaseBegan(PreTrading)
	return nil
}

func (x *Exchange) laterDate(d, last Date) bool {
	if !d.Valid() {
		return x.fail(ReasonDate, "{} is not a date", word(d.String()))
	}
	return d > last || x.fail(ReasonDate, "{} is not later than the last trading day, {}", word(d.String()), word(last.String()))
}

// Advance moves the day to the next phase: Trading, PostTrading or Closed.
type Advance struct{ To Phase }

var advanceCommand = declareCommand[Advance](catalog.Command{
	Entry:   catalog.Entry{Number: 6, Name: "phase", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Exchange,
	Verbs: []*catalog.Verb{{
		Does:  "Move to the phase named",
		Notes: "A day moves one step at a time: from pre-trading to trading, then to post-trading, and then to closed.",
		CLI:   catalog.Usage{"day phase": {"trading"}},
	}},
})

func (*Advance) declared() *catalog.Entry { return advanceCommand }

func (c *Advance) code(w *wire.Coder) { wire.Enum(w, &c.To, Closed) }

func (c *Advance) keys(f *form.Form) {
	form.Bare(f, "phase", &c.To, form.OneOf(Trading, PostTrading, Closed, PreTrading, Idle))
}

func (c *Advance) apply(x *Exchange) *Rejected {
	if x.phase == Idle || x.phase == Closed || c.To != x.phase+1 {
		return x.wrongStep(c.To.String())
	}
	x.expire()
	x.setPhase(c.To)
	switch c.To {
	case PostTrading:
		x.fixVWAPs()
	case Closed:
		x.clear()
	}
	x.services.phaseBegan(c.To)
	return nil
}

// PhaseChanged says that the day has entered a phase. It comes after the orders of the last phase have expired, and on
// settling it is the day's last event. After [Redated] it repeats the phase, with the new date.
type PhaseChanged struct {
	Date  Date
	Phase Phase
}

var phaseChangedEvent = declareEvent[PhaseChanged](catalog.Event{
	Entry:  catalog.Entry{Number: 7, Name: "phase", Since: edition.First},
	SeenBy: catalog.Everyone,
})

func (*PhaseChanged) declared() *catalog.Entry { return phaseChangedEvent }

func (e *PhaseChanged) code(w *wire.Coder) {
	wire.Int(w, &e.Date)
	wire.Enum(w, &e.Phase, Closed)
}

func (e *PhaseChanged) describe(*Market) form.Description {
	return form.Describe("phase", form.Named("date", e.Date), form.Named("phase", e.Phase))
}

// VWAP gives the price at which an instrument trades in post-trading, as that phase starts.
type VWAP struct {
	Instrument Symbol
	Price      Price
}

var vwapEvent = declareEvent[VWAP](catalog.Event{
	Entry:     catalog.Entry{Number: 8, Name: "vwap", Since: edition.First},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports,
	Brief:     map[string][]string{"vwap": {"instrument", "price"}},
})

func (*VWAP) declared() *catalog.Entry { return vwapEvent }

func (e *VWAP) code(w *wire.Coder) {
	wire.String(w, &e.Instrument)
	wire.Int(w, &e.Price)
}

func (e *VWAP) describe(m *Market) form.Description {
	return form.Describe("vwap", form.Text("instrument", e.Instrument),
		m.priceField("price", e.Instrument, e.Price))
}

func (x *Exchange) wrongStep(step string) *Rejected {
	next := name(x.phase, "open", "trading", "post-trading", "closed", "settle")
	return x.refuse(ReasonPhase, "the phase is {}, so the next step is {}, not {}",
		word(x.phase.String()), word(next), word(step))
}

func (x *Exchange) setPhase(p Phase) {
	x.phase = p
	x.out.emit(&PhaseChanged{Date: x.date, Phase: p})
}

// expire cancels every open order, oldest first.
func (x *Exchange) expire() {
	for _, o := range x.orders.all() {
		x.takeOut(o)
		x.cancel(o, ReasonExpired)
	}
}

// fixVWAPs opens the post-trading queues of the instruments that traded, and moves their reference prices.
func (x *Exchange) fixVWAPs() {
	for _, i := range x.instruments {
		if i.trading.Trades > 0 || i.MarkQty != 0 {
			i.closing = closing{decides: true, before: i.Reference}
			i.Reference = i.closingReference()
		}
		if i.trading.Trades > 0 {
			i.vwap = i.trading.VWAP(i.Tick)
			i.clearBook()
			x.out.emit(&VWAP{Instrument: i.Symbol, Price: i.vwap})
		}
	}
}

func (x *Exchange) moveReference(i *instrument, to Price) {
	if i.Reference != to {
		i.Reference = to
		x.announce(i)
	}
}

func (i *instrument) clearBook() {
	i.book, i.stops = matching.NewBook(i.Tick), matching.NewStops(i.Tick)
	if i.vwap != 0 {
		i.book = matching.NewQueue(i.vwap)
	}
}
