package certify

import (
	"bytes"
	"fmt"
	"net"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// habits are the ways in which an engine differs from a plain, correct one.
type habits struct {
	resets, forgetsNumbers, ignoresGaps, oneAddress bool
	rejectsFills, stalls, hangsUp                   bool
	gapFills, noPossDup, noOrigTime, resetsOverGaps bool
	nextExpected                                    bool   // asks for what it missed in its Logon
	expects                                         uint64 // what an earlier run left in its store
}

// An engine is as little of FIX as the steps need.
type engine struct {
	habits
	Invitation

	mu               sync.Mutex
	conn             net.Conn
	nextIn, nextOut  uint64
	highest          uint64 // there is a gap until nextIn has passed it
	sent             map[uint64]string
	stopped, stalled bool
}

func newEngine(h habits, i Invitation) *engine {
	return &engine{habits: h, Invitation: i, nextIn: max(h.expects, 1), nextOut: 1, sent: map[uint64]string{}}
}

// compose makes a frame of text such as "35=0|112=x".
func compose(sender, target string, seq uint64, text string) []byte {
	var b fix.Builder
	msgType, body, _ := strings.Cut(strings.TrimPrefix(text, "35="), "|")
	b.Begin(nil, fix.Header{Type: fix.MsgType(msgType), Sender: sender, Target: target, Seq: seq, Time: time.Now().UnixMicro()})
	if body != "" {
		b.Raw([]byte(strings.ReplaceAll(body+"|", "|", "\x01")))
	}
	return b.End()
}

const past = "20200102-03:04:05"

func (e *engine) write(seq uint64, text string) {
	_, _ = e.conn.Write(compose(string(e.Sender), e.Target, seq, text)) // What is lost is asked for.
}

func (e *engine) next(text string) {
	e.write(e.nextOut, text)
	e.nextOut++
}

// request sends an application message.
func (e *engine) request(text string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.sent[e.nextOut] = text + "|60=" + past
	e.next(e.sent[e.nextOut])
}

func (e *engine) stop() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.stopped = true
	if e.hangsUp {
		e.conn.Close()
	} else {
		e.next("35=5")
	}
}

// run connects again and again, until done is closed or the engine is stopped.
func (e *engine) run(done <-chan struct{}) {
	for try := 0; ; try++ {
		if e.oneAddress {
			try = 0
		}
		if conn, err := net.Dial("tcp", e.Addresses[try%len(e.Addresses)]); err == nil && !e.serve(conn) {
			return
		}
		select {
		case <-done:
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func (e *engine) serve(conn net.Conn) (again bool) {
	defer conn.Close()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.conn, e.highest = conn, 0
	logon := "35=A|98=0|108=30|554=" + e.Password
	if e.resets || e.forgetsNumbers {
		e.nextIn, e.nextOut = 1, 1
	}
	if e.resets {
		logon += "|141=Y"
	}
	if e.nextExpected {
		logon += fmt.Sprint("|789=", e.nextIn)
	}
	e.next(logon)
	var framer fix.Framer
	for {
		var m fix.Message
		if frame, _ := framer.Next(); frame != nil && m.Parse(bytes.Clone(frame)) == nil {
			e.receive(&m)
			continue
		}
		e.mu.Unlock()
		err := framer.Fill(conn)
		e.mu.Lock()
		if err != nil {
			return !e.stopped
		}
	}
}

// receive drops what is ahead of a gap, where quickfixgo keeps it.
func (e *engine) receive(m *fix.Message) {
	seq, _ := m.Uint(fix.MsgSeqNum)
	if m.Type() == fix.ResendRequest {
		from, _ := m.Uint(fix.BeginSeqNo)
		e.resend(from)
	}
	switch {
	case seq < e.nextIn && !m.Bool(fix.PossDupFlag):
		e.next("35=5|58=MsgSeqNum too low")
		return
	case seq < e.nextIn:
		return
	case seq > e.nextIn && !e.ignoresGaps:
		if e.highest < e.nextIn && (!e.nextExpected || m.Type() != fix.Logon) {
			e.next(fmt.Sprintf("35=2|7=%d|16=0", e.nextIn))
		}
		e.highest = seq
		return
	}
	e.nextIn = seq + 1
	switch {
	case m.Type() == fix.SequenceReset:
		e.nextIn, _ = m.Uint(fix.NewSeqNo)
	case m.Type() == fix.TestRequest && !e.stalled:
		e.next("35=0|112=" + m.Get(fix.TestReqID))
	case m.Get(fix.ExecType) == "F" && e.stalls:
		e.stalled = true
	case m.Get(fix.ExecType) == "F" && e.rejectsFills:
		e.next(fmt.Sprintf("35=3|45=%d|371=851|372=8|58=Unknown tag", seq))
	}
}

func (e *engine) resend(from uint64) {
	for seq := from; seq < e.nextOut; seq++ {
		msgType, body, kept := strings.Cut(e.sent[seq], "|")
		switch {
		case e.resetsOverGaps:
			e.write(seq, "35=4|36="+strconv.FormatUint(e.nextOut, 10))
		case !kept || e.gapFills:
			e.write(seq, fmt.Sprintf("35=4|43=Y|122=%s|123=Y|36=%d", past, seq+1))
		case e.noPossDup:
			e.write(seq, e.sent[seq])
		case e.noOrigTime:
			e.write(seq, msgType+"|43=Y|"+body)
		default:
			e.write(seq, msgType+"|43=Y|122="+time.Now().UTC().Add(-time.Millisecond).Format("20060102-15:04:05.000")+"|"+body)
		}
	}
}
