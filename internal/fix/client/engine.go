package client

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// An engine is one FIX session, over as many connections as it takes. One goroutine connects and reads.
type engine struct {
	config  Config
	fresh   bool               // each connection starts from 1, as market data does
	deliver func(*fix.Message) // gets each application message once, in order; the message's strings may be kept
	resumed func()             // if set, is told of each logon after the first

	stop  context.CancelCauseFunc
	ended chan struct{}
	err   error // why it ended

	// Only the reading goroutine uses these.
	nextIn  uint64
	highest uint64 // of the messages seen; there is a gap while nextIn has not passed it
	started bool   // a Logon has been answered
	node    int    // the address in use, or to try next

	mu      sync.Mutex
	builder fix.Builder
	nextOut uint64
	kept    []sent // what the exchange may still ask for, in order
	conn    *connection
	leaving bool
}

type sent struct {
	seq   uint64
	frame []byte
}

// A fatal error ends the session. After any other, the next node is tried.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// start logs on, and keeps the session up until it is closed. The context bounds only the first logon.
func (e *engine) start(ctx context.Context) error {
	if len(e.config.Addresses) == 0 {
		return errors.New("the exchange has no FIX address")
	}
	e.config, e.ended = e.config.withDefaults(), make(chan struct{})
	conn, err := e.connect(ctx)
	if err != nil {
		return err
	}
	ctx, e.stop = context.WithCancelCause(context.WithoutCancel(ctx))
	go func() {
		defer close(e.ended)
		e.err = e.run(ctx, conn)
	}()
	return nil
}

func (e *engine) run(ctx context.Context, conn *connection) error {
	for {
		err := e.serve(ctx, conn)
		if e.isLeaving() {
			return ErrClosed
		}
		if errors.As(err, new(fatal)) {
			return err
		}
		e.node = (e.node + 1) % len(e.config.Addresses)
		if conn, err = e.connect(ctx); err != nil {
			return err
		}
		if e.resumed != nil {
			e.resumed()
		}
	}
}

// serve reads a connection until it is of no more use.
func (e *engine) serve(ctx context.Context, conn *connection) error {
	defer e.detach(conn)
	defer context.AfterFunc(ctx, conn.close)()
	for due, dueSince := e.nextIn, time.Now(); ; {
		// Messages ahead of a gap are no sign of life: a gap that is never filled ends the connection too.
		if e.nextIn != due {
			due, dueSince = e.nextIn, time.Now()
		}
		m, err := conn.read(dueSince.Add(3 * e.config.Heartbeat))
		if err != nil {
			return err
		}
		if err := e.receive(m); err != nil {
			return err
		}
	}
}

// receive puts a message in its place. What is ahead of a gap is dropped, since the resend has no upper end.
func (e *engine) receive(m *fix.Message) error {
	seq, _ := m.Uint(fix.MsgSeqNum)
	repeated := m.Bool(fix.PossDupFlag)
	switch {
	case m.Type() == fix.Logout:
		// Its number stays due: a node may say goodbye outside the log. If it did not, the next logon fills the gap.
		return fmt.Errorf("logged out: %s", m.Get(fix.Text))
	case m.Type() == fix.SequenceReset && (seq <= e.nextIn || !m.Bool(fix.GapFillFlag)):
		next, _ := m.Uint(fix.NewSeqNo)
		e.nextIn = max(e.nextIn, next)
		return nil
	case seq < e.nextIn && repeated:
		return nil
	case seq < e.nextIn:
		return fatal{fmt.Errorf("the exchange sent message %d where %d was due: has %s logged on elsewhere?",
			seq, e.nextIn, e.config.Trader)}
	case m.Type() == fix.ResendRequest:
		// Even out of turn, or two sides with gaps would wait for each other.
		from, _ := m.Uint(fix.BeginSeqNo)
		to, _ := m.Uint(fix.EndSeqNo)
		e.resend(from, to)
	}
	if seq > e.nextIn {
		if e.highest < e.nextIn {
			e.send(fix.ResendRequest, func(b *fix.Builder) {
				b.Uint(fix.BeginSeqNo, e.nextIn)
				b.Uint(fix.EndSeqNo, 0)
			})
		}
		e.highest = max(e.highest, seq)
		return nil
	}
	e.nextIn++
	switch {
	case m.Type() == fix.TestRequest:
		e.send(fix.Heartbeat, func(b *fix.Builder) { b.String(fix.TestReqID, m.Get(fix.TestReqID)) })
	case m.Type() == fix.Reject || !m.Type().Admin():
		e.deliver(m)
	}
	return nil
}

// send numbers a message and queues it. While there is no connection, it waits for the exchange to ask for it.
func (e *engine) send(msgType fix.MsgType, body func(*fix.Builder)) uint64 {
	e.mu.Lock()
	defer e.mu.Unlock()
	seq, frame := e.compose(msgType, body)
	if msgType.Resendable() && !e.fresh {
		e.kept = append(e.kept, sent{seq, frame})
	}
	e.conn.queue(frame)
	return seq
}

func (e *engine) compose(msgType fix.MsgType, body func(*fix.Builder)) (seq uint64, frame []byte) {
	seq = e.nextOut
	e.nextOut++
	e.begin(msgType, seq)
	if body != nil {
		body(&e.builder)
	}
	return seq, e.builder.End()
}

func (e *engine) begin(msgType fix.MsgType, seq uint64) {
	e.builder.Begin(nil, fix.Header{
		Type: msgType, Sender: string(e.config.Trader), Target: e.config.Exchange, Seq: seq, Time: now(),
	})
}

func now() int64 { return time.Now().UnixMicro() }

// resend repeats the kept messages of a range, and fills the gaps between them.
func (e *engine) resend(from, to uint64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if to == 0 || to >= e.nextOut {
		to = e.nextOut - 1
	}
	for _, s := range e.kept {
		if s.seq < from || s.seq > to {
			continue
		}
		if frame, err := e.builder.Resend(nil, s.frame, now()); err == nil {
			e.fillGap(from, s.seq)
			e.conn.queue(frame)
			from = s.seq + 1
		}
	}
	e.fillGap(from, to+1)
}

func (e *engine) fillGap(from, next uint64) {
	if from >= next {
		return
	}
	first := now()
	e.begin(fix.SequenceReset, from)
	e.builder.Bool(fix.PossDupFlag, true)
	e.builder.Time(fix.OrigSendingTime, first)
	e.builder.Bool(fix.GapFillFlag, true)
	e.builder.Uint(fix.NewSeqNo, next)
	e.conn.queue(e.builder.End())
}

// forget drops the messages up to one that was answered: they are in the exchange's log.
func (e *engine) forget(seq uint64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.kept = slices.DeleteFunc(e.kept, func(s sent) bool { return s.seq <= seq })
}

func (e *engine) isLeaving() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.leaving
}

// logoutPatience bounds the wait for the answer to a Logout.
const logoutPatience = 2 * time.Second

func (e *engine) close() {
	e.mu.Lock()
	connected := e.conn != nil && !e.leaving
	e.leaving = true
	e.mu.Unlock()
	if connected {
		e.send(fix.Logout, nil)
		select {
		case <-e.ended:
		case <-time.After(logoutPatience):
		}
	}
	e.stop(ErrClosed)
	<-e.ended
}
