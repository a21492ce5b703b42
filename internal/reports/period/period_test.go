package period

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

func TestSpans(t *testing.T) {
	for given, want := range map[[2]string]string{
		{"2026-12-01", "21.12.2026"}: "2026-12-01 to 2026-12-21",
		{"2026-12-21", "2026-12-21"}: "2026-12-21 to 2026-12-21",
		{"2028-02", "2028-02"}:       "2028-02-01 to 2028-02-29",
		{"2026-q4", "2027Q1"}:        "2026-10-01 to 2027-03-31",
		{"2026-12-22", "2026-12-21"}: "the period ends on 2026-12-21, before it begins on 2026-12-22",
		{"2026-13", "2026-Q4"}:       `"2026-13" is not a date`,
		{"2026-Q1", "2026-Q5"}:       "a quarter as 2026-Q4",
		{"01/02/2026", "2026-12"}:    "could mean",
	} {
		if s, err := Between(given[0], given[1]); err != nil {
			assert.Fails(t, err, want)
		} else {
			assert.Equal(t, fmt.Sprint(given), s.String(), want)
		}
	}
}

// day returns the script of a day of December 2026, on which ALPHA has drams and BETA dollars.
func day(date int, lines ...string) string {
	return fmt.Sprintf("open date=2026-12-%02d\ntime 11:00:00\ndeposit member=ALPHA currency=AMD amount=90000000\n"+
		"deposit member=BETA currency=USD amount=90000\nphase trading\n%s\ntime 15:00:00\nphase post-trading\nphase closed\nsettle\n",
		date, strings.Join(lines, "\n"))
}

func trade(id string, qty int, price string) string {
	return fmt.Sprintf("order member=BETA id=%s instrument=USD/AMD side=sell qty=%d price=%s\n"+
		"order member=ALPHA id=%[1]s instrument=USD/AMD side=buy qty=%[2]d price=%[3]s", id, qty, price)
}

func signedScript(t *testing.T, days ...string) string {
	return signed(t, reporttest.Journals(t, strings.Join(days, "")))
}

func TestSpreadsAreWeightedByTime(t *testing.T) {
	w := write(t, december, "", signedScript(t, day(1,
		"order member=ALPHA id=a instrument=USD/AMD side=buy qty=9000 price=399.00 visible=3000",
		"order member=ALPHA id=far instrument=USD/AMD side=buy qty=50000 price=395.00", // just over 1% away
		"time 12:00:00",
		"order member=BETA id=b instrument=USD/AMD side=sell qty=6000 price=401.00",
		"time 12:30:00",
		"order member=BETA id=c instrument=USD/AMD side=sell qty=2000 price=400.00",
		"time 14:00:00",
		"halt instrument=USD/AMD", "add-instrument instrument=EUR/AMD tick=0.01")))
	// For 3 hours: 1 with no ask, half of one at a spread of 2, and 1.5 at a spread of 1, around a mean middle of 399.625.
	w.want("spreads", "instrument open_seconds two_sided_percent spread spread_bp best_bid_qty best_ask_qty bid_depth ask_depth",
		"USD/AMD,10800,66.67,1.2500,31.28,3000,2000,3000,5000", "JPY/AMD,14400,0.00,,,0,0,0,0", "EUR/AMD,3600,0.00,,,0,0,0,0")
}

