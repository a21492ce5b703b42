// Package report writes a settled day's bundle from its journal alone: tables as CSV, a workbook, a printable page,
// statements, ISO 20022 messages and a signed manifest. It also renders invoices and journals of margin notices.
//
// An audit renders the day again and compares, so what an edition gives for a journal is fixed for good. That is why
// every byte comes from this package, and none from an encoder whose output may change with its version.
package report

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// Format is the version of a bundle's manifest. The day's edition selects its tables, columns and words.
const Format = 1

// The files of a bundle that are not tables or a member's own.
const (
	JournalName   = "day.journal"
	ManifestName  = "manifest.json"
	SignatureName = "manifest.sig"
	WorkbookName  = "day.xlsx"
	pageName      = "day.html"
)

// An Output takes what is rendered. Many of its files are open at once.
type Output interface {
	File(name string) (io.WriteCloser, error)
	// Part starts a part of the workbook, before compression.
	Part(name string) (io.WriteCloser, error)
}

// A Summary is a day's result in brief.
type Summary struct {
	Date        session.Date   `json:"date"`
	Day         uint32         `json:"day"` // counts settled days, from 1
	Orders      int64          `json:"orders"`
	Trades      int64          `json:"trades"`
	Bulletin    []BulletinLine `json:"bulletin"`
	Obligations []Obligation   `json:"obligations"`
	Files       []File         `json:"files"` // all that [Write] wrote, by name
	// Gaps are what the payment orders lack, for want of standing data.
	Gaps []string `json:"gaps,omitempty"`

	Manifest Manifest `json:"-"` // that [Write] signed
}

// Render gives out every file of a day but the journal and the manifest. It reads the journal once, to its end, and
// keeps nothing for an order or a trade. So it must be told the day's edition, which it checks.
func Render(ctx context.Context, in *journal.Reader, e edition.Edition, out Output) (Summary, error) {
	opening, err := in.Header.Exchange()
	if err != nil {
		return Summary{}, fmt.Errorf("the journal's opening state: %w", err)
	}
	d := newDay(in.Header.Day, e, opening, out)
	defer d.files.abandon()
	for settled := false; !settled; {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return Summary{}, errors.New("the journal ends before its day is settled")
		} else if err != nil {
			return Summary{}, err
		}
		if err := d.record(r); err != nil {
			return Summary{}, err
		}
		if err := errors.Join(d.files.err, ctx.Err()); err != nil {
			return Summary{}, err
		}
		_, settled = r.Settled()
	}
	if _, err := in.Next(); !errors.Is(err, io.EOF) {
		return Summary{}, errors.Join(errors.New("the journal goes on after its day is settled"), err)
	}
	d.finish()
	return d.Summary, d.files.err
}
