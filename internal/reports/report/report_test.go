package report

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

// A written is a bundle on disk.
type written struct {
	Summary
	t   *testing.T
	dir string
}

func write(t *testing.T, journal []byte) written {
	t.Helper()
	dir := t.TempDir()
	s, err := Write(t.Context(), dir, bytes.NewReader(journal), session.NewestEdition(), reporttest.Key, nil)
	assert.OK(t, err)
	return written{s, t, dir}
}

func scriptedDay(t *testing.T, n int) written {
	return write(t, reporttest.Journals(t, reporttest.Script)[n-1])
}

func (w written) read(name string) string {
	data, err := os.ReadFile(filepath.Join(w.dir, name))
	assert.OK(w.t, err)
	return string(data)
}

// project returns some columns of a CSV file, with a bar between cells.
func project(t *testing.T, file, columns string) (lines []string) {
	t.Helper()
	content, marked := strings.CutPrefix(file, "\xEF\xBB\xBF")
	rows, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	assert.OK(t, err)
	if !marked {
		t.Error("there is no byte-order mark")
	}
	for _, row := range rows[1:] {
		var cells []string
		for column := range strings.FieldsSeq(columns) {
			cells = append(cells, row[slices.Index(rows[0], column)])
		}
		lines = append(lines, strings.Join(cells, "|"))
	}
	return lines
}

