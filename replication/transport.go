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
	if t.listener != nil {
		_ = t.listener.Close()
	}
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

// swapCards lets the dialler speak first, since the answer depends on its group.
func (t *transport) swapCards(l *link, dialled bool) (card, error) {
	if dialled {
		if err := l.sendBytes(cardFrame, t.r.roster.show()); err != nil {
			return card{}, err
		}
		sent := time.Now()
		peer, err := l.receiveCard()
		if err == nil {
			t.contact(peer.address).greeted(time.Since(sent))
		}
		return peer, err
	}
	peer, err := l.receiveCard()
	return peer, cmp.Or(err, l.sendBytes(cardFrame, t.cardFor(&peer)))
}

// introduce swaps cards over a new connection. A dialler gives the address at which it expects the peer.
func (t *transport) introduce(l *link, expected string) error {
	peer, err := t.swapCards(l, expected != "")
	if err != nil {
		return fmt.Errorf("greet %s: %w", l.conn.RemoteAddr(), err)
	}
	if err := t.r.heedFence(&peer); err != nil {
		return err
	}
	if peer.id == fenceID {
		return io.EOF // It seeks a node that was at this address before.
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
	secured := conn
	if t.tls != nil {
		secured = tls.Server(conn, t.tls)
	}
	l := t.newLink(conn, secured)
	defer l.Close()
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
		if !l.ear.raft {
			l.ear.raft = true
			l.ear.contact.dials.Add(1)
		}
		var messages raftpb.MessageBatch
		if err := messages.Unmarshal(payload); err != nil {
			return err
		}
		if messages.Requests, err = t.screen(messages.Requests, l.ear.late()); len(messages.Requests) > 0 {
			l.ear.contact.tiebreak.hear(messages.Requests)
			t.messages(messages)
		}
	case chunkFrame:
		var chunk raftpb.Chunk
		if err = chunk.Unmarshal(payload); err == nil && !t.deliverChunk(chunk, restarts) {
			err = errors.New("part of a snapshot was refused")
		}
	case questionFrame:
		err = t.answer(l, payload)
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

// newLink returns a link that has greetingTimeout to swap cards.
func (t *transport) newLink(raw, secured net.Conn) *link {
	l := &link{conn: secured, raw: raw, release: context.AfterFunc(t.ctx, func() { _ = raw.Close() })}
	l.ear.Reader = secured
	l.reader = bufio.NewReaderSize(&l.ear, readBuffer)
	_ = secured.SetDeadline(time.Now().Add(greetingTimeout)) // If it is closed, its first use says so.
	return l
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
