package admin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Caution says that an action cannot be undone, or is far out of the usual.
type Caution struct {
	Kind CautionKind `json:"kind"`
	Text string      `json:"text"`
}

// A CautionKind says what a caution is about.
type CautionKind string

// The kinds.
const (
	Irreversible  CautionKind = "irreversible"
	UnusualDate   CautionKind = "date"
	UnusualAmount CautionKind = "amount"
	UnknownMarket CautionKind = "market"
	ClosesOut     CautionKind = "close_out"
	MarginCall    CautionKind = "margin_notice"
	AskedTwice    CautionKind = "asked_twice"
	MoreCautions  CautionKind = "more"
)

// What is far out of the usual.
const (
	daysFromToday   = 7
	daysFromLastDay = 14
	timesUsual      = 10 // one zero too many
	// A member's first amount is held to the other members', whose sizes differ more.
	timesOthers = 100
	// With nothing to compare it with, an amount is held to this many drams.
	firstAmountDrams = 10_000_000_000

	mostCautions = 20
)

// FinalCaution returns the caution for a command that nothing can undo, or nil. It needs no exchange.
func FinalCaution(command session.Command) []Caution {
	var text string
	if step, ok := command.(*session.Advance); ok && step.To == session.Closed {
		text = "Every open order is cancelled, and the day's trades are netted."
	} else if command != nil {
		if verb := catalog.Commands.Of(command).VerbOf(command); verb != nil && verb.Irreversible {
			text = cmp.Or(verb.Consequence, verb.Does+".")
		}
	}
	if text == "" {
		return nil
	}
	if !strings.Contains(text, "be undone") {
		text += " This cannot be undone."
	}
	return []Caution{{Irreversible, text}}
}

// A judge finds the cautions of trials that were made in turn.
type judge struct {
	giver       catalog.Actor
	usage       venue.Usage
	today, date session.Date // the date is that of the open day, or else of the last
	found       []Caution
}

func (c *call) newJudge() (j *judge, err error) {
	j = &judge{giver: c.login.Actor()}
	now := c.Venue.Now()
	c.read(func(x *session.Exchange) { j.today, j.date = x.Zone().Date(now), x.Date() })
	j.usage, err = c.Venue.Usage()
	return j, err
}

func (j *judge) add(kind CautionKind, format string, args ...any) {
	j.found = append(j.found, Caution{kind, fmt.Sprintf(format, args...)})
}

func (j *judge) cautions(t *venue.Trial) []Caution {
	if t.Refusal() != nil {
		return nil
	}
	j.found = FinalCaution(t.Command)
	if len(t.Twins) > 0 {
		j.add(AskedTwice, "The same waits already, as %s. To approve both may be to do it twice.", strings.Join(t.Twins, ", "))
	}
	for _, event := range slices.Concat(t.Events, t.Aftermath) {
		if catalog.Events.Of(event).ShowsGiver(j.giver, event) {
			j.event(t, event)
		}
	}
	if more := len(j.found) - mostCautions; more > 0 {
		j.found = j.found[:mostCautions]
		j.add(MoreCautions, "There are %d more such cautions.", more)
	}
	return j.found
}

func (j *judge) event(t *venue.Trial, event session.Event) {
	switch e := event.(type) {
	case *session.PhaseChanged:
		if e.Date != j.date {
			_, opens := t.Command.(*session.Open)
			j.newDate(e.Date, opens)
		}
	case *session.Deposited:
		j.amount(t.Market, "deposit", e.Member, e.Currency, e.Amount)
	case *session.Transferred:
		j.amount(t.Market, "transfer", e.Member, money.AMD, max(e.Amount, -e.Amount))
		if known := j.usage.Markets(); known == nil {
			j.add(UnknownMarket, "No drams have ever been moved to or from the market %q, or any other.", e.Market)
		} else if !slices.Contains(known, e.Market) {
			j.add(UnknownMarket, "No drams have ever been moved to or from the market %q. Those so far: %.200q.", e.Market, strings.Join(known, ", "))
		}
	case *session.Payment:
		if _, withdraws := t.Command.(*session.Withdraw); withdraws {
			j.amount(t.Market, "withdrawal", session.MemberID(e.Member), e.Currency, e.Amount)
		}
	case *session.MarginAlert:
		j.alert(e)
	}
}

func (j *judge) alert(e *session.MarginAlert) {
	figures := fmt.Sprintf("its value would be %s %s", money.Grouped(string(e.Value)), e.Currency)
	switch e.Kind {
	case margin.Due:
		j.add(ClosesOut, "%s's client %s is to be closed out: %s, under its minimum margin of %s.",
			e.Member, e.Portfolio, figures, money.Grouped(string(e.MinimumMargin)))
	case margin.Notice:
		j.add(MarginCall, "%s's client %s gets a margin notice: %s, under its initial margin of %s.",
			e.Member, e.Portfolio, figures, money.Grouped(string(e.InitialMargin)))
	default:
	}
}

func daysBetween(from, to session.Date) int64 {
	return (to.In(time.UTC).Unix() - from.In(time.UTC).Unix()) / (24 * 60 * 60)
}

func (j *judge) newDate(date session.Date, opens bool) {
	inWords := func(d session.Date) string { return d.In(time.UTC).Format("Monday 2 January 2006") }
	count := func(days int64) string { return money.Grouped(fmt.Sprint(days)) }
	switch ahead := daysBetween(j.today, date); {
	case ahead > daysFromToday:
		j.add(UnusualDate, "%s is %s days from now. Today is %s. Once that day is settled, no earlier one can be opened.",
			inWords(date), count(ahead), inWords(j.today))
	case ahead < -daysFromToday:
		j.add(UnusualDate, "%s was %s days ago. Today is %s.", inWords(date), count(-ahead), inWords(j.today))
	case opens && j.date != 0 && daysBetween(j.date, date) > daysFromLastDay:
		j.add(UnusualDate, "%s is %s days after the last trading day, %s.", inWords(date), count(daysBetween(j.date, date)), inWords(j.date))
	}
	j.date = date
}

func (j *judge) amount(market *session.Market, what string, member session.MemberID, c session.Currency, a session.Amount) {
	show := func(a session.Amount) string { return money.Grouped(a.Format(c)) + " " + string(c) }
	own, others := j.usage.Usual(member, c), j.usage.Usual("", c)
	var usual string
	switch {
	case own != 0 && a/own >= timesUsual:
		usual = fmt.Sprintf("That is %s times its usual size, which is %s.", money.Grouped(fmt.Sprint(int64(a/own))), show(own))
	case own == 0 && others != 0 && a/others >= timesOthers:
		usual = fmt.Sprintf("It has no usual size in %s yet, and that of the other members is %s.", c, show(others))
	case own == 0 && inDrams(market, c, a).GreaterThanOrEqual(decimal.NewFromInt(firstAmountDrams)):
		usual = fmt.Sprintf("It has no usual size in %s yet.", c)
	default:
		return
	}
	j.add(UnusualAmount, "The %s for %s is %s: %s %s. %s", what, member, show(a), a.Words(c), c, usual)
}

// inDrams values an amount at the reference price, or at one to one without it.
func inDrams(market *session.Market, c session.Currency, a session.Amount) decimal.Decimal {
	value := decimal.NewFromInt(int64(a / c.Unit()))
	for _, i := range market.Instruments {
		if i.Symbol.Currency() == c && i.Reference != 0 {
			return value.Mul(decimal.RequireFromString(i.Reference.Format(0)))
		}
	}
	return value
}
