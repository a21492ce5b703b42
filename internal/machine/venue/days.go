package venue

import (
	"crypto/sha256"
	"encoding"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// resendDays is how many settled days a resend reaches back, besides the one that is open.
const resendDays = 5

// An openJournal is the journal of the day that is not yet settled.
type openJournal struct {
	day      archive.Day
	size     uint64
	hash     hash.Hash // of what has been stored
	unstored []byte
	encoder  journal.Encoder
}

func (j *openJournal) begin(h journal.Header) {
	j.day, j.size, j.hash = archive.Day(h.Day), 0, sha256.New()
	j.unstored = journal.AppendHeader(j.unstored[:0], h)
}

func (j *openJournal) add(r *journal.Record) { j.unstored = j.encoder.Append(j.unstored, r) }

func (j *openJournal) place() archive.Place { return archive.Place{Day: j.day, Offset: j.size} }

func (j *openJournal) store(a *archive.Archive) {
	if len(j.unstored) > 0 {
		a.PutJournal(j.place(), j.unstored)
		j.hash.Write(j.unstored)
		j.size += uint64(len(j.unstored))
		j.unstored = emptied(j.unstored)
	}
}

func (j *openJournal) code(c *wire.Coder) {
	wire.Uint(c, &j.day)
	wire.Uint(c, &j.size)
	if c.Reading() {
		j.hash = sha256.New()
	}
	running, err := j.hash.(encoding.BinaryMarshaler).MarshalBinary()
	wire.Bytes(c, &running)
	if c.Reading() {
		err = j.hash.(encoding.BinaryUnmarshaler).UnmarshalBinary(running)
	}
	if err != nil {
		c.Fail(err)
	}
}

// A Day is a settled day, which never changes again.
type Day struct {
	Number      archive.Day
	JournalSize uint64
	JournalHash journal.Hash
	Edition     edition.Edition // under which it was traded
	invoice.Day
}

func (d *Day) code(c *wire.Coder) {
	wire.Uint(c, &d.Number)
	wire.Int(c, &d.Date)
	wire.Uint(c, &d.JournalSize)
	wire.Fixed(c, d.JournalHash[:])
	wire.Slice(c, &d.Fees, codeFee)
	wire.Slice(c, &d.Presence, wire.Framed)
	codeEdition(c, &d.Edition)
	if c.Added(edition.Second, len(d.Busted) > 0) {
		wire.Slice(c, &d.Busted, codeFee)
	}
}

func codeFee(c *wire.Coder, f *session.Fee) {
	wire.String(c, &f.Member)
	wire.Wide(c, &f.Amount)
}

func (v *Venue) closedDay() invoice.Day { return invoice.DayOf(v.exchange, v.now) }

// freeze ends the journal of a day that has just been settled, and begins the next.
func (v *Venue) freeze(day Day) {
	v.sealAll()
	j := &v.journal
	day.Number, day.JournalSize, day.JournalHash = j.day, j.size, journal.Hash(j.hash.Sum(nil))
	day.Edition = v.exchange.Edition()
	c := wire.Writer(nil)
	day.code(&c)
	v.archive.PutDay(day.Date, c.Buffer())

	j.begin(journal.Header{Day: uint32(j.day + 1), Previous: day.JournalHash, Opening: v.exchange.Snapshot().State})
	v.forgetOldMessages()
	for _, t := range v.traders {
		if v.has(edition.StaleResends) {
			copy(t.paidBefore[1:], t.paidBefore[:])
			t.paidBefore[0] = t.withdrawals
		}
		t.withdrawals, t.massCancels = nil, nil
	}
	// With a checkpoint here, no restart derives a settled day again.
	if group := v.config.Group; group != nil {
		v.config.Go(group.RequestCheckpoint)
	}
}

func (v *Venue) forgetOldMessages() {
	if v.journal.day > resendDays {
		v.archive.ForgetSent(v.journal.day - resendDays)
	}
}

// Days returns the settled days, oldest first.
func (v *Venue) Days() ([]Day, error) {
	records, err := v.archive.Days()
	days := make([]Day, len(records))
	for i, record := range records {
		c := wire.Reader(record)
		days[i].code(&c)
		err = errors.Join(err, c.Finish())
	}
	return days, err
}

// ErrNotSettled is the answer for a date that is not a settled day.
var ErrNotSettled = errors.New("not a settled day")

// JournalOf returns the journal of one of [Venue.Days].
func (v *Venue) JournalOf(d Day) io.Reader { return v.archive.Settled(d.extent()) }

// Journal returns a settled day and its journal.
func (v *Venue) Journal(date session.Date) (Day, io.Reader, error) {
	days, err := v.Days()
	if err != nil {
		return Day{}, nil, err
	}
	for _, d := range days {
		if d.Date == date {
			return d, v.JournalOf(d), nil
		}
	}
	return Day{}, nil, fmt.Errorf("%s is %w", date, ErrNotSettled)
}
