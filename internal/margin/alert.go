package margin

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// Risk is a portfolio's figures, each rounded half up to the currency's minor unit.
type Risk struct {
	Member                              participants.MemberID
	Portfolio                           PortfolioID
	Currency                            money.Currency
	Value, InitialMargin, MinimumMargin money.Figure
	PRR1, PRR2                          money.Figure
}

// Code writes or reads the figures.
func (r *Risk) Code(c *wire.Coder) {
	wire.String(c, &r.Member)
	wire.String(c, &r.Portfolio)
	wire.String(c, &r.Currency)
	for _, f := range []*money.Figure{&r.Value, &r.InitialMargin, &r.MinimumMargin, &r.PRR1, &r.PRR2} {
		wire.String(c, f)
	}
}

// A NoticeNumber counts one broker's notices, from 1.
type NoticeNumber uint64

// A Kind says what an Alert is about. Kinds are stored, so they never change.
type Kind uint8

// The kinds.
const (
	Notice Kind = iota // PRR1 has fallen below zero, and the client is to be told

	AtCutoff  // a record of a negative PRR2
	AtDayEnd  // likewise
	Recovered // a record that PRR2 is no longer negative

	Due       // close-out is due, by Deadline
	Postponed // a halt has moved the deadline
	Blocked   // an alarm: the exchange's rules allow no close-out order, because of Obstacle
	Overdue   // an alarm: the deadline has passed
	Closed    // close-out has done what was needed
	Lifted    // close-out is no longer due, and had not started

	Deficit // an alarm: the portfolio is left with a negative value
)

func (k Kind) String() string {
	return [...]string{
		"notice", "cutoff", "day-end", "recovered", "due", "postponed", "blocked", "overdue", "closed", "lifted",
		"negative-value",
	}[k]
}

// A Deadline says by when a close-out must be done.
type Deadline uint8

// The deadlines.
const (
	NoDeadline   Deadline = iota
	Today                 // the end of today's trading
	NextCutoff            // the next trading day's cutoff
	TodaysCutoff          // what NextCutoff becomes when that day opens
	Missed
)

func (d Deadline) String() string {
	return [...]string{"", "today", "next-cutoff", "cutoff", "missed"}[d]
}

// An Obstacle is what keeps a close-out from trading: a refusal's reason, or one of those below.
type Obstacle string

// The obstacles that are no refusal's reason.
const (
	NoLiquidity    Obstacle = "no_liquidity" // the opposite side of the book is empty
	NothingToClose Obstacle = "no_position"  // what is left is not traded here
	Collar         Obstacle = "collar"       // the best price is too far from the mark
	Hedged         Obstacle = "hedge"        // what is left offsets another member of a set
)

// An Alert is a change in a portfolio's standing, with its figures at that moment.
type Alert struct {
	Kind Kind
	Risk
	Client   ClientID
	Number   NoticeNumber // of a notice
	Deadline Deadline     // while close-out is due
	Obstacle Obstacle
}

// Code writes or reads the alert.
func (a *Alert) Code(c *wire.Coder) {
	wire.Enum(c, &a.Kind, Deficit)
	wire.Framed(c, &a.Risk)
	wire.String(c, &a.Client)
	wire.Uint(c, &a.Number)
	wire.Enum(c, &a.Deadline, Missed)
	wire.String(c, &a.Obstacle)
}

func (l *Ledger) alert(kind Kind, p *Portfolio, v *valuation) {
	a := Alert{Kind: kind, Risk: l.risk(p, v), Client: p.client.id}
	if kind == Notice {
		p.broker.notices++
		a.Number = p.broker.notices
	}
	if p.due != nil {
		a.Deadline, a.Obstacle = p.due.deadline, p.due.obstacle
	}
	l.alerts = append(l.alerts, a)
}
