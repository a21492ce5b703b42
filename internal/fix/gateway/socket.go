package gateway

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"os"
	"time"

	"github.com/luma-fx/luma/internal/host/certs"

	"github.com/luma-fx/luma/internal/records/link"
)

const (
	// tick is how often an idle connection looks at the time.
	tick = 100 * time.Millisecond
	// lingerTime and lingerBytes bound how much is read and thrown away before a socket is closed.
	// Closing with input unread would send a reset, which can overtake the Logout.
	lingerTime  = time.Second
	lingerBytes = 4 << 20
)

// A socket drives one Conn on the network, with a goroutine that reads and steps and another that writes.
type socket struct {
	server *Server
	conn   *Conn
	tcp    *net.TCPConn
	stream net.Conn // tcp, or TLS over it
	caller *caller  // until the connection has authenticated

	ctx     context.Context // ends when the connection is cut
	cut     context.CancelCauseFunc
	written chan struct{} // closed when the writer has finished
}

func (s *Server) newSocket(ctx context.Context, tcp *net.TCPConn, id link.Conn) *socket {
	k := &socket{server: s, conn: s.gateway.Connect(id, s.now()), tcp: tcp, stream: tcp, written: make(chan struct{})}
	k.conn.log = k.conn.log.With("from", tcp.RemoteAddr().String())
	if s.config.TLS != nil {
		k.stream = tls.Server(tcp, s.config.TLS)
	}
	k.ctx, k.cut = context.WithCancelCause(ctx)
	context.AfterFunc(k.ctx, func() { tcp.Close() })
	k.caller = s.logonQueue.enter(tcp.RemoteAddr().(*net.TCPAddr).AddrPort().Addr(), k.cut)
	return k
}

// run is the connection's life.
func (k *socket) run() {
	defer k.caller.leave()
	err := k.handshake()
	if err == nil {
		err = k.converse()
	}
	if cause := context.Cause(k.ctx); cause != nil {
		err = cause
	}
	if err != nil {
		k.cut(err)
	} else {
		err = io.EOF
	}
	k.conn.Hangup(err.Error())
	_ = k.propose() // if the node can propose no more, the venue learns of its sessions' end from its silence
	if k.tcp.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.CopyN(io.Discard, k.tcp, lingerBytes)
	}
	k.cut(nil)
}

func (k *socket) handshake() error {
	secure, ok := k.stream.(*tls.Conn)
	if !ok {
		return nil
	}
	ctx, cancel := context.WithTimeout(k.server.draining, k.server.gateway.config.Limits.LogonTimeout)
	defer cancel()
	err := secure.HandshakeContext(ctx)
	if shown := secure.ConnectionState().PeerCertificates; err == nil && len(shown) > 0 {
		k.conn.Present(certs.HolderOf(shown[0]))
	}
	return err
}

// converse steps the Conn until it has said all that it will, or must be cut for the reason returned.
func (k *socket) converse() error {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	k.renewDeadline()
	for {
		if k.server.draining.Err() != nil {
			k.conn.Leave(errStopped.Error())
		}
		k.conn.Step(k.server.now())
		err := k.propose()
		if credentials, asked := k.conn.Credentials(); asked && err == nil {
			k.authenticate(credentials)
			err = k.propose()
		}
		if err != nil {
			return err
		}
		switch {
		case k.conn.Dropped():
			return errors.New("dropped")
		case k.conn.WantsInput():
			k.read()
			continue
		}
		select {
		case <-k.conn.Steppable():
		case <-ticker.C:
		case <-k.written:
			return nil
		}
	}
}

func (k *socket) authenticate(credentials Credentials) {
	ctx, cancel := context.WithCancel(k.ctx)
	defer cancel()
	defer context.AfterFunc(k.server.draining, cancel)()
	proof := k.caller.check(ctx, credentials)
	if ctx.Err() != nil {
		return
	}
	k.conn.Step(k.server.now())
	k.conn.Authenticate(proof)
	if k.conn.Authenticated() {
		k.caller.leave()
	}
}

func (k *socket) propose() error {
	if proposals := k.conn.Proposals(); len(proposals) > 0 {
		return k.server.config.Replica.Propose(proposals...)
	}
	return nil
}

// read waits for input, or for the next tick. The deadline moves once a tick, not once a message.
func (k *socket) read() {
	switch err := k.conn.Fill(k.stream); {
	case err == nil:
	case errors.Is(err, os.ErrDeadlineExceeded):
		k.renewDeadline()
	case k.ctx.Err() != nil:
		k.conn.Finish(context.Cause(k.ctx).Error())
	default:
		k.conn.Finish("the connection ended: " + err.Error())
	}
}

func (k *socket) renewDeadline() {
	_ = k.tcp.SetReadDeadline(time.Now().Add(tick)) // it fails only on a closed socket, as the next read will
}

// write sends the Conn's output, a batch at a time, and then ends its half of the stream.
func (k *socket) write() {
	defer close(k.written)
	for k.ctx.Err() == nil {
		switch data, open := k.conn.Output(k.server.now()); {
		case !open:
			_ = k.stream.(interface{ CloseWrite() error }).CloseWrite() // the socket is closed in any case
			return
		case len(data) > 0:
			if _, err := k.stream.Write(data); err != nil {
				k.cut(err)
			}
		default:
			select {
			case <-k.conn.Sendable():
			case <-k.ctx.Done():
			}
		}
	}
}
