package admin

import (
	"context"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/host/panics"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/reports/audit"
	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/internal/reports/bankrate"
	"github.com/luma-fx/luma/internal/reports/period"
)

// keptPeriods is how many reports of periods a node keeps, and how many may be under way.
const keptPeriods = 4

// periods makes reports in the background, one at a time, from the same signed bundles as 'luma report' fetches.
type periods struct {
	server *Server
	ctx    context.Context
	stop   context.CancelFunc
	makers sync.WaitGroup
	turn   sync.Mutex

	mu   sync.Mutex
	jobs []*periodJob // the one asked for last is last
	made int
}

type periodJob struct {
	span period.Span
	days []venue.Day // all that were settled: a later one may close an alert or a payment of the period
	dir  string
	read atomic.Int64 // bytes of the period's journals
	done chan struct{}
	// Once it is done:
	result Period
	err    error

	users  int // under the lock
	spoilt atomic.Bool
}

func newPeriods(s *Server) *periods {
	p := &periods{server: s}
	p.ctx, p.stop = context.WithCancel(context.Background())
	return p
}

func (p *periods) close() {
	p.mu.Lock()
	p.stop()
	p.mu.Unlock()
	p.makers.Wait()
}

func (j *periodJob) ready() bool { return isClosed(j.done) }

func (j *periodJob) has(d venue.Day) bool { return j.span.From <= d.Date && d.Date <= j.span.To }

func (j *periodJob) percent() int {
	var size int64
	for _, d := range j.days {
		if j.has(d) {
			size += int64(d.JournalSize)
		}
	}
	return int(min(99, 100*j.read.Load()/size))
}

// take returns a period's job, and starts it if need be. The caller gives it back.
func (p *periods) take(span period.Span) (*periodJob, error) {
	days, err := p.server.Venue.Days()
	if err != nil {
		return nil, err
	}
	key, err := p.server.signingKey()
	if err != nil {
		return nil, err
	}
	j := &periodJob{span: span, days: days, done: make(chan struct{})}
	if !slices.ContainsFunc(days, j.has) {
		return nil, failure(http.StatusNotFound, "there is no settled day from %s", span)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	i := slices.IndexFunc(p.jobs, func(j *periodJob) bool { return j.span == span && len(j.days) == len(days) && !j.spoilt.Load() })
	switch {
	case p.ctx.Err() != nil:
		return nil, errStopping
	case i >= 0:
		j = p.jobs[i]
		p.jobs = slices.Delete(p.jobs, i, i+1)
	case len(slices.DeleteFunc(slices.Clone(p.jobs), (*periodJob).ready)) >= keptPeriods:
		return nil, failure(http.StatusConflict, "%d other periods' reports are being made: ask again when one is ready", keptPeriods)
	default:
		p.made++
		j.dir = filepath.Join(p.server.ReportDir, fmt.Sprintf("period.%d", p.made))
		p.makers.Go(func() { p.make(j, key) })
	}
	j.users++
	p.jobs = append(p.jobs, j)
	return j, nil
}

// giveBack ends a use. It throws out the reports that there is no room for, and one whose failure has been told.
func (p *periods) giveBack(used *periodJob, told bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	used.users--
	excess := len(p.jobs) - keptPeriods
	p.jobs = slices.DeleteFunc(p.jobs, func(j *periodJob) bool {
		out := j.users == 0 && j.ready() && (excess > 0 || j.spoilt.Load() || j == used && told && j.err != nil)
		if out {
			excess--
			p.server.reportCache.discard(j.dir)
		}
		return out
	})
}

func (p *periods) make(j *periodJob, key auditkey.Private) {
	defer close(j.done)
	p.turn.Lock()
	defer p.turn.Unlock()
	defer panics.Catch(&j.err) // No report is worth a node.
	release := func() {}
	defer func() { release() }()
	var days []period.Day
	for _, d := range j.days {
		days = append(days, period.Day{Date: d.Date, Open: func() (day *audit.SignedDay, err error) {
			release()
			day, release, err = p.signed(j, d, key)
			return day, err
		}})
	}
	r, err := period.Make(p.ctx, j.span, days, new(bankrate.Table), nil)
	if err == nil {
		j.result = Period{From: j.span.From.String(), To: j.span.To.String(), Ready: true, Percent: 100}
		j.result.Totals, j.result.Days, j.result.Checks = new(r.Totals()), r.Sources, r.Checks
		j.result.Files, err = r.Write(j.dir)
	}
	if j.err = err; p.ctx.Err() != nil {
		j.err = errStopping
	}
}

// signed borrows a day's bundle until release is called.
func (p *periods) signed(j *periodJob, d venue.Day, key auditkey.Private) (day *audit.SignedDay, release func(), err error) {
	cache, before := p.server.reportCache, j.read.Load()
	b, err := cache.take(d, p.server.Venue.JournalOf(d), key)
	if err != nil {
		return nil, func() {}, err
	}
	release = func() { cache.giveBack(b, b.ready()) }
	for ready := false; !ready; {
		select {
		case <-p.ctx.Done():
			return nil, release, errStopping
		case <-b.done:
			ready = true
		case <-time.After(reportsWait / 2):
		}
		if j.has(d) {
			j.read.Store(before + b.read.Load())
		}
	}
	if b.err != nil {
		return nil, release, b.err
	}
	signed, err := audit.SignedDays([]string{b.dir}, key.Public())
	if err != nil {
		b.spoilt.Store(true)
		return nil, release, err
	}
	return signed[0], release, nil
}
