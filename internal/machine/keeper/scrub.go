package keeper

import (
	"errors"
	"io"
	"time"

	"github.com/luma-fx/luma/internal/machine/archive"
)

const (
	// A scrub rests ten times as long as it took, and at least shortestRest. So it takes a hundredth of a processor.
	scrubRest    = 10
	shortestRest = 20 * time.Second
	tidyInterval = time.Second
	// tidyAnyway is how often the cold folder is looked at, besides after a settlement.
	tidyAnyway = time.Minute
)

// repeat scrubs at the start, and then again and again. The archive notes what a scrub finds.
func (k *Keeper) repeat(scrub func(*pacer)) {
	for rest := time.Duration(0); k.sleep(rest); {
		began := time.Now()
		scrub(k.newPacer())
		rest = max(scrubRest*time.Since(began), shortestRest)
	}
}

func (k *Keeper) scrubLive() {
	k.repeat(func(p *pacer) {
		if k.Venue.Archive().CheckTables(p.rest) == nil && k.check(archive.Live, p.writer(io.Discard)) == nil {
			k.Venue.Archive().Scrubbed()
			k.mu.Lock()
			defer k.mu.Unlock()
			k.scrubs = time.Now()
		}
	})
}

// check reads some of the archive as a peer would be sent it.
func (k *Keeper) check(scope archive.Scope, to io.Writer) error {
	export, err := k.Venue.Export(scope)
	if err != nil {
		return err
	}
	_, err = export.WriteTo(to)
	return errors.Join(err, export.Close())
}

func (k *Keeper) scrubCold() {
	k.repeat(func(p *pacer) {
		contents, _ := k.Venue.Contents() // An error stops the node.
		for _, day := range contents.Journals {
			if day.Day < contents.ColdBefore && k.life.Err() == nil {
				_, _ = k.Venue.Archive().CheckJournal(day, p.writer(io.Discard))
			}
		}
	})
}

func (k *Keeper) tidy() {
	var day archive.Day
	var done time.Time
	for ok := true; ok; ok = k.sleep(tidyInterval) {
		if now := k.Venue.OpenDay(); now == day && time.Since(done) < tidyAnyway {
			continue
		}
		contents, err := k.Venue.Contents()
		if err == nil {
			err = k.Venue.Archive().Tidy(k.life, contents, k.newPacer().writer)
		}
		day, done = archive.Day(len(contents.Journals)), time.Now()
		if err != nil && k.life.Err() == nil {
			k.Log.Error("old days stay in the archive", "error", err)
		}
		k.mu.Lock()
		k.stuck = err
		k.mu.Unlock()
	}
}
