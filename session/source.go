package session

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// A Source is the file that an import came from, for the journal. Edition 1 takes only the zero value.
type Source struct {
	Name   string
	SHA256 [sha256.Size]byte
	// Official is set by an import of the central bank's rates. No rule reads it: it lets a report tell those rates
	// from the reference prices that they set, which are rounded and have no date.
	Official *OfficialRates
}

// OfficialRates are the central bank's rates of one day, as it published them.
type OfficialRates struct {
	Date  Date
	Rates []OfficialRate
}

// An OfficialRate says that so many units of a currency cost so many drams.
type OfficialRate struct {
	Currency     Currency
	Drams, Units Figure
}

func (o *OfficialRates) code(w *wire.Coder) {
	wire.Int(w, &o.Date)
	wire.Slice(w, &o.Rates, func(w *wire.Coder, r *OfficialRate) {
		wire.String(w, &r.Currency)
		wire.String(w, &r.Drams)
		wire.String(w, &r.Units)
	})
}

// keys gives them as in rates_of=2026-12-21 rates=USD:387.5/1,JPY:25.013/10.
func (o *OfficialRates) keys() string {
	if o == nil {
		return ""
	}
	var rates []string
	for _, r := range o.Rates {
		rates = append(rates, fmt.Sprintf("%s:%s/%s", r.Currency, r.Drams, r.Units))
	}
	return fmt.Sprintf(" rates_of=%s rates=%s", o.Date, form.Quote(strings.Join(rates, ",")))
}

const longestSourceName = 255

// SourceOf describes a file by its name, without the folder, and its contents.
func SourceOf(path string, data []byte) Source {
	name := filepath.Base(path)
	return Source{Name: strings.ToValidUTF8(name[:min(len(name), longestSourceName)], ""), SHA256: sha256.Sum256(data)}
}

func (s *Source) code(w *wire.Coder) {
	wire.String(w, &s.Name)
	wire.Fixed(w, s.SHA256[:])
	wire.Maybe(w, &s.Official, func(w *wire.Coder, o *OfficialRates) { o.code(w) })
}

func (s *Source) codeAdded(w *wire.Coder) {
	if w.Added(edition.Second, *s != Source{}) {
		s.code(w)
	}
}

// keys returns the end of an import's summary.
func (s *Source) keys() string {
	if *s == (Source{}) {
		return ""
	}
	return fmt.Sprintf(" file=%s sha256=%x%s", form.Quote(s.Name), s.SHA256, s.Official.keys())
}
