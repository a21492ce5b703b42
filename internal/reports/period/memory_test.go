package period

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
)

var dailyOrders = flag.Int("orders", 5000, "how many orders each of the five days of TestADayIsForgottenOnceItIsSummed has")

// busyDay has ALPHA buy and BETA sell, over 40 prices, with a new time every ten orders.
func busyDay(date int) string {
	random := rand.New(rand.NewPCG(uint64(date), 1))
	lines := []string{"deposit member=ALPHA currency=AMD amount=9000000000000", "deposit member=BETA currency=USD amount=9000000000"}
	for n := range *dailyOrders {
		if second := 11*3600 + n*4*3600 / *dailyOrders; n%10 == 0 {
			lines = append(lines, fmt.Sprintf("time %02d:%02d:%02d", second/3600, second/60%60, second%60))
		}
		lines = append(lines, fmt.Sprintf("order member=%s id=o%d instrument=USD/AMD qty=1000 price=400.%02d",
			[]string{"ALPHA side=buy", "BETA side=sell"}[n%2], n, 20+n%2*10+random.IntN(30)))
	}
	return day(date, lines...)
}

func liveHeap() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

func TestADayIsForgottenOnceItIsSummed(t *testing.T) {
	dir := signedScript(t, busyDay(7), busyDay(8), busyDay(9), busyDay(10), busyDay(11))
	days, err := DaysIn(t.Context(), []string{dir}, reporttest.Key.Public(), december, nil)
	assert.OK(t, err)
	var before []int64
	for n, d := range days {
		days[n].Open = func() (*audit.SignedDay, error) {
			before = append(before, liveHeap())
			return d.Open()
		}
	}
	start := time.Now()
	r, err := Make(t.Context(), december, days, new(bankrate.Table), nil)
	assert.OK(t, err)
	kept := (before[4] - before[1]) / 3
	t.Logf("%d orders and %d trades took %v. A day leaves %d bytes.", 5**dailyOrders, r.Totals().Trades, time.Since(start), kept)
	if kept > 16<<10 {
		t.Errorf("a day leaves %d bytes", kept)
	}
}
