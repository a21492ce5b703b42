package client

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/fix"
)

// A connection is a socket with a queue before it, so that a slow node holds up no sender.
type connection struct {
	socket net.Conn
	framer fix.Framer
	close  func()
	closed chan struct{}

	mu     sync.Mutex
	queued []byte
	wake   chan struct{}
}

func dial(ctx context.Context, address string, security *tls.Config) (*connection, error) {
	dialer := &net.Dialer{Timeout: dialPatience}
	open := dialer.DialContext
	if security != nil {
		open = (&tls.Dialer{NetDialer: dialer, Config: security}).DialContext
	}
	socket, err := open(ctx, "tcp", address)
	if op, ok := errors.AsType[*net.OpError](err); ok {
		return nil, op.Err // without the address, which the caller names
	} else if err != nil {
		return nil, err
	}
	c := &connection{socket: socket, closed: make(chan struct{}), wake: make(chan struct{}, 1)}
	c.close = sync.OnceFunc(func() {
		close(c.closed)
		socket.Close()
	})
	return c, nil
}

// read returns the next message, in memory of its own. Garbled input is skipped, and shows as a gap.
func (c *connection) read(deadline time.Time) (*fix.Message, error) {
	for {
		frame, err := c.framer.Next()
		if frame != nil {
			if m := new(fix.Message); m.Parse(bytes.Clone(frame)) == nil {
				return m, nil
			}
			continue
		}
		if errors.Is(err, fix.ErrTooLarge) {
			return nil, fatal{err} // a resend would be no smaller
		} else if err != nil {
			continue
		}
		if err := c.socket.SetReadDeadline(deadline); err != nil {
			return nil, err
		}
		if err := c.framer.Fill(c.socket); err != nil {
			return nil, err
		}
	}
}

// queue has a frame written. Without a connection it does nothing.
func (c *connection) queue(frame []byte) {
	if c == nil {
		return
	}
	c.mu.Lock()
	c.queued = append(c.queued, frame...)
	c.mu.Unlock()
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// write empties the queue until the connection closes, and calls idle whenever it has written nothing for interval.
func (c *connection) write(interval time.Duration, idle func()) {
	quiet := time.NewTimer(interval)
	defer quiet.Stop()
	var batch []byte
	for {
		select {
		case <-c.closed:
			return
		case <-quiet.C:
			idle()
		case <-c.wake:
			c.mu.Lock()
			batch, c.queued = c.queued, batch[:0]
			c.mu.Unlock()
			if _, err := c.socket.Write(batch); err != nil {
				c.close()
				return
			}
			quiet.Reset(interval)
		}
	}
}
