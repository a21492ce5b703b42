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
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/files/textfile"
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
}

func isXML(data []byte) bool {
	text, err := textfile.Decode(data)
	return err == nil && !bytes.HasPrefix(data, []byte("PK")) && strings.HasPrefix(strings.TrimSpace(text), "<")
}

// decodeXML decodes each element that has one of the names, in any namespace and inside any envelope. It reads to
// the end, so that a file that was cut short is refused whole.
func decodeXML[T any](name string, data []byte, elements ...string) (found []T, err error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	d := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever it declares: an editor changes the encoding, and leaves the declaration.
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for err == nil {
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
