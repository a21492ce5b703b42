package audit

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

var publicKey = reporttest.Key.Public()

func writeRun(t *testing.T, dir string, key auditkey.Private, journals ...[]byte) (days []string) {
	t.Helper()
	for n, day := range journals {
		days = append(days, filepath.Join(dir, fmt.Sprint("day", n+1)))
		_, err := report.Write(t.Context(), days[n], bytes.NewReader(day), session.NewestEdition(), key, nil)
		assert.OK(t, err)
	}
	return days
}

func signedRun(t *testing.T, journals ...[]byte) []string {
	t.Helper()
	return writeRun(t, t.TempDir(), reporttest.Key, journals...)
}

func verify(t *testing.T, dirs ...string) error {
	_, err := Verify(t.Context(), dirs, publicKey, nil)
	return err
}

func wantDifference(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the audit says: %v\nwant: %s", err, want)
	}
}

// A copied is a bundle to be tampered with.
type copied struct {
	*testing.T
	dir string
}

func copyOf(t *testing.T, dir string) copied {
	c := copied{t, t.TempDir()}
	assert.OK(t, os.CopyFS(c.dir, os.DirFS(dir)))
	return c
}

func (c copied) read(name string) []byte {
	data, err := os.ReadFile(filepath.Join(c.dir, name))
	assert.OK(c, err)
	return data
}

func (c copied) write(name string, data []byte) {
	assert.OK(c, os.WriteFile(filepath.Join(c.dir, name), data, 0o644))
}

func (c copied) remove(name string) { assert.OK(c, os.Remove(filepath.Join(c.dir, name))) }

func (c copied) replace(name, old, with string) {
	c.write(name, bytes.Replace(c.read(name), []byte(old), []byte(with), 1))
}

// repack writes the workbook again, uncompressed, with a text replaced and empty parts added.
func (c copied) repack(old, with string, added ...string) {
	data := c.read(report.WorkbookName)
	in, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	assert.OK(c, err)
	var packed bytes.Buffer
	out := zip.NewWriter(&packed)
	put := func(name string, content []byte) {
		w, err := out.CreateHeader(&zip.FileHeader{Name: name})
		assert.OK(c, err)
		_, err = w.Write(content)
		assert.OK(c, err)
	}
	for _, part := range in.File {
		r, err := part.Open()
		assert.OK(c, err)
		content, err := io.ReadAll(r)
		assert.OK(c, err)
		put(part.Name, bytes.ReplaceAll(content, []byte(old), []byte(with)))
	}
	for _, name := range added {
		put(name, nil)
	}
	assert.OK(c, out.Close())
	c.write(report.WorkbookName, packed.Bytes())
}

// sign does what a dishonest exchange could: it signs whatever the folder holds with the real key.
func (c copied) sign(edits ...func(*report.Manifest)) {
	var m report.Manifest
	assert.OK(c, json.Unmarshal(c.read(report.ManifestName), &m))
	entries, err := os.ReadDir(c.dir)
	assert.OK(c, err)
	m.Files = nil
	for _, e := range entries {
		f, err := report.Describe(filepath.Join(c.dir, e.Name()))
		assert.OK(c, err)
		if f.Name == report.JournalName {
			m.Journal = f.SHA256
		}
		if !strings.HasPrefix(f.Name, "manifest.") {
			m.Files = append(m.Files, f)
		}
	}
	for _, edit := range edits {
		edit(&m)
	}
	manifest, signature := m.Sign(reporttest.Key)
	c.write(report.ManifestName, manifest)
	c.write(report.SignatureName, signature)
}

func TestTrueDaysVerify(t *testing.T) {
	run := signedRun(t, reporttest.Journals(t, reporttest.Script)...)
	var steps []string
	result, err := Verify(t.Context(), []string{filepath.Dir(run[0])}, publicKey, func(step string, _ int) { steps = append(steps, step) })
	days := result.Days
	assert.OK(t, err)
	if len(days) != 3 || days[0].Date != "2026-12-21" || days[0].Trades != 4 || days[2].Previous != days[1].Journal {
		t.Errorf("the days are %+v", days)
	}
	if !slices.Contains(steps, "Replaying 2026-12-22") {
		t.Errorf("the progress was %q", slices.Compact(steps))
	}
	assert.OK(t, verify(t, run[1]))
	assert.OK(t, verify(t, run[2], run[1]))

	var busy bytes.Buffer
	reporttest.BusyDay(t, &busy, 3000)
	assert.OK(t, verify(t, signedRun(t, busy.Bytes())...))

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Verify(ended, run, publicKey, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted audit says %v", err)
	}
}

