package auditkey

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"

	"github.com/luma-fx/luma/internal/files/settings"
)

// LoadChecked reads the key that signs, and holds it to a public key's file if that is there. Any 32 bytes are a key, so
// nothing else would show that one of them has changed.
func LoadChecked(privateFile, publicFile string) (Private, error) {
	key, err := LoadPrivate(privateFile)
	if err != nil || missing(publicFile) {
		return key, err
	}
	public, err := LoadPublic(publicFile)
	if err == nil && !public.LeadsTo(key.Public()) {
		err = fmt.Errorf("%s is not the key of %s: one is damaged or out of date, so put back good copies of both", privateFile, publicFile)
	}
	return key, err
}

func missing(file string) bool {
	_, err := os.Stat(file)
	return errors.Is(err, os.ErrNotExist)
}

// A Holder is a node's key. It follows its file, but only to a key that the present one vouches for.
type Holder struct {
	file string
	log  *slog.Logger

	mu      sync.Mutex
	current Private
	seen    string // the file as it was last read
}

// Hold reads a node's key. A folder of the first release has no public key, and is given one for its later starts.
func Hold(privateFile, publicFile string, log *slog.Logger) (*Holder, error) {
	key, err := LoadChecked(privateFile, publicFile)
	if err == nil && missing(publicFile) {
		_ = settings.Write(publicFile, key.Public().File(), settings.Public) // A full disk has its own line.
	}
	return &Holder{file: privateFile, log: log, current: key}, err
}

// Current returns the key to sign with.
func (h *Holder) Current() Private {
	h.mu.Lock()
	defer h.mu.Unlock()
	data, _ := os.ReadFile(h.file) // Loading it tells what is wrong.
	if string(data) == h.seen {
		return h.current
	}
	h.seen = string(data)
	key, err := LoadPrivate(h.file)
	if err == nil && !h.current.Public().LeadsTo(key.Public()) {
		err = fmt.Errorf("%s does not follow from the key in use", h.file)
	}
	if err != nil {
		h.log.Error("the audit key's file is refused, and the key in use stays", "error", err)
		return h.current
	}
	h.current = key
	return key
}
