package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"
	"golang.org/x/sys/unix"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A load sends a workload over FIX, a connection for each member. It shares the machine with what it measures, so it
// does as little as it can.
type load struct {
	workload *workload
	next     int // its first op that has not been sent
	traders  []*connection
	builder  fix.Builder
	born     time.Time

	answered, refused, fills, filled atomic.Int64
	progress                         chan struct{}
	wakeAt                           atomic.Int64 // of answered
	failed                           chan error

	mu      sync.Mutex
	latency *hdrhistogram.Histogram // nil unless it is being measured
	// When the last answer came, and the longest that none has come since the load was last saturated.
	heard, longestPause time.Duration
}

const patience = 30 * time.Second

func dial(d door, sessions int, w *workload) (*load, error) {
	l := &load{workload: w, born: time.Now(), progress: make(chan struct{}, 1), failed: make(chan error, members)}
	for n := range sessions {
		c, err := logOn(d, n, compID)
		if err != nil {
			l.close()
			return nil, err
		}
		l.traders = append(l.traders, c)
		go func() { l.failed <- l.read(c) }()
	}
	l.next = sessions // so that the logons are awaited as commands are
	err := cmp.Or(l.flush(), l.await(0))
	l.next = 0
	if err != nil {
		l.close()
		return nil, err
	}
	l.answered.Store(0)
	return l, nil
}

func (l *load) close() {
	for _, c := range l.traders {
		c.Close()
	}
}

// queue renders the next op, and returns its connection.
func (l *load) queue(now int64) *connection {
	o := &l.workload.ops[l.next]
	c, b := l.traders[int(o.member)%len(l.traders)], &l.builder
	if o.action == cancel {
		c.begin(b, fix.OrderCancelRequest, now).String(fix.OrigClOrdID, string(l.workload.id(int(o.target))))
	} else {
		c.begin(b, fix.NewOrderSingle, now).Int(fix.OrderQty, int64(o.qty))
		b.Char(fix.OrdType, codes.Limit)
		b.Decimal(fix.Price, int64(o.price), money.PriceScale, 2)
		if o.tif == session.IOC {
			b.Char(fix.TimeInForce, codes.ImmediateOrCancel)
		}
	}
	b.String(fix.ClOrdID, string(l.workload.id(l.next)))
	b.String(fix.Symbol, string(symbols[o.instrument]))
	b.Char(fix.Side, codes.Side(o.side))
	b.Time(fix.TransactTime, now)
	c.out = b.End()
	l.next++
	return c
}

func (l *load) flush() error {
	for _, c := range l.traders {
		if len(c.out) > 0 {
			if _, err := c.Write(c.out); err != nil {
				return err
			}
			c.out = c.out[:0]
		}
	}
	return nil
}

// await waits until at most so many commands are unanswered.
func (l *load) await(unanswered int) error {
	want := int64(l.next - unanswered)
	l.wakeAt.Store(want)
	for l.answered.Load() < want {
		select {
		case <-l.progress:
		case err := <-l.failed:
			return fmt.Errorf("a connection ended: %w", err)
		case <-time.After(patience):
			return errors.New("commands went unanswered")
		}
	}
	return nil
}

// A saturating load keeps up to window commands unanswered, and tops them up a stride at a time.
const window, stride = 8192, 2048

// saturate sends commands as fast as they are answered, and returns how many a second that is.
func (l *load) saturate(commands int) (float64, error) {
	start := time.Now()
	l.mu.Lock()
	l.heard, l.longestPause = start.Sub(l.born), 0
	l.mu.Unlock()
	for end := l.next + commands; l.next < end; {
		if time.Since(start) > patience+time.Duration(commands)*time.Second/10_000 {
			return 0, errors.New("commands are answered too slowly to be worth measuring")
		}
		for now, stop := time.Now().UnixMicro(), min(l.next+stride, end); l.next < stop; {
			l.queue(now)
		}
		if err := cmp.Or(l.flush(), l.await(window-stride)); err != nil {
			return 0, err
		}
	}
	err := l.await(0)
	return float64(commands) / time.Since(start).Seconds(), err
}

