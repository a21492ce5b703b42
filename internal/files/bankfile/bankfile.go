// Package bankfile reads what banks and back offices send: deposits, the fate of payments, account balances, the
// central bank's rates, and a broker's clients. It changes nothing: each reader returns what an import would do, and
// lists what it leaves out.
package bankfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/files/xmlfile"
	"github.com/luma-fx/luma/internal/records/credits"
)

// Limit bounds a file.
const Limit = sheet.Limit

// A Place is where something is in a file, such as "row 7" or "entry 2.1".
type Place string

// An Omission is an item of a file that an import leaves out.
type Omission struct {
	Place     Place  `json:"place"`
	Reference string `json:"reference"`
	Why       string `json:"why"`
	// Attention says that money may have moved with nobody to account for it, so a person must look.
	Attention bool `json:"attention"`
	// Command is what a person can run to act on it.
	Command string `json:"command,omitempty"`

	// Reversal is set if the item may take back a credit of an earlier file.
	Reversal *Reversal `json:"-"`
	// Unclaimed is set for a credit that names no payer, which an earlier file may have named.
	Unclaimed *credits.Advice `json:"-"`
}

// A syntax is how a file is written.
type syntax int

const (
	inSheet syntax = iota
	inXML
	inMT
)

var mtStart = regexp.MustCompile(`(?m)^\s*:20:|\{4:`)

// sniff returns a file's syntax, and its text unless it is a sheet.
func sniff(data []byte) (syntax, string) {
	if bytes.HasPrefix(data, []byte("PK")) {
		return inSheet, ""
	}
	text, _ := textfile.Decode(data) // The reader of sheets says what is wrong with it.
	switch start := strings.TrimSpace(text); {
	case strings.HasPrefix(start, "<"):
		return inXML, text
	case mtStart.MatchString(start[:min(len(start), 4096)]):
		return inMT, text
	}
	return inSheet, ""
}

// records are the elements that are decoded into lists.
var records = []string{
	"Ntfctn", "Stmt", "Rpt", "GrpHdr", "Ntry", "TxDtls", "Btch", "Bal", "FIToFIPmtStsRpt", "OrgnlGrpInfAndSts", "TxInfAndSts", "StsRsnInf",
	"ExchangeRatesByDateResult", "ExchangeRatesLatestResult", "Fault", "ExchangeRate",
}

// decodeXML decodes each element that has one of the names, in any namespace and inside any envelope. It reads to
// the end, so that a file that was cut short is refused whole.
func decodeXML[T any](name, text string, elements ...string) (found []T, err error) {
	for d := xmlfile.NewDecoder(strings.NewReader(text), records...); err == nil; {
		var token xml.Token
		token, err = d.Token()
		if e, ok := token.(xml.StartElement); ok && slices.Contains(elements, e.Name.Local) {
			var v T
			err = d.DecodeElement(&v, &e)
			found = append(found, v)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return found, nil
}

// A field is an element's text, without the spaces around it.
type field string

func (f *field) UnmarshalText(text []byte) error {
	*f = field(bytes.TrimSpace(text))
	return nil
}

func (f field) upper() string { return strings.ToUpper(string(f)) }
