package script_test

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
)

func TestPortfoliosGoThroughAnUpgrade(t *testing.T) {
	const market = "testdata/edition2/portfolios/market.toml"
	first, _, _ := strings.Cut(files(t, market)[market], "[[margin.set]]")
	first = strings.Replace(first, ", rank = 1, collar_percent = 2", "", 1)
	var days strings.Builder
	for _, day := range []string{"21", "22", "23"} {
		days.WriteString(strings.ReplaceAll(`open date=2026-12-DAY
client member=GAMMA id=c1 individual=yes since=2026-06-26
client-deposit member=GAMMA client=c1 asset=AMD amount=1000000
deposit member=GAMMA currency=AMD amount=400000
deposit member=BETA currency=USD amount=1000
phase trading
order member=BETA id=b instrument=USD/AMD side=sell qty=1000 price=400
order member=GAMMA client=c1 id=g instrument=USD/AMD side=buy qty=1000 price=400
phase post-trading
phase closed
settle
`, "DAY", day))
	}
	runner := startAt(t, []byte(first), edition.First)
	for _, line := range parse(t, days.String()) {
		runner.Run(line)
	}
	// Its assets are known at once. Its first two days are taken to be 2026-06-26 and 27, which count until 2026-12-23.
	playOn(t, runner, `client-tax member=GAMMA client=c1 asset=AMD amount=1
#> rejected edition
client member=GAMMA id=c1 sets=yes
#> rejected edition
change-instrument instrument=USD/AMD mark-qty=1000
#> rejected edition
close-out member=GAMMA client=c1 instrument=USD/AMD
#> rejected edition
band instrument=USD/AMD reference=410
upgrade
#> upgraded 2
risk member=GAMMA client=c1
#> risk c1 S 3030000.00 M0 72693.00 Mx 36346.50 PRR1 2957307.00 PRR2 2993653.50
client member=GAMMA id=c1 category=increased
client member=GAMMA id=c1 category=standard
open date=2026-12-24
client member=GAMMA id=c1 category=increased
#> rejected not_allowed
client-days member=GAMMA client=c1 dates=2026-12-21
client member=GAMMA id=c1 category=increased`)
}