func (w written) is(name, columns string, want ...string) {
	w.t.Helper()
	if got := project(w.t, w.read(name), columns); !slices.Equal(got, want) {
		w.t.Errorf("%s has\n%s\nwant\n%s", name, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func (w written) has(name, columns string, want ...string) {
	w.t.Helper()
	got := project(w.t, w.read(name), columns)
	for _, line := range want {
		if !slices.Contains(got, line) {
			w.t.Errorf("%s lacks %s; it has\n%s", name, line, strings.Join(got, "\n"))
		}
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s is not in\n%.3000s", part, text)
		}
	}
}

func TestFirstDay(t *testing.T) {
	w := scriptedDay(t, 1)
	w.is("trades.csv", "time session price qty amount fee buyer seller sell_id addressed",
		"2026-12-21T11:30:00.000000+04:00|trading|400.25|10000|4002500.00|200.13|ALPHA|GAMMA|'=1+1|no",
		"2026-12-21T11:30:00.000000+04:00|trading|400.50|5000|2002500.00|100.13|ALPHA|BETA|b1|no",
		"2026-12-21T12:15:00.000000+04:00|trading|400.00|2000|800000.00|40.00|GAMMA|ALPHA|a3|yes",
		"2026-12-21T15:00:00.000000+04:00|post-trading|400.29|1000|400290.00|20.01|ALPHA|BETA|b3|no")
	// The VWAP is 6,805,000 / 17,000. Demand is 1,000 + 15,000 + 2,000, and supply 10,000 + (12,000 − 2,000) + 2,000.
	w.is("bulletin.csv", "instrument session vwap change open close high low demand supply trades volume turnover",
		"USD/AMD|trading|400.29||400.25|400.00|400.50|400.00|18000|22000|3|17000|6805000.00",
		"USD/AMD|post-trading|400.29||400.29|400.29|400.29|400.29|1000|3000|1|1000|400290.00",
		"JPY/AMD|trading|||||||0|0|0|0|0.00",
		"JPY/AMD|post-trading|||||||0|0|0|0|0.00")
	w.is("obligations.csv", "member currency receives pays net saved",
		"ALPHA|AMD|800000.00|6405290.00|-5605290.00|800000.00", "ALPHA|USD|16000.00|2000.00|14000.00|2000.00",
		"BETA|AMD|2402790.00|0.00|2402790.00|0.00", "BETA|USD|0.00|6000.00|-6000.00|0.00",
		"GAMMA|AMD|4002500.00|800000.00|3202500.00|800000.00", "GAMMA|USD|2000.00|10000.00|-8000.00|2000.00")
	w.is("netting.csv", "currency gross net saved saved_percent",
		"AMD|7205290.00|5605290.00|1600000.00|22.21", "USD|18000.00|14000.00|4000.00|22.22")
	w.is("fees.csv", "name trades amount",
		"«Ալֆա օրինակ բանկ» ՓԲԸ|4|360.27", `'=Beta <script>"B"</script> & Co|2|120.14`, "Gamma Example Securities|2|240.13")
	w.has("balances.csv", "member currency deposits withdrawals transfers net paid_out",
		"ALPHA|AMD|20000000.00|0.00|-1000000.00|-5605290.00|13394710.00", "GAMMA|AMD|0.00|1000000.00|0.00|3202500.00|2202500.00")
	w.has("movements.csv", "kind member amount reference market by", "deposit|ALPHA|20000000.00|'@bank-1||operator",
		"transfer|ALPHA|-1000000.00||bonds|operator", "withdrawal|GAMMA|-1000000.00|P20261221-000001||operator")
	w.has("payments.csv", "reference member amount purpose state account",
		"P20261221-000001|GAMMA|1000000.00|withdrawal|issued|", "P20261221-000002|ALPHA|13394710.00|settlement|issued|900010000001")
	w.has("orders.csv", "event trader id qty filled request reason",
		`accepted|ALPHA|<a1>,"_x0041_"|15000|0||`, "amended|GAMMA|'=1+1|10000|0||", "cancelled|BETA|b1|10000|5000||expired",
		"rejected|ALPHA|a␁␊�|1500||order|lot_size", "rejected|ALPHA|none|||cancel|unknown_order")
	w.has("actions.csv", "role by command outcome reason", "operator|operator|addressed on|done|",
		"operator|operator|withdraw member=GAMMA currency=AMD amount=9000000|rejected|funds")
	w.is("presence.csv", "member window seconds percent index miss", "BETA|11:00-13:00|7200.000000|100.00|1.0000|no")
	if w.Orders != 8 || w.Trades != 4 || w.Obligations[0].Net != "-5605290.00" || w.Bulletin[0].VWAP != "400.29" {
		t.Errorf("the summary is %+v", w.Summary)
	}
}

func TestWhatFollowsSettlementIsInTheNextDay(t *testing.T) {
	w := scriptedDay(t, 2)
	w.has("earlier-payments.csv", "reference state note",
		"P20261221-000001|confirmed|", "P20261221-000002|replaced|account closed", "P20261221-000003|issued|")
	w.has("payments.csv", "member amount replaces", "ALPHA|13394710.00|P20261221-000002")
	w.has("members.csv", "name bic", "Նոր անդամ|", "Gamma Example Securities|GAMXAM20")
	w.has("balances.csv", "currency deposits net paid_out", "KWD|1000.125|-1000.000|0.125", "JPY|5000|-5000|0")
	w.has("margin.csv", "member portfolio kind notice", "GAMMA|c1|notice|1", "GAMMA|c1|due|")
	w.has("orders.csv", "event trader close_out", "accepted|GAMMA|yes", "activated|ALPHA|no", "accepted|ALPHA-2|no")
	if strings.Contains(w.read("statement-ALPHA-AMD.camt053.xml"), "13394710.00") {
		t.Error("a payment that was issued again left the account twice")
	}
}

func TestChangeIsFromTheLastVWAP(t *testing.T) {
	day := func(date, price string) string {
		return "open date=" + date + "\ndeposit member=ALPHA currency=AMD amount=500000\n" +
			"deposit member=BETA currency=USD amount=1000\nphase trading\n" +
			"order member=BETA id=1 instrument=USD/AMD side=sell qty=1000 price=" + price + "\n" +
			"order member=ALPHA id=1 instrument=USD/AMD side=buy qty=1000 price=400\nphase post-trading\nphase closed\nsettle\n"
	}
	// The second day has no trade. −0.50 of 400 is −0.125%.
	days := reporttest.Journals(t, day("2026-12-21", "400")+day("2026-12-22", "401")+day("2026-12-23", "399.5"))
	write(t, days[2]).has("bulletin.csv", "vwap change change_percent", "399.50|-0.50|-0.13")
}

func TestAMembersFilesNameNoAnonymousCounterparty(t *testing.T) {
	w := scriptedDay(t, 1)
	w.is("statement-ALPHA.csv", "trade side qty counterparty", "1|buy|10000|", "2|buy|5000|", "3|sell|2000|GAMMA", "4|buy|1000|")
	hidden := map[session.MemberID][]string{
		"ALPHA": {"BETA", "Beta", "b1", "=1+1"}, "BETA": {"ALPHA", "GAMMA", "Ալֆա", "_x0041_"}, "GAMMA": {"BETA", "_x0041_"},
	}
	owned := 0
	for _, f := range w.Files {
		owner := Owner(f.Name)
		if owner != "" {
			owned++
		}
		content := w.read(f.Name)
		if filepath.Ext(f.Name) != ".csv" { // A style or a tracking number may hold anything.
			content = strings.ReplaceAll(strings.Replace(content, pageStyle, "", 1), "b1", "")
		}
		for _, secret := range hidden[owner] {
			if strings.Contains(content, secret) {
				t.Errorf("%s names %s", f.Name, secret)
			}
		}
	}
	if want := 3*(2+2*3) + 2*7; owned != want { // two statements, and each message with its header
		t.Errorf("members own %d files, want %d", owned, want)
	}
	for name, want := range map[string]session.MemberID{
		"statement-A-USD.csv": "A-USD", "statement-A-USD-EUR.camt053.xml": "A-USD", "trades.csv": "", "statement-A/../trades.csv": "",
		"payment-A-P20261221-000001-P20261221-000002.pacs009.xml": "A-P20261221-000001",
	} {
		if got := Owner(name); got != want {
			t.Errorf("the owner of %s is %q, want %q", name, got, want)
		}
	}
}

func TestSameJournalSameBytes(t *testing.T) {
	journal := reporttest.Journals(t, reporttest.Script)[1]
	first := write(t, journal)
	var read int64
	again, err := Write(t.Context(), first.dir, iotest.OneByteReader(bytes.NewReader(journal)), session.NewestEdition(),
		reporttest.Key, func(n int64) { read = n })
	assert.OK(t, err)
	if !slices.Equal(first.Files, again.Files) || read != int64(len(journal)) {
		t.Errorf("after %d bytes the files are %v, and were %v", read, again.Files, first.Files)
	}
	for _, f := range again.Files {
		if got, err := Describe(filepath.Join(first.dir, f.Name)); got != f {
			t.Errorf("%v is on disk (%v), and %v is listed", got, err, f)
		}
	}
}

func TestAFailureLeavesTheFolderAsItWas(t *testing.T) {
	days := reporttest.Journals(t, reporttest.Script)
	held := write(t, days[0])
	manifest := held.read(ManifestName)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for want, c := range map[string]struct {
		ctx  context.Context
		from io.Reader
	}{
		"give a new or empty folder": {t.Context(), bytes.NewReader(days[1])},
		"not a journal":              {t.Context(), strings.NewReader("date,time")},
		"unexpected EOF":             {t.Context(), bytes.NewReader(days[0][:len(days[0])-3])},
		"disk fault":                 {t.Context(), io.MultiReader(bytes.NewReader(days[0]), iotest.ErrReader(errors.New("disk fault")))},
		"context canceled":           {ended, bytes.NewReader(days[0])},
	} {
		_, err := Write(c.ctx, held.dir, c.from, session.NewestEdition(), reporttest.Key, nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %s", err, want)
		}
		if entries, _ := os.ReadDir(held.dir); len(entries) != len(held.Files) || held.read(ManifestName) != manifest {
			t.Errorf("%s: the folder has changed", want)
		}
	}
}

func TestPages(t *testing.T) {
	w := scriptedDay(t, 1)
	contains(t, w.read("day.html"), "«Ալֆա օրինակ բանկ» ՓԲԸ", "=Beta &lt;script&gt;&quot;B&quot;", "-5,605,290.00", "<svg")
	for _, name := range []string{"day.html", "statement-BETA.html"} {
		for _, foreign := range []string{"<script", "<a1>", "<&>", "src=", "href=", "url(", "http:", "https:"} {
			if strings.Contains(w.read(name), foreign) {
				t.Errorf("%s holds %s", name, foreign)
			}
		}
	}
	var busy bytes.Buffer
	reporttest.BusyDay(t, &busy, 1500)
	contains(t, write(t, busy.Bytes()).read("day.html"), "These are the first 1,000 of ", "All are in orders.csv.")
}

func TestChartKeepsTheExtremes(t *testing.T) {
	var c chart
	for n := range 100_000 {
		c.add(session.Time(n), session.Price(1000+(n+500)%9973))
	}
	all := c.points[0]
	for _, p := range c.points[1:] {
		all = all.then(p)
	}
	if want := (point{99_999, 1000, 10_972, 1769, 100_000}); all != want || len(c.points) > mostPoints {
		t.Errorf("%d points come to %+v, want %+v", len(c.points), all, want)
	}
}

func TestFormulasInCSV(t *testing.T) {
	for given, want := range map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-1": "'-1", "@x": "'@x", "  =1": "'  =1", "\t=1": "␉=1", "\r=1": "␍=1", "＝1": "'＝1",
		`=a,"b"`: `"'=a,""b"""`, "a-1": "a-1", "\xff": "\uFFFD", "": "",
	} {
		if got := csvField(text(given)); got != want {
			t.Errorf("%q is written %s, want %s", given, got, want)
		}
	}
}
