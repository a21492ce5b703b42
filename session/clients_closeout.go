package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// StartCloseOut is the broker's word, for a portfolio whose close-out waits for it. It may name an instrument to be
// closed first, and a limit there in place of the collar. Both hold for the rest of the day.
type StartCloseOut struct {
	Member     MemberID
	Portfolio  PortfolioID
	Instrument Symbol
	Price      Price
}

var startCloseOutCommand = declareCommand[StartCloseOut](catalog.Command{
	Entry:   catalog.Entry{Number: 39, Name: "close-out", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Owner,
	Verbs: []*catalog.Verb{{
		Does:        "Start a close-out that waits for the broker, or give it a limit price",
		Consequence: "Its orders are cancelled, and its positions are traded on the book.",
		CLI:         catalog.Usage{"clients close-out": {"GAMMA c1", "GAMMA c1 --instrument USD/AMD --price 380"}},
		Console:     catalog.Button{Page: catalog.Clients, Card: "Close out, with a limit of your own", Label: "Close out"},
	}},
})

func (*StartCloseOut) declared() *catalog.Entry { return startCloseOutCommand }

func (c *StartCloseOut) owner() MemberID { return c.Member }

func (c *StartCloseOut) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Portfolio)
	if w.Added(edition.Second, c.Instrument != "" || c.Price != 0) {
		wire.String(w, &c.Instrument)
		wire.Int(w, &c.Price)
	}
}

func (c *StartCloseOut) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, brokerKey)
	form.Need(f, "client", &c.Portfolio, portfolioKey)
	form.May(f, "instrument", &c.Instrument, symbolKey.Explained("the instrument to start with"))
	form.May(f, "price", &c.Price, priceKey.Labelled("Limit").Explained("the worst price to take in it, in place of the collar"))
}

func (c *StartCloseOut) apply(x *Exchange) *Rejected {
	p, refusal := x.findPortfolio(c.Member, c.Portfolio)
	if refusal != nil {
		return refusal
	}
	var first Currency
	if c.Instrument != "" {
		i, refusal := x.findInstrument(c.Instrument)
		if refusal != nil {
			return refusal
		}
		first = i.pool.Currency
	}
	switch {
	case c.Price != 0 && first == "":
		return x.refuse(ReasonNotAllowed, "a limit needs its instrument")
	case c.Price < 0 || c.Price > money.MaxPrice:
		return x.refuse(ReasonTick, "a limit is positive and at most 100,000")
	}
	return x.rejection(x.services.margin.Order(p, first, c.Price))
}

// MarginAlert is a change in a portfolio's standing:
//   - notice says that a portfolio's PRR1 has fallen below zero, so its client is to be told.
//   - prr2-record records a portfolio's PRR2. "occasion" is "cutoff" or "day-end" if PRR2 is negative then, and
//     "recovered" when it no longer is.
//   - close-out gives a step of a portfolio's close-out. "state" is "due", "postponed", "blocked", "overdue", "closed"
//     or "lifted".
//   - negative-value is an alarm that a portfolio is left with a value below zero. It needs edition 2.
type MarginAlert struct{ margin.Alert }

var marginAlertEvent = declareEvent[MarginAlert](catalog.Event{
	Entry:     catalog.Entry{Number: 29, Name: "margin-alert", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.SecondCheck,
	Brief:     map[string][]string{"notice": nil, "prr2-record": nil, "close-out": nil, "negative-value": nil},
})

func (*MarginAlert) declared() *catalog.Entry { return marginAlertEvent }

func (e *MarginAlert) owner() MemberID { return e.Member }

func (e *MarginAlert) code(w *wire.Coder) { e.Code(w) }

func (e *MarginAlert) describe(*Market) form.Description {
	switch e.Kind {
	case margin.Notice:
		return describeRisk("notice", &e.Risk, form.Whole("number", e.Number))
	case margin.AtCutoff, margin.AtDayEnd, margin.Recovered:
		return describeRisk("prr2-record", &e.Risk, form.Named("occasion", e.Kind))
	case margin.Deficit:
		return describeRisk("negative-value", &e.Risk)
	}
	return describeRisk("close-out", &e.Risk,
		form.Named("state", e.Kind), form.Named("deadline", e.Deadline), form.Text("obstacle", e.Obstacle))
}

// CloseOutUnfunded warns a broker that its deposit in a currency would not cover the close-outs that are due. It comes
// when the day opens, when more is needed in pre-trading, and as trading starts.
type CloseOutUnfunded struct{ margin.Shortfall }

var closeOutUnfundedEvent = declareEvent[CloseOutUnfunded](catalog.Event{
	Entry:     catalog.Entry{Number: 60, Name: "close-out-unfunded", Since: edition.Second},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"close-out-unfunded": nil},
})

func (*CloseOutUnfunded) declared() *catalog.Entry { return closeOutUnfundedEvent }

func (e *CloseOutUnfunded) owner() MemberID { return e.Member }

func (e *CloseOutUnfunded) code(w *wire.Coder) { e.Code(w) }

func (e *CloseOutUnfunded) describe(*Market) form.Description {
	return form.Describe("close-out-unfunded", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("needed", e.Needed.Format(e.Currency)), form.Text("free", e.Free.Format(e.Currency)))
}