func TestTampering(t *testing.T) {
	day := signedRun(t, reporttest.Journals(t, reporttest.Script)[0])[0]
	for want, tamper := range map[string]func(copied){
		"trades.csv was altered":       func(c copied) { c.replace("trades.csv", "400.25", "400.26") },
		"fees.csv is missing":          func(c copied) { c.remove("fees.csv") },
		"manifest.json is missing":     func(c copied) { c.remove("manifest.json") },
		"manifest.sig is missing":      func(c copied) { c.remove("manifest.sig") },
		"extra.csv was added":          func(c copied) { c.write("extra.csv", nil) },
		"folder was added":             func(c copied) { assert.OK(c, os.Mkdir(filepath.Join(c.dir, "folder"), 0o755)) },
		"the signature does not match": func(c copied) { c.replace("manifest.json", "2026-12-21", "2026-12-22") },
	} {
		c := copyOf(t, day)
		tamper(c)
		wantDifference(t, verify(t, c.dir), want)
	}
	_, err := Verify(t.Context(), []string{day}, auditkey.New().Public(), nil)
	wantDifference(t, err, "the signature is not by the given key")
	wantDifference(t, verify(t, t.TempDir()), "holds no reports")
}

func TestLiesSignedWithTheRealKey(t *testing.T) {
	genuine := reporttest.Journals(t, reporttest.Script)[0]
	day := signedRun(t, genuine)[0]
	for want, lie := range map[string]func(copied){
		`obligations.csv, row 2, column net: the report has "-5605280.00", and the journal gives "-5605290.00"`: func(c copied) {
			c.replace("obligations.csv", "-5605290.00", "-5605280.00")
		},
		"day.html, line":                        func(c copied) { c.replace("day.html", "400.29", "400.30") },
		"day.xlsx, xl/worksheets/bulletin1.xml": func(c copied) { c.repack(">17000<", ">18000<") },
		`day.xlsx has the part "xl/more.xml"`:   func(c copied) { c.repack("", "", "xl/more.xml") },
		`the part "xl/workbook.xml" twice`:      func(c copied) { c.repack("", "", "xl/workbook.xml") },
		"pacs009.xml, line": func(c copied) {
			c.replace("payment-ALPHA-P20261221-000002.pacs009.xml", "900010000001", "900010000009")
		},
		"trades.csv, line 6":          func(c copied) { c.write("trades.csv", append(c.read("trades.csv"), "more"...)) },
		"the report has:    nothing":  func(c copied) { c.write("fees.csv", nil) },
		"fees.csv is missing":         func(c copied) { c.remove("fees.csv") },
		"the journal gives no such":   func(c copied) { c.write("extra.csv", nil) },
		"unexpected EOF":              func(c copied) { c.write("day.journal", genuine[:len(genuine)-1]) },
		"goes on after its day is se": func(c copied) { c.write("day.journal", append(slices.Clone(genuine), 0)) },
	} {
		c := copyOf(t, day)
		lie(c)
		c.sign()
		wantDifference(t, verify(t, c.dir), want)
	}
	for want, lie := range map[string]func(*report.Manifest){
		"the manifest says 2026-12-22": func(m *report.Manifest) { m.Date = "2026-12-22" },
		"the manifest says day 2":      func(m *report.Manifest) { m.Day = 2 },
		"the manifest chains":          func(m *report.Manifest) { m.Journal = m.Previous },
		"use a newer one":              func(m *report.Manifest) { m.Format++ },
		"which it cannot":              func(m *report.Manifest) { m.Files[0].Name = "../" + m.Files[0].Name },
	} {
		c := copyOf(t, day)
		c.sign(lie)
		wantDifference(t, verify(t, c.dir), want)
	}
}

func TestEveryFileIsCompared(t *testing.T) {
	c := copyOf(t, signedRun(t, reporttest.Journals(t, reporttest.Script)[0])[0])
	entries, err := os.ReadDir(c.dir)
	assert.OK(t, err)
	for _, e := range entries {
		if name := e.Name(); slices.Contains([]string{".csv", ".html", ".xml"}, filepath.Ext(name)) {
			genuine := c.read(name)
			c.replace(name, "e", "E")
			c.sign()
			wantDifference(t, verify(t, c.dir), name+", line")
			c.write(name, genuine)
		}
	}
}

func editEvents[E any](t *testing.T, day []byte, edit func(*E)) []byte {
	return reporttest.Edited(t, day, nil, func(r *journal.Record) {
		for _, event := range r.Events {
			if e, ok := any(event).(*E); ok {
				edit(e)
			}
		}
	})
}

