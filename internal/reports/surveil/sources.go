package surveil

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// Findings are the alerts and the closings of some days, oldest first. [Close] brings them together.
type Findings struct {
	Alerts   []Alert
	Closings []Closing
	Notes    []string // what the reader should know was not looked at
}

// noteGap says so if days are missing between two that were read.
func (f *Findings) noteGap(before, after uint32) {
	switch after - before {
	case 1:
	case 2:
		f.Notes = append(f.Notes, fmt.Sprintf("Day %d is missing from these reports, so it was not looked at", before+1))
	default:
		f.Notes = append(f.Notes, fmt.Sprintf("Days %d to %d are missing from these reports, so they were not looked at", before+1, after-1))
	}
}

// misfit returns why an order was refused, if that suggests a script for another market or one that lacks its opening.
func misfit(r *journal.Record) *session.Rejected {
	if _, order := r.Command.(*session.Order); !order || len(r.Events) != 1 {
		return nil
	}
	refusal, _ := r.Events[0].(*session.Rejected)
	if refusal == nil || !slices.Contains(misfitReasons, refusal.Reason) {
		return nil
	}
	return refusal
}

var misfitReasons = []session.Reason{session.ReasonUnknownMember, session.ReasonUnknownInstrument, session.ReasonPhase, session.ReasonFunds}

func (f *Findings) add(d *Day) {
	f.Alerts, f.Closings = append(f.Alerts, d.Alerts()...), append(f.Closings, d.closings...)
}

// Script runs a day script, of any number of days. One that ends during trading is judged as though trading ended there.
func Script(lines iter.Seq[script.Line], market session.Market, e session.Edition, o Options) (*Findings, error) {
	runner, err := script.NewRunner(market, e)
	if err != nil {
		return nil, err
	}
	found, day := new(Findings), New(1, runner.Exchange(), o)
	misfits, why := 0, ""
	runner.Journal = func(r *journal.Record) {
		if refusal := misfit(r); refusal != nil {
			misfits++
			if misfits == 1 {
				why = journal.Clone(refusal.Text)
			}
		}
		day.Feed(r)
		if _, settled := r.Settled(); settled {
			found.add(day)
			day = New(day.number+1, runner.Exchange(), o)
		}
	}
	for line := range lines {
		runner.Run(line)
	}
	if runner.Exchange().Phase() == session.Trading {
		runner.Run(script.Line{Command: &session.Advance{To: session.PostTrading}})
	}
	found.add(day)
	if misfits > 0 {
		found.Notes = append(found.Notes, fmt.Sprintf("%s of the script never reached the market, the first because %s", counted(misfits, "order"), why))
	}
	return found, nil
}

// Signed reads one day's reports, or a folder of such folders, which the key must have signed. Days may be missing.
func Signed(ctx context.Context, dir string, key auditkey.Public, progress audit.Progress, o Options) (*Findings, error) {
	days, err := audit.SignedDays([]string{dir}, key)
	if err != nil {
		return nil, err
	}
	found := new(Findings)
	for i, signed := range days {
		if i > 0 && signed.Day <= days[i-1].Day+1 {
			if err := signed.Follows(days[i-1]); err != nil {
				return nil, err
			}
		}
		if i > 0 {
			found.noteGap(days[i-1].Day, signed.Day)
		}
		var day *Day
		err := signed.Read(ctx, progress, func(_ *audit.SignedDay, opening *session.Exchange) func(*journal.Record) error {
			day = New(signed.Day, opening, o)
			return func(r *journal.Record) error {
				day.Feed(r)
				return nil
			}
		})
		if err != nil {
			return nil, err
		}
		found.add(day)
	}
	return found, nil
}

// Unchecked is [Signed] with no key. It takes the journals as they are.
func Unchecked(ctx context.Context, dir string, o Options) (*Findings, error) {
	paths, err := journalsIn(dir)
	if err != nil {
		return nil, err
	}
	type result struct {
		Findings
		path   string
		number uint32
	}
	days := make([]result, len(paths))
	for i, path := range paths {
		day, err := readFile(path, o)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		days[i] = result{path: path, number: day.number}
		days[i].add(day)
	}
	slices.SortStableFunc(days, func(a, b result) int { return cmp.Compare(a.number, b.number) })
	found := new(Findings)
	for i, day := range days {
		if i > 0 && day.number == days[i-1].number {
			return nil, fmt.Errorf("%s and %s are both day %d", days[i-1].path, day.path, day.number)
		}
		if i > 0 {
			found.noteGap(days[i-1].number, day.number)
		}
		found.Alerts, found.Closings = append(found.Alerts, day.Alerts...), append(found.Closings, day.Closings...)
	}
	return found, nil
}

// journalsIn returns the journal of one day's reports, or else those of all the folders in dir.
func journalsIn(dir string) (paths []string, err error) {
	if own := filepath.Join(dir, report.JournalName); exists(own) {
		return []string{own}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		folder := filepath.Join(dir, e.Name())
		if path := filepath.Join(folder, report.JournalName); exists(path) {
			paths = append(paths, path)
		} else if exists(filepath.Join(folder, report.ManifestName)) {
			return nil, fmt.Errorf("%s has lost its %s", folder, report.JournalName)
		}
	}
	if paths == nil {
		return nil, fmt.Errorf("%s holds no %s: give a whole day's reports, as an operator's or an auditor's login gets them, "+
			"or a folder of such folders", dir, report.JournalName)
	}
	return paths, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func readFile(path string, o Options) (*Day, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer f.Close()
	return ReadJournal(f, o)
}

// ReadJournal reads the whole journal of a settled day.
func ReadJournal(source io.Reader, o Options) (*Day, error) {
	in, err := journal.NewReader(source)
	if err != nil {
		return nil, err
	}
	d, err := Begin(&in.Header, o)
	if err != nil {
		return nil, err
	}
	if _, err = d.Read(in); err == nil && !d.settled {
		err = errors.New("the journal ends before its day is settled")
	}
	return d, err
}
