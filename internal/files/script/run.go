package script

import (
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// A Runner runs lines on an exchange in memory. Only the lines move its day and its clock: a schedule does not.
type Runner struct {
	exchange *session.Exchange
	market   session.Market
	now      session.Time
	days     []invoice.Day
	events   []Event
}

// NewRunner returns a runner with an idle exchange at an edition.
func NewRunner(m session.Market, e session.Edition) (*Runner, error) {
	x, err := session.NewAt(m, e)
	return &Runner{exchange: x, market: m}, err
}

// Exchange returns the runner's exchange, to be asked questions.
func (r *Runner) Exchange() *session.Exchange { return r.exchange }

// Run runs a line, and then all that it leaves due. It returns the events.
func (r *Runner) Run(line Line) []Event {
	r.events = nil
	switch {
	case line.Clock != nil && r.exchange.Date() != 0:
		r.now = max(r.now, r.market.Zone.At(r.exchange.Date(), *line.Clock))
	case line.Invoice != 0:
		for _, i := range invoice.For(line.Invoice, r.market.Members, r.days) {
			r.events = append(r.events, DescribeInvoice(&i))
		}
	case line.Command != nil:
		Respell(line.Command, &r.market)
		r.apply(line.Command)
	}
	for r.exchange.TickDue(r.now) {
		r.apply(&session.Tick{})
	}
	return r.events
}

func (r *Runner) apply(c session.Command) {
	at := r.now
	if open, ok := c.(*session.Open); ok {
		at = r.market.Zone.At(open.Date, 0)
	}
	for _, event := range r.exchange.Apply(at, c) {
		switch e := event.(type) {
		case *session.PhaseChanged:
			if e.Phase == session.PreTrading {
				r.now, r.days = at, append(r.days, invoice.Day{Date: e.Date})
			}
		case *session.Fee:
			r.today().Fees = append(r.today().Fees, *e)
		case *session.Presence:
			r.today().Presence = append(r.today().Presence, e.Presence)
		case *session.MarketChanged, *session.TraderAdded:
			r.market = r.exchange.Market()
		}
		r.events = append(r.events, Describe(event, &r.market))
	}
}

func (r *Runner) today() *invoice.Day { return &r.days[len(r.days)-1] }
