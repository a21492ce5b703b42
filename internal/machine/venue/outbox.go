package venue

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/replication"
)

// An outbox gathers a trader's messages of one batch, which become one archive record and one write to its socket.
type outbox struct {
	messages []byte
	first    link.SeqNum
}

const (
	// fullOutbox bounds an archive record, when one command (an expiry, say) causes a great many messages.
	fullOutbox = 128 << 10
	// keptBuffer bounds the buffers that are kept from one batch to the next.
	keptBuffer = 4 << 20
)

// begin starts a message to a trader, under its next number, whether or not it is logged on.
func (v *Venue) begin(t *trader, kind fix.MsgType) *fix.Builder {
	if len(t.outbox.messages) == 0 {
		t.outbox.first = t.nextOut
		v.post.unsealed = append(v.post.unsealed, t)
	}
	v.builder.Begin(t.outbox.messages, fix.Header{
		Type: kind, Sender: v.compID, Target: string(t.Trader), Seq: uint64(t.nextOut), Time: int64(v.now),
	})
	return &v.builder
}

func (v *Venue) end(t *trader) {
	t.nextOut++
	t.outbox.messages = v.builder.End()
	if len(t.outbox.messages) >= fullOutbox {
		v.seal(t)
	}
}

// seal archives a trader's outbox, and has it delivered before any later notice.
func (v *Venue) seal(t *trader) {
	messages := t.outbox.messages
	if len(messages) == 0 {
		return
	}
	v.archive.PutSent(v.journal.place(), archive.Stream{Trader: string(t.Trader), Series: uint32(t.series)},
		archive.Run{First: uint64(t.outbox.first), Last: uint64(t.nextOut - 1), Messages: messages})
	if t.conn != 0 && t.node == v.config.Node {
		start := len(v.post.messages)
		v.post.messages = append(v.post.messages, messages...)
		v.tell(t.node, notice{kind: deliver, conn: t.conn, start: start, end: len(v.post.messages)})
	}
	t.outbox.messages = messages[:0]
}

func (v *Venue) sealAll() {
	for _, t := range v.post.unsealed {
		v.seal(t)
	}
	v.post.unsealed = v.post.unsealed[:0]
	v.journal.store(v.archive)
}

// post is what this node's gateway will hear once the batch is in the archive.
type post struct {
	unsealed []*trader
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
