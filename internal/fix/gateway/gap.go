package gateway

import (
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/records/link"
)

// A gap is what a connection knows while inbound numbers are missing.
type gap struct {
	early   []early // in order
	size    int
	highest link.SeqNum // of all that arrived early, kept or not; zero if there is no gap

	askedUpTo link.SeqNum // the last ResendRequest is answered once this number is passed
	stuckAt   link.SeqNum // the number due
	stuckFrom int64       // and since when
}

// An early message waits for its turn. Without a frame, it has been acted on and only its number is left to use.
type early struct {
	seq   link.SeqNum
	frame []byte
}

// earlyWeight is what an early message counts for besides its frame.
const earlyWeight = 32

func (g *gap) open() bool { return g.highest != 0 }

// hold keeps a message that is ahead of its turn, and asks for what is missing.
// There may be no room, which loses nothing: a ResendRequest is for everything from the gap on.
func (c *Conn) hold(seq link.SeqNum, frame []byte) {
	g := &c.gap
	if size := g.size + len(frame) + earlyWeight; size <= maxEarly && (g.early == nil || seq > g.early[len(g.early)-1].seq) {
		g.early, g.size = append(g.early, early{seq, slices.Clone(frame)}), size
	}
	g.highest = max(g.highest, seq)
	if g.askedUpTo == 0 {
		c.askForGap()
	}
}

// noteGap is hold for a message that its sender may think lost: the gap is asked for only if it stays open.
func (c *Conn) noteGap(seq link.SeqNum) {
	g := &c.gap
	if !g.open() {
		g.stuckAt, g.stuckFrom = c.nextIn, c.now
	}
	g.highest = max(g.highest, seq)
}

func (c *Conn) askForGap() {
	c.gap.askedUpTo, c.gap.stuckAt, c.gap.stuckFrom = c.gap.highest, c.nextIn, c.now
	b := c.compose()
	b.Uint(fix.BeginSeqNo, uint64(c.nextIn))
	b.Uint(fix.EndSeqNo, 0)
	c.send(fix.ResendRequest)
}

// catchUp takes the first early message if its turn has come or gone, and reports whether it did.
func (c *Conn) catchUp() bool {
	g := &c.gap
	if g.early == nil || g.early[0].seq > c.nextIn {
		if c.nextIn > g.highest {
			*g = gap{}
		}
		return false
	}
	first := g.early[0]
	g.early, g.size = g.early[1:], g.size-len(first.frame)-earlyWeight
	if len(g.early) == 0 {
		g.early = nil
	}
	if first.seq == c.nextIn && c.parse(first.frame) == nil {
		c.accept(&c.message)
	} else {
		c.consume(first.seq)
	}
	return true
}

// watchGap asks again if the answer to a ResendRequest has stalled, or has left a later gap.
func (c *Conn) watchGap() {
	switch g := &c.gap; {
	case !g.open() || !c.hungry:
	case g.stuckAt != c.nextIn:
		g.stuckAt, g.stuckFrom = c.nextIn, c.now
	case g.askedUpTo == 0 && c.now-g.stuckFrom >= straddlePatience,
		c.now-g.stuckFrom >= resendPatience, c.nextIn > g.askedUpTo && c.now-g.stuckFrom >= second:
		c.askForGap()
	}
}
