package replication

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lni/dragonboat/v4/config"
	"github.com/lni/dragonboat/v4/raftio"
	"github.com/lni/dragonboat/v4/raftpb"
)

const (
	greetingTimeout = 2 * time.Second
	redialInterval  = 20 * time.Millisecond
	dialStagger     = 200 * time.Millisecond
	warningInterval = 10 * time.Second
	readBuffer      = 64 << 10
)

// A transport carries Raft's messages. It stands in for dragonboat's own so that nodes can swap cards first (see
// roster), and so that a peer that comes back is reached at once, where dragonboat would back off.
type transport struct {
	r        *Replica
	tls      *tls.Config
	listener net.Listener
	opened   atomic.Bool
	messages raftio.MessageHandler
	chunks   raftio.ChunkHandler

	ctx      context.Context // done when the transport stops, which closes every connection
	cancel   context.CancelFunc
	workers  sync.WaitGroup // the goroutines that call into dragonboat or write the roster
	greeting sync.Map       // the addresses being greeted
	contacts sync.Map       // by address
	warnedAt atomic.Int64

	receiving sync.RWMutex // read-locked while a chunk is delivered
	restarts  atomic.Int64 // of the shard
}

func listen(r *Replica) (*transport, error) {
	t := &transport{r: r}
	var err error
	if t.tls, err = r.config.TLS.load(); err != nil {
		return nil, err
	}
	if t.listener, err = net.Listen("tcp", r.config.Listen); err != nil {
		return nil, fmt.Errorf("listen for Raft peers (is this node already running?): %w", err)
	}
	t.ctx, t.cancel = context.WithCancel(context.Background())
	return t, nil
}

// open lets messages flow.
func (t *transport) open() {
	t.opened.Store(true)
	t.workers.Go(func() {
		for t.ctx.Err() == nil {
			conn, err := t.listener.Accept()
			if err != nil {
				t.warn(err)
				time.Sleep(redialInterval)
				continue
			}
			t.workers.Go(func() { t.warn(t.serve(conn)) })
		}
	})
}

// stop cuts the node off.
func (t *transport) stop() {
	t.cancel()
	_ = t.listener.Close()
}

// warn logs a fault of a connection now and then, since the peer will repeat it many times a second.
func (t *transport) warn(err error) {
	if err == nil || errors.Is(err, io.EOF) || t.ctx.Err() != nil {
		return
	}
	if op := (*net.OpError)(nil); errors.Is(err, errLate) ||
		errors.As(err, &op) && (op.Op == "dial" || op.Op == "read" || op.Op == "write") {
		t.r.config.Logger.Debug("a Raft peer is unreachable", "error", err)
		return
	}
	now, last := time.Now().UnixNano(), t.warnedAt.Load()
	if now-last > warningInterval.Nanoseconds() && t.warnedAt.CompareAndSwap(last, now) {
		t.r.config.Logger.Warn("a Raft connection failed", "error", err)
	}
}

// introduce swaps cards over a new connection. A dialler gives the address at which it expects the peer.
func (t *transport) introduce(l *link, expected string) error {
	l.ear.Reader = l.conn
	l.reader = bufio.NewReaderSize(&l.ear, readBuffer)
	if err := l.conn.SetDeadline(time.Now().Add(greetingTimeout)); err != nil {
		return err
	}
	peer, err := l.swapCards(t.r.roster.show())
	if err != nil {
		return fmt.Errorf("greet %s: %w", l.conn.RemoteAddr(), err)
	}
	if expected != "" && peer.address != expected {
		return fmt.Errorf("%w: node %d answers at %s but advertises %s", errPeerRefused, peer.id, expected, peer.address)
	}
	if err := t.r.roster.meet(&peer); err != nil {
		if !errors.Is(err, errPeerRefused) {
			t.r.stop(err)
		}
		return err
	}
	l.ear.contact = t.contact(peer.address)
	l.ear.contact.see(time.Now())
	return l.conn.SetDeadline(time.Time{})
}

func (t *transport) serve(conn net.Conn) error {
	l := t.newLink(conn)
	defer l.Close()
	if t.tls != nil {
		l.conn = tls.Server(conn, t.tls)
	}
	restarts := t.restarts.Load()
	err := t.introduce(l, "")
	for err == nil {
		err = t.deliver(l, restarts)
	}
	return err
}

func (t *transport) deliver(l *link, restarts int64) error {
	kind, payload, err := l.receive(maxFrameSize)
	if err != nil {
		return err
	}
	switch kind {
	case messagesFrame:
		var messages raftpb.MessageBatch
		if err := messages.Unmarshal(payload); err != nil {
			return err
		}
		if messages.Requests, err = t.screen(messages.Requests, l.ear.late()); len(messages.Requests) > 0 {
			t.messages(messages)
		}
	case chunkFrame:
		var chunk raftpb.Chunk
		if err = chunk.Unmarshal(payload); err == nil && !t.deliverChunk(chunk, restarts) {
			err = errors.New("part of a snapshot was refused")
		}
	default:
		err = errBadFrame
	}
	return err
}

// deliverChunk refuses the rest of a snapshot once the shard has restarted, since that deletes the part received.
func (t *transport) deliverChunk(chunk raftpb.Chunk, restarts int64) bool {
	t.receiving.RLock()
	defer t.receiving.RUnlock()
	return restarts == t.restarts.Load() && t.chunks(chunk)
}

// suspendSnapshots holds back chunks while the shard restarts.
func (t *transport) suspendSnapshots() (resume func()) {
	t.receiving.Lock()
	t.restarts.Add(1)
	return t.receiving.Unlock
}

func (t *transport) newLink(conn net.Conn) *link {
	return &link{conn: conn, raw: conn, release: context.AfterFunc(t.ctx, func() { _ = conn.Close() })}
}

func (t *transport) dial(address string) (*link, error) {
	if !t.opened.Load() {
		return nil, io.EOF
	}
	conn, err := reach(t.ctx, cmp.Or(t.r.config.Routes[address], address))
	if err != nil {
		return nil, err
	}
	l := t.newLink(conn)
	if t.tls != nil {
		settings := t.tls.Clone()
		settings.ServerName, _, _ = net.SplitHostPort(address)
		l.conn = tls.Client(conn, settings)
	}
	if err := t.introduce(l, address); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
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
	if _, busy := t.greeting.LoadOrStore(address, true); busy {
		return
	}
	t.workers.Go(func() {
		defer t.greeting.Delete(address)
		l, err := t.dial(address)
		t.warn(err)
		if err == nil {
			l.Close()
		}
	})
}

// The rest is what dragonboat asks of a transport and of its factory.

func (t *transport) Create(_ config.NodeHostConfig, m raftio.MessageHandler, c raftio.ChunkHandler) raftio.ITransport {
	t.messages, t.chunks = m, c
	return t
}

func (t *transport) Validate(address string) bool { return validAddress(address) }
func (t *transport) Name() string                 { return "luma-tcp" }
func (t *transport) Start() error                 { return nil }

func (t *transport) Close() error {
	t.stop()
	t.workers.Wait()
	return nil
}

func (t *transport) GetConnection(_ context.Context, address string) (raftio.IConnection, error) {
	return &peer{t: t, address: address, contact: t.contact(address)}, nil
}

func (t *transport) GetSnapshotConnection(_ context.Context, address string) (raftio.ISnapshotConnection, error) {
	l, err := t.dial(address)
	if err != nil {
		return nil, err
	}
	return l, nil
}
