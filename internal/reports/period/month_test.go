package period

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

var december = Span{2026_12_01, 2026_12_31}

// A month is the script of a seeded December, and a sheet of rates for most of its days.
type month struct {
	*rand.Rand
	t              *testing.T
	exchange       *session.Exchange // follows the script, to know the numbers of trades
	script, rates  strings.Builder
	members        []string
	listed         []*listed
	orders, trades int
}

type listed struct {
	symbol       session.Symbol
	middle, tick session.Price
	lot, weight  int
}

func (m *month) say(format string, args ...any) {
	text := fmt.Sprintf(format+"\n", args...)
	m.script.WriteString(text)
	lines, err := script.Parse("month", []byte(text))
	assert.OK(m.t, err)
	for _, line := range lines {
		if line.Command == nil {
			continue
		}
		for _, e := range m.exchange.Apply(0, line.Command) {
			if _, ok := e.(*session.Trade); ok {
				m.trades++
			}
		}
	}
}

// variedMonth has icebergs, stops, addressed deals, halts, busts, post-trading, a day without an order, and an
// instrument that is listed late. Its first two days are of edition 1.
func variedMonth(t *testing.T, seed uint64) *month {
	m := &month{
		t: t, exchange: reporttest.Exchange(t),
		Rand: rand.New(rand.NewPCG(seed, 1)), members: []string{"ALPHA", "BETA", "GAMMA", "DELTA", "EPSILON", "ZETA", "A_MEMBER_WITH_A_LONG_ID"},
		listed: []*listed{{"USD/AMD", 400_0000, 100, 10_000, 6}, {"JPY/AMD", 2_5000, 1, 100_000, 1}},
	}
	m.rates.WriteString("date,currency,rate\n")
	for date := december.From; date <= december.To; date++ {
		if weekday := date.In(time.UTC).Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			continue
		}
		switch date {
		case 2026_12_03:
			m.say("upgrade")
		case 2026_12_04:
			m.say(`fail payment=P20261201-000002 note="AC04: the account is closed"`)
			m.say("reissue payment=P20261201-000002\nfail payment=P20261201-000009")
		case 2026_12_31:
			m.say(`close-alert alert=spoofing-5-1 remark="Asked the member: a quote engine was restarted, and withdrew its orders"`)
		case 2026_12_08:
			m.say("add-instrument instrument=EUR/AMD tick=0.05\nadd-instrument instrument=GBP/AMD tick=0.1")
			m.listed = append(m.listed, &listed{"EUR/AMD", 465_0000, 500, 5000, 3})
		}
		m.day(date)
	}
	return m
}

func (m *month) day(date session.Date) {
	m.say("open date=%s\ntime 10:00:00", date)
	if date == december.From {
		for _, id := range m.members[3:] {
			m.say(`admit member=%s name="%s Example Bank" kind=bank`, id, id[:1]+strings.ToLower(id[1:4]))
		}
		m.say("addressed on")
	}
	for _, member := range m.members {
		m.say("deposit member=%s currency=AMD amount=90000000000", member)
		for _, i := range m.listed {
			m.say("deposit member=%s currency=%s amount=900000000", member, i.symbol.Currency())
		}
	}
	for _, i := range m.listed {
		i.middle += i.middle / 4000 / i.tick * i.tick * session.Price(m.IntN(21)-9)
		if date != 2026_12_15 {
			fmt.Fprintf(&m.rates, "%s,%s,%s\n", date, i.symbol.Currency(), i.middle+session.Price(m.IntN(41)-20)*i.tick/2)
		}
	}
	m.say("time 11:00:00\nphase trading")
	pace := 60 + m.IntN(200)
	for second := 11 * 3600; second < 15*3600 && date != 2026_12_10; second += m.IntN(pace) {
		m.say("time %02d:%02d:%02d", second/3600, second/60%60, second%60)
		m.act(date)
	}
	m.say("time 15:00:00\nresume instrument=USD/AMD\nphase post-trading")
	m.say("order member=ALPHA id=p1 instrument=USD/AMD side=buy qty=20000\norder member=ZETA id=p2 instrument=USD/AMD side=sell qty=10000")
	m.say("time 15:30:00\nphase closed\nsettle")
}

