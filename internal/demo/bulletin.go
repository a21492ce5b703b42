package demo

import (
	"encoding/json"
	"path/filepath"
)

// A Bulletin is one instrument's session in the day's bulletin, as the exchange published it.
type Bulletin struct {
	Instrument string      `json:"instrument"`
	Session    string      `json:"session"`
	Trades     json.Number `json:"trades"`
	Volume     json.Number `json:"volume"`
	Turnover   string      `json:"turnover"`
	Open       string      `json:"open"`
	High       string      `json:"high"`
	Low        string      `json:"low"`
	Close      string      `json:"close"`
	VWAP       string      `json:"vwap"`
}

func readBulletin(reports string) (lines []Bulletin, err error) {
	t, err := readTable(filepath.Join(reports, "bulletin.csv"),
		"instrument", "session", "trades", "volume", "turnover", "open", "high", "low", "close", "vwap")
	if err != nil {
		return nil, err
	}
	for row := range t.Rows {
		cell := func(name string) string { return t.cell(row, name) }
		lines = append(lines, Bulletin{
			Instrument: cell("instrument"), Trades: json.Number(cell("trades")), Volume: json.Number(cell("volume")),
			Turnover: cell("turnover"), Open: cell("open"), High: cell("high"), Low: cell("low"), Close: cell("close"),
			Session: cell("session"), VWAP: cell("vwap"),
		})
	}
	return lines, nil
}
