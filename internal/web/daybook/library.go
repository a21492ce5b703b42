package daybook

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/host/panics"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/reports/report"
)

// What a library keeps. Beyond that it drops the settled day that was used longest ago.
const (
	keptDays  = 8
	keptBytes = 640 << 20
	keptFor   = 30 * time.Minute
	// mostBytes is the largest index that is built.
	mostBytes = 2 << 30
)

// ErrTooLarge is the answer for a day of about six million trades or more.
var ErrTooLarge = errors.New("this day is too large to search here: 'luma report' writes all of it once it is settled")

// Unfinished is the answer when the asker's patience ends first. The reading goes on.
type Unfinished struct{ Percent int }

func (u *Unfinished) Error() string {
	return fmt.Sprintf("the day's journal is still being read: %d%% is done", u.Percent)
}

// A Library has the indexes of a node's days. It builds one at a time, and meanwhile keeps the open day's up to date.
type Library struct {
	venue   *venue.Venue
	ctx     context.Context
	stop    context.CancelFunc
	workers sync.WaitGroup
	turn    chan struct{}

	mu      sync.Mutex
	volumes []*volume // the one used last is last
}

// A volume is a day's index, and its journal.
type volume struct {
	number     archive.Day // zero for the journal that is open
	size, read atomic.Int64
	used       time.Time     // under the library's lock
	busy       chan struct{} // whoever has put a token in may use the rest

	source *archive.JournalReader
	reader *journal.Reader
	day    *Day
	began  time.Time // the latest reading
	err    error
	bytes  atomic.Int64
}

// NewLibrary returns one that has read nothing yet.
func NewLibrary(v *venue.Venue) *Library {
	l := &Library{venue: v, turn: make(chan struct{}, 1)}
	l.ctx, l.stop = context.WithCancel(context.Background())
	l.workers.Go(func() {
		for l.ctx.Err() == nil {
			select {
			case <-time.After(time.Minute):
				l.tidy()
			case <-l.ctx.Done():
			}
		}
	})
	return l
}

// Close ends its readings.
func (l *Library) Close() {
	l.mu.Lock()
	l.stop()
	l.mu.Unlock()
	l.workers.Wait()
}

// Open returns the index of the journal that is not settled, up to the last batch.
func (l *Library) Open(ctx context.Context) (*Day, error) {
	asked, v := time.Now(), l.volume(0)
	return l.await(ctx, v, func() bool { return v.began.After(asked) }, func() error {
		source := l.venue.FollowJournal(v.source)
		v.size.Store(int64(source.Size()))
		if source == v.source {
			return v.readOn(l.ctx)
		}
		v.source = source
		return v.begin(l.ctx, source)
	})
}

// Settled returns the index of one of [venue.Venue.Days].
func (l *Library) Settled(ctx context.Context, d venue.Day) (*Day, error) {
	v := l.volume(d.Number)
	v.size.Store(int64(d.JournalSize))
	return l.await(ctx, v, func() bool { return true }, func() error { return v.begin(l.ctx, l.venue.JournalOf(d)) })
}

func (l *Library) volume(number archive.Day) *volume {
	l.mu.Lock()
	defer l.mu.Unlock()
	v := &volume{number: number, busy: make(chan struct{}, 1)}
	if i := slices.IndexFunc(l.volumes, func(v *volume) bool { return v.number == number }); i >= 0 {
		v = l.volumes[i]
		l.volumes = slices.Delete(l.volumes, i, i+1)
	}
	v.used, l.volumes = time.Now(), append(l.volumes, v)
	return v
}

// await reads a volume unless it is current. All who wait through one reading share the next.
func (l *Library) await(ctx context.Context, v *volume, current func() bool, read func() error) (*Day, error) {
	take := func(token chan struct{}) bool {
		select {
		case token <- struct{}{}:
			return true
		case <-ctx.Done():
			return false
		}
	}
	for take(v.busy) {
		day, err := v.day, v.err
		if err != nil || day != nil && current() {
			if !errors.Is(err, ErrTooLarge) || v.number == 0 { // A journal may be repaired, or give way to the next.
				v.err = nil
			}
			<-v.busy
			return day, err
		}
		builds := day == nil
		if builds && !take(l.turn) {
			<-v.busy
			break
		}
		l.start(v, builds, read)
	}
	return nil, &Unfinished{int(min(99, 100*v.read.Load()/max(v.size.Load(), 1)))}
}

// start reads in the background, and then gives the tokens back.
func (l *Library) start(v *volume, hasTurn bool, read func() error) {
	finish := func() {
		if v.err != nil {
			v.day, v.source, v.reader = nil, nil, nil
			v.bytes.Store(0)
		}
		if hasTurn {
			<-l.turn
		}
		<-v.busy
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if v.err = l.ctx.Err(); v.err != nil {
		finish()
		return
	}
	l.workers.Go(func() {
		defer finish()
		defer panics.Catch(&v.err) // No search is worth a node.
		v.began = time.Now()
		v.err = read()
		l.tidy()
	})
}

func (v *volume) begin(ctx context.Context, from io.Reader) (err error) {
	v.day = nil
	if v.reader, err = journal.NewReader(report.Progress(v.read.Store).Follow(from)); err != nil {
		return err
	}
	if v.day, err = Begin(&v.reader.Header); err != nil {
		return err
	}
	return v.readOn(ctx)
}

func (v *volume) readOn(ctx context.Context) error {
	err := v.day.Read(ctx, v.reader)
	v.bytes.Store(int64(v.day.size()))
	return err
}

// Read adds the records that a journal has left.
func (d *Day) Read(ctx context.Context, in *journal.Reader) error {
	for n := 1; ; n++ {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := errors.Join(d.Add(r), ctx.Err()); err != nil {
			return err
		}
		if n%256 == 1 && d.size() > mostBytes {
			return ErrTooLarge
		}
	}
}

// tidy drops what there is no room for, and what nobody has used for long. Whoever has an index may go on with it.
func (l *Library) tidy() {
	l.mu.Lock()
	defer l.mu.Unlock()
	var days, bytes int64
	for i := len(l.volumes) - 1; i >= 0; i-- {
		v := l.volumes[i]
		if size := v.bytes.Load(); size > 0 {
			days, bytes = days+1, bytes+size
		}
		crowded := v.number != 0 && days > 1 && (days > keptDays || bytes > keptBytes)
		if len(v.busy) == 0 && (crowded || time.Since(v.used) > keptFor) {
			l.volumes = slices.Delete(l.volumes, i, i+1)
		}
	}
}
