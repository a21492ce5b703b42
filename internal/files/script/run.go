package script

import (
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Runner runs lines on an exchange in memory. Only the lines move its day and its clock: a schedule does not.
type Runner struct {
	// Journal, if it is set, is given each command with its events, and Run then describes none of those.
	Journal func(*journal.Record)

	exchange *session.Exchange
	market   session.Market
	members  map[session.MemberID]bool // at the start
	now      session.Time
	shift    session.Time // from a date to the clock's day, which a change of date leaves where it is
	days     []invoice.Day
	events   []Event
}

// NewRunner returns a runner with an idle exchange at an edition.
func NewRunner(m session.Market, e session.Edition) (*Runner, error) {
	x, err := session.NewAt(m, e)
	r := &Runner{exchange: x, market: m, members: map[session.MemberID]bool{}}
	for _, member := range m.Members {
		r.members[member.ID] = true
	}
	return r, err
}

// Exchange returns the runner's exchange, to be asked questions.
func (r *Runner) Exchange() *session.Exchange { return r.exchange }

// Run runs a line, and then all that it leaves due. It returns the events.
func (r *Runner) Run(line Line) []Event {
	r.events = nil
	switch {
	case line.Clock != nil && r.exchange.Date() != 0:
		r.now = max(r.now, r.timeOf(r.exchange.Date(), *line.Clock))
	case line.Invoice != 0:
		for _, i := range invoice.For(line.Invoice, r.market.Members, r.days) {
			r.events = append(r.events, DescribeInvoice(&i))
		}
	case line.Command != nil:
		if !r.speltRight(line.Command) {
			Respell(line.Command, &r.market)
		}
		r.apply(line.Command)
	}
	for r.exchange.TickDue(r.now) {
		r.apply(&session.Tick{})
	}
	return r.events
}

// speltRight spares the bulk of a long script the search for names in another letter case.
func (r *Runner) speltRight(command session.Command) bool {
	switch c := command.(type) {
	case *session.Order:
		return c.Trader == "" && c.To == "" && r.members[c.Member]
	case *session.Cancel:
		return c.Trader == "" && r.members[c.Member]
	}
	return false
}

func (r *Runner) apply(c session.Command) {
	at := r.now
	open, opens := c.(*session.Open)
	if opens {
		at = r.timeOf(open.Date, 0)
	}
	events := r.exchange.Apply(at, c)
	for _, event := range events {
		switch e := event.(type) {
		case *session.PhaseChanged:
			if opens {
				r.now, r.days = at, append(r.days, invoice.Day{Date: e.Date})
			}
		case *session.Redated:
			r.shift += r.timeOf(e.From, 0) - r.timeOf(e.To, 0)
		case *session.MarketChanged, *session.TraderAdded:
			r.market = r.exchange.Market()
		}
		if r.Journal == nil {
			r.events = append(r.events, Describe(event, &r.market))
		}
	}
	if r.Journal != nil {
		r.Journal(&journal.Record{At: at, By: journal.Author{Role: journal.Operator}, Command: c, Events: events})
	}
	if r.exchange.Phase() == session.Closed {
		r.days[len(r.days)-1] = invoice.DayOf(r.exchange, r.now)
	}
}

func (r *Runner) timeOf(d session.Date, c session.Clock) session.Time {
	return r.market.Zone.At(d, c) + r.shift
}
