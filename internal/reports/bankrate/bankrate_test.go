package bankrate

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
	"github.com/luma-fx/luma/session"
)

func shown(r Rate, ok bool) string {
	if !ok {
		return "none"
	}
	return fmt.Sprint(r.Date, " ", r.Exact, " ", r.Price, " ", r.File)
}

// stored returns an import of the yen's rate, as it comes back from a journal.
func stored(t *testing.T, date session.Date, drams session.Figure, events ...session.Event) *journal.Record {
	source := session.SourceOf("in/cba.xml", nil)
	source.Official = &session.OfficialRates{Date: date, Rates: []session.OfficialRate{{Currency: "JPY", Drams: drams, Units: "100"}}}
	var codec session.Codec
	c, _, err := codec.Command(codec.AppendCommand(nil, &session.Together{Source: source}))
	assert.OK(t, err)
	return &journal.Record{Command: c, Events: events}
}

func TestOnlyAnImportOfTheBanksRatesCounts(t *testing.T) {
	var rates Table
	band := session.SetBand{Instrument: "JPY/AMD", Reference: 2_5000}
	for _, r := range []*journal.Record{
		{Command: &band},
		{Command: &session.Together{Bands: []session.SetBand{band}}},
		stored(t, 2026_12_18, "250", &session.Rejected{}),
		stored(t, 2026_12_18, "1e9"),
		stored(t, 2026_12_18, "0"),
	} {
		rates.Note(r)
	}
	assert.Equal(t, "without an import", shown(rates.Latest("JPY", 2026_12_18)), "none")

	rates.Note(stored(t, 2026_12_18, "205.125"))
	rates.Note(stored(t, 2026_12_18, "250.125"))
	assert.Equal(t, "the later import", shown(rates.On("JPY", 2026_12_18)), "2026-12-18 2.50125 2.5013 cba.xml")
	assert.Equal(t, "another day", shown(rates.On("JPY", 2026_12_21)), "none")
	assert.Equal(t, "after a weekend", shown(rates.Latest("JPY", 2026_12_21)), "2026-12-18 2.50125 2.5013 cba.xml")
	assert.Equal(t, "too old", shown(rates.Latest("JPY", 2026_12_23)), "none")

	_, err := rates.Read("own.csv", []byte("date,JPY\n2026-12-18,2.51\n"))
	assert.OK(t, err)
	assert.Equal(t, "the reader's own", shown(rates.On("JPY", 2026_12_18)), "2026-12-18 2.51 2.51 own.csv")
}

func answer(date, rate string) string {
	return `<?xml version="1.0"?><ExchangeRatesByDateResult><CurrentDate>` + date + `T00:00:00</CurrentDate><Rates>` +
		`<ExchangeRate><ISO>JPY</ISO><Amount>10</Amount><Rate>` + rate + `</Rate></ExchangeRate>` +
		`<ExchangeRate><ISO>ATS</ISO><Amount>1</Amount><Rate>0.0000</Rate></ExchangeRate></Rates></ExchangeRatesByDateResult>`
}

func workbook(t *testing.T, rows ...[]any) string {
	book := excelize.NewFile()
	defer book.Close()
	for n, row := range rows {
		assert.OK(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", n+1), &row))
	}
	file, err := book.WriteToBuffer()
	assert.OK(t, err)
	return file.String()
}

func TestEachFormOfFile(t *testing.T) {
	for _, data := range []string{
		answer("2026-12-18", "24.9") + "\n" + answer("2026-12-21", "25.0125"),
		"date,currency,rate\n2026-12-21,JPY,2.50125\n2026-12-21,JPY,2.501250\n2026-12-21,ATS,0\n",
		"Official rates\n\nДата;Валюта;Номинал;Курс\n21.12.2026;jpy;10;25,0125\n",
		workbook(t, []any{"Date", "ISO", "Amount", "Rate"}, []any{time.Date(2026, 12, 21, 0, 0, 0, 0, time.UTC), "JPY", 10, 25.0125}),
		"date,USD,JPY/AMD\n2026-12-18,387.50,\n2026-12-21,,2.50125\n",
	} {
		var rates Table
		_, err := rates.Read("f", []byte(data))
		assert.OK(t, err)
		assert.Equal(t, data, shown(rates.On("JPY", 2026_12_21)), "2026-12-21 2.50125 2.5013 f")
		assert.Equal(t, "what is no longer quoted", shown(rates.On("ATS", 2026_12_21)), "none")
	}
	for data, want := range map[string]string{
		"date,rate\n2026-12-21,387.50\n":                                 "row 2, column currency: the row has a rate, and names no currency",
		"date,currency,price\n2026-12-21,USD,387.50\n":                   "row 2, column rate: the row names a currency, and has no rate",
		"date,currency,rate,per\n2026-12-21,JPY,25.01,10\n":              "the column is not understood",
		"date,currency,rate\n2026-12-21,USD,-387.50\n":                   "row 2, column C (rate): -387.5 drams is not a price",
		"date,currency,rate\n01/02/2026,USD,387.50\n":                    "could mean",
		"date,USD\n2026-12-21,387.50\n2026-12-21,388\n":                  "the rate of USD on 2026-12-21 is 388, and f has 387.5",
		"date,dollar\n2026-12-21,387.50\n":                               "f has none of the central bank's rates",
		strings.Replace(answer("2026-12-21", "25.01"), "JPY", "Yen?", 1): `ISO: "Yen?" is not a currency`,
		"<Document/>":                "f has none of the central bank's rates",
		answer("2026-12-21", "high"): `JPY on 2026-12-21: Rate: "high" is not a number`,
		strings.TrimSuffix(answer("2026-12-21", "25.01"), "esult>"): "f: XML syntax error",
	} {
		_, err := new(Table).Read("f", []byte(data))
		assert.Fails(t, err, want)
	}
}

func TestAFolderOfAnswers(t *testing.T) {
	dir := t.TempDir()
	var rates Table
	_, err := rates.Load(dir)
	assert.Fails(t, err, "holds no file of rates")
	for name, data := range map[string]string{"a.xml": answer("2026-12-18", "24.9"), "b.csv": "date,USD,note\n2026-12-21,387.5,x\n", ".hidden": "?"} {
		assert.OK(t, os.WriteFile(filepath.Join(dir, name), []byte(data), 0o644))
	}
	notes, err := rates.Load(dir)
	assert.OK(t, err)
	assert.Equal(t, "notes", strings.Join(notes, "\n"), filepath.Join(dir, "b.csv")+`: column C ("note") is ignored`)
	assert.Equal(t, "yen", shown(rates.On("JPY", 2026_12_18)), "2026-12-18 2.49 2.49 a.xml")
	assert.Equal(t, "dollar", shown(rates.On("USD", 2026_12_21)), "2026-12-21 387.5 387.50 b.csv")
}

// The answers and the sheet overlap, so they must agree too.
func TestTheCentralBanksOwnFiles(t *testing.T) {
	var rates Table
	_, err := rates.Load(needtest.Reference(t, "cba"))
	assert.OK(t, err)
	assert.Equal(t, "from an answer", shown(rates.On("USD", 2014_12_17)), "2014-12-17 527.2 527.20 20141217.xml")
	assert.Equal(t, "from the sheet", shown(rates.On("RUB", 2012_01_09)), "2012-01-09 12.12 12.12 rates.csv")
}
