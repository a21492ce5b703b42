package client

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/fix/codes"

	"github.com/luma-fx/luma/internal/fix"
)

const (
	retryPause   = 20 * time.Millisecond // after a round of the addresses; it doubles
	longestPause = 250 * time.Millisecond
	dialPatience = 2 * time.Second
	// logonPatience allows for a slow password hash on a busy node, and for an election.
	logonPatience = 10 * time.Second
)

// errHungUp is how the exchange answers what it cannot take for a Logon. A node that dies at that moment looks the same.
var errHungUp = errors.New("the node hung up on the Logon")

// connect tries the addresses in turn until one answers a Logon.
func (e *engine) connect(ctx context.Context) (*connection, error) {
	giveUp, pause, hangUps := time.Now().Add(e.config.Patience), retryPause, 0
	for {
		var failures []string
		for range e.config.Addresses {
			address := e.config.Addresses[e.node]
			conn, err := e.logon(ctx, address)
			switch {
			case err == nil:
				return conn, nil
			case ctx.Err() != nil:
				return nil, fmt.Errorf("%w: %w", ErrUnavailable, context.Cause(ctx))
			case errors.As(err, new(fatal)):
				return nil, err
			case errors.Is(err, errHungUp) && !e.started:
				hangUps++
				if hangUps == 2 {
					return nil, fmt.Errorf("%w: check the exchange's CompID, whether the node expects TLS, and this machine's clock",
						ErrDenied)
				}
			}
			failures = append(failures, fmt.Sprintf("%s: %v", address, err))
			e.node = (e.node + 1) % len(e.config.Addresses)
		}
		if time.Now().After(giveUp) {
			return nil, fmt.Errorf("%w (%s)", ErrUnavailable, strings.Join(failures, "; "))
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
		pause = min(2*pause, longestPause)
	}
}

func (e *engine) logon(ctx context.Context, address string) (*connection, error) {
	conn, err := dial(ctx, address, e.config.TLS)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted && !e.started {
		return nil, fatal{fmt.Errorf("%s is not the exchange that the profile trusts: %w", address, err)}
	} else if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, conn.close)()
	if err := e.greet(conn); err != nil {
		e.detach(conn)
		return nil, err
	}
	e.started = true
	go conn.write(e.config.Heartbeat, func() { e.send(fix.Heartbeat, nil) })
	return conn, nil
}

// greet exchanges Logons. Whatever is sent meanwhile waits in the connection's queue.
func (e *engine) greet(conn *connection) error {
	reset := e.fresh || !e.started
	e.mu.Lock()
	if reset {
		e.nextIn, e.nextOut = 1, 1
	}
	_, frame := e.compose(fix.Logon, func(b *fix.Builder) {
		if e.config.Terminal {
			b.String(fix.TargetSubID, codes.Terminal)
		}
		b.Int(fix.EncryptMethod, 0)
		b.Int(fix.HeartBtInt, int64(e.config.Heartbeat/time.Second))
		if reset {
			b.Bool(fix.ResetSeqNumFlag, true)
		} else {
			b.Uint(fix.NextExpectedMsgSeqNum, e.nextIn)
		}
		b.String(fix.Password, e.config.Password)
	})
	e.conn = conn
	e.mu.Unlock()

	if _, err := conn.socket.Write(frame); err != nil {
		return err
	}
	m, err := conn.read(time.Now().Add(logonPatience))
	switch {
	case errors.Is(err, io.EOF):
		return errHungUp
	case err != nil:
		return err
	case m.Type() == fix.Logout && strings.Contains(m.Get(fix.Text), "MsgSeqNum"):
		return fatal{fmt.Errorf("%w: %s; has %s logged on elsewhere?", ErrDenied, m.Get(fix.Text), e.config.Trader)}
	case m.Type() == fix.Logout && (strings.Contains(m.Get(fix.Text), "password") || strings.Contains(m.Get(fix.Text), "certificate")):
		return fatal{fmt.Errorf("%w: %s: %s", ErrDenied, e.config.Trader, m.Get(fix.Text))}
	case m.Type() != fix.Logon:
		return fmt.Errorf("the node turned the Logon down: %s", m.Get(fix.Text))
	}
	// NextExpectedMsgSeqNum has asked for whatever is missing.
	e.highest, _ = m.Uint(fix.MsgSeqNum)
	return e.receive(m)
}

func (e *engine) detach(conn *connection) {
	conn.close()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.conn = nil
}
