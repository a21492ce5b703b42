package bankfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func TestASheetOfFuturesTaxesAndSales(t *testing.T) {
	const header = "client,asset,amount,entry,price,price currency,reference,settlement price,contract size,clear variation," +
		"sets,close-out-target,traded elsewhere,broker cutoff,broker excludes,direction\n"
	const first = "c1,USDH7,-10,future,400,AMD,,396,1000,yes,yes,5000.50,2026-11-02,14:30,eur bond\n"
	c, _, err := bankfile.Clients("f", []byte(strings.Replace(header, ",direction", "", 1)+first+
		"c1,AMD,25000,tax,,,T1,,,,,,03.11.2026\nc2,BOND,5,sale,98.5,usd,S1\nc2,USDM7,,,,AMD,,397,1000\n"), "GAMMA")
	assert.OK(t, err)
	got := []string{script.Format(&session.SetBrokerTerms{Member: c.Member, BrokerTerms: c.Terms}), fmt.Sprint(c.Prices, c.Clear, c.Days)}
	got = append(got, script.Format(&session.SetPortfolio{Member: c.Member, PortfolioSetup: c.Portfolios[0]}))
	for _, e := range c.Entries {
		got = append(got, script.Format(&session.BookClient{Member: c.Member, PortfolioEntry: e}))
	}
	assert.Equal(t, "the import", strings.Join(got, "\n"), `broker-terms member=GAMMA cutoff=14:30 exclude=EUR,BOND
[{USDH7 396.00 AMD 1000} {USDM7 397.00 AMD 1000}] [USDH7] [{c1 [2026-11-02 2026-11-03]}]
client member=GAMMA id=c1 sets=yes close-out-target=5000.50
client-future member=GAMMA client=c1 asset=USDH7 contracts=-10 price=400.00 reference=opening/c1/future/USDH7
client-tax member=GAMMA client=c1 asset=AMD amount=25000 reference=T1
client-sale member=GAMMA client=c2 asset=BOND qty=5 price=98.50 currency=USD reference=S1`)

	for row, want := range map[string]string{
		"c2,USDH7,10,future":                   "E (price): a future needs the price",
		"c2,USDH7,,future,400":                 "C (amount): it is empty",
		"c2,USDH7,10,future,400,AMD,,396":      "I (contract size): a settlement price goes with",
		"c2,USDH7,10,future,400,AMD,,,1000":    "H (settlement price): it is empty",
		"c2,USDH7,10,future,400,AMD,,397,1000": "H (settlement price): \"397\" differs",
		"c2,USDH7,10,future,400,AMD,,396,100":  "I (contract size): \"100\" differs",
		"c2,AMD,100,tax":                       "G (reference): a tax needs a reference",
		"c2,AMD,-100,tax,,,T2":                 "C (amount): a tax is written",
		"c2,AMD,100,tax,,,T2,,,,,,,,,credit":   "P (direction): leave it empty",
		"c2,BOND,5,sale,98.5,,S2":              "F (price currency): a price needs its currency",
		"c2,,,,,,,,,,,,,15:00":                 "N (broker cutoff): \"15:00\" differs",
	} {
		_, _, err := bankfile.Clients("f", []byte(header+first+row), "GAMMA")
		if got := fmt.Sprint(err); !strings.Contains(got, "row 3, column "+want) {
			t.Errorf("%s gives %s", row, got)
		}
	}
}
