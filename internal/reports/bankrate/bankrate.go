// Package bankrate knows the central bank's official rates: those that an operator imported into a journal, and those
// in a reader's own files. A reference price is never taken for one, since an operator may set that to anything.
package bankrate

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Rate is the official price of one unit of a currency on one day, in drams.
type Rate struct {
	Date  session.Date
	Exact decimal.Decimal
	Price session.Price // rounded half up to four decimals
	// File is the name of the file that it came from. If Imported, the operator gave the exchange that file.
	File     string
	Imported bool
}

type key struct {
	currency session.Currency
	date     session.Date
}

// A Table holds rates. The zero value is empty and ready. A rate in a reader's own file counts before an imported one.
type Table struct{ given, imported map[key]Rate }

// exactDecimals is more than a rate has when it is quoted for a power of ten.
const exactDecimals = 12

func rateOf(date session.Date, r session.OfficialRate, file string) (Rate, bool) {
	price, _, err := bankfile.PerLot(r)
	if err != nil {
		return Rate{}, false
	}
	exact := decimal.RequireFromString(string(r.Drams)).DivRound(decimal.RequireFromString(string(r.Units)), exactDecimals)
	return Rate{Date: date, Exact: exact, Price: price, File: file}, exact.IsPositive()
}

// Note takes the rates that a journal's record imported, if any, and returns their date, or else zero. A later import
// of a date replaces an earlier one. Edition 1 recorded none.
func (t *Table) Note(r *journal.Record) session.Date {
	c, ok := r.Command.(*session.Together)
	if !ok || c.Source.Official == nil || refused(r) {
		return 0
	}
	if t.imported == nil {
		t.imported = map[key]Rate{}
	}
	source := &c.Source
	for _, published := range source.Official.Rates {
		if rate, ok := rateOf(source.Official.Date, published, source.Name); ok {
			rate.Imported = true
			t.imported[key{published.Currency, rate.Date}] = rate
		}
	}
	return source.Official.Date
}

func refused(r *journal.Record) bool {
	for _, e := range r.Events {
		if _, ok := e.(*session.Rejected); ok {
			return true
		}
	}
	return false
}

// Load takes the rates in files, and in the files of folders: see [bankfile.RateHistory]. The notes say what was not read.
func (t *Table) Load(paths ...string) (notes []string, err error) {
	for _, path := range paths {
		files, err := filesAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			data, err := textfile.Load(file, bankfile.Limit)
			if err != nil {
				return nil, err
			}
			more, err := t.Read(file, data)
			if err != nil {
				return nil, err
			}
			notes = append(notes, more...)
		}
	}
	return notes, nil
}

func filesAt(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	for _, e := range entries {
		if !e.IsDir() && !strings.HasPrefix(e.Name(), ".") {
			files = append(files, filepath.Join(path, e.Name()))
		}
	}
	if err == nil && files == nil {
		err = fmt.Errorf("%s holds no file of rates", path)
	}
	return files, err
}

// Read takes the rates in one file.
func (t *Table) Read(name string, data []byte) (notes []string, err error) {
	rates, ignored, err := bankfile.RateHistory(name, data)
	if err != nil {
		return nil, err
	}
	if t.given == nil {
		t.given = map[key]Rate{}
	}
	for _, r := range rates {
		rate, ok := rateOf(r.Date, r.OfficialRate, filepath.Base(name))
		switch known, repeated := t.given[key{r.Currency, r.Date}]; {
		case !ok:
		case !repeated:
			t.given[key{r.Currency, r.Date}] = rate
		case !known.Exact.Equal(rate.Exact):
			return nil, fmt.Errorf("%s: the rate of %s on %s is %s, and %s has %s: keep the right one",
				name, r.Currency, r.Date, rate.Exact, known.File, known.Exact)
		}
	}
	for _, note := range ignored {
		notes = append(notes, name+": "+note)
	}
	return notes, nil
}

// On returns the rate that the central bank gave for that very day.
func (t *Table) On(c session.Currency, date session.Date) (Rate, bool) {
	if rate, ok := t.given[key{c, date}]; ok {
		return rate, true
	}
	return t.Imported(c, date)
}

// Given returns the rates of the reader's own files alone.
func (t *Table) Given() *Table { return &Table{given: t.given} }

// Imported is On for the journals alone.
func (t *Table) Imported(c session.Currency, date session.Date) (Rate, bool) {
	rate, ok := t.imported[key{c, date}]
	return rate, ok
}

// Latest is On, or else the newest rate of the few days before, as one knows it during a day's trading.
func (t *Table) Latest(c session.Currency, date session.Date) (Rate, bool) {
	for age := range bankfile.FreshDays + 1 {
		if rate, ok := t.On(c, credits.AddDays(date, -age)); ok {
			return rate, true
		}
	}
	return Rate{}, false
}
