package gateway

import (
	"fmt"
	"sync/atomic"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/execution"
	"github.com/luma-fx/luma/internal/records/link"
)

// chunk is about how many bytes are rendered at a time.
const chunk = 64 << 10

// An output turns a connection's outbox into bytes.
type output struct {
	outbox    *outbox
	directory link.Directory
	route     atomic.Pointer[route] // set before anything is queued

	parcel        parcel
	offset, taken int              // how far through the parcel's messages and resends it is
	records       execution.Reader // of those before offset, what is still to be rendered
	builder       fix.Builder
	buf           []byte

	gapStart link.SeqNum // in a resend, the first number not yet repeated or filled; otherwise zero
	lastFeed link.SeqNum // the last number used by a market-data session
}

// A route says how a connection's messages are addressed.
type route struct {
	exchange, trader string
	feed             bool
}

func (r *route) header(msgType fix.MsgType, n link.SeqNum, now int64) fix.Header {
	return fix.Header{Type: msgType, Sender: r.exchange, Target: r.trader, Seq: uint64(n), Time: now}
}

// Output returns the next bytes to send, which are valid until it is called again. With none, it should be called again
// after [Conn.Sendable], unless open is false: the connection has then said all that it will.
//
// It may run beside the Conn's other methods, and is the only one that reads the archive.
func (c *Conn) Output(now int64) (data []byte, open bool) {
	for o := &c.output; len(data) == 0; {
		usedUp := !o.records.More() && o.offset == len(o.parcel.messages) && o.taken == len(o.parcel.resends)
		open = o.outbox.refill(&o.parcel, usedUp, now)
		if usedUp {
			o.offset, o.taken = 0, 0
		}
		if !open || o.parcel.size() == 0 {
			return nil, open
		}
		data = o.next(now)
	}
	return data, true
}

// Sendable is signalled when Output may have something new to return.
func (c *Conn) Sendable() <-chan struct{} { return c.outbox.sendable }

// next returns the messages up to the next resend, or a part of that resend.
func (o *output) next(now int64) []byte {
	if o.records.More() {
		return o.render()
	}
	start, end := o.offset, len(o.parcel.messages)
	if o.taken < len(o.parcel.resends) {
		resend := &o.parcel.resends[o.taken]
		if end = resend.offset; end == start && resend.fresh {
			return o.stream(&resend.span)
		} else if end == start {
			return o.resend(&resend.span, now)
		}
	}
	o.offset = end
	if o.route.Load().feed {
		return o.numberFeed(o.parcel.messages[start:end], now)
	}
	o.records.Reset(o.parcel.messages[start:end])
	return o.render()
}

// render returns the next chunk of what the venue has delivered.
func (o *output) render() []byte {
	var err error
	for o.buf = o.buf[:0]; o.records.More() && len(o.buf) < chunk; {
		o.buf, err = o.records.Append(o.buf)
	}
	if err != nil {
		o.outbox.drop(fmt.Sprintf("cannot render a report: %v", err))
		return nil
	}
	return o.buf
}

// stream returns the next chunk of a span as it was archived, and shortens the span by as much.
func (o *output) stream(span *link.Span) []byte {
	o.buf = o.buf[:0]
	err := o.directory.Sent(*span, func(n link.SeqNum, message []byte) bool {
		o.buf, span.From = append(o.buf, message...), n+1
		return len(o.buf) < chunk
	})
	if err != nil || len(o.buf) == 0 {
		o.outbox.drop(fmt.Sprintf("cannot send message %d from the archive: %v", span.From, err))
		return nil
	}
	if span.From > span.To {
		o.taken++
	}
	return o.buf
}

// resend returns the next chunk of a span, and shortens the span by as much.
func (o *output) resend(span *link.Span, now int64) []byte {
	o.buf = o.buf[:0]
	if o.gapStart == 0 {
		o.gapStart = span.From
	}
	if o.route.Load().feed {
		if span.To == 0 || span.To > o.lastFeed {
			span.To = o.lastFeed
		}
	} else if err := o.repeat(span, now); err != nil {
		// A gap fill here would lose the trader's reports. Another node may still have them.
		o.outbox.drop(fmt.Sprintf("cannot resend from the archive: %v", err))
		return nil
	}
	if len(o.buf) < chunk || span.From > span.To {
		o.fillGap(span.To+1, now)
		o.gapStart = 0
		o.taken++
	}
	return o.buf
}

// repeat appends a span's archived messages until the chunk is full.
func (o *output) repeat(span *link.Span, now int64) (damaged error) {
	err := o.directory.Sent(*span, func(n link.SeqNum, message []byte) bool {
		span.From = n + 1
		if fix.TypeOf(message).Resendable() {
			o.fillGap(n, now)
			o.buf, damaged = o.builder.Resend(o.buf, message, now)
			o.gapStart = n + 1
		}
		return damaged == nil && len(o.buf) < chunk
	})
	if err != nil {
		return err
	}
	return damaged
}

// fillGap appends a gap fill for the numbers that were passed over before next, if any were.
func (o *output) fillGap(next link.SeqNum, now int64) {
	if o.gapStart >= next {
		return
	}
	b := &o.builder
	b.Begin(o.buf, o.route.Load().header(fix.SequenceReset, o.gapStart, now))
	b.Bool(fix.PossDupFlag, true)
	b.Time(fix.OrigSendingTime, now)
	b.Bool(fix.GapFillFlag, true)
	b.Uint(fix.NewSeqNo, uint64(next))
	o.buf = b.End()
}
