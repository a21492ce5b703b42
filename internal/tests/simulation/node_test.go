package simulation

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/cockroachdb/pebble/vfs"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/fix/gateway"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
)

// A node is a machine: a disk, a clock, and usually a process. It does the jobs of package replication and of the
// gateway's server, without their goroutines.
type node struct {
	*world
	id      replication.NodeID
	disk    *vfs.MemFS
	skew    time.Duration
	durable int // log entries that it has checkpointed, and that Raft could therefore drop

	startAt, deafUntil, muteUntil time.Duration
	*process
}

// A process is all that a crash loses.
type process struct {
	venue     *venue.Venue
	gateway   *gateway.Gateway
	sender    *batch.Sender
	sequencer batch.Sequencer
	applied   int // log entries

	lines         []*line
	listening     bool
	background    []func()
	checkpointDue bool

	born, thawAt time.Duration
	leaptUntil   time.Duration
	stopAt       time.Duration // the end of its patience, if it is stopping cleanly
}

func (w *world) newNode(id replication.NodeID) *node {
	return &node{world: w, id: id, disk: vfs.NewStrictMem(), skew: w.between(-goodClock, goodClock)}
}

func (n *node) String() string { return fmt.Sprint("node ", n.id) }

func (n *node) clock() int64 {
	skew := n.skew
	if n.process != nil && n.now < n.leaptUntil {
		skew += 24 * time.Hour
	}
	return n.world.clock() + skew.Microseconds()
}

func (n *node) archive() archive.Options { return archive.Options{Dir: "/archive", FS: n.disk} }

// Propose, RequestCheckpoint and Voters make the node its venue's group.
func (n *node) Propose(commands ...[]byte) error {
	for _, command := range commands {
		n.must(n.sender.Add(command))
	}
	n.flush()
	return nil
}

func (n *node) RequestCheckpoint() { n.checkpointDue = true }

func (n *node) Voters() []replication.NodeID { return n.Nodes() }

func (n *node) Nodes() []replication.NodeID {
	return []replication.NodeID{1, 2, 3, 4, 5}[:len(n.nodes)]
}

func (n *node) start() {
	p := &process{sender: batch.NewSender(n.id, n.random.Uint64()), born: n.now}
	p.venue = venue.New(venue.Config{
		Node: n.id, Archive: n.archive(), Group: n,
		Go: func(work func()) { p.background = append(p.background, work) },
	})
	router := new(gateway.Router)
	p.venue.Connect(router)
	p.gateway = gateway.New(gateway.Config{
		Router: router, Directory: p.venue, Limits: gateway.Limits{InFlight: pick(n.world, 0, 0, 3)},
	})
	mark, err := p.venue.Open()
	n.must(err)
	n.process = p
	if mark != nil {
		n.note(resumed, n)
		n.resume(mark)
	}
	if n.applied < n.durable {
		n.failf("%v checkpointed %d entries, and came back with %d", n, n.durable, n.applied)
	}
	if p.venue.CompID() == "" {
		command, err := genesis().Command()
		n.must(err)
		n.must(n.Propose(command))
	}
}

func (n *node) step() {
	switch {
	case n.process == nil:
		if n.now >= n.startAt {
			n.start()
		}
		return
	case n.now < n.thawAt:
		return
	}
	if n.now >= n.deafUntil && n.percent(80) {
		n.follow()
		if n.process == nil {
			return
		}
	}
	if len(n.background) > 0 && n.percent(30) {
		n.background[0]()
		n.background = n.background[1:]
	}
	if n.checkpointDue && n.percent(30) {
		n.checkpoint()
	}
	n.serve()
	n.flush()
	if n.stopAt != 0 && (n.now >= n.stopAt || len(n.lines) == 0 && n.sender.Drained()) {
		n.checkpoint()
		n.note(stoppedCleanly, n)
		n.exit()
	}
}

func (n *node) flush() {
	now := batch.Instant{Elapsed: n.now - n.born, Clock: n.clock()}
	for entry := n.sender.Next(now); entry != nil; entry = n.sender.Next(now) {
		if n.now >= n.muteUntil {
			n.log.propose(entry)
		}
	}
}

