package dealerfile

import (
	"errors"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

var errNoRows = errors.New("it has no row under its headings")

// dealerColumn lets a file say whose it is, so that it cannot go into another's books.
var dealerColumn = &sheet.Column{Headings: []string{"dealer", "member"}}

func checkDealer(row sheet.Row, dealer session.MemberID) {
	if named := row.Text(dealerColumn); named != "" && !strings.EqualFold(named, string(dealer)) {
		row.Failf(dealerColumn, "%.80q is not %s, whose import this is", named, dealer)
	}
}

func decimals(figure money.Figure) int {
	_, fraction, _ := strings.Cut(string(figure), ".")
	return len(fraction)
}

// large reads what may well run to thousands. So 1.000 is in doubt, even beside a commission of 0.002.
func large(row sheet.Row, c *sheet.Column) money.Figure {
	figure := row.Figure(c)
	if decimals(figure) == 3 {
		row.Failf(c, "%.80q may be in thousands: write it with no mark between them, and with two decimals or none", row.Text(c))
	}
	return figure
}

// ratio is a leverage as dealers write it. A spreadsheet takes 1:50 for a time, and may save it as 01:50:00.
var ratio = regexp.MustCompile(`^0?1 ?: ?(\d+)(:00)?$`)

func leverage(row sheet.Row, c *sheet.Column) dealing.Leverage {
	text := row.Text(c)
	if text == "" {
		return 0
	}
	times := ratio.ReplaceAllString(text, "$1")
	if !strings.Contains(text, ":") {
		times = string(large(row, c))
	}
	n, err := money.ParseQty(times)
	if err != nil || n < 1 || n > dealing.MaxLeverage {
		row.Failf(c, "%.80q is not a leverage from 1 to %d: write 100 for 1:100, which a spreadsheet takes for a time", text, dealing.MaxLeverage)
	}
	return dealing.Leverage(n)
}

func yesOrNo(row sheet.Row, c *sheet.Column) *bool {
	return sheet.Parse(row, c, func(text string) (*bool, error) {
		yes, err := textfile.Bool(text)
		return &yes, err
	})
}