func TestCorrectionsAreListedAndBustsDoNotCount(t *testing.T) {
	dir := signedScript(t, reporttest.Corrected, day(22,
		"deposit member=GAMMA currency=USD amount=70 reference=R1",
		`reverse-deposit member=GAMMA currency=USD amount=70 reference=R1 reason="=twice"`,
		`reverse-deposit member=BETA currency=USD amount=3000 date=2026-12-21 reason="<b>not paid</b>"`,
		"write-off claim=C000001 amount=1000 reason=lost",
		"void payment=P20261221-000001 reason=recalled"))
	w := write(t, december, "", dir)
	w.want("corrections", "date kind members what currency amount reason by",
		"2026-12-21,redated,,from 2026-12-20 to 2026-12-21,,,wrong day,operator",
		"2026-12-21,reopened,,trading,,,early,operator",
		"2026-12-21,busted,ALPHA BETA,trade 3: ALPHA bought 1,000 USD from BETA at 410.00,AMD,410000.00,too high,operator",
		"2026-12-21,busted,ALPHA GAMMA,trade 1: ALPHA bought 1,000 USD from GAMMA at 390.00,AMD,390000.00,too low,operator",
		"2026-12-22,deposit-reversed,GAMMA,deposit R1,USD,70.00,'=twice,operator",
		"2026-12-22,deposit-reversed,BETA,deposit of 2026-12-21,USD,3000.00,<b>not paid</b>,operator",
		"2026-12-22,claim-written-off,BETA,claim C000001,USD,1000.00,lost,operator",
		"2026-12-22,payment-voided,ALPHA,payment P20261221-000001,AMD,2200000.00,recalled,operator")
	w.want("instruments", "instrument days trades volume vwap high low", "USD/AMD,1,1,2000,400.00,400.00,400.00", "JPY/AMD,0,0,0,,,")
	w.want("shares", "member days trades share_percent", "ALPHA,1,1,50.00", "BETA,1,1,50.00", "GAMMA,0,0,0.00")
	w.want("concentration", "instrument members hhi top3_percent", "all,2,5000,100.00", "USD/AMD,2,5000,100.00", "JPY/AMD,0,,")

	page := w.read("period.html")
	for _, foreign := range []string{"<script", "<b>not", "<img", "<link", "url(", "http:", "https:"} {
		assert.Equal(t, "the page has "+foreign, strings.Contains(page, foreign), false)
	}
	book, err := excelize.OpenFile(filepath.Join(w.dir, "period.xlsx"))
	assert.OK(t, err)
	defer book.Close()
	tables, _ := filepath.Glob(filepath.Join(w.dir, "*.csv"))
	assert.Equal(t, "sheets", len(book.GetSheetList()), len(tables))
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		assert.OK(t, err)
		assert.Equal(t, "rows of "+sheet, len(rows), 1+len(w.rows(sheet)))
	}
	turnover, err := book.GetCellValue("turnover", "E2")
	assert.OK(t, err)
	assert.Equal(t, "a number in the workbook", turnover, "800,000.00")
}

func TestWhatBecameOfFailedPayments(t *testing.T) {
	// Each day pays ALPHA and then BETA.
	dir := signedScript(t, day(1),
		day(2, "fail payment=P20261201-000001 note=early"),
		day(3, `fail payment=P20261201-000002 note="account closed"`, "reissue payment=P20261201-000002",
			"fail payment=P20261203-000005 note=again", "fail payment=P20261202-000003", "fail payment=P20261202-000004"),
		day(4, "fail payment=P20261203-000006 note=later", "reissue payment=P20261203-000005", "void payment=P20261202-000003 reason=left"),
		day(7),
		day(8, "confirm payment=P20261204-000008 note=booked", "confirm payment=P20261202-000003", "reissue payment=P20261202-000004"))
	const columns = "reference member note outcome last_reference outcome_note"
	third := oneDay(t, "2026-12-03")

	w := write(t, third, "", dir)
	w.want("failed-payments", columns,
		"P20261201-000001,ALPHA,early,owed,,",
		"P20261201-000002,BETA,account closed,paid,P20261204-000008,booked",
		"P20261203-000005,BETA,again,paid,P20261204-000008,booked",
		"P20261202-000003,ALPHA,,voided-and-paid,,",
		"P20261202-000004,BETA,,reissued,P20261208-000013,")
	rows := w.rows("failed-payments")
	assert.Equal(t, "one that failed before", rows[0].cells("time outcome_time"), ",")
	assert.Equal(t, "times", rows[1].cells("time outcome_time"), "2026-12-03T11:00:00.000000+04:00,2026-12-08T11:00:00.000000+04:00")
	w.want("days", "date used_for", "2026-12-03,period", "2026-12-04,payments", "2026-12-08,payments")

	w = write(t, third, "", filepath.Join(dir, "2026-12-03"), filepath.Join(dir, "2026-12-04"))
	w.want("failed-payments", "outcome", "owed", "reissued", "reissued", "voided", "owed")
}

