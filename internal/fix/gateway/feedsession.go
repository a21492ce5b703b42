package gateway

import (
	"encoding/binary"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/link"
)

// A feedSink queues a market-data session's messages bare. Output numbers them, so that the feed's goroutine does no
// more for a subscriber than a copy.
type feedSink struct{ outbox *outbox }

// recordHead is the size of what precedes a bare message: the lengths of its type and of its fields.
const recordHead = 1 + 4

// Send implements [Sink].
func (s feedSink) Send(msgType fix.MsgType, body ...[]byte) {
	size := 0
	for _, piece := range body {
		size += len(piece)
	}
	head := make([]byte, 0, recordHead+2)
	head = binary.LittleEndian.AppendUint32(append(head, byte(len(msgType))), uint32(size))
	s.outbox.add(append(append(make([][]byte, 0, 3), append(head, msgType...)), body...)...)
}

// numberFeed turns what a feedSink queued into messages.
func (o *output) numberFeed(records []byte, now int64) []byte {
	o.buf = o.buf[:0]
	if cap(o.buf) > keptBuffer {
		o.buf = nil
	}
	for route := o.route.Load(); len(records) > 0; {
		body := recordHead + int(records[0])
		end := body + int(binary.LittleEndian.Uint32(records[1:]))
		msgType := fix.MsgType(records[recordHead:body])
		o.lastFeed++
		if msgType == fix.Logon {
			o.lastFeed = 1
		}
		o.builder.Begin(o.buf, route.header(msgType, o.lastFeed, now))
		o.builder.Raw(records[body:end])
		o.buf, records = o.builder.End(), records[end:]
	}
	return o.buf
}

// applyLocally does for a market-data session what the venue does for a trading one.
func (c *Conn) applyLocally(command *link.Command) {
	sink := feedSink{c.outbox}
	switch command.Kind {
	case link.Logon:
		c.closeSubscriber()
		b := c.compose()
		b.Int(fix.EncryptMethod, 0)
		b.Int(fix.HeartBtInt, int64(command.Greeting.HeartBtInt))
		if command.Greeting.Reset {
			b.Bool(fix.ResetSeqNumFlag, true)
		}
		sink.Send(fix.Logon, b.Bytes())
		c.subscriber = c.gateway.config.Feed.Open(sink)
		c.outbox.decide(verdict{nextIn: command.NextIn})
	case link.Send:
		sink.Send(fix.MsgType(command.MsgType), command.Fields)
	case link.Resend:
		c.outbox.addSpan(link.Span{From: command.From, To: command.To}, false)
	case link.Disconnect:
		c.outbox.close("")
	}
}

// requestFeed passes an application message to the feed.
func (c *Conn) requestFeed(m *fix.Message) {
	switch m.Type() {
	case fix.MarketDataRequest, fix.SecurityListRequest, fix.SecurityStatusRequest, fix.TradingSessionStatusRequest:
		if !c.lacks(m.Type()) {
			c.subscriber.Request(m)
			return
		}
	}
	takes := "V, x, e and g"
	if c.lacks(fix.SecurityStatusRequest) {
		takes = "V, x and g"
	}
	c.refuse(m, refusal{codes.UnsupportedType, "Unsupported Message Type: a market-data session takes " + takes})
}

func (c *Conn) closeSubscriber() {
	if c.subscriber != nil {
		c.subscriber.Close()
		c.subscriber = nil
	}
}
