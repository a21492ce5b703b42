package surveil_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

const (
	fourMembers = `member = [{ id = "ALPHA" }, { id = "BETA" }, { id = "GAMMA" }, { id = "DELTA" }]` + "\n"
	bareMarket  = fourMembers + "[[instrument]]\nsymbol = 'USD/AMD'\ntick = '0.01'\nfee_percent = '0.005'\n"
	plainMarket = bareMarket + "reference_price = 400\n"
)

var (
	tradeLine = regexp.MustCompile(`^(\w+) (sells|buys) (\d+) (?:to|from) (\w+) at ([\d.]+)( by address)?$`)
	orderLine = regexp.MustCompile(`^(\w+) (bids|offers) (\d+) at ([\d.]+) as (.*)$`)
)

// dayOf makes a script of lines in which "ALPHA sells 1000 to BETA at 400" is a trade that ALPHA takes, and
// "ALPHA bids 1000 at 400 as a1" an order. It opens the day and funds the members.
func dayOf(date, text string) string {
	var out strings.Builder
	out.WriteString("open date=" + date + "\naddressed on\n")
	for _, m := range []string{"ALPHA", "BETA", "GAMMA", "DELTA"} {
		fmt.Fprintf(&out, "deposit member=%[1]s currency=AMD amount=9000000000\ndeposit member=%[1]s currency=USD amount=20000000\n", m)
	}
	out.WriteString("phase trading\n")
	sides := map[string][2]string{"sells": {"sell", "buy"}, "buys": {"buy", "sell"}, "bids": {"buy"}, "offers": {"sell"}}
	order := func(member, side, qty, price, id string) {
		fmt.Fprintf(&out, "order member=%s instrument=USD/AMD side=%s qty=%s price=%s id=%s\n", member, side, qty, price, id)
	}
	for n, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if m := tradeLine.FindStringSubmatch(line); m != nil {
			first, second := fmt.Sprint("r", n), fmt.Sprint("t", n)
			if m[6] != "" {
				first, second = first+" to="+m[1], second+" to="+m[4]
			}
			order(m[4], sides[m[2]][1], m[3], m[5], first)
			order(m[1], sides[m[2]][0], m[3], m[5], second)
		} else if m := orderLine.FindStringSubmatch(line); m != nil {
			order(m[1], sides[m[2]][0], m[3], m[4], m[5])
		} else {
			out.WriteString(line + "\n")
		}
	}
	return out.String()
}

func parsed(t testing.TB, market, text string) ([]script.Line, session.Market) {
	t.Helper()
	file, err := marketfile.Parse("market", []byte(market))
	assert.OK(t, err)
	lines, err := script.Parse("script", []byte(text))
	assert.OK(t, err)
	return lines, file.Market
}

func findingsOf(t testing.TB, market, text string, e session.Edition, o surveil.Options) *surveil.Findings {
	t.Helper()
	lines, m := parsed(t, market, text)
	found, err := surveil.Script(slices.Values(lines), m, e, o)
	assert.OK(t, err)
	return found
}

func alertsOf(t testing.TB, market, text string) []surveil.Alert {
	t.Helper()
	return findingsOf(t, market, dayOf("2026-12-21", text), session.NewestEdition(), surveil.Options{}).Alerts
}

// A story is a day, and each alert that it must give, as its id and its text.
type story struct{ name, market, day, want string }

func (s story) check(t *testing.T) {
	t.Run(s.name, func(t *testing.T) {
		var got []string
		for _, a := range alertsOf(t, s.market, s.day) {
			got = append(got, a.ID+": "+a.Text)
		}
		assert.Equal(t, "the alerts", strings.Join(got, " "), strings.Join(strings.Fields(s.want), " "))
	})
}
