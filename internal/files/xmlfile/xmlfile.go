// Package xmlfile reads XML within bounds, so that no file can take much time or memory to refuse.
package xmlfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
)

// These are far beyond any bank's message or workbook.
const (
	maxDepth   = 64
	maxToken   = 1 << 20
	maxRecords = 100_000
)

// NewDecoder reads UTF-8, whatever the text declares: an editor changes the encoding, and leaves the declaration.
// Records names the elements that cost much more in memory than in the file. Their number is bounded too.
func NewDecoder(r io.Reader, records ...string) *xml.Decoder {
	b := &bounded{in: r, records: records}
	b.decoder = xml.NewDecoder(b)
	b.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return xml.NewTokenDecoder(b)
}

type bounded struct {
	in           io.Reader
	decoder      *xml.Decoder
	records      []string
	depth, count int
	read         int // since the last token
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.read > maxToken {
		return 0, errors.New("a tag or a text is longer than 1 MiB")
	}
	n, err := b.in.Read(p)
	b.read += n
	return n, err
}

func (b *bounded) Token() (xml.Token, error) {
	token, err := b.decoder.Token()
	b.read = 0
	switch e := token.(type) {
	case xml.StartElement:
		b.depth++
		if b.depth > maxDepth {
			return nil, fmt.Errorf("its elements are nested more than %d deep", maxDepth)
		}
		if slices.Contains(b.records, e.Name.Local) {
			b.count++
		}
		if b.count > maxRecords {
			return nil, errors.New("it has more than 100,000 entries and transactions: split it")
		}
	case xml.EndElement:
		b.depth--
	}
	return token, err
}
