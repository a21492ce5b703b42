package gateway

import (
	"sync"

	"github.com/luma-fx/luma/internal/records/link"
)

// An outbox is where a connection's three callers meet: the venue or the feed puts things in, Output takes the
// messages, and Step takes the news. Nobody holds its lock for longer than a copy.
type outbox struct {
	limit               int
	steppable, sendable signal

	mu      sync.Mutex
	waiting parcel
	taken   int // the size of the parcel that Output is working through
	news    news
}

// A parcel is a run of messages, and the resends that go between them.
type parcel struct {
	messages []byte
	resends  []resendAt
}

type resendAt struct {
	offset int
	span   link.Span
	fresh  bool // It is sent for the first time, so it is no resend to the trader.
}

// resendWeight is what a waiting resend counts for in the backlog, which bounds their number.
const resendWeight = 16 << 10

func (p *parcel) size() int { return len(p.messages) + resendWeight*len(p.resends) }

// news is what has happened to a connection from outside.
type news struct {
	verdict  verdict
	decided  bool    // the verdict is new
	skipped  skipped // if that is new
	applied  int     // commands, in all
	lastSent int64
	closed   bool // nothing more is added
	parting  bool // except resends of what was sent, until the trader answers its Logout
	sent     link.Span
	dropped  bool // and nothing more is sent
	overflow bool // because of the backlog
	why      string
}

// A verdict is the venue's answer to a Logon.
type verdict struct {
	nextIn, nextOut link.SeqNum
	refused, quiet  bool
	why             string
}

// A signal wakes one waiter, now or when it next waits.
type signal chan struct{}

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

func newOutbox(limit int) *outbox {
	return &outbox{limit: limit, steppable: make(signal, 1), sendable: make(signal, 1)}
}

// change runs f under the lock, and then raises the signals.
func (o *outbox) change(f func(), signals ...signal) {
	o.mu.Lock()
	f()
	o.mu.Unlock()
	for _, s := range signals {
		s.raise()
	}
}

func (o *outbox) decide(v verdict) {
	o.change(func() { o.news.verdict, o.news.decided = v, true }, o.steppable)
}

func (o *outbox) countApplied(n int) {
	o.change(func() { o.news.applied += n }, o.steppable)
}

// add queues the pieces as one.
func (o *outbox) add(pieces ...[]byte) {
	size := 0
	for _, piece := range pieces {
		size += len(piece)
	}
	o.change(func() {
		if o.admit(size) {
			for _, piece := range pieces {
				o.waiting.messages = append(o.waiting.messages, piece...)
			}
		}
	}, o.sendable)
}

// addSpan queues messages that are to be read from the archive.
func (o *outbox) addSpan(span link.Span, fresh bool) {
	o.change(func() {
		next, spans := resendAt{len(o.waiting.messages), span, fresh}, o.waiting.resends
		if last := len(spans) - 1; last >= 0 && spans[last].leadsTo(next) && !o.news.closed {
			spans[last].span.To = span.To
		} else if o.admit(resendWeight) {
			o.waiting.resends = append(o.waiting.resends, next)
		}
	}, o.sendable)
}

func (r resendAt) leadsTo(next resendAt) bool {
	return r.fresh && next.fresh && r.offset == next.offset && r.span.Series == next.span.Series && r.span.To+1 == next.span.From
}

// admit reports whether size more bytes may wait. If they are too many, it drops the connection.
func (o *outbox) admit(size int) bool {
	if o.news.open() && o.taken+o.waiting.size()+size > o.limit {
		o.end("it does not read its messages fast enough", true)
		o.news.overflow = true
		o.steppable.raise()
	}
	return o.news.open()
}

func (n *news) open() bool { return !n.closed || n.parting }

// roomy reports whether the trader has read enough of its backlog to be sent more of a long answer.
func (o *outbox) roomy() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.taken+o.waiting.size() < o.limit/4
}

// part keeps the connection open, after it is closed, for the answer to a Logout.
func (o *outbox) part(sent link.Span) {
	o.change(func() { o.news.parting, o.news.sent = !o.news.closed, sent })
}

func (o *outbox) parted() {
	o.change(func() { o.news.parting = false }, o.steppable, o.sendable)
}

// close ends the connection once what is waiting has been sent.
func (o *outbox) close(why string) {
	o.change(func() { o.end(why, false) }, o.steppable, o.sendable)
}

// drop ends the connection now.
func (o *outbox) drop(why string) {
	o.change(func() { o.end(why, true) }, o.steppable, o.sendable)
}

func (o *outbox) end(why string, drop bool) {
	if !o.news.closed {
		o.news.closed, o.news.why = true, why
	}
	if drop {
		o.news.dropped, o.news.parting, o.waiting = true, false, parcel{}
	}
}

// takeNews returns the news, which gives each verdict and each skipped span once.
func (o *outbox) takeNews() news {
	o.mu.Lock()
	defer o.mu.Unlock()
	n := o.news
	o.news.decided, o.news.skipped = false, skipped{}
	return n
}

// keptBuffer is the most memory that a parcel keeps for reuse after a burst.
const keptBuffer = 4 << 20

// refill swaps the parcel for what is waiting, if it is used up. It reports whether anything is or may be left to send.
func (o *outbox) refill(p *parcel, usedUp bool, now int64) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if usedUp {
		if cap(p.messages) > keptBuffer {
			p.messages = nil
		}
		*p, o.waiting = o.waiting, parcel{p.messages[:0], p.resends[:0]}
		o.taken = p.size()
	}
	if o.taken > 0 {
		o.news.lastSent = now
	}
	return !o.news.dropped && (o.taken > 0 || o.news.open())
}
