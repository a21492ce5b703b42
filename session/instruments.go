package session

import (
	"cmp"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// AddInstrument lists an instrument.
type AddInstrument struct{ Instrument Instrument }

var addInstrumentCommand = declareCommand[AddInstrument](catalog.Command{
	Entry:   catalog.Entry{Number: 23, Name: "add-instrument", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Preset: &AddInstrument{DefaultInstrument()},
		Does:   "List an instrument, at once",
		CLI:    catalog.Usage{"instruments add": {"GBP/AMD 0.05 --reference-price 510 --band-percent 5"}},
	}},
})

func (*AddInstrument) declared() *catalog.Entry { return addInstrumentCommand }

func (c *AddInstrument) code(w *wire.Coder) { framed(w, &c.Instrument) }

func (c *AddInstrument) keys(f *form.Form) {
	i := &c.Instrument
	form.Need(f, "instrument", &i.Symbol, form.Code[Symbol]("SYMBOL").Explained("a currency against the dram, such as USD/AMD"))
	form.Need(f, "tick", &i.Tick, priceKey.Explained("the step of prices, with at most four decimals"))
	sizeKeys(f, &i.LotMultiple, &i.MaxQty, &i.Spread)
	form.May(f, "band-percent", &i.Band, percentKey.Explained("how far a price may be from the reference price (default: no band)"))
	form.May(f, "reference-price", &i.Reference, priceKey.Explained("the reference price until the instrument has traded"))
	form.May(f, "fee-percent", &i.Fee, percentKey.Explained("the part of a trade's amount that each side owes (at first no fee)"))
	form.May(f, "mark-qty", &i.MarkQty, countKey.Explained(markQtyHelp))
	form.May(f, "guard-qty", &i.GuardQty, countKey.Explained(guardQtyHelp))
}

func (c *AddInstrument) apply(x *Exchange) *Rejected {
	if x.instrument(c.Instrument.Symbol) != nil {
		return x.refuse(ReasonDuplicateID, "{} is traded here already", word(c.Instrument.Symbol))
	}
	return x.changeMarket(InstrumentAdded, string(c.Instrument.Symbol), func(m *Market) {
		m.Instruments = append(m.Instruments, c.Instrument)
	})
}

const (
	markQtyHelp  = "how large a trade takes the mark all the way to its price; 0 for any"
	guardQtyHelp = "how much must be shown for the spread guard to measure from it; 0 for any"
)

func sizeKeys(f *form.Form, lot, most *Qty, spread *Percent) {
	form.May(f, "lot-multiple", lot, qtyKey.Explained("the step of quantities (at first 1,000)"))
	form.May(f, "max-qty", most, qtyKey.Explained("the largest order (at first 100,000,000)"))
	form.May(f, "spread-percent", spread, percentKey.Explained("the width of the spread guard (at first 1)"))
}

// ChangeInstrument changes the parameters that are not zero or nil. The spread guard, MarkQty and a higher MaxQty hold
// at once. The others would upset resting orders, so they wait for the next day.
type ChangeInstrument struct {
	Symbol              Symbol
	Tick                Price
	LotMultiple, MaxQty Qty
	Spread              Percent
	Fee                 *Percent
	MarkQty, GuardQty   *Qty
}

var changeInstrumentCommand = declareCommand[ChangeInstrument](catalog.Command{
	Entry:   catalog.Entry{Number: 24, Name: "change-instrument", Since: edition.First},
	GivenBy: catalog.Operator,
	Verbs: []*catalog.Verb{{
		Does: "Change an instrument's parameters",
		Notes: "A change of spread-percent, mark-qty or guard-qty holds at once, and so does a higher max-qty. Any other " +
			"holds from the next day.",
		CLI: catalog.Usage{"instruments change": {"USD/AMD --tick 0.05 --spread-percent 2"}},
	}},
})

func (*ChangeInstrument) declared() *catalog.Entry { return changeInstrumentCommand }

func (c *ChangeInstrument) code(w *wire.Coder) {
	wire.String(w, &c.Symbol)
	wire.Int(w, &c.Tick)
	wire.Int(w, &c.LotMultiple)
	wire.Int(w, &c.MaxQty)
	wire.Int(w, &c.Spread)
	wire.Maybe(w, &c.Fee, wire.Int)
	if w.Added(edition.Second, c.MarkQty != nil || c.GuardQty != nil) {
		wire.Maybe(w, &c.MarkQty, wire.Int)
		wire.Maybe(w, &c.GuardQty, wire.Int)
	}
}

func (c *ChangeInstrument) keys(f *form.Form) {
	form.Need(f, "instrument", &c.Symbol, symbolKey)
	form.May(f, "tick", &c.Tick, priceKey.Explained("the step of prices, with at most four decimals"))
	sizeKeys(f, &c.LotMultiple, &c.MaxQty, &c.Spread)
	form.May(f, "fee-percent", &c.Fee,
		form.Optional(percentKey).Explained("the part of a trade's amount that each side owes (at first no fee)"))
	form.May(f, "mark-qty", &c.MarkQty, form.Optional(countKey).Explained(markQtyHelp))
	form.May(f, "guard-qty", &c.GuardQty, form.Optional(countKey).Explained(guardQtyHelp))
}

func (c *ChangeInstrument) apply(x *Exchange) *Rejected {
	found, refusal := x.findInstrument(c.Symbol)
	if refusal != nil {
		return refusal
	}
	return x.changeMarket(InstrumentEdited, string(c.Symbol), func(m *Market) {
		i := &m.Instruments[found.index]
		i.Spread, i.MaxQty = cmp.Or(c.Spread, i.Spread), max(c.MaxQty, i.MaxQty)
		i.MarkQty, i.GuardQty = *cmp.Or(c.MarkQty, &i.MarkQty), *cmp.Or(c.GuardQty, &i.GuardQty)
		next := *cmp.Or(i.NextDay, new(found.parameters()))
		next.Tick, next.LotMultiple = cmp.Or(c.Tick, next.Tick), cmp.Or(c.LotMultiple, next.LotMultiple)
		next.MaxQty, next.Fee = cmp.Or(c.MaxQty, next.MaxQty), *cmp.Or(c.Fee, &next.Fee)
		i.NextDay = &next
		if x.phase == Idle || next == i.parameters() {
			i.renew()
		}
	})
}

// renewInstruments brings in the parameters that waited for a new day. They were checked when they were set.
func (x *Exchange) renewInstruments() {
	for _, i := range x.instruments {
		if i.NextDay != nil {
			_ = x.changeMarket(ParametersInForce, string(i.Symbol), func(m *Market) { m.Instruments[i.index].renew() })
		}
	}
}