// Here the reports agree with the journal, so only the replay can tell.
func TestFalseJournal(t *testing.T) {
	day := reporttest.Journals(t, reporttest.Script)[0]
	cheaper := editEvents(t, day, func(e *session.Trade) { e.Price -= 100 })
	wantDifference(t, verify(t, signedRun(t, cheaper)...), "event 2 is not what the rules give\n"+
		"  the journal has:  trade instrument=USD/AMD price=400.24")
	otherReason := editEvents(t, day, func(e *session.Rejected) { e.Reason = session.ReasonBand })
	wantDifference(t, verify(t, signedRun(t, otherReason)...), "the replay gives: rejected lot_size")
	unshown := editEvents(t, day, func(e *session.Trade) { e.Fee++ })
	wantDifference(t, verify(t, signedRun(t, unshown)...), "Fee:20013")
	present := editEvents(t, day, func(e *session.Presence) { e.Present /= 2 })
	wantDifference(t, verify(t, signedRun(t, present)...), "percent=50.00")
}

func TestAnotherReleaseMayWordAndCompressOtherwise(t *testing.T) {
	day := reporttest.Journals(t, reporttest.Script)[0]
	day = editEvents(t, day, func(e *session.Rejected) { e.Text = "in other words" })
	day = editEvents(t, day, func(e *session.Cancelled) { e.Text = "in other words" })
	c := copyOf(t, signedRun(t, day)[0])
	c.repack("", "")
	c.sign()
	assert.OK(t, verify(t, c.dir))
}

func TestBrokenRuns(t *testing.T) {
	journals := reporttest.Journals(t, reporttest.Script)
	run := signedRun(t, journals...)
	wantDifference(t, verify(t, run[0], run[0]), "are both day 1")

	rewritten := reporttest.Journals(t, strings.Replace(reporttest.Script, "amount=20000000", "amount=20000001", 1))
	wantDifference(t, verify(t, signedRun(t, rewritten[0])[0], run[1]), "the chain is broken")

	// This second day is true in itself and names the right journal, but the first day's payments are not in it.
	forged := reporttest.Edited(t, rewritten[1], func(h *journal.Header) {
		in, err := journal.NewReader(bytes.NewReader(journals[1]))
		assert.OK(t, err)
		h.Previous = in.Header.Previous
	}, nil)
	wantDifference(t, verify(t, signedRun(t, journals[0], forged)...), "does not open in the state in which the day before ended")

	asFirst := reporttest.Edited(t, journals[1], func(h *journal.Header) { h.Day, h.Previous = 1, journal.Hash{} }, nil)
	wantDifference(t, verify(t, signedRun(t, asFirst)...), "says that it is day 1")

	assert.OK(t, os.RemoveAll(run[1]))
	wantDifference(t, verify(t, filepath.Dir(run[0])), "a day is missing between 2026-12-21 (day 1) and 2026-12-23 (day 3)")
}

// A replay holds the whole day's ids, and the collector lets garbage grow to as much again.
func TestReplayLeavesNoGarbageForAnOrder(t *testing.T) {
	const orders = 20_000
	var day bytes.Buffer
	reporttest.BusyDay(t, &day, orders)
	allocations := testing.AllocsPerRun(1, func() {
		in, err := journal.NewReader(bytes.NewReader(day.Bytes()))
		assert.OK(t, err)
		_, err = replay(t.Context(), in, reporttest.Exchange(t))
		assert.OK(t, err)
	})
	if allocations > orders/4 {
		t.Errorf("%d orders take %.0f allocations", orders, allocations)
	}
}

func TestEachDayIsVerifiedUnderItsOwnEdition(t *testing.T) {
	const day = "phase trading\nphase post-trading\nphase closed\nsettle\n"
	journals := reporttest.JournalsFrom(t, edition.First,
		"open date=2026-12-21\n"+day+"note text=before\nupgrade\nopen date=2026-12-22\n"+day+"open date=2026-12-23\n"+day)
	dir := t.TempDir()
	for n, e := range []edition.Edition{edition.First, edition.Newest, edition.Newest} {
		_, err := report.Write(t.Context(), t.TempDir(), bytes.NewReader(journals[n]), e%edition.Newest+1, reporttest.Key, nil)
		assert.Fails(t, err, fmt.Sprint("was traded under edition ", e))
		_, err = report.Write(t.Context(), filepath.Join(dir, fmt.Sprint(n)), bytes.NewReader(journals[n]), e, reporttest.Key, nil)
		assert.OK(t, err)
	}
	result, err := Verify(t.Context(), []string{dir}, publicKey, nil)
	days := result.Days
	assert.OK(t, err)
	assert.Equal(t, "editions", fmt.Sprint(days[0].Edition, days[1].Edition), fmt.Sprint("1 ", edition.Newest))
}