func (m *month) act(date session.Date) {
	i := m.listed[0]
	for _, other := range m.listed[1:] {
		if m.IntN(10) < other.weight {
			i = other
		}
	}
	n := min(m.IntN(len(m.members)), m.IntN(len(m.members)))
	member, side, qty := m.members[n], session.Side(m.IntN(2)), i.lot*(1+m.IntN(9))
	price := i.middle + i.tick*session.Price((2*int(side)-1)*(m.IntN(24)-8))
	m.orders++
	order := func(member string, side session.Side, price session.Price, more string) {
		m.say("order member=%s id=o%d instrument=%s side=%s qty=%d price=%s %s", member, m.orders, i.symbol, side, qty, price, more)
	}
	switch kind := m.IntN(100); {
	case kind < 12:
		m.say("cancel member=%s id=o%d", member, m.orders-m.IntN(20))
	case kind < 20:
		m.say("amend member=%s id=o%d qty=%d", member, m.orders-m.IntN(20), qty)
	case kind < 26:
		order(member, side, price, fmt.Sprint("visible=", i.lot))
	case kind < 29:
		order(member, side, i.middle, "stop="+i.middle.String())
	case kind < 32:
		other := m.members[(n+1)%len(m.members)]
		order(member, side, i.middle, "to="+other)
		order(other, side.Opposite(), i.middle, "to="+member)
	case kind < 35: // too far from the best price to count as depth
		order(member, side, price+session.Price(2*int(side)-1)*(i.middle/50/i.tick*i.tick), "")
	case kind < 36:
		m.say("halt instrument=USD/AMD")
	case kind < 45:
		m.say("resume instrument=USD/AMD")
	case kind < 46 && date > 2026_12_02 && date%2 == 0:
		m.say(`bust trade=%d reason="agreed by both sides"`, m.trades-m.IntN(5))
	default:
		order(member, side, price, "")
	}
}

// signed writes each journal's bundle into a folder of its date, and returns the folder of those.
func signed(t *testing.T, journals [][]byte) string {
	t.Helper()
	dir := t.TempDir()
	for _, day := range journals {
		var date session.Date
		var rules edition.Edition
		reporttest.Edited(t, day, func(h *journal.Header) {
			x, err := h.Exchange()
			assert.OK(t, err)
			rules = x.Edition()
		}, func(r *journal.Record) {
			date, _ = r.Settled()
			for _, e := range r.Events {
				if e, ok := e.(*session.Upgraded); ok {
					rules = e.Edition
				}
			}
		})
		_, err := report.Write(t.Context(), filepath.Join(dir, date.String()), bytes.NewReader(day), rules, reporttest.Key, nil)
		assert.OK(t, err)
	}
	return dir
}

func makeWith(t *testing.T, key auditkey.Public, span Span, sheet string, dirs ...string) (*Report, error) {
	var rates bankrate.Table
	if sheet != "" {
		_, err := rates.Read("rates.csv", []byte(sheet))
		assert.OK(t, err)
	}
	days, err := DaysIn(t.Context(), dirs, key, span, nil)
	if err != nil {
		return nil, err
	}
	return Make(t.Context(), span, days, &rates, nil)
}

// A written is a folder of reports.
type written struct {
	*testing.T
	dir    string
	checks string
}

func write(t *testing.T, span Span, sheet string, dirs ...string) written {
	t.Helper()
	r, err := makeWith(t, reporttest.Key.Public(), span, sheet, dirs...)
	assert.OK(t, err)
	w := written{t, t.TempDir(), strings.Join(r.Checks, "\n")}
	_, err = r.Write(w.dir)
	assert.OK(t, err)
	return w
}

func (w written) read(name string) string {
	data, err := os.ReadFile(filepath.Join(w.dir, name))
	assert.OK(w, err)
	return string(data)
}

type row map[string]string

func (w written) rows(table string) (rows []row) {
	text, marked := strings.CutPrefix(w.read(table+".csv"), "\uFEFF")
	assert.Equal(w, table+" has a byte-order mark", marked, true)
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	assert.OK(w, err)
	for _, line := range lines[1:] {
		r := row{}
		for i, heading := range lines[0] {
			r[heading] = line[i]
		}
		rows = append(rows, r)
	}
	return rows
}

// cells joins some of a row's with commas.
func (r row) cells(columns string) string {
	var cells []string
	for _, column := range strings.Fields(columns) {
		cell, ok := r[column]
		if !ok {
			cell = "no column " + column
		}
		cells = append(cells, cell)
	}
	return strings.Join(cells, ",")
}

func (w written) want(table, columns string, want ...string) {
	w.Helper()
	var got []string
	for _, r := range w.rows(table) {
		got = append(got, r.cells(columns))
	}
	assert.Equal(w, table, "\n"+strings.Join(got, "\n"), "\n"+strings.Join(want, "\n"))
}

func oneDay(t *testing.T, text string) Span {
	date, err := money.ParseDate(text)
	assert.OK(t, err)
	return Span{date, date}
}
