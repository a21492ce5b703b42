package replication

import (
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lni/dragonboat/v4/raftpb"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A wiring stands between all nodes.
type wiring struct {
	stall sync.RWMutex // locked, it holds bytes back
	epoch atomic.Int64 // connections of an earlier one lose their bytes, and never say so
	// towards adds to the epoch of the connections that others have made to one node.
	towards map[*node]*atomic.Int64
}

func wireUp(t *testing.T, nodes []*node) *wiring {
	w := &wiring{towards: map[*node]*atomic.Int64{}}
	for _, n := range nodes {
		own := new(atomic.Int64)
		w.towards[n] = own
		epoch := func() int64 { return w.epoch.Load() + own.Load() }
		n.config.Listen = freeAddress(t)
		l, err := net.Listen("tcp", n.address())
		assert.OK(t, err)
		t.Cleanup(func() { l.Close() })
		go func() {
			for in, err := l.Accept(); err == nil; in, err = l.Accept() {
				out, err := net.Dial("tcp", n.config.Listen)
				if err != nil {
					in.Close()
					continue
				}
				go w.relay(in, out, epoch)
				go w.relay(out, in, epoch)
			}
		}()
	}
	return w
}

func (w *wiring) relay(to, from net.Conn, epoch func() int64) {
	defer to.Close()
	first, buffer := epoch(), make([]byte, 32<<10)
	for n, err := from.Read(buffer); err == nil; n, err = from.Read(buffer) {
		w.stall.RLock()
		lost := first != epoch()
		w.stall.RUnlock()
		if !lost {
			_, _ = to.Write(buffer[:n]) // a failure ends the other direction's read
		}
	}
}

func TestDeadLinksAreDialledAgain(t *testing.T) {
	t.Parallel()
	nodes := plan(t, 1, 2, 3)
	w := wireUp(t, nodes)
	start(nodes...)
	w.epoch.Add(1)
	nodes[0].commit("a")
	nodes[1].holds("a")
}

// The node goes on sending over links that work, so the others never miss an answer.
func TestLinksThatAreDeadOneWayAreDialledAgain(t *testing.T) {
	t.Parallel()
	nodes := plan(t, 1, 2, 3)
	w := wireUp(t, nodes)
	_, followers := split(start(nodes...))
	w.towards[followers[0]].Add(1)
	followers[0].commit("a")
	followers[1].holds("a")
}

func TestCommandFromBeforeAnOutageGetsACurrentTime(t *testing.T) {
	t.Parallel()
	for name, begin := range map[string]func(w *wiring, leader *node, followers []*node) (end func()){
		"stalled": func(w *wiring, _ *node, _ []*node) func() {
			w.stall.Lock()
			return w.stall.Unlock
		},
		"lost": func(w *wiring, _ *node, _ []*node) func() {
			w.stall.Lock()
			w.epoch.Add(1)
			return w.stall.Unlock
		},
		// Only one comes back, so the old leader must be elected with whatever its log holds.
		"killed": func(_ *wiring, leader *node, followers []*node) func() {
			followers[0].stop(errKilled)
			followers[1].stop(errKilled)
			eventually(leader.t, "closed links", func() bool {
				return leader.transport.contact(followers[0].address()).links.Load()+
					leader.transport.contact(followers[1].address()).links.Load() == 0
			})
			return func() {
				followers[0].kill()
				assert.OK(leader.t, followers[0].launch())
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			nodes := plan(t, 1, 2, 3)
			w := wireUp(t, nodes)
			leader, followers := split(start(nodes...))
			end := begin(w, leader, followers)
			assert.OK(t, leader.Propose([]byte("once")))
			time.Sleep(outage + time.Second)
			healed := time.Now()
			end()
			leader.commit()
			followers[0].holds("once")
			leader.ledger.with(func() {
				if age := healed.Sub(time.UnixMicro(leader.ledger.lastTime)); age > time.Second {
					t.Errorf("the command has a time from %v before the outage ended", age)
				}
			})
		})
	}
}

func TestOnlyVotersMaySlowTheLeader(t *testing.T) {
	r := &Replica{}
	r.view.found(Config{Members: map[NodeID]string{1: "a:1", 2: "b:1"}})
	kept, err := (&transport{r: r}).screen([]raftpb.Message{
		{Type: raftpb.RateLimit, From: 3}, {Type: raftpb.RateLimit, From: 2}, {Type: raftpb.ReplicateResp, From: 3},
	}, false)
	if err != nil || len(kept) != 2 || kept[0].From != 2 {
		t.Errorf("kept %v, with the error %v", kept, err)
	}
}
