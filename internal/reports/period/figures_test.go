package period

import (
	"bytes"
	"fmt"
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// The figures are worked out again here in fractions, sharing nothing with the package: those of trades from each day's
// own CSV files, and those of the book from the engine's own, in a replay.

func rat(v any) *big.Rat {
	r, _ := new(big.Rat).SetString(fmt.Sprint(v))
	return r
}

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func less(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func over(a, b *big.Rat, decimals int) string {
	if b.Sign() == 0 {
		return ""
	}
	return strings.Replace(new(big.Rat).Quo(a, b).FloatString(decimals), "-0.00", "0.00", 1)
}

func perCent(a, b *big.Rat) string { return over(times(a, rat(100)), b, 2) }

// sums are kept by what they are of, such as "2026-12-01 USD/AMD ALPHA bought". The whole period has no date.
type sums map[string]*big.Rat

func (s sums) of(key ...string) *big.Rat {
	if v := s[strings.Join(key, " ")]; v != nil {
		return v
	}
	return new(big.Rat)
}

func (s sums) add(date, instrument, what string, v *big.Rat) {
	for _, date := range []string{date, ""} {
		for _, instrument := range []string{instrument, "all"} {
			s[strings.Join([]string{date, instrument, what}, " ")] = new(big.Rat).Add(s.of(date, instrument, what), v)
		}
	}
}

func (s sums) addTrade(r row) {
	add := func(what string, v *big.Rat) { s.add(r["date"], r["instrument"], what, v) }
	qty, amount := rat(r["qty"]), rat(r["amount"]) // negative in the row of a bust
	count := rat(qty.Sign())
	add("trades", count)
	add("volume", qty)
	add("turnover", amount)
	add(r["session"]+" volume", qty)
	add(r["session"]+" turnover", amount)
	if r["addressed"] == "yes" {
		add("addressed", qty)
	}
	for member, did := range map[string]string{r["buyer"]: " bought", r["seller"]: " sold"} {
		add(member+" trades", count)
		add(member+" turnover", amount)
		add(member+did, qty)
		add(member+did+" for", amount)
	}
}

func (s sums) addBooks(t *testing.T, date string, day []byte) {
	in, err := journal.NewReader(bytes.NewReader(day))
	assert.OK(t, err)
	x, err := in.Header.Exchange()
	assert.OK(t, err)
	var last session.Time
	for r, err := in.Next(); err == nil; r, err = in.Next() {
		for _, i := range x.Instruments() {
			if x.Phase() != session.Trading || i.Halted || r.At == last {
				continue
			}
			add := func(what string, v any) {
				s.add(date, string(i.Symbol), what, times(rat(v), big.NewRat(int64(r.At-last), 1e6)))
			}
			add("open", 1)
			best := map[string]*big.Rat{}
			for side, name := range map[session.Side]string{session.Buy: "bid", session.Sell: "ask"} {
				for level := range x.Depth(i.Symbol, side) {
					if best[name] == nil {
						best[name] = rat(level.Price)
						add("best "+name, level.Shown)
					}
					if away := less(rat(level.Price), best[name]); away.Abs(away).Cmp(times(best[name], rat("0.01"))) <= 0 {
						add(name+" depth", level.Shown)
					}
				}
			}
			if len(best) == 2 {
				add("two-sided", 1)
				add("spread", less(best["ask"], best["bid"]))
				add("middle", times(new(big.Rat).Add(best["ask"], best["bid"]), rat("1/2")))
			}
		}
		x.Apply(r.At, r.Command)
		last = r.At
	}
}

func (s sums) concentration(date, instrument string, members []string) []any {
	whole := times(s.of(date, instrument, "turnover"), rat(2))
	var own []*big.Rat
	squares := new(big.Rat)
	for _, member := range members {
		if v := s.of(date, instrument, member, "turnover"); v.Sign() > 0 {
			own = append(own, v)
			squares.Add(squares, times(v, v))
		}
	}
	slices.SortFunc(own, func(a, b *big.Rat) int { return b.Cmp(a) })
	top := func(n int) string {
		sum := new(big.Rat)
		for _, v := range own[:min(n, len(own))] {
			sum.Add(sum, v)
		}
		return perCent(sum, whole)
	}
	return []any{len(own), over(times(squares, rat(10_000)), times(whole, whole), 0), top(1), top(3), top(5)}
}

func TestAMonthsFiguresAgreeWithASecondCalculation(t *testing.T) {
	m := variedMonth(t, 1)
	journals := reporttest.JournalsFrom(t, edition.First, m.script.String())
	dir := signed(t, journals)
	w := write(t, december, m.rates.String(), dir)

	s, bulletins, busts := sums{}, map[string]row{}, 0
	for n, source := range w.rows("days") {
		day := written{T: t, dir: filepath.Join(dir, source["date"])}
		assert.Equal(t, "the journal's hash is in the manifest", strings.Contains(day.read("manifest.json"), source["journal_sha256"]), true)
		assert.Equal(t, "the edition", source["edition"] == "1", n < 2)
		for _, r := range day.rows("trades") {
			s.addTrade(r)
			busts += strings.Count(r["correction"], "busted")
		}
		for _, r := range day.rows("bulletin") {
			bulletins[r.cells("date instrument session")] = r
		}
		s.addBooks(t, source["date"], journals[n])
	}
	if busts < 3 || s.of("", "all", "trades").Cmp(rat(500)) < 0 || s.of("", "all", "addressed").Sign() == 0 {
		t.Fatalf("the month is too quiet: %d busts in %s trades", busts, s.of("", "all", "trades"))
	}
	assert.Equal(t, "corrections", len(w.rows("corrections")), busts)

	decimals := map[string]int{"USD/AMD": 2, "EUR/AMD": 2, "GBP/AMD": 2, "JPY/AMD": 4}
	check := func(table string, rows int, columns string, want func(r row, of func(...string) *big.Rat) []any) {
		assert.Equal(t, "rows of "+table, len(w.rows(table)), rows)
		for _, r := range w.rows(table) {
			instrument := r["instrument"]
			if instrument == "" {
				instrument = "all"
			}
			var cells []string
			for _, v := range want(r, func(what ...string) *big.Rat { return s.of(append([]string{r["date"], instrument}, what...)...) }) {
				if whole, ok := v.(*big.Rat); ok {
					v = whole.RatString()
				}
				cells = append(cells, fmt.Sprint(v))
			}
			assert.Equal(t, fmt.Sprint(table, ": ", r), r.cells(columns), strings.Join(cells, ","))
		}
	}
	const days, instrumentDays = 23, 5*2 + 18*4
	check("instruments", 4, "trades volume turnover share_percent vwap addressed_percent", func(r row, of func(...string) *big.Rat) []any {
		return []any{
			of("trades"), of("volume"), of("turnover").FloatString(2), perCent(of("turnover"), s.of("", "all", "turnover")),
			over(of("trading turnover"), of("trading volume"), decimals[r["instrument"]]), perCent(of("addressed"), of("volume")),
		}
	})
	check("turnover", instrumentDays, "trades volume turnover addressed_volume post_trading_volume vwap high low difference_percent",
		func(r row, of func(...string) *big.Rat) []any {
			bulletin, difference := bulletins[r.cells("date instrument")+",trading"], ""
			_, given, found := strings.Cut(m.rates.String(), r["date"]+","+r["instrument"][:3]+",")
			assert.Equal(t, fmt.Sprint("a rate in ", r), r["bank_rate"] != "", found)
			if found && bulletin["vwap"] != "" {
				rate := rat(strings.Fields(given)[0])
				assert.Equal(t, "the rate", rat(r["bank_rate"]).Cmp(rate), 0)
				difference = perCent(less(rat(bulletin["vwap"]), rate), rate)
			}
			return []any{
				of("trades"), of("volume"), of("turnover").FloatString(2), of("addressed"), of("post-trading volume"),
				bulletin.cells("vwap high low"), difference,
			}
		})
	check("shares", len(m.members), "days trades turnover share_percent net_cost", func(r row, of func(...string) *big.Rat) []any {
		id := r["member"]
		active := slices.DeleteFunc(slices.Collect(maps.Keys(s)), func(key string) bool {
			return key[0] == ' ' || !strings.HasSuffix(key, " all "+id+" trades") || s[key].Sign() == 0
		})
		return []any{
			len(active), of(id, "trades"), of(id, "turnover").FloatString(2), perCent(of(id, "turnover"), times(of("turnover"), rat(2))),
			less(of(id, "bought for"), of(id, "sold for")).FloatString(2),
		}
	})
	check("purchases", 3*len(m.members), "bought sold net_purchases net_cost buy_price sell_price share_percent",
		func(r row, of func(...string) *big.Rat) []any {
			id := r["member"]
			return []any{
				of(id, "bought"), of(id, "sold"), less(of(id, "bought"), of(id, "sold")), less(of(id, "bought for"), of(id, "sold for")).FloatString(2),
				over(of(id, "bought for"), of(id, "bought"), 4), over(of(id, "sold for"), of(id, "sold"), 4),
				perCent(of(id, "turnover"), times(of("turnover"), rat(2))),
			}
		})
	for table, rows := range map[string]int{"concentration": 5, "concentration-by-day": days + instrumentDays} {
		check(table, rows, "members hhi top1_percent top3_percent top5_percent", func(r row, _ func(...string) *big.Rat) []any {
			return s.concentration(r["date"], r["instrument"], m.members)
		})
	}
	for table, rows := range map[string]int{"spreads": 4, "spreads-by-day": instrumentDays} {
		check(table, rows, "open_seconds two_sided_percent spread spread_bp best_bid_qty best_ask_qty bid_depth ask_depth",
			func(r row, of func(...string) *big.Rat) []any {
				mean := func(what string) string { return over(of(what), of("open"), 0) }
				return []any{
					of("open"), perCent(of("two-sided"), of("open")), over(of("spread"), of("two-sided"), decimals[r["instrument"]]+2),
					over(times(of("spread"), rat(10_000)), of("middle"), 2), mean("best bid"), mean("best ask"), mean("bid depth"), mean("ask depth"),
				}
			})
	}
}
