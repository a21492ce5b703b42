package main

import (
	"bytes"
	"net"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// A connection is as little of a FIX session as the benchmark needs.
type connection struct {
	net.Conn
	name, target string
	seq          uint64
	out          []byte
	due          []time.Duration // of each unanswered command, under load.mu
}

// logOn returns a member's connection, with its Logon ready to be written.
func logOn(d door, member int, target string) (*connection, error) {
	conn, err := d.open()
	if err != nil {
		return nil, err
	}
	c := &connection{Conn: conn, name: string(memberID(member)), target: target}
	b := c.begin(new(fix.Builder), fix.Logon, time.Now().UnixMicro())
	b.Int(fix.EncryptMethod, 0)
	b.Int(fix.HeartBtInt, 3600)
	b.Bool(fix.ResetSeqNumFlag, true)
	b.String(fix.Password, d.password(member))
	c.out = b.End()
	return c, nil
}

func (c *connection) begin(b *fix.Builder, kind fix.MsgType, now int64) *fix.Builder {
	c.seq++
	b.Begin(c.out, fix.Header{Type: kind, Sender: c.name, Target: c.target, Seq: c.seq, Time: now})
	return b
}

// listen gives take each message, and calls taken after those of one read. It ends with the connection.
func (c *connection) listen(take func(message []byte) error, taken func()) error {
	buf, held := make([]byte, 256<<10), 0
	for {
		n, err := c.Read(buf[held:])
		if err != nil {
			return err
		}
		rest := buf[:held+n]
		for message := first(rest); message != nil; message = first(rest) {
			if err := take(message); err != nil {
				return err
			}
			rest = rest[len(message):]
		}
		held = copy(buf, rest)
		taken()
	}
}

// first returns the message that data starts with, or nil if that is not all there.
func first(data []byte) []byte {
	length, i := 0, len("8=FIX.4.4\x019=")
	for ; i < len(data) && data[i] != 1; i++ {
		length = 10*length + int(data[i]-'0')
	}
	if end := i + 1 + length + len("10=000\x01"); end <= len(data) {
		return data[:end]
	}
	return nil
}

func field(message []byte, tag string) []byte {
	at := fix.Index(message, tag)
	if at < 0 {
		return nil
	}
	value := message[at+len(tag):]
	return value[:max(bytes.IndexByte(value, 1), 0)]
}
