// Package audit checks settled days' bundles offline, trusting nothing but a public key.
//
// A signature says only who wrote a bundle. So each day is also replayed from its opening state, its trades are checked
// again by code that shares no arithmetic with the engine, and its reports are rendered afresh and compared.
//
// A member has only its own files, under a manifest of their own. Of those the signature and the hashes are checked.
package audit

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

// A Day is a day that was found authentic and right.
type Day struct {
	Date     string          `json:"date"`
	Number   uint32          `json:"day"`
	Edition  edition.Edition `json:"edition"`
	Dir      string          `json:"dir"`
	Files    int             `json:"files"`
	Commands int64           `json:"commands"`
	Orders   int64           `json:"orders"`
	Trades   int64           `json:"trades"`
	Journal  string          `json:"journal_sha256"`
	Previous string          `json:"previous_sha256"`
	// Member is the one whose own files these are. They are authentic, but without the journal nothing was replayed.
	Member session.MemberID `json:"member,omitempty"`
	// Note is a doubt about the folder's name.
	Note string `json:"note,omitempty"`
	// RetiredKey says that the key which signed the day has been changed since.
	RetiredKey bool `json:"retired_key,omitempty"`
}

// A Result is what an audit has found right.
type Result struct {
	Days []Day `json:"days,omitempty"`
	// KeyChanges are all that the given key and the bundles tell of.
	KeyChanges auditkey.Chain `json:"key_changes,omitempty"`
}

// Progress is told, often, how far a step has come. It may be nil.
type Progress func(step string, percent int)

func (p Progress) orSilent() Progress {
	if p == nil {
		return func(string, int) {}
	}
	return p
}

// Verify checks the bundles in dirs, each of which is one or holds several. Together they must be a run of days with
// none missing. The error names the first difference.
func Verify(ctx context.Context, dirs []string, key auditkey.Public, progress Progress) (r Result, err error) {
	progress = progress.orSilent()
	run, changes, err := openRun(dirs, key)
	if err != nil {
		return Result{}, err
	}
	r.KeyChanges = changes
	for i := 1; i < len(run); i++ {
		if err := linked(run[i-1], run[i]); err != nil {
			return Result{}, err
		}
	}
	var closing []byte
	for _, b := range run {
		day, err := b.verify(ctx, &closing, progress)
		if err != nil {
			return Result{}, fmt.Errorf("%s: %w", b.dir, err)
		}
		r.Days = append(r.Days, day)
	}
	return r, nil
}

// openRun returns the bundles in dirs by their days' numbers, having checked their signatures and their folders' names.
func openRun(dirs []string, key auditkey.Public) ([]*bundle, auditkey.Chain, error) {
	run, err := openAll(dirs, key)
	if err != nil {
		return nil, nil, err
	}
	changes, err := checkKeys(run, key)
	if err != nil {
		return nil, nil, err
	}
	if err := checkNames(run); err != nil {
		return nil, nil, err
	}
	slices.SortStableFunc(run, func(a, b *bundle) int { return cmp.Compare(a.Day, b.Day) })
	return run, changes, nil
}

func linked(before, b *bundle) error {
	switch missing := int64(b.Day) - int64(before.Day) - 1; {
	case missing < 0:
		return fmt.Errorf("%s and %s are both day %d", before.dir, b.dir, b.Day)
	case missing == 1:
		return fmt.Errorf("a day is missing between %s (day %d) and %s (day %d)", before.Date, before.Day, b.Date, b.Day)
	case missing > 1:
		return fmt.Errorf("%d days are missing between %s (day %d) and %s (day %d)", missing, before.Date, before.Day, b.Date, b.Day)
	case b.Previous != before.Journal:
		return fmt.Errorf("the chain is broken: %s follows the journal %.16s…, and that of %s is %.16s…",
			b.Date, b.Previous, before.Date, before.Journal)
	}
	return nil
}

// verify checks one day. It takes the state in which the day before ended, if that is known, and leaves its own.
func (b *bundle) verify(ctx context.Context, closing *[]byte, progress Progress) (Day, error) {
	day := Day{
		Date: b.Date, Number: b.Day, Edition: b.Rules, Dir: b.dir, Files: len(b.Files),
		Journal: b.Journal, Previous: b.Previous, Member: b.Member, Note: b.note, RetiredKey: b.retired,
	}
	if err := b.checkFiles(ctx, progress); err != nil || b.Member != "" {
		return day, err
	}
	err := b.readJournal("Replaying", progress, func(in *journal.Reader) error {
		x, err := b.opening(&in.Header)
		if err != nil {
			return err
		}
		if *closing != nil && !bytes.Equal(*closing, x.Snapshot().State) {
			return fmt.Errorf("%s does not open in the state in which the day before ended", b.Date)
		}
		day.Commands, err = replay(ctx, in, x)
		*closing = x.Snapshot().State
		return err
	})
	if err != nil {
		return day, err
	}
	runtime.GC() // Or the next step's garbage could grow to twice the memory that the day's orders took.
	return day, b.readJournal("Comparing the reports of", progress, func(in *journal.Reader) error {
		summary, err := b.compare(ctx, in)
		day.Orders, day.Trades = summary.Orders, summary.Trades
		return err
	})
}
