package sessiontest

import (
	"encoding/csv"
	"os"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/session"
)

// A Rate is the central bank's official price of the dollar on a day.
type Rate struct {
	Date  session.Date
	Price string
}

// DollarRates returns the real rates from one date to another, both included.
func DollarRates(t testing.TB, from, to session.Date) (rates []Rate) {
	t.Helper()
	file, err := os.Open(needtest.Reference(t, "cba/rates.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows := must(csv.NewReader(file).ReadAll())
	for _, row := range rows[1:] {
		if date := must(money.ParseDate(row[0])); date >= from && date <= to {
			rates = append(rates, Rate{date, row[slices.Index(rows[0], "USD")]})
		}
	}
	return rates
}
