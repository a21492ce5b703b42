package venue

import (
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
)

// An outbox gathers a trader's messages of one batch, which become one archive record and one delivery.
type outbox struct {
	messages []byte // as records of package execution
	first    link.SeqNum
	headed   execution.Moment // of the head that another brief could follow, or zero
	posted   int              // bytes, in this batch
}

const (
	// fullOutbox bounds an archive record, when one command (an expiry, say) causes a great many messages.
	fullOutbox = 128 << 10
	// burst is how much of one batch a connection is handed. It reads the rest from the archive, at its own pace.
	burst = 4 << 20
	// keptBuffer bounds the buffers that are kept from one batch to the next.
	keptBuffer = 4 << 20
)

// begin starts a message to a trader, under its next number, whether or not it is logged on.
func (v *Venue) begin(l *line, kind fix.MsgType) *fix.Builder {
	v.openOutbox(l)
	l.outbox.headed = execution.Moment{}
	v.builder.Begin(l.outbox.messages, fix.Header{
		Type: kind, Sender: v.compID, Target: string(l.Trader), Seq: uint64(l.nextOut), Time: int64(v.now),
	})
	return &v.builder
}

func (v *Venue) openOutbox(l *line) {
	if len(l.outbox.messages) == 0 {
		l.outbox.first, l.outbox.headed = l.nextOut, execution.Moment{}
		v.post.unsealed = append(v.post.unsealed, l)
	}
}

// addReport is begin and end for an execution report.
func (v *Venue) addReport(l *line, r *execution.Report) {
	at, out := v.moment(), &l.outbox
	if !v.has(edition.BriefReports) {
		r.Add(v.begin(l, fix.ExecutionReport), &at)
		v.end(l)
		return
	}
	v.openOutbox(l)
	if out.headed != at {
		head := execution.Head{Exchange: v.compID, Trader: l.Trader, Next: l.nextOut, Moment: at}
		out.messages, out.headed = head.Append(out.messages), at
	}
	out.messages = r.Append(out.messages)
	v.advance(l)
}

// reply starts an answer to the request that is being served.
func (v *Venue) reply(l *line, kind fix.MsgType) *fix.Builder {
	b := v.begin(l, kind)
	b.Text(v.echo.Routing)
	return b
}

func (v *Venue) end(l *line) {
	if v.parties.Own != "" {
		v.parties.Add(&v.builder)
		v.parties = parties.Group{}
	}
	l.outbox.messages = v.builder.End()
	v.advance(l)
}

// advance counts the message that has just been added.
func (v *Venue) advance(l *line) {
	if l.conn == 0 && l.skips.waiting == 0 && v.has(edition.NumberedRefusals) {
		l.skips.waiting = l.nextOut
	}
	l.nextOut++
	if len(l.outbox.messages) >= fullOutbox {
		v.seal(l)
	}
}

// seal archives a trader's outbox, and has it delivered before any later notice.
func (v *Venue) seal(l *line) {
	messages := l.outbox.messages
	if len(messages) == 0 {
		return
	}
	span := l.span(l.outbox.first, l.nextOut-1)
	v.archive.PutSent(v.journal.place(), streamOf(span),
		archive.Run{First: uint64(span.From), Last: uint64(span.To), Messages: messages})
	switch {
	case l.conn == 0 || l.node != v.config.Node:
	case l.outbox.posted >= burst:
		v.tell(l.node, notice{kind: stream, conn: l.conn, span: span})
	default:
		start := len(v.post.messages)
		v.post.messages, l.outbox.posted = append(v.post.messages, messages...), l.outbox.posted+len(messages)
		v.tell(l.node, notice{kind: deliver, conn: l.conn, start: start, end: len(v.post.messages)})
	}
	l.outbox.messages = messages[:0]
}

func (v *Venue) sealAll() {
	for _, l := range v.post.unsealed {
		v.seal(l)
		l.outbox.posted = 0
	}
	v.post.unsealed = v.post.unsealed[:0]
	v.journal.store(v.archive)
}

// post is what this node's gateway will hear once the batch is in the archive.
type post struct {
	unsealed []*line
	notices  []notice
	messages []byte
	counts   []count
}

type noticeKind uint8

const (
	deliver noticeKind = iota
	loggedOn
	refused
	resend
	stream
	skipped
	parting
	closed
)

// A notice is one call of a link.Outlet.
type notice struct {
	kind       noticeKind
	conn       link.Conn
	start, end int // in post.messages
	number     link.SeqNum
	quiet      bool
	why        string
	span       link.Span
}

// A count is how many commands in a row came from one connection.
type count struct {
	conn link.Conn
	n    int
}

func (v *Venue) tell(node replication.NodeID, n notice) {
	if node == v.config.Node {
		v.post.notices = append(v.post.notices, n)
	}
}

func (p *post) applied(conn link.Conn) {
	if last := len(p.counts) - 1; last >= 0 && p.counts[last].conn == conn {
		p.counts[last].n++
		return
	}
	p.counts = append(p.counts, count{conn, 1})
}

// hand empties the post into an outlet, which may be nil.
func (p *post) hand(outlet link.Outlet) {
	if outlet != nil {
		for i := range p.notices {
			p.notices[i].hand(outlet, p.messages)
		}
		for _, c := range p.counts {
			outlet.Applied(c.conn, c.n)
		}
	}
	p.notices, p.messages, p.counts = p.notices[:0], emptied(p.messages), p.counts[:0]
}

func (n *notice) hand(outlet link.Outlet, messages []byte) {
	switch n.kind {
	case deliver:
		outlet.Deliver(n.conn, messages[n.start:n.end])
	case loggedOn:
		outlet.LoggedOn(n.conn, n.number)
	case refused:
		outlet.Refused(n.conn, n.number, n.quiet, n.why)
	case resend:
		outlet.Resend(n.conn, n.span)
	case stream:
		outlet.Stream(n.conn, n.span)
	case skipped:
		outlet.Skipped(n.conn, n.span, n.number)
	case parting:
		outlet.Parting(n.conn, n.span)
	case closed:
		outlet.Closed(n.conn, n.why)
	}
}

func emptied(buf []byte) []byte {
	if cap(buf) > keptBuffer {
		return nil
	}
	return buf[:0]
}
