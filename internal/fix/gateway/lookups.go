package gateway

import (
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/recall"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/session"
)

const (
	maxLookups       = 1000 // waiting on one connection. More are refused, since to stop reading would hold up cancels.
	maxSubscriptions = 8    // to trade capture, on one connection
	followInterval   = second / 50
	// A trader may read 40 MiB of the archive a second.
	pageCost, kibCost = 100 * time.Microsecond, 25 * time.Microsecond
)

// lookups are a connection's answers that are read from the archive, one at a time and a page at a time.
type lookups struct {
	queue []*lookup
	// fresh says that the last has not had its turn. The trader's input waits for that, so that an answer which
	// is quickly found keeps its place.
	fresh bool

	subscriptions []*lookup
	following     []*lookup // those past their snapshots that are due to read on. They do not wait for the queue.
	followedAt    int64
}

// A lookup has one of its two searches.
type lookup struct {
	capture *recall.Capture
	order   *recall.Order
	request link.Command // that the order is for
	begun   bool         // it has left the queue
}

func (l *lookups) full() bool { return len(l.queue) >= maxLookups }

var tooManyLookups = fmt.Sprintf("limit: %d requests are waiting for the archive; ask again later", maxLookups)

// enqueue has a lookup wait for the connection's earlier commands, which its answer must reflect.
func (c *Conn) enqueue(l *lookup) {
	c.awaited = c.proposed
	c.lookups.queue, c.lookups.fresh = append(c.lookups.queue, l), true
}

// capture takes a TradeCaptureReportRequest.
func (c *Conn) capture(m *fix.Message) {
	capture := recall.NewCapture(m, c.requests.echo(m).Routing, c.sendFields)
	l, same := &c.lookups, func(other *lookup) bool { return other.capture != nil && other.capture.ID == capture.ID }
	switch subscribed := slices.ContainsFunc(l.subscriptions, same); {
	case capture.Unsubscribes() && !subscribed:
		capture.Refuse("not_allowed: this connection has no subscription with that TradeRequestID")
	case capture.Unsubscribes():
		l.subscriptions, l.queue = slices.DeleteFunc(l.subscriptions, same), slices.DeleteFunc(l.queue, same)
		l.following = slices.DeleteFunc(l.following, same)
		capture.Complete()
	case subscribed:
		capture.Refuse("duplicate_id: a subscription has that TradeRequestID")
	case capture.Subscribes() && len(l.subscriptions) == maxSubscriptions:
		capture.Refuse(fmt.Sprintf("limit: a connection has at most %d subscriptions", maxSubscriptions))
	case l.full():
		capture.Refuse(tooManyLookups)
	case capture.Start(m, c.gateway.config.Directory, c.access.Trader):
		// Once this has been applied, the node's archive has every trade that came before the request.
		c.propose(c.draft(link.Skip))
		job := &lookup{capture: capture}
		c.enqueue(job)
		if capture.Subscribes() {
			l.subscriptions = append(l.subscriptions, job)
		}
	}
}

// askStatus gives a status request to the venue, after a search of the settled days if it needs one.
// It reports whether there was room for that.
func (c *Conn) askStatus(request *link.Command) bool {
	history, asker := c.gateway.config.Directory, c.access.Trader
	if !c.has(edition.Recall) || !history.MayBePast(asker, request.Terms.Order) {
		c.propose(request)
		return true
	}
	if c.lookups.full() {
		return false
	}
	traders := []session.TraderID{asker}
	if c.access.DropCopy {
		traders = history.Colleagues(asker)
	}
	kept, _ := new(link.Codec).Read(c.codec.Append(nil, request)) // It borrows the message's strings.
	c.enqueue(&lookup{order: recall.NewOrder(history, asker, traders, kept.Terms.Order), request: *kept})
	return true
}

// lookUp reads a page for the first lookup and one for a subscription, if the limits allow. It reports whether the
// connection has more to do.
func (c *Conn) lookUp() bool {
	l := &c.lookups
	if c.phase != active || c.news.applied < c.awaited {
		return false
	}
	if len(l.following) == 0 && len(l.subscriptions) > 0 && (c.now-l.followedAt >= followInterval || c.now < l.followedAt) {
		l.following = slices.DeleteFunc(slices.Clone(l.subscriptions), func(s *lookup) bool { return !s.begun })
		l.followedAt = c.now
	}
	ready := len(l.queue)+len(l.following) > 0 && c.mayPropose() && c.quota.recall.has(c.now, pageCost) && c.outbox.roomy()
	blocked := l.fresh
	l.fresh = l.fresh && ready && len(l.queue) > 0
	if ready {
		l.following, l.queue = c.readPage(l.following), c.readPage(l.queue)
	}
	return ready || blocked
}

// readPage gives the first of some lookups its turn, and returns those that are not done.
func (c *Conn) readPage(jobs []*lookup) []*lookup {
	if len(jobs) == 0 || c.phase != active {
		return jobs
	}
	size, done := c.advance(jobs[0])
	c.quota.recall.spend(c.now, pageCost+kibCost*time.Duration(size>>10), 1)
	if !done {
		return jobs
	}
	jobs[0].begun = true
	return jobs[1:]
}

func (c *Conn) advance(job *lookup) (size int, done bool) {
	var err error
	switch {
	case job.order == nil:
		if size, done, err = job.capture.Step(); done && !job.capture.Subscribes() {
			c.lookups.subscriptions = slices.DeleteFunc(c.lookups.subscriptions, func(s *lookup) bool { return s == job })
		}
	case c.gateway.config.Directory.MayBePast(c.access.Trader, job.request.Terms.Order):
		size, done, err = job.order.Step()
	default: // The order was on its way to the log when it was asked about.
		done = true
	}
	if job.order != nil && done && err == nil {
		job.request.Fields, job.request.NextIn = job.order.Status(), c.nextIn
		c.propose(&job.request)
	}
	if err != nil {
		c.unreadable(err)
	}
	return size, done
}

// unreadable ends the session, since to answer without a part of the archive would deny a trade.
func (c *Conn) unreadable(err error) {
	c.log.Error("FIX session ended, since the archive cannot be read", "error", err)
	c.logout(recall.Unreadable)
}
