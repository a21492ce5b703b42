package e2e

import (
	_ "embed"
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestMain(m *testing.M) { exchangetest.Main(m) }

//go:embed testdata/market.toml
var market string

type message = exchangetest.Message

// A member is a trader on any engine.
type member interface {
	Send(message)
	Expect(...message) message
	SkipTo(message) message
	Received(message) []message
}

const today = "2026-12-21"

// startTrading returns an exchange in its trading session. Each member has 100,000,000 drams and 200,000 dollars.
func startTrading(t *testing.T, nodes int) *exchangetest.Exchange {
	t.Helper()
	t.Parallel()
	x := exchangetest.Start(t, exchangetest.Options{Nodes: nodes, Market: market})
	lines := []string{"open date=" + today, "phase trading"}
	for _, m := range []string{"ALPHA", "BETA", "GAMMA"} {
		lines = append(lines, "deposit currency=AMD amount=100000000 member="+m, "deposit currency=USD amount=200000 member="+m)
	}
	x.Exec(lines...)
	return x
}

func buy(id string, qty int, price string) message  { return order(id, 1, qty, price) }
func sell(id string, qty int, price string) message { return order(id, 2, qty, price) }

func order(id string, side, qty int, price string) message {
	m := fmt.Sprintf("35=D|11=%s|55=USD/AMD|54=%d|38=%d|40=2", id, side, qty)
	if price != "" {
		m += "|44=" + price
	}
	return message(m)
}

// to makes an order an addressed one.
func to(member string) message { return message("|453=1|448=" + member + "|447=D|452=17") }

// ask sends a request, and checks the messages that come next.
func ask(m member, request message, answers ...message) message {
	m.Send(request)
	return m.Expect(answers...)
}

// place sends orders, each of which must be accepted.
func place(m member, orders ...message) {
	for _, o := range orders {
		ask(m, o, message("35=8|150=0|39=0|14=0|11="+o.Get(11)))
	}
}

// quiet checks that nothing more has been sent to the traders: the answer to a question would come after it.
func quiet(members ...member) {
	for _, m := range members {
		ask(m, "35=g|335=quiet|263=0", "35=h|335=quiet")
	}
}
