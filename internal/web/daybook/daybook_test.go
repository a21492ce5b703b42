package daybook_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/internal/web/daybook"
	"github.com/luma-fx/luma/internal/web/statement"
	"github.com/luma-fx/luma/session"
)

const repaired = `open date=2026-12-21
deposit member=ALPHA currency=AMD amount=5000 reference=r1
deposit member=ALPHA currency=AMD amount=700 reference=r2
reverse-deposit member=ALPHA currency=AMD amount=700 reference=r2 reason=wrong
withdraw member=ALPHA currency=AMD amount=1000
fail payment=P20261221-000001 note=closed
void payment=P20261221-000001 reason=closed
phase trading
phase post-trading
phase closed
settle
open date=2026-12-22
reverse-deposit member=ALPHA currency=AMD amount=5000 reference=r1 reason=wrong
phase trading
phase post-trading
phase closed
settle
`

func index(t testing.TB, data []byte) *daybook.Day {
	in, err := journal.NewReader(bytes.NewReader(data))
	assert.OK(t, err)
	day, err := daybook.Begin(&in.Header)
	assert.OK(t, err)
	assert.OK(t, day.Read(t.Context(), in))
	return day
}

type line map[string]string

func table(t *testing.T, data []byte) (rows []line) {
	all, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	assert.OK(t, err)
	for _, cells := range all[1:] {
		row := line{}
		for i, heading := range all[0] {
			row[heading] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func exported[R any](t *testing.T, search func(daybook.Query) (*daybook.Found[R], error), q daybook.Query) []line {
	q.Limit = math.MaxInt
	found, err := search(q)
	assert.OK(t, err)
	var file bytes.Buffer
	assert.OK(t, found.WriteCSV(&file))
	return table(t, file.Bytes())
}

func columns(rows []line, names string) (text string) {
	for _, row := range rows {
		for name := range strings.FieldsSeq(names) {
			text += row[name] + "|"
		}
		text += "\n"
	}
	return text
}

type signed struct {
	*testing.T
	dir string
	day *daybook.Day
}

func (s signed) file(name string) []byte {
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	assert.OK(s, err)
	return data
}

func TestTheFiguresAreThoseOfTheSignedReports(t *testing.T) {
	for name, c := range map[string]struct {
		edition session.Edition
		script  string
	}{"first": {1, reporttest.Script}, "second": {2, reporttest.Script}, "busts": {2, reporttest.Corrected}, "repairs": {2, repaired}} {
		days := reporttest.JournalsFrom(t, c.edition, c.script)
		assert.Equal(t, "days", len(days), strings.Count(c.script, "\nsettle"))
		for n, data := range days {
			t.Run(fmt.Sprint(name, n), func(t *testing.T) {
				s := signed{t, t.TempDir(), index(t, data)}
				_, err := report.Write(t.Context(), s.dir, bytes.NewReader(data), c.edition, reporttest.Key, nil)
				assert.OK(t, err)
				s.trades("trades.csv", daybook.Query{BothSides: true}, "buyer seller buy_id sell_id buy_trader sell_trader buy_order sell_order incoming addressed")
				s.orders()
				assert.Equal(t, "actions", len(s.day.Actions()), len(table(t, s.file("actions.csv"))))
				for _, m := range s.day.Market().Members {
					if !m.Retired {
						s.trades("statement-"+string(m.ID)+".csv", daybook.Query{Member: m.ID}, "side trader id order counterparty")
						s.accounts(&m)
					}
				}
			})
		}
	}
}

func (s signed) trades(file string, q daybook.Query, own string) {
	all, got := table(s.T, s.file(file)), exported(s.T, s.day.Trades, q)
	isBust := func(row line) bool { return row["correction"] == "busted" }
	names := "time trade instrument session price qty amount fee " + own
	assert.Equal(s, file, columns(got, names), columns(slices.DeleteFunc(slices.Clone(all), isBust), names))
	for _, trade := range got {
		busted := slices.ContainsFunc(all, func(row line) bool { return isBust(row) && row["trade"] == trade["trade"] })
		assert.Equal(s, "busted", trade["status"] == "busted", busted)
	}
}

func (s signed) orders() {
	entries := slices.DeleteFunc(table(s.T, s.file("orders.csv")), func(row line) bool { return row["event"] != "accepted" && row["request"] != "order" })
	got := exported(s.T, s.day.Orders, daybook.Query{BothSides: true})
	const names = "time member trader id order instrument session side stop tif to close_out"
	assert.Equal(s, "orders", columns(got, names), columns(entries, names))
	standing := exported(s.T, s.day.Trades, daybook.Query{BothSides: true, Status: "done"})
	for _, o := range got {
		var filled int
		for _, trade := range standing {
			if trade[o["side"]+"_order"] == o["order"] {
				var qty int
				_, err := fmt.Sscan(trade["qty"], &qty)
				assert.OK(s, err)
				filled += qty
			}
		}
		assert.Equal(s, "filled of "+o["id"], o["filled"], fmt.Sprint(filled))
		assert.Equal(s, o["id"]+" has ended", slices.Contains([]string{"filled", "cancelled", "expired", "rejected"}, o["status"]), true)
	}
}

type booked struct {
	Amount string `xml:"Amt"`
	Sign   string `xml:"CdtDbtInd"`
	Kind   string `xml:"BkTxCd>Prtry>Cd"`
}

func (b booked) figure() string { return map[string]string{"DBIT": "-"}[b.Sign] + b.Amount }

var markup = regexp.MustCompile(`(<[^>]*>)+`)

// accounts holds a member's movements, and its printed statement, to its camt.053 files and its fees.
func (s signed) accounts(m *session.Member) {
	var page strings.Builder
	assert.OK(s, statement.Day(&page, statement.English, s.day, m))
	printed := strings.ReplaceAll(html.UnescapeString(markup.ReplaceAllString(page.String(), "|")), ",", "")
	prints := func(part string) { assert.Equal(s, "the statement has "+part, strings.Contains(printed, part), true) }
	files, err := filepath.Glob(filepath.Join(s.dir, "statement-"+string(m.ID)+"-*.camt053.xml"))
	assert.OK(s, err)
	var got, want []string
	for _, name := range files {
		var camt struct {
			Currency string   `xml:"BkToCstmrStmt>Stmt>Acct>Ccy"`
			Balances []booked `xml:"BkToCstmrStmt>Stmt>Bal"`
			Entries  []booked `xml:"BkToCstmrStmt>Stmt>Ntry"`
		}
		assert.OK(s, xml.Unmarshal(s.file(filepath.Base(name)), &camt))
		for _, e := range camt.Entries {
			want = append(want, e.Kind+"|"+camt.Currency+"|"+e.figure()+"|")
			prints(want[len(want)-1])
		}
		if len(camt.Entries) > 0 {
			prints(regexp.MustCompile(`\|`+camt.Currency+`\|`+camt.Balances[0].figure()+`\|[\d.]+\|[\d.]+\|`).FindString(printed) +
				camt.Balances[1].figure() + "|")
		}
	}
	for _, row := range table(s.T, s.file("fees.csv")) {
		if row["member"] == string(m.ID) {
			prints("|" + row["trades"] + "|" + row["turnover"] + "|" + row["amount"] + "|")
		}
	}
	for _, move := range s.day.Movements(m.ID) {
		if move.Amount != "" {
			got = append(got, fmt.Sprint(move.Kind, "|", move.Currency, "|", move.Amount, "|"))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	assert.Equal(s, "entries of "+string(m.ID), fmt.Sprint(got), fmt.Sprint(want))
}

func TestEveryPageIsAPartOfTheWholeSort(t *testing.T) {
	var data bytes.Buffer
	reporttest.BusyDay(t, &data, 3000)
	day := index(t, data.Bytes())
	page := func(q daybook.Query) []daybook.Trade {
		q.BothSides = true
		found, err := day.Trades(q)
		assert.OK(t, err)
		return slices.Collect(found.Rows())
	}
	for key, compare := range map[string]func(a, b daybook.Trade) int{
		"time":   func(a, b daybook.Trade) int { return a.Time.Compare(b.Time) },
		"qty":    func(a, b daybook.Trade) int { return cmp.Compare(a.Qty, b.Qty) },
		"seller": func(a, b daybook.Trade) int { return cmp.Compare(a.Seller, b.Seller) },
		"buy_id": func(a, b daybook.Trade) int { return cmp.Compare(a.BuyID, b.BuyID) },
	} {
		want := page(daybook.Query{Limit: math.MaxInt})
		slices.SortStableFunc(want, compare)
		for _, sign := range []string{"", "-"} {
			for _, offset := range []int{0, 333, len(want) - 7, len(want)} {
				got := page(daybook.Query{Sort: sign + key, Offset: offset, Limit: 25})
				assert.Equal(t, fmt.Sprint(sign, key, " from ", offset), slices.Equal(got, want[offset:min(offset+25, len(want))]), true)
			}
			slices.Reverse(want)
		}
	}
}

func TestASearchFindsOnlyWhatIsShown(t *testing.T) {
	day := index(t, reporttest.Journals(t, reporttest.Script)[0])
	for q, want := range map[daybook.Query]string{
		{Member: "ALPHA"}:                                 "1 2 3 4",
		{Member: "ALPHA", Search: "gamma"}:                "3", // the addressed deal, and not the one in the book
		{Member: "ALPHA", Search: "=1+1"}:                 "",
		{Member: "ALPHA", Search: "400,25"}:               "1",
		{Member: "ALPHA", Search: "10,000 usd"}:           "1",
		{Member: "ALPHA", Search: "11:30"}:                "1 2",
		{Member: "ALPHA", Search: "A3 addressed"}:         "3",
		{Member: "ALPHA", Side: "sell"}:                   "3",
		{Member: "ALPHA", Trader: "GAMMA"}:                "",
		{Member: "ALPHA", Client: "nobody"}:               "",
		{Member: "ALPHA", Instrument: "JPY/AMD"}:          "",
		{}:                                                "",
		{BothSides: true, Search: "gamma"}:                "1 3",
		{BothSides: true, Trader: "GAMMA", Side: "sell"}:  "1",
		{BothSides: true, Instrument: "USD/AMD"}:          "1 2 3 4",
		{BothSides: true, Member: "BETA", Sort: "-trade"}: "4 2",
	} {
		got := strings.Fields(strings.ReplaceAll(columns(exported(t, day.Trades, q), "trade"), "|", ""))
		assert.Equal(t, fmt.Sprintf("%+v", q), strings.Join(got, " "), want)
	}
}

func TestAFigureWithoutAMinusFindsEitherSign(t *testing.T) {
	day := index(t, reporttest.Journals(t, `open date=2026-12-21
phase trading
order member=ALPHA id=minus instrument=USD/AMD side=buy qty=-7000 price=400
order member=ALPHA id=plus instrument=USD/AMD side=buy qty=7000 price=400
phase post-trading
phase closed
settle
`)[0])
	for search, want := range map[string]string{"7,000 alpha": "minus|\nplus|\n", "-7,000": "minus|\n"} {
		assert.Equal(t, search, columns(exported(t, day.Orders, daybook.Query{Member: "ALPHA", Search: search}), "id"), want)
	}
}
