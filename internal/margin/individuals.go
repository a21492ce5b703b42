package margin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// A history is what decides whether an individual may have the increased category.
type history struct {
	assets    money.Figure // in drams, when the last day ended
	traded    []money.Date // its latest days with a trade here, oldest first
	elsewhere []money.Date // likewise, as its broker has entered them
}

const (
	keptDays         = 64 // of trading here, unless the rules ask for more
	maxDaysElsewhere = 366
)

// TradedDays are the days on which a portfolio's client has traded through other brokers.
type TradedDays struct {
	Portfolio PortfolioID
	Dates     []money.Date // all of them, in place of any that were entered before
}

// AdmitDays returns why a client may not have days traded elsewhere, or nil.
func (l *Ledger) AdmitDays(individual bool, d *TradedDays) *service.Refusal {
	switch {
	case !individual:
		return refuse(NotAllowed, "days traded count for individuals alone, and the client of %s is none", d.Portfolio)
	case len(d.Dates) > maxDaysElsewhere:
		return refuse(NotAllowed, "a client has at most 366 days traded elsewhere: give the latest")
	}
	for _, date := range d.Dates {
		if !date.Valid() || l.date != 0 && date > l.date {
			return refuse(NotAllowed, "%s is not a date up to the trading day, %s", date, l.date)
		}
	}
	return nil
}

// SetDays enters days that have been admitted, and returns them in their sequence.
func (l *Ledger) SetDays(p *Portfolio, dates []money.Date) TradedDays {
	p.client.elsewhere = slices.Compact(slices.Sorted(slices.Values(dates)))
	return TradedDays{p.id, slices.Clone(p.client.elsewhere)}
}

func (l *Ledger) noteDayTraded(c *client) {
	if c.individual && edition.SeasonedIndividuals.In(l.edition) {
		c.traded = append(c.traded, l.date)
		c.traded = c.traded[max(len(c.traded)-max(keptDays, l.rules.Individuals.DaysTraded), 0):]
	}
}

// assumeDaysTraded gives dates to the days that were only counted. The last is known, and the others are taken to be as
// early as they could be, so that none counts for longer than it should.
func (l *Ledger) assumeDaysTraded() {
	for c := range l.individuals {
		for n := range min(c.daysTraded-1, maxDaysElsewhere) {
			if date := daysAfter(c.since, n); date < c.lastTraded {
				c.traded = append(c.traded, date)
			}
		}
		if c.lastTraded != 0 {
			c.traded = append(c.traded, c.lastTraded)
		}
	}
}

// noteAssets remembers what each individual has as a day ends.
func (l *Ledger) noteAssets() {
	if !edition.SeasonedIndividuals.In(l.edition) {
		return
	}
	l.closingRate = l.base.price
	for c := range l.individuals {
		c.assets = money.Figure(l.assetsNow(c).String())
	}
}

func (l *Ledger) individuals(yield func(*client) bool) {
	for _, p := range l.portfolios {
		if c := p.client; c.individual && c.portfolios[0] == p && !yield(c) {
			return
		}
	}
}

func (l *Ledger) assetsNow(c *client) (value decimal.Decimal) {
	for _, p := range c.portfolios {
		value = value.Add(l.value(p, nil).value)
	}
	return value
}

func daysAfter(d money.Date, days int) money.Date {
	return money.DateOf(d.In(time.UTC).AddDate(0, 0, days))
}

func daysBetween(from, to money.Date) int {
	return int((to.In(time.UTC).Unix() - from.In(time.UTC).Unix()) / (24 * 60 * 60))
}

// recentDays counts the days on which a client has traded, here or elsewhere, within the rules' days as a client.
func (l *Ledger) recentDays(c *client) int {
	window := l.rules.Individuals.DaysAsClient
	days := slices.DeleteFunc(slices.Concat(c.traded, c.elsewhere), func(d money.Date) bool {
		return d > l.date || window > 0 && daysBetween(d, l.date) > window
	})
	slices.Sort(days)
	return len(slices.Compact(days))
}

// qualify returns why an individual may not have the increased category, or nil.
func (l *Ledger) qualify(c *client, since money.Date) *service.Refusal {
	t, currency, days := l.rules.Individuals, l.rules.Currency, 0
	if since != 0 && l.date > since {
		days = daysBetween(since, l.date)
	}
	value, rate, traded, wording := l.assetsNow(c), drams(l.base.price), c.daysTraded, "has %s, %d days as a client and %d traded"
	if edition.SeasonedIndividuals.In(l.edition) {
		value, rate, traded = exact(c.assets), drams(cmp.Or(l.closingRate, l.base.price)), l.recentDays(c)
		wording = "had %s at the end of the day before, and has %d days as a client and %d recently traded"
	}
	places := int32(currency.Decimals())
	has := func(a money.Amount) bool {
		return a > 0 && value.GreaterThanOrEqual(decimal.New(int64(a), -places).Mul(rate))
	}
	if has(t.Assets) || has(t.LesserAssets) && days >= t.DaysAsClient && traded >= t.DaysTraded {
		return nil
	}
	var ways []string
	if t.Assets > 0 {
		ways = append(ways, money.Grouped(t.Assets.Format(currency))+" "+string(currency))
	}
	if t.LesserAssets > 0 {
		ways = append(ways, fmt.Sprintf("%s %s with %d days as a client and %d traded",
			money.Grouped(t.LesserAssets.Format(currency)), currency, t.DaysAsClient, t.DaysTraded))
	}
	if ways == nil {
		return refuse(NotAllowed, "the market sets no thresholds above which an individual may be increased")
	}
	return refuse(NotAllowed, "to be increased an individual needs %s; this one "+wording,
		strings.Join(ways, ", or "), money.Grouped(value.DivRound(rate, places).StringFixed(places)), days, traded)
}
