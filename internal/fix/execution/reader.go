package execution

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Reader turns a trader's records into FIX messages. The zero value has none.
type Reader struct {
	rest    []byte
	head    Head
	order   session.OrderState
	trade   session.Trade
	builder fix.Builder
}

// Reset starts on records, which must stay unchanged while they are read.
func (r *Reader) Reset(records []byte) { r.rest, r.head.Next = records, 0 }

// More reports whether there is another message.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Append appends the next message to dst. After an error there are no more.
func (r *Reader) Append(dst []byte) ([]byte, error) {
	if r.rest[0] == messageRecord {
		var message []byte
		message, r.rest = fix.CutMessage(r.rest)
		return append(dst, message...), nil
	}
	r.order = session.OrderState{}
	report, c := Report{Order: &r.order, Trade: &r.trade}, r.nextBrief()
	report.code(&c)
	if r.rest = c.Buffer(); c.Err() != nil {
		return dst, c.Err()
	}
	h := &r.head
	r.builder.Begin(dst, fix.Header{
		Type: fix.ExecutionReport, Sender: h.Exchange, Target: string(h.Trader), Seq: uint64(h.Next), Time: int64(h.Time),
	})
	h.Next++
	report.Add(&r.builder, &h.Moment)
	return r.builder.End(), nil
}

// Skip passes over the next message, without rendering it.
func (r *Reader) Skip() error {
	if r.rest[0] == messageRecord {
		_, r.rest = fix.CutMessage(r.rest)
		return nil
	}
	var frame []byte
	c := r.nextBrief()
	wire.Bytes(&c, &frame)
	r.rest, r.head.Next = c.Buffer(), r.head.Next+1
	return c.Err()
}

// nextBrief reads up to the frame of a brief.
func (r *Reader) nextBrief() wire.Coder {
	c, kind := wire.Reader(r.rest[1:]), r.rest[0]
	if kind == headRecord {
		r.head.code(&c)
		wire.Uint(&c, &kind)
	}
	if kind != briefRecord || r.head.Next == 0 {
		c.Fail(wire.ErrMalformed)
	}
	return c
}

// Render returns the messages of some records, one after another.
func Render(records []byte) (messages []byte, err error) {
	for r := (Reader{rest: records}); r.More(); {
		messages, err = r.Append(messages)
	}
	return messages, err
}
