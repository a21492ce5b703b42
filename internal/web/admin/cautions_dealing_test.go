package admin_test

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestADealerIsAskedBeforeAMarginCallOrAStopOut(t *testing.T) {
	x := startDealing(t)
	x.do("deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=10000")
	adjust := func(amount string) string {
		return line("account-adjust member=ALPHA account=own reason=slip amount=" + amount)
	}
	x.ask("POST dry-run/commands", adjust("-5"), x.as("member")).is(200).lacks("cautions", "rejected")
	x.ask("POST dry-run/commands", adjust("-30000"), x.as("member")).
		is(200, `"kind":"margin_notice"`, "account own gets a margin call: its equity would be 65,400.00 AMD").lacks(`"kind":"close_out"`)
	stopsOut := func() {
		t.Helper()
		answer := x.ask("POST dry-run/commands", adjust("-70000"), x.as("member")).
			is(200, "account own is to be stopped out: its equity would be 25,400.00 AMD")
		answer.lacks("margin_notice")
		assert.Equal(t, "the stop-outs named", strings.Count(answer.body, `"kind":"close_out"`), 1)
	}
	stopsOut()
	x.do("withdraw member=ALPHA currency=USD amount=10000") // It now finds no cover.
	stopsOut()
}

func TestADealerIsAskedBeforeAStopOutCancelsOrders(t *testing.T) {
	x := startDealing(t)
	x.do(`dealing-group member=ALPHA id=g pending-margin=true
deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=10000 type=limit price=390`)
	x.ask("POST dry-run/commands", line("account-adjust member=ALPHA account=own reason=slip amount=-70000"), x.as("member")).
		is(200, `"kind":"close_out"`, "pending orders that hold margin are cancelled")
}

func TestADealerIsAskedAboutAnUnusualMarkupOrSwap(t *testing.T) {
	x := startDealing(t)
	x.do("deal member=ALPHA account=own id=1 instrument=USD/AMD side=buy qty=1000") // A higher markup now waits.
	const group = "dealing-group member=ALPHA id=g instrument=USD/AMD "
	for terms, want := range map[string]string{
		"markup=4":                     "",
		"markup=4.01":                  "the markup on USD/AMD is 4.01: 1.01% of the price, which is 400.00.",
		"swap-long=-0.8":               "",
		"swap-long=-3":                 "the swap of a long in USD/AMD is -3: a night costs or pays 0.75%",
		"swap-short=0.81":              `"case":"swap_short"`,
		"swap=money swap-long=-800":    "",
		"swap=money swap-long=-801":    `"case":"swap_long"`,
		"swap=percent swap-short=-72":  "",
		"swap=percent swap-short=-360": `"percent":"1"`,
	} {
		answer := x.ask("POST dry-run/commands", line(group+terms), x.as("member")).is(200, want)
		answer.lacks("rejected")
		assert.Equal(t, "a caution for "+terms, strings.Contains(answer.body, "cautions"), want != "")
	}
	x.do(group + "markup=10 swap-long=-3")
	x.ask("POST dry-run/commands", line(group+"stops-level=0.10"), x.as("member")).is(200).lacks("cautions", "rejected")
}
