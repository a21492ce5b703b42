package venue

import "github.com/luma-fx/luma/internal/machine/archive"

// Progress is how far the exchange has come. While it stays the same, so does every figure.
type Progress struct {
	Journal archive.Place
	Actions uint64 // of logins
}

// Progress returns how far the exchange had come after the last batch.
func (v *Venue) Progress() Progress {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return Progress{v.journal.place(), v.actions}
}
