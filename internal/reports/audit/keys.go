package audit

import (
	"fmt"

	"github.com/luma-fx/luma/internal/reports/auditkey"
)

// checkKeys holds a run to one chain of keys, and each retired key to the days before its change. It returns the chain.
func checkKeys(run []*bundle, key auditkey.Public) (_ auditkey.Chain, err error) {
	for _, b := range run {
		if key, err = key.Follow(b.KeyChanges); err != nil {
			return nil, fmt.Errorf("%s: %w", b.dir, err)
		}
	}
	for _, b := range run {
		if b.retired = len(b.KeyChanges) < len(key.Changes); !b.retired {
			continue
		}
		if err := key.Changes[len(b.KeyChanges)].Allows(auditkey.Day{Number: b.Day, Date: b.Date, Journal: b.Journal}); err != nil {
			return nil, fmt.Errorf("%s: %w", b.dir, err)
		}
	}
	return key.Changes, nil
}