// imported turns each note that has a date and a rate into an import of that rate, and chains the journals anew.
func imported(t *testing.T, journals [][]byte) [][]byte {
	return reporttest.Rechained(t, journals, func(r *journal.Record) {
		var date session.Date
		var rate session.Figure
		if note, ok := r.Command.(*session.Note); ok {
			_, err := fmt.Sscan(note.Text, &date, &rate)
			assert.OK(t, err)
			source := session.SourceOf("cba.xml", nil)
			source.Official = &session.OfficialRates{Date: date, Rates: []session.OfficialRate{{Currency: "USD", Drams: rate, Units: "10"}}}
			r.Command = &session.Together{Source: source}
		}
	})
}

func TestTheCentralBanksRateIsOfThatVeryDay(t *testing.T) {
	dir := signed(t, imported(t, reporttest.Journals(t, day(1, `note text="20261202 3990"`)+
		day(2, trade("a", 1000, "400.00"))+
		day(3, "band instrument=USD/AMD reference=401", trade("a", 1000, "401.00"))+
		day(4, trade("a", 1000, "402.00"))+
		day(7, `note text="20261204 4025.1234"`))))
	dollars := func(w written) (rows []string) {
		for _, r := range w.rows("turnover") {
			if r["instrument"] == "USD/AMD" {
				rows = append(rows, r.cells("vwap bank_rate difference difference_percent rate_source"))
			}
		}
		return rows
	}
	span := Span{2026_12_02, 2026_12_04}
	w := write(t, span, "", dir)
	assert.Equal(t, "from the journals", strings.Join(dollars(w), "\n"),
		"400.00,399.00,1.00,0.25,journal: cba.xml\n401.00,,,,\n402.00,402.51234,-0.51234,-0.13,journal: cba.xml")
	w.want("days", "day used_for", "1,rates", "2,period", "3,period", "4,period", "5,rates")
	const lacking = "USD/AMD traded with no known rate of the central bank on 2026-12-03"
	assert.Equal(t, "it is said", strings.Contains(w.checks, lacking) && strings.Contains(w.read("period.html"), lacking), true)

	w = write(t, span, "date,USD\n2026-12-02,399.5\n2026-12-03,4010\n", dir)
	assert.Equal(t, "from a file", dollars(w)[0], "400.00,399.50,0.50,0.13,file: rates.csv")
	assert.Equal(t, "doubts", w.checks, "USD/AMD has another rate in the journal than in the given file on 2026-12-02: the file's is shown\n"+
		"USD/AMD has a rate far from its VWAP on 2026-12-03: see for how many units it is quoted")
}

