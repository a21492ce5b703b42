package daybook_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/session"
)

const members, trades = 500, 1_000_000

func memberID(n int) session.MemberID { return session.MemberID(fmt.Sprintf("BANK%03d", n%members)) }

// largeDay returns the journal of a day in which each trade takes two orders.
func largeDay(b *testing.B) []byte {
	var market strings.Builder
	market.WriteString("[[instrument]]\nsymbol = \"USD/AMD\"\ntick = \"0.01\"\nreference_price = \"400\"\nfee_percent = \"0.005\"\n")
	for n := range members {
		fmt.Fprintf(&market, "[[member]]\nid = %q\n", memberID(n))
	}
	file, err := marketfile.Parse("market.toml", []byte(market.String()))
	assert.OK(b, err)
	x, err := session.NewAt(file.Market, session.NewestEdition())
	assert.OK(b, err)
	var encoder journal.Encoder
	data, now := journal.AppendHeader(nil, journal.Header{Day: 1, Opening: x.Snapshot().State}), x.Zone().At(2026_12_21, 11*60*60)
	apply := func(c session.Command) {
		now += 7000
		data = encoder.Append(data, &journal.Record{At: now, Command: c, Events: x.Apply(now, c)})
	}
	apply(&session.Open{Date: 2026_12_21})
	for n := range members {
		apply(&session.Deposit{Member: memberID(n), Currency: "AMD", Amount: "90000000000"})
		apply(&session.Deposit{Member: memberID(n), Currency: "USD", Amount: "90000000"})
	}
	apply(&session.Advance{To: session.Trading})
	random := rand.New(rand.NewPCG(1, 2))
	for n := range trades {
		o := session.Order{Instrument: "USD/AMD", Qty: session.Qty(1000 * (1 + random.IntN(9))), Price: session.Price(100 * (39_950 + random.IntN(100)))}
		buyer := random.IntN(members)
		for side, member := range []int{buyer, buyer + 1 + random.IntN(members-1)} {
			o.Member, o.Side, o.ID = memberID(member), session.Side(side), session.OrderID(fmt.Sprintf("20261221-%d-%d", side, n))
			apply(&o)
		}
	}
	return data
}

func BenchmarkAMillionTrades(b *testing.B) {
	data := largeDay(b)
	heap := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc) / (1 << 20)
	}
	before := heap()
	day := index(b, data)
	held := heap() - before
	assert.Equal(b, "trades", page(b, day.Trades, daybook.Query{BothSides: true}), trades)
	b.Run("first load", func(b *testing.B) {
		for b.Loop() {
			index(b, data)
		}
		b.ReportMetric(held, "MiB-held")
	})
	for _, c := range []struct {
		name string
		daybook.Query
	}{
		{"page", daybook.Query{Sort: "-time"}},
		{"sort by price", daybook.Query{Sort: "-price", Offset: 1000}},
		{"sort by id", daybook.Query{Sort: "id"}},
		{"search", daybook.Query{Search: "1-77777"}},
		{"search two words", daybook.Query{Search: "bank123 5000"}},
	} {
		run := func(name string, work func()) {
			b.Run(name+"/"+c.name, func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
		own, all, orders := c.Query, c.Query, c.Query
		own.Member, all.BothSides, orders.BothSides = memberID(123), true, true
		all.Sort = strings.Replace(all.Sort, "id", "buy_id", 1)
		run("member", func() { page(b, day.Trades, own) })
		run("overseer", func() { page(b, day.Trades, all) })
		run("overseer's orders", func() { page(b, day.Orders, orders) })
	}
	for name, q := range map[string]daybook.Query{"member": {Member: memberID(123)}, "overseer": {BothSides: true}} {
		q.Limit = math.MaxInt
		b.Run(name+"/export", func(b *testing.B) {
			for b.Loop() {
				found, err := day.Trades(q)
				assert.OK(b, err)
				assert.OK(b, found.WriteCSV(io.Discard))
			}
		})
	}
}

func page[R any](b *testing.B, search func(daybook.Query) (*daybook.Found[R], error), q daybook.Query) int {
	q.Limit = 25
	found, err := search(q)
	assert.OK(b, err)
	for row := range found.Rows() {
		runtime.KeepAlive(row)
	}
	return found.Total
}
