package console_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/browsertest"
)

func TestAClerksDay(t *testing.T) {
	b := browsertest.New(t)
	x := offMarketDay(t)
	orderOverFIX(x, "ALPHA", "buy", "2000", "389")
	x.Exec("bust trade=2 reason=mistyped", "withdraw member=ALPHA currency=AMD amount=1500.50",
		"phase post-trading", "phase closed", "settle", "open date=2026-12-22")
	x.Luma("logins", "add", "clerk", "--role", "member", "--member", "ALPHA")
	b.Open("https://" + x.Nodes[0].HTTP)
	b.LogIn(filepath.Join(x.Dir, "logins", "clerk.toml"))

	b.Visit("records", "There are no such trades on this day.")
	b.Hides("Alerts")
	b.Fill("date", "2026-12-21")
	b.Shows("1–2 of 2", "38,800,000.00", "mistyped")
	b.Hides("BETA")
	b.Check("records")
	file := b.Download("Export CSV")
	assert.Equal(t, "lines", strings.Count(file, "\n"), 3)
	assert.Equal(t, "the file names the other side", strings.Contains(file, "BETA"), false)
	b.Fill("q", "388")
	b.Shows("1–1 of 1")
	b.Click("Orders")
	b.Shows("Average price", "filled")
	b.Screenshot("records-orders")
	b.Click("Movements")
	b.Shows("1,500.50", "net-obligation", "Off the account")
	b.Check("records-movements")

	b.Visit("statements", "Save the statement", "statement-ALPHA-AMD.camt053.xml", "388.00", "View invoice")
	b.Hides("BETA", "trades.csv")
	b.Check("statements")
	b.Language("hy")
	b.Shows("Ստորագրված ֆայլեր", "388,00")
	b.Screenshot("statements-hy")
	b.Open(browsertest.Eval[string](b, `document.querySelector('a[href$="lang=hy"]').href`))
	b.Shows("Քաղվածք՝ 21.12.2026", "500,50")
	b.Check("statement-hy")
}
