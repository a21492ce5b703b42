package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
)

// The state has the hash of the open day's journal and the tally of the records, and those have the hashes of the
// settled days. So the digest that the replicas compare covers all that the archive keeps for good.

func (d *Day) extent() archive.Extent {
	return archive.Extent{Day: d.Number, Date: d.Date, Size: d.JournalSize, Hash: d.JournalHash}
}

// Archive returns the archive, for whoever looks after it.
func (v *Venue) Archive() *archive.Archive { return v.archive }

// OpenDay returns the number of the journal that is being written, or zero before the exchange is founded.
func (v *Venue) OpenDay() archive.Day {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.journal.day
}

// Contents returns what the archive must hold.
func (v *Venue) Contents() (archive.Contents, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.contents()
}

func (v *Venue) contents() (c archive.Contents, err error) {
	if v.exchange == nil {
		return c, nil
	}
	days, err := v.Days()
	if err != nil {
		return c, err
	}
	j := &v.journal
	for _, d := range days {
		// After a crash the archive may have days that are yet to come.
		if d.Number < j.day && int(d.Number) == len(c.Journals)+1 {
			c.Journals = append(c.Journals, d.extent())
		}
	}
	if missing := len(c.Journals) + 1; missing != int(j.day) {
		return c, v.archive.Stop(fmt.Errorf("it has no record of settled day %d", missing))
	}
	c.Journals = append(c.Journals, archive.Extent{Day: j.day, Size: j.size, Hash: journal.Hash(j.hash.Sum(nil))})
	if v.has(edition.HashedRecords) {
		c.Records = new(v.tally)
	}
	if v.has(edition.ColdDays) && j.day > resendDays && v.config.Archive.Cold != "" {
		c.ColdBefore = j.day - resendDays
	}
	return c, nil
}

// Export captures the archive after the last batch. Only that of Snapshot or Backup has the state too.
func (v *Venue) Export(scope archive.Scope) (*archive.Export, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	c, err := v.contents()
	if err != nil {
		return nil, err
	}
	return v.archive.Export(c, scope)
}
