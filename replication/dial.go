package replication

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"time"
)

// dial reaches a peer, and swaps cards with it.
func (t *transport) dial(address string) (*link, error) {
	l, err := t.connect(address, nil)
	if err != nil {
		return nil, err
	}
	if err := t.introduce(l, address); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// connect opens a link. If there is an adjust, it has the last word on the settings of TLS.
func (t *transport) connect(address string, adjust func(*tls.Config)) (*link, error) {
	if !t.opened.Load() {
		return nil, io.EOF
	}
	conn, err := reach(t.ctx, cmp.Or(t.r.config.Routes[address], address))
	switch {
	case err != nil:
		return nil, err
	case t.tls == nil:
		return t.newLink(conn, conn), nil
	}
	settings := t.tls.Clone()
	settings.ServerName, _, _ = net.SplitHostPort(address)
	settings.VerifyConnection = func(s tls.ConnectionState) error {
		t.contact(address).showed(s.PeerCertificates[0].NotAfter) // One that has run out matters most.
		s.ServerName = settings.ServerName
		return t.tls.VerifyConnection(s)
	}
	if adjust != nil {
		adjust(settings)
	}
	return t.newLink(conn, tls.Client(conn, settings)), nil
}

// reach opens a connection. While it waits it starts further attempts, since TCP repeats a lost one only after a second.
func reach(ctx context.Context, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, greetingTimeout)
	defer cancel()
	type result struct {
		conn net.Conn
		err  error
	}
	first := make(chan result)
	for {
		go func() {
			conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
			select {
			case first <- result{conn, err}:
			case <-ctx.Done():
				if err == nil {
					_ = conn.Close()
				}
			}
		}()
		select {
		case r := <-first:
			return r.conn, r.err
		case <-ctx.Done():
			return nil, &net.OpError{Op: "dial", Net: "tcp", Err: fmt.Errorf("%s: %w", address, ctx.Err())}
		case <-time.After(dialStagger):
		}
	}
}

// greet swaps cards with a peer in the background, and hangs up.
func (t *transport) greet(address string) {
	t.inBackground(address, func() {
		l, err := t.dial(address)
		t.warn(err)
		if err == nil {
			l.Close()
		}
	})
}

// inBackground starts a call, unless the last of that name has not ended.
func (t *transport) inBackground(name string, call func()) {
	if _, busy := t.greeting.LoadOrStore(name, true); !busy {
		t.workers.Go(func() {
			defer t.greeting.Delete(name)
			call()
		})
	}
}
