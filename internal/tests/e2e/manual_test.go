package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/exchangetest"
)

func TestTheManualsWorkedExchange(t *testing.T) {
	x := startTrading(t, 1)
	page, err := os.ReadFile("../../../docs/fix/messages.md")
	if err != nil {
		t.Fatal(err)
	}
	lines := regexp.MustCompile(`(?m)^([A-Z-]+) +([<>]) (35=.*)$`).FindAllStringSubmatch(string(page), -1)
	if len(lines) == 0 {
		t.Fatal("the page has no worked exchange")
	}
	sessions := map[string]member{}
	for _, line := range lines {
		if name := line[1]; sessions[name] == nil {
			trader, marketData := strings.CutSuffix(name, "-MD")
			sessions[name] = x.Connect(exchangetest.Session{Trader: trader, MarketData: marketData})
		}
	}
	x.AwaitLogons()
	for _, line := range lines {
		if s, m := sessions[line[1]], message(line[3]); line[2] == ">" {
			s.Send(m)
		} else {
			s.Expect(m)
		}
	}
	for _, s := range sessions {
		quiet(s)
	}
}
