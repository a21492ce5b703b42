package audit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A SignedDay is a whole day's bundle whose manifest the exchange signed. It is for those who read journals, and take
// their events as signed: unlike [Verify], nothing here replays a day or renders its reports again.
type SignedDay struct {
	Date session.Date
	*report.Manifest

	bundle *bundle
}

// A Visitor is given a day's journal. It gets the opening state, and returns the function that takes each record, up to
// the settlement. A record and its strings last until the next: see [journal.Reader.Next].
type Visitor func(day *SignedDay, opening *session.Exchange) (record func(*journal.Record) error)

// ReadDays gives a visitor the journals of the bundles in dirs, in order. They must be a run of days with none missing.
// Signatures and the chain are checked first, and each day's files before it is read.
func ReadDays(ctx context.Context, dirs []string, key auditkey.Public, progress Progress, visit Visitor) error {
	days, err := SignedDays(dirs, key)
	if err != nil {
		return err
	}
	for i := 1; i < len(days); i++ {
		if err := days[i].Follows(days[i-1]); err != nil {
			return err
		}
	}
	for _, day := range days {
		if err := day.CheckFiles(ctx, progress); err != nil {
			return err
		}
		if err := day.Read(ctx, progress, visit); err != nil {
			return err
		}
	}
	return nil
}

// SignedDays returns the bundles in dirs, each of which is one or holds several, by their days' numbers. It checks their
// signatures, and reads no other file. Days may be missing between them.
func SignedDays(dirs []string, key auditkey.Public) (days []*SignedDay, err error) {
	var bundles []string
	for _, dir := range dirs {
		found, err := bundlesIn(dir)
		if err != nil {
			return nil, err
		}
		bundles = append(bundles, slices.DeleteFunc(found, isPeriod)...)
	}
	if bundles == nil {
		return nil, errors.New("there is no day's bundle among these reports: give the folder that 'luma report DATE' wrote into")
	}
	run, _, err := openRun(bundles, key)
	if err != nil {
		return nil, err
	}
	for _, b := range run {
		if b.Member != "" {
			return nil, fmt.Errorf("%s holds %s, which have no journal: give the whole day's reports, as an operator's or an "+
				"auditor's login gets them", b.dir, b.contents())
		}
		date, err := money.ParseDate(b.Date)
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", b.dir, report.ManifestName, err)
		}
		days = append(days, &SignedDay{date, &b.Manifest, b})
	}
	return days, nil
}

// isPeriod reports whether a folder holds the report of a period, which people file beside its days.
func isPeriod(dir string) bool {
	has := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	return has(report.PeriodName+".html") && !has(report.ManifestName) && !has(report.JournalName)
}

// Follows checks that d is the next day after another, by its number and by the hash of that one's journal.
func (d *SignedDay) Follows(before *SignedDay) error { return linked(before.bundle, d.bundle) }

// CheckFiles checks that the day's folder holds the files that were signed, and no other.
func (d *SignedDay) CheckFiles(ctx context.Context, progress Progress) error {
	return d.named(d.bundle.checkFiles(ctx, progress.orSilent()))
}

func (d *SignedDay) named(err error) error {
	if err != nil {
		return fmt.Errorf("%s: %w", d.bundle.dir, err)
	}
	return nil
}

// Read checks the journal's hash, and gives it to a visitor, who may return nil if it wants only the opening state.
// The folder need hold no other report.
func (d *SignedDay) Read(ctx context.Context, progress Progress, visit Visitor) error {
	listed := slices.IndexFunc(d.Files, func(f report.File) bool { return f.Name == report.JournalName })
	if listed < 0 {
		return d.named(errors.New("the manifest lists no journal"))
	}
	if err := d.bundle.checkFile(d.Files[listed]); err != nil {
		return d.named(err)
	}
	return d.named(d.bundle.readJournal("Reading", progress.orSilent(), func(in *journal.Reader) error {
		opening, err := d.bundle.opening(&in.Header)
		if err != nil {
			return err
		}
		if record := visit(d, opening); record != nil {
			return d.readRecords(ctx, in, record)
		}
		return nil
	}))
}

func (d *SignedDay) readRecords(ctx context.Context, in *journal.Reader, record func(*journal.Record) error) error {
	for {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return errors.New("the journal ends before its day is settled")
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		date, settled := r.Settled()
		if settled && date != d.Date {
			return fmt.Errorf("the journal settles %s, and the manifest says %s", date, d.Date)
		}
		if err := record(r); err != nil || settled {
			return err
		}
	}
}
