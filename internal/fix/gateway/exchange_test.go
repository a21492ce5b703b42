package gateway_test

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/vfs"
	"golang.org/x/crypto/argon2"

	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/host/ports"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const (
	compID, alpha, beta = "ISLD", "TW", "BETA" // the first two are as in the stock scripts
	secret              = "correct-horse"
	patience            = 30 * time.Second
)

// start is 12:00 in Yerevan.
var start = time.Date(2026, 12, 21, 8, 0, 0, 0, time.UTC)

// cheapHash returns a real hash at the least cost.
func cheapHash(password string) string {
	salt, encode := []byte("saltsalt"), base64.RawStdEncoding.EncodeToString
	return "$argon2id$v=19$m=8,t=1,p=1$" + encode(salt) + "$" + encode(argon2.IDKey([]byte(password), salt, 1, 8, 1, 32))
}

// A setup says how an exchange differs from the usual one.
type setup struct {
	edition session.Edition
	nodes   int
	raft    bool        // one node on dragonboat and the disk, in place of a log in memory
	access  link.Access // alpha's
	limits  gateway.Limits
	tls     *tls.Config
	feed    gateway.Feed
	market  func(*session.Market)
}

// An exchange is real venues and gateways on loopback, in the trading phase, with a clock that only the test moves.
type exchange struct {
	*node // the first
	nodes []*node

	t       *testing.T
	elapsed atomic.Int64
	keys    atomic.Int64
	logons  atomic.Int64 // that have been answered
	logged  lockedBuffer

	mu    sync.Mutex // is held while a batch is applied
	index uint64
}

// A node is also its own way into the log.
type node struct {
	x       *exchange
	id      replication.NodeID
	venue   *venue.Venue
	gateway *gateway.Gateway
	server  *gateway.Server
	replica *replication.Replica
	down    atomic.Bool // it is cut off from the others
}

func open(t *testing.T, s setup) *exchange {
	t.Helper()
	x := &exchange{t: t}
	for i := range max(s.nodes, 1) {
		x.nodes = append(x.nodes, x.newNode(replication.NodeID(i+1), s))
	}
	x.node = x.nodes[0]
	t.Cleanup(x.stop)

	genesis := venue.Genesis{CompID: compID, Market: sessiontest.Market(), Edition: cmp.Or(s.edition, session.NewestEdition())}
	genesis.Logins = []venue.Login{{Name: "operator", Role: venue.Operator}}
	genesis.Market.Members[0].Traders = []session.TraderID{alpha}
	if s.market != nil {
		s.market(&genesis.Market)
	}
	s.access.Trader, s.access.PasswordHash = alpha, cheapHash(secret)
	genesis.Access = []link.Access{s.access, {Trader: beta, PasswordHash: cheapHash(secret)}}
	command, err := genesis.Command()
	x.must(err)
	x.must(x.Propose(command))
	x.eventually("the exchange is founded", func() bool { return x.venue.CompID() != "" })
	x.openDay(20261221)
	for _, n := range x.nodes {
		n.server, err = gateway.Serve(n.gateway, gateway.ServerConfig{Address: "127.0.0.1:0", TLS: s.tls, Replica: n, Clock: x.now})
		x.must(err)
		x.eventually("the node listens", n.server.Listening)
	}
	return x
}

// openDay funds both members, and starts trading.
func (x *exchange) openDay(date session.Date) {
	x.do(venue.Action{Command: &session.Open{Date: date}})
	for _, member := range []session.MemberID{"ALPHA", "BETA"} {
		for _, currency := range []session.Currency{"AMD", "USD"} {
			x.do(venue.Action{Command: &session.Deposit{Member: member, Currency: currency, Amount: "100000000000"}})
		}
	}
	x.do(venue.Action{Command: &session.Advance{To: session.Trading}})
}

