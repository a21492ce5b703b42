package session

import (
	"errors"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// Halt stops trading in an instrument, or lets it resume.
type Halt struct {
	Instrument Symbol
	Lift       bool
}

var haltCommand = declareCommand[Halt](catalog.Command{
	Entry:   catalog.Entry{Number: 13, Name: "halt", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:    "Stop trading in an instrument; cancels still work",
		CLI:     catalog.Usage{"halt": {"USD/AMD"}},
		Section: catalog.Day,
	}, {
		Name: "resume", Preset: &Halt{Lift: true},
		Does:    "Let a halted instrument trade again",
		CLI:     catalog.Usage{"resume": {"USD/AMD"}},
		Section: catalog.Day,
	}},
})

func (*Halt) declared() *catalog.Entry { return haltCommand }

func (c *Halt) variant() any { return c.Lift }

func (c *Halt) code(w *wire.Coder) {
	wire.String(w, &c.Instrument)
	wire.Bool(w, &c.Lift)
}

func (c *Halt) keys(f *form.Form) { form.Need(f, "instrument", &c.Instrument, symbolKey) }

func (c *Halt) apply(x *Exchange) *Rejected {
	i, refusal := x.findInstrument(c.Instrument)
	if refusal != nil {
		return refusal
	}
	i.halted = !c.Lift
	x.announce(i)
	return nil
}

// SetBand changes an instrument's band, its reference price, or both.
type SetBand struct {
	Instrument Symbol
	SetPercent bool
	Percent    Percent // zero for no band
	Reference  Price   // zero leaves it as it is
}

var setBandCommand = declareCommand[SetBand](catalog.Command{
	Entry:   catalog.Entry{Number: 16, Name: "band", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:    "Change an instrument's band or reference price",
		CLI:     catalog.Usage{"band": {"USD/AMD --percent 8 --reference 490.34"}},
		Section: catalog.Day,
		Console: catalog.Button{Page: catalog.Controls, Card: "Band", Label: "Set"},
	}},
})

func (*SetBand) declared() *catalog.Entry { return setBandCommand }

func (c *SetBand) code(w *wire.Coder) {
	wire.String(w, &c.Instrument)
	wire.Bool(w, &c.SetPercent)
	wire.Int(w, &c.Percent)
	wire.Int(w, &c.Reference)
}

func (c *SetBand) keys(f *form.Form) {
	form.Need(f, "instrument", &c.Instrument, symbolKey)
	var width *Percent
	if c.SetPercent {
		width = &c.Percent
	}
	form.May(f, "percent", &width, form.Optional(percentKey).Labelled("Width, %").Explained("the band's width, or 0 for none"))
	if width != nil {
		c.SetPercent, c.Percent = true, *width
	}
	form.May(f, "reference", &c.Reference,
		priceKey.Labelled("Reference price").Explained("the reference price, which is the middle of the band"))
	if !c.SetPercent && c.Reference == 0 {
		f.Fail(errors.New("a band gives percent, reference or both"))
	}
}

func (c *SetBand) apply(x *Exchange) *Rejected {
	i, refusal := x.findInstrument(c.Instrument)
	switch {
	case refusal != nil:
		return refusal
	case c.SetPercent && (c.Percent < 0 || c.Percent > money.Whole):
		return x.refuse(ReasonBand, "a band is from 0% (none) to 100%, not {}", percent(c.Percent))
	case c.Reference < 0 || c.Reference > money.MaxPrice:
		return x.refuse(ReasonTick, "a reference price is positive and at most 100,000, with at most four decimals")
	}
	if c.SetPercent {
		i.Band = c.Percent
	}
	if c.Reference != 0 {
		i.Reference, i.closing, i.marks = c.Reference, closing{}, marksAt(c.Reference, x.lastTrade)
	}
	x.announce(i)
	return nil
}

func (x *Exchange) announce(i *instrument) {
	x.out.emit(&InstrumentChanged{Instrument: i.Symbol, Halted: i.halted, Band: i.Band, Reference: i.Reference})
	x.services.instrumentChanged(i)
}

// InstrumentChanged says that an instrument was halted or resumed, or that its band or its reference price was changed.
type InstrumentChanged struct {
	Instrument Symbol
	Halted     bool
	Band       Percent
	Reference  Price
}

var instrumentChangedEvent = declareEvent[InstrumentChanged](catalog.Event{
	Entry:     catalog.Entry{Number: 16, Name: "instrument", Since: edition.First},
	SeenBy:    catalog.Everyone,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*InstrumentChanged) declared() *catalog.Entry { return instrumentChangedEvent }

func (e *InstrumentChanged) code(w *wire.Coder) {
	wire.String(w, &e.Instrument)
	wire.Bool(w, &e.Halted)
	wire.Int(w, &e.Band)
	wire.Int(w, &e.Reference)
}

func (e *InstrumentChanged) describe(m *Market) form.Description {
	return form.Describe("instrument", form.Text("instrument", e.Instrument), form.Flag("halted", e.Halted),
		form.Named("band_percent", e.Band), m.priceField("reference_price", e.Instrument, e.Reference))
}

const memberCard = "A member"

// Suspend bars a member and cancels its orders, or reinstates it.
type Suspend struct {
	Member MemberID
	Lift   bool
}

var suspendCommand = declareCommand[Suspend](catalog.Command{
	Entry:   catalog.Entry{Number: 14, Name: "suspend", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does:        "Bar a member, and cancel its orders",
		Consequence: "Its orders are cancelled, and do not come back when it is reinstated.",
		CLI:         catalog.Usage{"suspend": {"BETA"}, "members suspend": {"BETA"}},
		Section:     catalog.Day,
		Console:     catalog.Button{Page: catalog.Controls, Card: memberCard, Label: "Suspend"},
	}, {
		Name: "reinstate", Preset: &Suspend{Lift: true},
		Does:    "Lift a member's suspension",
		CLI:     catalog.Usage{"reinstate": {"BETA"}, "members reinstate": {"BETA"}},
		Section: catalog.Day,
		Console: catalog.Button{Page: catalog.Controls, Card: memberCard, Label: "Reinstate"},
	}},
})

func (*Suspend) declared() *catalog.Entry { return suspendCommand }

func (c *Suspend) variant() any { return c.Lift }

func (c *Suspend) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.Bool(w, &c.Lift)
}

func (c *Suspend) keys(f *form.Form) { form.Need(f, "member", &c.Member, memberKey) }

func (c *Suspend) apply(x *Exchange) *Rejected {
	m, refusal := x.findCurrentMember(c.Member)
	if refusal != nil {
		return refusal
	}
	m.Suspended = !c.Lift
	x.out.emit(&MemberChanged{Member: m.ID, Suspended: m.Suspended})
	if m.Suspended {
		x.cancelWhere(m, ReasonSuspended, func(*order) bool { return true })
	}
	return nil
}

// MemberChanged says that a member was suspended or reinstated.
type MemberChanged struct {
	Member    MemberID
	Suspended bool
}

var memberChangedEvent = declareEvent[MemberChanged](catalog.Event{
	Entry:     catalog.Entry{Number: 17, Name: "member", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
})

func (*MemberChanged) declared() *catalog.Entry { return memberChangedEvent }

func (e *MemberChanged) owner() MemberID { return e.Member }

func (e *MemberChanged) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.Bool(w, &e.Suspended)
}

func (e *MemberChanged) describe(*Market) form.Description {
	return form.Describe("member", form.Text("member", e.Member), form.Flag("suspended", e.Suspended))
}
