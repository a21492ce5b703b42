package period

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// farDeal is a day on which ALPHA pays BETA 10% more than the market, in its second trade.
func farDeal(date int, more ...string) string {
	return day(date, append([]string{
		"addressed on", "band instrument=USD/AMD reference=400", trade("a", 10000, "400.00"),
		"order member=BETA id=far instrument=USD/AMD side=sell qty=20000 price=440.00 to=ALPHA",
		"order member=ALPHA id=far instrument=USD/AMD side=buy qty=20000 price=440.00 to=BETA",
	}, more...)...)
}

func TestAlertsHaveTheirClosingsFromAnyLaterDay(t *testing.T) {
	dir := signedScript(t, farDeal(1),
		farDeal(2, `close-alert alert=off_market-1-2 remark="of the day before"`),
		farDeal(3, `close-alert alert=off_market-3-6 remark="to be busted"`, "bust trade=6 reason=mistyped"),
		farDeal(4), day(7), day(8),
		day(9, `close-alert alert=off_market-2-4 remark="=a <fine>"`, "close-alert alert=off_market-2-4 remark=paid"))
	span := Span{2026_12_02, 2026_12_04}
	w := write(t, span, "", dir)
	w.want("alerts", "date id kind members gain trades state closed_at closed_by remark",
		"2026-12-02,off_market-2-4,off_market,ALPHA BETA,800000.00,4,closed,2026-12-09T11:00:00.000000+04:00,operator | operator,'=a <fine> | paid",
		"2026-12-03,off_market-3-6,off_market,,,,closed,2026-12-03T11:00:00.000000+04:00,operator,to be busted",
		"2026-12-04,off_market-4-8,off_market,ALPHA BETA,800000.00,8,open,,,")
	w.want("days", "day used_for", "2,period", "3,period", "4,period", "7,alerts")
	assert.Equal(t, "the page has the remark", strings.Contains(w.read("period.html"), "=a &lt;fine&gt; | paid"), true)

	w = write(t, oneDay(t, "2026-12-02"), "", filepath.Join(dir, "2026-12-02"), filepath.Join(dir, "2026-12-09"))
	w.want("alerts", "state", "closed")
	assert.Equal(t, "the gap is noted", strings.Contains(w.checks, "days are missing between 2026-12-02 and 2026-12-09"), true)

	write(t, span, "", filepath.Join(dir, "2026-12-02"), filepath.Join(dir, "2026-12-03")).want("alerts", "state", "open", "closed")
}