func TestOnlyAWholeAndAuthenticRunMakesAReport(t *testing.T) {
	script := []string{day(1), day(2, trade("a", 1000, "400.00")), day(3), day(4), day(7)}
	original, span := signedScript(t, script...), Span{2026_12_02, 2026_12_05}
	script[0] = day(1, "note text=another")
	otherHistory := signedScript(t, script...)
	var dir string
	in := func(date int, name ...string) string {
		return filepath.Join(dir, fmt.Sprintf("2026-12-%02d", date), filepath.Join(name...))
	}
	remove := func(date int) func() { return func() { assert.OK(t, os.RemoveAll(in(date))) } }
	spoil := func(date int, name string) func() {
		return func() { assert.OK(t, os.WriteFile(in(date, name), []byte("{}"), 0o644)) }
	}
	after := func(changes ...func()) string {
		dir = t.TempDir()
		assert.OK(t, os.CopyFS(dir, os.DirFS(original)))
		for _, change := range changes {
			change()
		}
		return dir
	}
	try := func(span Span, dirs ...string) error {
		_, err := makeWith(t, reporttest.Key.Public(), span, "", dirs...)
		return err
	}
	assert.Fails(t, try(span, after(remove(3))), "a day is missing between 2026-12-02 (day 2) and 2026-12-04 (day 4)")
	assert.Fails(t, try(span, after(remove(2))), "a day of the period is missing: 2026-12-03 (day 3) follows 2026-12-02")
	assert.Fails(t, try(span, after(remove(1), remove(2))), "a day of the period is missing: 2026-12-03 (day 3) follows 2026-12-02")
	assert.Fails(t, try(span, after(remove(4))), "a day of the period is missing: 2026-12-07 (day 5) follows 2026-12-04")
	assert.Fails(t, try(span, after(spoil(3, report.JournalName))), "day.journal was altered")
	assert.Fails(t, try(span, after(spoil(3, "trades.csv"))), "trades.csv was altered")
	assert.Fails(t, try(span, after(spoil(3, report.ManifestName))), "the signature is not by the given key")
	assert.Fails(t, try(span, after(remove(3)), filepath.Join(otherHistory, "2026-12-03")), "the chain is broken")
	assert.Fails(t, try(span, after(), filepath.Join(original, "2026-12-03")), "are both day 3")
	assert.Fails(t, try(Span{2026_12_05, 2026_12_06}, original), "no settled day from 2026-12-05 to 2026-12-06: the days at hand are from 2026-12-01 to 2026-12-07")
	_, err := makeWith(t, auditkey.New().Public(), span, "", original)
	assert.Fails(t, err, "the signature is not by the given key")

	whole := write(t, span, "", original)
	same := func(w written) {
		t.Helper()
		files, _ := filepath.Glob(filepath.Join(whole.dir, "*"))
		for _, file := range files {
			assert.Equal(t, file, w.read(filepath.Base(file)), whole.read(filepath.Base(file)))
		}
	}
	same(write(t, span, "", after(spoil(1, "trades.csv"), spoil(7, "trades.csv"))))
	same(write(t, span, "", after(func() { assert.OK(t, os.CopyFS(filepath.Join(dir, "2026-12"), os.DirFS(whole.dir))) })))
	alone := write(t, span, "", after(remove(1), remove(7)))
	same(alone)
	assert.Equal(t, "a short run is noted", strings.Contains(alone.checks, "the period runs to 2026-12-05, and the last day at hand is 2026-12-04"), true)
	damaged := write(t, span, "", after(spoil(7, report.JournalName)))
	assert.Equal(t, "damage is noted", strings.Contains(damaged.checks, "2026-12-07 is outside the period, and was passed over") &&
		strings.Contains(damaged.read("period.html"), "is not shown: 2026-12-07."), true)
}

func TestTheReleasesDaysMakeAReport(t *testing.T) {
	kept := filepath.Join("..", "audit", "testdata", "v1")
	key, err := auditkey.LoadPublic(filepath.Join(kept, "audit.pub"))
	assert.OK(t, err)
	r, err := makeWith(t, key, december, "", kept)
	assert.OK(t, err)
	w := written{T: t, dir: t.TempDir()}
	_, err = r.Write(w.dir)
	assert.OK(t, err)
	var want []string
	for _, name := range []string{"day1", "day2", "day3"} {
		for _, line := range (written{T: t, dir: filepath.Join(kept, name)}).rows("bulletin") {
			if line["session"] == "trading" {
				want = append(want, line.cells("date instrument vwap high low")+",")
			}
		}
	}
	w.want("turnover", "date instrument vwap high low bank_rate", want...)
	assert.Equal(t, "a payment failed", slices.ContainsFunc(w.rows("failed-payments"), func(r row) bool { return r["outcome"] != "" }), true)

	_, err = r.Write(w.dir)
	assert.OK(t, err)
	assert.OK(t, os.WriteFile(filepath.Join(w.dir, "period.xlsx"), []byte("with remarks"), 0o644))
	_, err = r.Write(w.dir)
	assert.Fails(t, err, "holds period.xlsx, which is not from this report")
}