// serve steps the connections while the node is ready, and cuts them when it is not.
func (n *node) serve() {
	ready := n.sender.Ready(n.now-n.born) && n.venue.CompID() != ""
	if !ready && len(n.lines) > 0 {
		n.note(quorumLost, n)
	}
	n.listening = ready && n.stopAt == 0
	n.lines = slices.DeleteFunc(n.lines, func(l *line) bool {
		if ready && l.serve(n) {
			return false
		}
		l.conn.Hangup("the connection is over")
		l.nodeGone = true
		n.must(n.Propose(l.conn.Proposals()...))
		return true
	})
}

// follow applies some of the log, or skips to another replica's snapshot.
func (n *node) follow() {
	donor := pick(n.world, n.nodes...)
	if donor.process != nil && donor.applied > n.applied+10 && n.percent(n.weather.snapshots) {
		n.install(donor.snapshot())
		return
	}
	for end := min(n.applied+1+n.random.IntN(60), len(n.log.entries)); n.applied < end; n.applied++ {
		n.apply(n.log.entries[n.applied])
	}
}

func (n *node) apply(entry []byte) {
	b, err := n.sequencer.Admit(entry)
	n.must(err)
	if b != nil {
		if err := n.venue.Apply(b); err != nil {
			n.failf("%v stopped: %v", n, err)
		}
		n.sequencer.Applied()
		n.checkBatch(b)
	}
	n.must(n.sender.Observe(&n.sequencer))
}

func (p *process) code(c *wire.Coder) {
	wire.Int(c, &p.applied)
	p.sequencer.Code(c)
}

func (n *node) mark() []byte {
	c := wire.Writer(nil)
	n.code(&c)
	return c.Buffer()
}

func (n *node) resume(mark []byte) {
	c := wire.Reader(mark)
	n.code(&c)
	n.must(c.Finish())
	n.must(n.sender.Observe(&n.sequencer))
}

func (n *node) checkpoint() {
	n.note(checkpointed, n)
	n.checkpointDue, n.durable = false, n.applied
	n.must(n.venue.Checkpoint(n.mark()))
}

func (n *node) snapshot() []byte {
	snapshot, err := n.venue.Snapshot(n.mark())
	n.must(err)
	var b bytes.Buffer
	_, err = snapshot.WriteTo(&b)
	n.must(err)
	n.must(snapshot.Close())
	return b.Bytes()
}

func (n *node) install(snapshot []byte) {
	if n.storming() && n.percent(25) {
		n.tear(snapshot[:pick(n.world, len(snapshot)-1, n.random.IntN(len(snapshot)))])
		return
	}
	n.note(installed, n)
	mark, err := n.venue.Restore(bytes.NewReader(snapshot))
	n.must(err)
	n.resume(mark)
	n.durable = n.applied
}

// tear crashes the node with a part of a snapshot on disk, so that its archive is ahead of its checkpoint.
// Pebble would flush such records when it pleased. Saving the old checkpoint again has it do so now.
func (n *node) tear(part []byte) {
	n.note(installTorn, n)
	n.crash(n.now + n.between(0, 300*time.Millisecond))
	a, err := archive.Open(n.archive())
	n.must(err)
	defer func() { n.must(a.Close()) }()
	old, err := a.Load()
	n.must(err)
	if a.Import(bytes.NewReader(part)) == nil {
		n.failf("%v took a part of a snapshot for the whole", n)
	}
	n.must(a.Save(old))
}

// crash cuts the power. What the disk had not synced is lost, and a trader may not notice.
func (n *node) crash(until time.Duration) {
	if n.process == nil {
		return
	}
	n.note(crashed, n)
	for _, l := range n.lines {
		l.sever()
	}
	n.lines, n.startAt = nil, until
	n.disk.SetIgnoreSyncs(true)
	n.exit()
	n.disk.ResetToSyncedState()
	n.disk.SetIgnoreSyncs(false)
}

func (n *node) exit() {
	for _, l := range n.lines {
		l.nodeGone = true
	}
	v := n.venue
	n.process = nil
	n.must(v.Close())
}
