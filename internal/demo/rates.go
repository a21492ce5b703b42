package demo

import (
	"fmt"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// FromRates returns the plan of a day that moves from the previous official rates to those of the date.
// The file has a column of dates, and one for each currency with its rate in drams.
func FromRates(path string, date session.Date) (Plan, error) {
	columns := []string{"date"}
	for _, l := range listings {
		columns = append(columns, string(l.symbol.Currency()))
	}
	t, err := readTable(path, columns...)
	if err != nil {
		return Plan{}, err
	}
	rows, err := t.byDate()
	if err != nil {
		return Plan{}, err
	}
	dates := slices.Sorted(maps.Keys(rows))
	i, found := slices.BinarySearch(dates, date)
	switch {
	case len(dates) < 2:
		return Plan{}, fmt.Errorf("%s needs the rates of two days at least: a day opens at those of the day before", path)
	case i == 0 && found:
		return Plan{}, fmt.Errorf("%s has no rates before %s for the day to open at: try %s", path, date, dates[1])
	case i == 0 || i == len(dates):
		return Plan{}, fmt.Errorf("%s has no rates for %s: it runs from %s to %s", path, date, dates[0], dates[len(dates)-1])
	case !found:
		return Plan{}, fmt.Errorf("%s has no rates for %s: the nearest dates are %s and %s",
			path, longDate(date), dates[i-1], dates[i])
	}
	plan := Plan{Date: date, Previous: dates[i-1], Moves: map[session.Symbol]Move{}}
	for _, l := range listings {
		if plan.Moves[l.symbol], err = t.move(l, rows[plan.Previous], rows[date]); err != nil {
			return Plan{}, err
		}
	}
	return plan, nil
}

func (t *table) byDate() (map[session.Date]int, error) {
	rows := map[session.Date]int{}
	for row := range t.Rows {
		date := t.Rows[row].Date(t.columns["date"])
		if err := t.Err(); err != nil {
			return nil, err
		}
		if _, twice := rows[date]; twice {
			return nil, t.errorf(row, "%s is listed twice", date)
		}
		rows[date] = row
	}
	return rows, nil
}

func (t *table) move(l listing, from, to int) (Move, error) {
	currency := string(l.symbol.Currency())
	// Below this, a tick is too coarse to quote within the spread guard. Above it, the band passes the highest price.
	least, most := 5000*l.tick, money.MaxPrice/10
	var rates [2]session.Price
	for i, row := range []int{from, to} {
		rate, err := money.ParsePrice(string(t.Rows[row].Figure(t.columns[currency])))
		if t.Err() != nil {
			return Move{}, t.Err()
		}
		if err != nil || rate < least || rate > most {
			return Move{}, t.errorf(row, "the %s rate %q is not a price from %s to %s", currency, t.cell(row, currency), least, most)
		}
		rates[i] = l.onTick(rate)
	}
	m := Move{rates[0], rates[1]}
	if distance(m.Open, m.Close) > m.Open/2 {
		return Move{}, t.errorf(to, "%s moves from %s to %s, and the demo follows no move of more than half",
			currency, m.Open, m.Close)
	}
	return m, nil
}
