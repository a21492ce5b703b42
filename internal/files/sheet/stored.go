package sheet

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
)

// A workbook keeps this many digits of a number. Those after them are the noise of its binary fractions.
const keptDigits = 15

// stored returns a workbook's number as it was typed: 1000.1000000000001 is 1000.1.
func stored(text string) (money.Figure, error) {
	n, err := decimal.NewFromString(text)
	if err != nil || len(text) > 40 || n.Exponent() < -400 || n.Exponent() > 400 {
		return "", fmt.Errorf("%.80q is not a number", text)
	}
	// With two decimals, more whole digits would not all have been kept.
	whole := n.NumDigits() + int(n.Exponent())
	if whole > keptDigits || whole > keptDigits-2 && !n.IsInteger() {
		return "", fmt.Errorf("%s has more digits than a workbook keeps of a number: format the column as text, and enter it again", text)
	}
	return money.Figure(n.Round(int32(keptDigits - whole)).String()), nil
}

// An epoch is the date from which a workbook counts days.
type epoch money.Date

const (
	epoch1900 epoch = 1899_12_30
	epoch1904 epoch = 1904_01_01
)

// date returns the date that a cell holds as a count of days, from 1927 to 2173.
func (e epoch) date(c cell) (money.Date, bool) {
	whole, _, _ := strings.Cut(c.text, ".")
	days, err := strconv.Atoi(whole)
	if !c.number || err != nil || days < 10_000 || days >= 100_000 {
		return 0, false
	}
	return money.DateOf(money.Date(e).In(time.UTC).AddDate(0, 0, days)), true
}
