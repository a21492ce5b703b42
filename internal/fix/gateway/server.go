package gateway

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/luma-fx/luma/internal/records/link"
)

// A Replica is the node's way into the log.
type Replica interface {
	// Propose copies commands to the end of the node's stream, to be applied once and in order.
	Propose(commands ...[]byte) error
	// Ready reports whether the node has a quorum and is caught up.
	Ready() bool
}

// ServerConfig says where and how a gateway meets the network.
type ServerConfig struct {
	// Address is the host and port to listen on.
	Address string
	// TLS secures every connection. To ask for client certificates, set its ClientAuth and ClientCAs.
	TLS *tls.Config
	// AllowPlaintext lets a server without TLS listen beyond loopback.
	AllowPlaintext bool
	Replica        Replica
	// Clock is what SendingTime and the session's timers go by. The default is [time.Now].
	Clock func() time.Time
}

func (c *ServerConfig) mayListenOn(ip net.IP) bool {
	return c.TLS != nil || c.AllowPlaintext || ip.IsLoopback()
}

// readinessPoll is how often the server asks whether its node is ready.
const readinessPoll = 10 * time.Millisecond

var (
	errNotReady = errors.New("this node cannot commit in time")
	errStopped  = errors.New("this node is stopping; log on to another")
)

// A Server runs a gateway's connections on TCP. It listens only while its node is ready, so that a trader's engine
// is refused at once and tries its next address.
type Server struct {
	gateway    *Gateway
	config     ServerConfig
	address    *net.TCPAddr
	logonQueue *logonQueue

	lastID    atomic.Uint64
	listening atomic.Bool

	draining context.Context // ends when the server takes no more input
	drain    context.CancelFunc
	stopped  context.Context // ends when it cuts its connections
	stop     context.CancelCauseFunc

	listeners, readers, writers sync.WaitGroup
}

// Serve checks that it can listen on the address, and serves in the background until Close.
func Serve(g *Gateway, c ServerConfig) (*Server, error) {
	address, err := net.ResolveTCPAddr("tcp", c.Address)
	if err != nil {
		return nil, fmt.Errorf("FIX address: %w", err)
	}
	if !c.mayListenOn(address.IP) {
		return nil, fmt.Errorf("FIX on %s would send passwords in the clear: use TLS, or allow plain text", c.Address)
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("FIX address: %w", err)
	}
	if c.Clock == nil {
		c.Clock = time.Now
	}
	s := &Server{
		gateway: g, config: c, address: listener.Addr().(*net.TCPAddr),
		logonQueue: newLogonQueue(g.config.Limits.AwaitingLogon),
	}
	// Ids must differ between nodes and restarts. 55 random bits see to that, and fit eight bytes of the log.
	s.lastID.Store(rand.Uint64() >> 9)
	s.stopped, s.stop = context.WithCancelCause(context.Background())
	s.draining, s.drain = context.WithCancel(s.stopped)
	s.listeners.Go(func() { s.supervise(listener) })
	return s, nil
}

// Addr returns the server's address, which stays the same while it is not listening.
func (s *Server) Addr() string { return s.address.String() }

// Listening reports whether the server is taking connections.
func (s *Server) Listening() bool { return s.listening.Load() }

// Drain stops listening and reading, lets the orders already taken be answered, and then logs every trader out.
// What a trader sent later is resent to its next node. Drain returns when all have gone, or with the context's error.
func (s *Server) Drain(ctx context.Context) error {
	s.drain()
	s.listeners.Wait()
	gone := make(chan struct{})
	go func() {
		s.readers.Wait()
		close(gone)
	}()
	select {
	case <-gone:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Close cuts every connection. Once it returns, the server reads the archive no more.
func (s *Server) Close() {
	s.stop(errStopped)
	s.listeners.Wait()
	s.writers.Wait()
	// A reader may be waiting in Propose for a quorum, until the replica closes.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = s.Drain(ctx)
}

func (s *Server) now() int64 { return s.config.Clock().UnixMicro() }

// await waits until the node's readiness is as wanted, and reports false if the server starts draining first.
func (s *Server) await(ready bool) bool {
	poll := time.NewTicker(readinessPoll)
	defer poll.Stop()
	for s.ready() != ready && s.draining.Err() == nil {
		select {
		case <-poll.C:
		case <-s.draining.Done():
		}
	}
	return s.draining.Err() == nil
}

func (s *Server) ready() bool {
	return s.config.Replica.Ready() && s.gateway.config.Directory.CompID() != ""
}

// supervise listens for as long as the node is ready, and again whenever it is ready again.
func (s *Server) supervise(first *net.TCPListener) {
	if s.ready() {
		s.serve(first)
	} else {
		first.Close()
	}
	for s.await(true) {
		if listener, err := net.ListenTCP("tcp", s.address); err == nil {
			s.serve(listener)
		} else {
			s.pause("cannot listen for FIX", err)
		}
	}
}

// serve takes connections until the node stops being ready, which cuts them, or the server drains.
func (s *Server) serve(listener *net.TCPListener) {
	spell, cut := context.WithCancelCause(s.stopped)
	s.listeners.Go(func() { s.accept(spell, listener) })
	s.listening.Store(true)
	lost := s.await(false)
	s.listening.Store(false)
	listener.Close()
	if !lost {
		context.AfterFunc(s.stopped, func() { cut(errStopped) })
		return
	}
	s.gateway.config.Logger.Warn("FIX closed until this node commits in time again: it is overloaded, lacks a quorum, or has a wrong clock")
	cut(errNotReady)
}

func (s *Server) accept(ctx context.Context, listener *net.TCPListener) {
	for {
		tcp, err := listener.AcceptTCP()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			s.pause("cannot accept a FIX connection", err)
		default:
			socket := s.newSocket(ctx, tcp, link.Conn(s.lastID.Add(1)))
			s.writers.Go(socket.write)
			s.readers.Go(socket.run)
		}
	}
}

// pause reports a failure that may pass, such as a lack of file descriptors, and gives it time to.
func (s *Server) pause(what string, err error) {
	s.gateway.config.Logger.Error(what, "error", err)
	sleep(s.draining, time.Second/2)
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
