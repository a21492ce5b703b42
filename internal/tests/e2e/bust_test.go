package e2e

import (
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/internal/files/profilefile"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

func TestABustReachesEveryone(t *testing.T) {
	x := startTrading(t, 1)
	alpha, beta := x.Trader("ALPHA"), x.Trader("BETA")
	watcher := x.Connect(exchangetest.Session{Trader: "GAMMA", MarketData: true})
	x.AwaitLogons()
	place(beta, sell("b1", 1000, "400"), sell("b2", 2000, "401")+"|526=ticket|50=desk")
	place(alpha, buy("a1", 10000, "401"))
	alpha.Expect("150=F|527=1")
	bought, sold := alpha.Expect("150=F|527=2").Get(17), beta.Expect("150=F", "150=F|527=2").Get(17)
	assert.Equal(t, "trades on the tape", tapeOf(t, x), [2]int{2, 3000})

	x.Nodes[0].Kill()
	x.Nodes[0].Start()
	for _, trader := range []*exchangetest.Trader{alpha, beta, watcher} {
		trader.AwaitLogon(2)
	}
	assert.Equal(t, "trades on the tape", tapeOf(t, x), [2]int{2, 3000})
	ask(watcher, subscribe("book", "27B"), "35=W")
	x.Luma("bust", "2", "A wrong price")

	const terms = "|150=H|527=2|32=2000|31=401.00|58=correction: A wrong price|19="
	alpha.Expect(message("39=1|38=8000|14=1000|151=7000|6=400.00"+terms+bought), "150=D|378=5|38=8000|151=7000")
	beta.Expect(message("39=4|38=2000|14=0|151=0|6=0.00|526=ticket|57=desk" + terms + sold))
	ask(beta, "35=H|11=b2|55=USD/AMD|54=2", "150=I|39=4|14=0")
	ask(alpha, "35=AF|584=all|585=7", "150=I|39=1|38=8000|14=1000|151=7000")
	ask(beta, message("35=AD|568=one|569=1|17="+sold), "35=AQ|748=2", "35=AE|487=0|150=F", message("35=AE|487=1|150=H|527=2|572="+sold))
	ask(beta, "35=AD|568=fills|569=1|150=F", "35=AQ|748=2", "35=AE|527=1", "35=AE|527=2")

	changes := watcher.Expect("35=X").Entries(279)
	if len(changes) != 3 || !changes[0].Has("279=2|269=2|278=2") || !changes[1].Has("269=7|270=400.00") || !changes[2].Has("269=B|271=1000") {
		t.Errorf("market data has %v", changes)
	}
	known := picture{}
	known.apply(watcher.Expect("35=W"))
	assert.Equal(t, "the last trade", known["2"], "1000 at 400.00")
	assert.Equal(t, "trades on the tape", tapeOf(t, x), [2]int{1, 1000})

	x.Exec(settling)
	reports := filepath.Join(t.TempDir(), "reports")
	x.Luma("report", today, "--out", reports)
	x.Luma("audit", "verify", reports, "--key", filepath.Join(x.Dir, "audit.pub"))
}

// tapeOf returns how many trades the API lists, and the volume of its chart.
func tapeOf(t *testing.T, x *exchangetest.Exchange) [2]int {
	profile, err := profilefile.Load(x.Profile)
	assert.OK(t, err)
	client, err := admin.NewClient(profile)
	assert.OK(t, err)
	defer client.Close()
	tape, err := admin.Get[admin.Trades](t.Context(), client, "trades?instrument=USD/AMD")
	assert.OK(t, err)
	var lots int64
	for _, bar := range tape.Bars {
		volume, err := bar.Volume.Int64()
		assert.OK(t, err)
		lots += volume
	}
	return [2]int{len(tape.Trades), int(lots)}
}

func TestTradersHearOfANewDateAndOfAReopening(t *testing.T) {
	x := startTrading(t, 1)
	alpha := x.Trader("ALPHA")
	x.AwaitLogons()
	place(alpha, buy("a1", 1000, "400")+"|75=20261221")
	x.Luma("day", "redate", "2026-12-22", "A wrong day")
	alpha.Expect("35=h|336=trading|625=2026-12-22")
	x.Luma("day", "phase", "post-trading")
	alpha.Expect("150=C|75=20261222", "35=h|336=post-trading")
	x.Luma("day", "reopen", "Too early")
	alpha.Expect("35=h|336=trading|340=2")
	place(alpha, buy("a2", 1000, "400")+"|75=20261222")

	x.Exec(settling)
	rows := x.Report("2026-12-22", "corrections.csv")
	if len(rows) != 2 || rows[0]["what"] != "from 2026-12-21 to 2026-12-22" || rows[1]["reason"] != "Too early" {
		t.Errorf("the corrections are %v", rows)
	}
}
