package e2e

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestAWholeDay(t *testing.T) {
	t.Parallel()
	x := exchangetest.Start(t, exchangetest.Options{Market: market})
	alpha, beta, gamma := x.Trader("ALPHA"), x.Trader("BETA"), x.Trader("GAMMA")
	x.AwaitLogons()
	tradeADay(t, x, alpha, beta, gamma, func() {})
}

// tradeADay follows examples/whole-day.day, and calls midday while an order rests half filled.
func tradeADay(t *testing.T, x *exchangetest.Exchange, alpha, beta, gamma member, midday func()) {
	t.Helper()
	everyone := func(want message) {
		for _, m := range []member{alpha, beta, gamma} {
			m.Expect(want)
		}
	}
	ask(alpha, buy("early", 1000, "400"), "150=8|39=8|103=2|58=phase:*")
	x.Exec("open date="+today, "deposit member=ALPHA currency=AMD amount=20000000",
		"deposit member=BETA currency=USD amount=30000", "deposit member=GAMMA currency=USD amount=20000", "phase trading")
	everyone("35=h|336=pre-trading|340=4|325=Y|625=" + today)
	everyone("35=h|336=trading|340=2")

	place(beta, sell("b1", 10000, "400.50"))
	place(gamma, sell("g1", 10000, "400.25"))
	place(alpha, buy("a1", 15000, "401"))
	alpha.Expect(
		"150=F|39=1|527=1|31=400.25|32=10000|14=10000|151=5000|6=400.25|381=4002500.00|12=200.13|851=2|453=",
		"150=F|39=2|527=2|31=400.50|32=5000|14=15000|151=0|6=400.3333")
	gamma.Expect("150=F|39=2|11=g1|527=1|32=10000|851=1|453=")
	beta.Expect("150=F|39=1|11=b1|527=2|32=5000|151=5000")

	midday()

	ask(alpha, "35=BB|909=funds", "35=BA|15=AMD|900=13995000.00|899=13995000.00", "15=EUR", "15=USD|900=15000.00")
	ask(alpha, buy("a2", 1500, "400"), "150=8|11=a2|103=13|58=lot_size:*")
	ask(alpha, buy("a3", 1000, "404.51"), "150=8|11=a3|58=spread:*")
	ask(alpha, buy("a4", 40000, "400"), "150=8|11=a4|103=3|58=funds:*")
	ask(beta, buy("b2", 1000, "400.50"), "150=8|11=b2|58=self_match:*")
	ask(gamma, "35=AY|902=w1|895=4|903=3|15=AMD|53=1000000", "35=AZ|902=w1|905=1|53=1000000.00")

	x.Exec("phase post-trading")
	beta.Expect("150=C|39=C|11=b1|14=5000|151=0|58=expired")
	everyone("35=h|336=post-trading|340=2")
	place(gamma, sell("g2", 6000, "")+"|111=2000")
	place(beta, sell("b3", 3000, "400.33"))
	place(alpha, buy("a5", 6000, ""))
	alpha.Expect("150=F|31=400.33|32=2000", "150=F|31=400.33|32=3000", "150=F|31=400.33|32=1000|39=2")
	gamma.Expect("150=F|32=2000", "150=F|32=1000|151=3000")
	beta.Expect("150=F|32=3000|39=2")
	ask(alpha, "35=D|11=a6|55=EUR/AMD|54=1|38=1000|40=2", "150=8|58=no_vwap:*")

	members := map[string]member{"ALPHA": alpha, "BETA": beta, "GAMMA": gamma}
	closeAndCompare(t, x, members)
	gamma.Expect("150=C|11=g2")
	everyone("35=h|336=closed|340=3")

	paid := map[string]string{}
	for _, e := range x.Exec("settle") {
		if e["event"] == "payment" {
			paid[e["member"]+" "+e["currency"]] = e["amount"]
		}
	}
	want := map[string]string{
		"ALPHA AMD": "11593020.00", "ALPHA USD": "21000.00", "BETA AMD": "3203490.00", "BETA USD": "22000.00",
		"GAMMA AMD": "4203490.00", "GAMMA USD": "7000.00",
	}
	if !maps.Equal(paid, want) {
		t.Errorf("paid %v, want %v", paid, want)
	}
	everyone("35=h|336=idle|340=3")
	quiet(alpha, beta, gamma)
	compareWithReport(t, x, members)
}

// compareWithReport checks that trades.csv has the fills that the members were told of, each once, and no others.
func compareWithReport(t *testing.T, x *exchangetest.Exchange, members map[string]member) {
	t.Helper()
	var told, reported []string
	for name, m := range members {
		for _, fill := range m.Received("35=8|150=F") {
			told = append(told, fmt.Sprintln(name, fill.Get(11), fill.Get(54), fill.Get(32), fill.Get(31)))
		}
	}
	for _, row := range x.Report(today, "trades.csv") {
		reported = append(reported, fmt.Sprintln(row["buyer"], row["buy_id"], 1, row["qty"], row["price"]),
			fmt.Sprintln(row["seller"], row["sell_id"], 2, row["qty"], row["price"]))
	}
	slices.Sort(told)
	slices.Sort(reported)
	if !slices.Equal(told, reported) {
		t.Errorf("the members were told of\n%s\nand the report has\n%s", told, reported)
	}
}

// closeAndCompare closes the day, and checks that its obligations and fees are the sums of the fills that the
// members were told of.
func closeAndCompare(t *testing.T, x *exchangetest.Exchange, members map[string]member) {
	t.Helper()
	type sums map[string]decimal.Decimal
	told, cleared := sums{}, sums{}
	add := func(s sums, key, amount string, sign int64) {
		s[key] = s[key].Add(decimal.RequireFromString(amount).Mul(decimal.NewFromInt(sign)))
		if s[key].IsZero() {
			delete(s, key)
		}
	}
	for name, m := range members {
		for _, fill := range m.Received("35=8|150=F") {
			bought := map[string]int64{"1": 1, "2": -1}[fill.Get(54)]
			add(told, name+" USD", fill.Get(32), bought)
			add(told, name+" AMD", fill.Get(381), -bought)
			add(told, name+" fee", fill.Get(12), 1)
		}
	}
	for _, e := range x.Exec("phase closed") {
		switch e["event"] {
		case "obligation":
			add(cleared, e["member"]+" "+e["currency"], e["net"], 1)
		case "fee":
			add(cleared, e["member"]+" fee", e["amount"], 1)
		}
	}
	if len(told) == 0 || !maps.EqualFunc(told, cleared, decimal.Decimal.Equal) {
		t.Errorf("the fills come to %v, and clearing to %v", told, cleared)
	}
}
