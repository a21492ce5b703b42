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
}

const longestSourceName = 255

// SourceOf describes a file by its name, without the folder, and its contents.
func SourceOf(path string, data []byte) Source {
	name := filepath.Base(path)
	return Source{strings.ToValidUTF8(name[:min(len(name), longestSourceName)], ""), sha256.Sum256(data)}
}

func (s *Source) code(w *wire.Coder) {
	wire.String(w, &s.Name)
	wire.Fixed(w, s.SHA256[:])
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
	return fmt.Sprintf(" file=%s sha256=%x", form.Quote(s.Name), s.SHA256)
}
