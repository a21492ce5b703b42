package public

import (
	"context"
	"strconv"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/host/panics"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/session"
)

// A PastBulletin is a settled day's bulletin, as in its signed reports.
type PastBulletin struct {
	Date  string                `json:"date"`
	Lines []report.BulletinLine `json:"lines"`
}

// Table has the columns of the reports' bulletin.csv.
func (b PastBulletin) Table() (file string, rows [][]string) {
	rows = [][]string{{
		"date", "instrument", "session", "vwap", "change", "change_percent", "open", "close", "high", "low",
		"demand", "supply", "trades", "volume", "turnover",
	}}
	for _, l := range b.Lines {
		rows = append(rows, []string{
			b.Date, string(l.Instrument), l.Session, string(l.VWAP), string(l.Change), string(l.ChangePercent),
			string(l.Open), string(l.Close), string(l.High), string(l.Low), string(l.Demand), string(l.Supply),
			strconv.FormatInt(l.Trades, 10), string(l.Volume), string(l.Turnover),
		})
	}
	return "bulletin-" + b.Date + ".csv", rows
}

// restTimes is how many times as long as a journal took to read the next one waits.
const restTimes = 3

// Bulletins keeps each bulletin that has been asked for, which takes a few kilobytes. It reads one journal at a time.
type Bulletins struct {
	read  func(context.Context, session.Date) ([]report.BulletinLine, error)
	known sync.Map // *Answer[PastBulletin], by date
	life  context.Context
	stop  context.CancelFunc

	turn   turn
	rested time.Time // belongs to whoever has the turn
}

// NewBulletins returns an empty store, which gets a settled day's lines from read.
func NewBulletins(read func(context.Context, session.Date) ([]report.BulletinLine, error)) *Bulletins {
	b := &Bulletins{read: read, turn: make(turn, 1)}
	b.life, b.stop = context.WithCancel(context.Background())
	return b
}

// Close returns once no journal is being read, or ever will be.
func (b *Bulletins) Close() {
	b.stop()
	b.turn <- struct{}{}
	b.turn.end()
}

// Get returns the bulletin of a day that is settled, or [ErrBusy] if others must be read first.
func (b *Bulletins) Get(ctx context.Context, date session.Date) (*Answer[PastBulletin], error) {
	if a := b.lookUp(date); a != nil {
		return a, nil
	}
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	if err := b.turn.take(ctx); err != nil {
		return nil, err
	}
	defer b.turn.end()
	if a := b.lookUp(date); a != nil {
		return a, nil
	}
	select {
	case <-time.After(time.Until(b.rested)):
	case <-ctx.Done():
		return nil, ErrBusy
	}
	if b.life.Err() != nil {
		return nil, ErrBusy
	}
	began := time.Now()
	a, err := b.build(date)
	b.rested = time.Now().Add(restTimes * time.Since(began))
	if err != nil {
		b.rested = b.rested.Add(Life)
		return nil, err
	}
	b.known.Store(date, a)
	return a, nil
}

func (b *Bulletins) lookUp(date session.Date) *Answer[PastBulletin] {
	kept, _ := b.known.Load(date)
	a, _ := kept.(*Answer[PastBulletin])
	return a
}

// build goes on if its reader leaves, so that the work is done once.
func (b *Bulletins) build(date session.Date) (_ *Answer[PastBulletin], err error) {
	defer panics.Catch(&err)
	lines, err := b.read(b.life, date)
	if b.life.Err() != nil {
		return nil, ErrBusy
	} else if err != nil {
		return nil, err
	}
	return render(PastBulletin{date.String(), lines}, time.Time{})
}