// measure sends commands and returns their latencies, each from when it was due. At a rate of zero, each is due when
// the one before has been answered.
func (l *load) measure(commands, rate int) (h *hdrhistogram.Histogram, err error) {
	h = hdrhistogram.New(1, int64(2*patience), 3)
	l.mu.Lock()
	l.latency = h
	l.mu.Unlock()
	start := time.Since(l.born)
	for sent := 0; sent < commands && err == nil; {
		now, wall := time.Since(l.born), time.Now().UnixMicro()
		dueAt := func() time.Duration { return start + time.Duration(sent)*time.Second/time.Duration(max(rate, 1)) }
		l.mu.Lock()
		for ; sent < commands && rate > 0 && dueAt() <= now; sent++ {
			c := l.queue(wall)
			c.due = append(c.due, dueAt())
		}
		if rate == 0 {
			c := l.queue(wall)
			c.due, sent = append(c.due, now), sent+1
		}
		l.mu.Unlock()
		err = l.flush()
		if rate == 0 {
			err = cmp.Or(err, l.await(0))
		} else {
			pause(dueAt() - time.Since(l.born))
		}
	}
	err = cmp.Or(err, l.await(0))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.latency = nil
	return h, err
}

// pause sleeps in the kernel, since Go's own timers round an idle process's short sleeps up to a millisecond.
func pause(d time.Duration) {
	if d > 0 {
		_, _ = unix.Select(0, nil, nil, nil, new(unix.NsecToTimeval(int64(d)))) // Waking early does no harm.
	}
}

// read counts answers. Each command has one first answer, and those come in the order of the commands.
func (l *load) read(c *connection) error {
	var k counts
	return c.listen(k.add, func() {
		l.note(c, k)
		k = counts{}
	})
}

type counts struct{ answered, refused, fills, filled int64 }

func (k *counts) add(message []byte) error {
	switch kind := string(field(message, "\x0135=")); kind {
	case "A":
		k.answered++
	case "9":
		k.answered, k.refused = k.answered+1, k.refused+1
	case "8":
		switch string(field(message, "\x01150=")) {
		case "F":
			qty, _ := strconv.Atoi(string(field(message, "\x0132="))) // A wrong one fails the check on the trades.
			k.fills, k.filled = k.fills+1, k.filled+int64(qty)
		case "8":
			k.answered, k.refused = k.answered+1, k.refused+1
		case "0":
			k.answered++
		case "4":
			if fix.Index(message, "\x0141=") >= 0 {
				k.answered++
			}
		}
	case "3", "j", "5":
		return fmt.Errorf("the exchange said %q", message)
	}
	return nil
}

func (l *load) note(c *connection, k counts) {
	l.mu.Lock()
	now := time.Since(l.born)
	if k.answered > 0 {
		l.heard, l.longestPause = now, max(l.longestPause, now-l.heard)
	}
	if l.latency != nil {
		for _, due := range c.due[:k.answered] {
			_ = l.latency.RecordValue(int64(now - due)) // The range is wider than the load's patience.
		}
		c.due = c.due[k.answered:]
	}
	l.mu.Unlock()
	l.refused.Add(k.refused)
	l.fills.Add(k.fills)
	l.filled.Add(k.filled)
	if l.answered.Add(k.answered) >= l.wakeAt.Load() {
		select {
		case l.progress <- struct{}{}:
		default:
		}
	}
}

func (l *load) refusedPercent() float64 { return 100 * float64(l.refused.Load()) / float64(l.next) }

// rewind starts the workload and its counts again, for a new day.
func (l *load) rewind() {
	l.next = 0
	for _, count := range []*atomic.Int64{&l.answered, &l.refused, &l.fills, &l.filled} {
		count.Store(0)
	}
}