func (x *exchange) newNode(id replication.NodeID, s setup) *node {
	n, router := &node{x: x, id: id}, new(gateway.Router)
	store := archive.Options{Dir: "/archive", FS: vfs.NewMem()}
	if s.raft {
		store = archive.Options{Dir: x.t.TempDir()}
	}
	n.venue = venue.New(venue.Config{Node: id, Archive: store, Group: n})
	n.venue.Connect(router)
	n.gateway = gateway.New(gateway.Config{
		Router: router, Directory: n.venue, Limits: s.limits, Feed: s.feed,
		Logger: slog.New(slog.NewTextHandler(&x.logged, &slog.HandlerOptions{Level: slog.LevelDebug})),
	})
	if !s.raft {
		_, err := n.venue.Open()
		x.must(err)
		return n
	}
	address, err := ports.Address()
	x.must(err)
	n.replica, err = replication.Start(replication.Config{
		ID: id, Dir: x.t.TempDir(), Members: map[replication.NodeID]string{id: address}, Clock: x.now,
	}, n.venue)
	x.must(err)
	return n
}

func (x *exchange) stop() {
	for _, n := range x.nodes {
		if n.server != nil {
			n.server.Close()
		}
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, n := range x.nodes {
		n.down.Store(true)
		if n.replica != nil {
			x.must(n.replica.Close())
		} else {
			x.must(n.venue.Close())
		}
	}
}

func (n *node) Propose(commands ...[]byte) error {
	if n.replica != nil {
		return n.replica.Propose(commands...)
	}
	x := n.x
	x.mu.Lock()
	defer x.mu.Unlock()
	if n.down.Load() {
		return errors.New("no quorum")
	}
	x.index++
	batch := replication.Batch{
		Index: x.index, Node: n.id, Time: x.now().UnixMicro(), Uptime: time.Duration(x.elapsed.Load()), Commands: commands,
	}
	for _, other := range x.nodes {
		if err := other.venue.Apply(&batch); err != nil {
			x.t.Error(err)
		}
	}
	return nil
}

func (n *node) Ready() bool                  { return !n.down.Load() && (n.replica == nil || n.replica.Ready()) }
func (n *node) RequestCheckpoint()           {}
func (n *node) Voters() []replication.NodeID { return n.Nodes() }
func (*node) Nodes() []replication.NodeID    { return nil } // nothing here upgrades

func (x *exchange) now() time.Time { return start.Add(time.Duration(x.elapsed.Load())) }

// pass moves the clock on, with a pulse each second from the nodes that are up.
func (x *exchange) pass(d time.Duration) {
	for ; d > 0; d -= time.Second {
		x.elapsed.Add(int64(min(d, time.Second)))
		for _, n := range x.nodes {
			_ = n.Propose() // a node that is down is silent
		}
	}
}

func (x *exchange) do(a venue.Action) {
	x.t.Helper()
	a.Key, a.By = fmt.Sprint(x.keys.Add(1)), "operator"
	result, err := x.venue.Do(x.t.Context(), a)
	x.must(err)
	if result.Refusal() != nil {
		x.t.Fatal(result.Refusal())
	}
}

// state returns alpha's session as the log has it.
func (x *exchange) state() venue.TraderState { return x.venue.Traders()[0] }

func (x *exchange) wantNumbers(in, out link.SeqNum) {
	x.t.Helper()
	if s := x.state(); s.NextIn != in || s.NextOut != out {
		x.t.Fatalf("the next numbers are %d in and %d out, want %d and %d", s.NextIn, s.NextOut, in, out)
	}
}

// openOrders counts alpha's.
func (x *exchange) openOrders() (n int) {
	x.must(x.venue.Read(func(e *session.Exchange) {
		for range e.OpenOrders("ALPHA") {
			n++
		}
	}))
	return n
}

func (x *exchange) must(err error) {
	x.t.Helper()
	assert.OK(x.t, err)
}

func (x *exchange) eventually(what string, holds func() bool) {
	x.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			x.t.Fatalf("gave up waiting until %s", what)
		}
	}
}

type lockedBuffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.String()
}
