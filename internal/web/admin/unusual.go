package admin

import (
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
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

	// A price that is set is held to the one that it replaces.
	percentFromPrice = 20
)

// A priced is an instrument, or with a member that broker's collateral.
type priced struct {
	member session.MemberID
	name   string
}

func (j *judge) price(of priced, to session.Price) {
	from := j.prices[of]
	if to == 0 {
		return
	}
	j.prices[of] = to
	if from != 0 && max(to-from, from-to) > from/100*percentFromPrice {
		j.add(UnusualPrice, "", priceFigures(of, from, to),
			"The price of %s goes from %s to %s.", of.name, money.Grouped(from.Format(2)), money.Grouped(to.Format(2)))
	}
}

func priceFigures(of priced, from, to session.Price) Figures {
	return Figures{"asset": of.name, "from": from.Format(2), "to": to.Format(2)}
}

func daysBetween(from, to session.Date) int64 {
	return (to.In(time.UTC).Unix() - from.In(time.UTC).Unix()) / (24 * 60 * 60)
}

func (j *judge) newDate(date session.Date, opens bool) {
	inWords := func(d session.Date) string { return d.In(time.UTC).Format("Monday 2 January 2006") }
	count := func(days int64) string { return money.Grouped(fmt.Sprint(days)) }
	apart := func(days int64, other session.Date) Figures {
		return Figures{"date": date.String(), "days": fmt.Sprint(days), "other": other.String()}
	}
	switch ahead := daysBetween(j.today, date); {
	case ahead > daysFromToday:
		j.add(UnusualDate, "ahead", apart(ahead, j.today), "%s is %s days from now. Today is %s. Once that day is settled, no earlier one can be opened.",
			inWords(date), count(ahead), inWords(j.today))
	case ahead < -daysFromToday:
		j.add(UnusualDate, "past", apart(-ahead, j.today), "%s was %s days ago. Today is %s.", inWords(date), count(-ahead), inWords(j.today))
	case opens && j.date != 0 && daysBetween(j.date, date) > daysFromLastDay:
		j.add(UnusualDate, "gap", apart(daysBetween(j.date, date), j.date),
			"%s is %s days after the last trading day, %s.", inWords(date), count(daysBetween(j.date, date)), inWords(j.date))
	}
	j.date = date
}

func (j *judge) amount(market *session.Market, what string, member session.MemberID, c session.Currency, a session.Amount) {
	own, others := j.usage.Usual(member, c), j.usage.Usual("", c)
	var which, usual string
	figures := Figures{"member": string(member), "currency": string(c), "amount": a.Format(c)}
	switch {
	case own != 0 && a/own >= timesUsual:
		which, figures["usual"], figures["times"] = "own", own.Format(c), fmt.Sprint(int64(a/own))
		usual = fmt.Sprintf("That is %s times its usual size, which is %s.", money.Grouped(fmt.Sprint(int64(a/own))), sum(own, c))
	case own == 0 && others != 0 && a/others >= timesOthers:
		which, figures["usual"] = "others", others.Format(c)
		usual = fmt.Sprintf("It has no usual size in %s yet, and that of the other members is %s.", c, sum(others, c))
	case own == 0 && huge(market, c, a):
		which, usual = "first", fmt.Sprintf("It has no usual size in %s yet.", c)
	default:
		return
	}
	j.add(UnusualAmount, which, figures, "The %s for %s is %s: %s %s. %s", what, member, sum(a, c), a.Words(c), c, usual)
}

func sum(a session.Amount, c session.Currency) string {
	return credits.Money{Currency: c, Amount: a}.Sum()
}

func huge(market *session.Market, c session.Currency, a session.Amount) bool {
	return inDrams(market, c, a).GreaterThanOrEqual(decimal.NewFromInt(firstAmountDrams))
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
