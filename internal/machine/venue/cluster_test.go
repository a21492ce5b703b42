package venue

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/vfs"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const plainMarket = `
timezone = "Asia/Yerevan"
[[instrument]]
symbol = "USD/AMD"
tick = "0.01"
reference_price = "400"
fee_percent = "0.005"
[[member]]
id = "ALPHA"
[[member]]
id = "BETA"
[[member]]
id = "GAMMA"
`

const fundedDay = `
deposit member=ALPHA currency=AMD amount=100000000
deposit member=BETA currency=USD amount=100000
phase trading
`

const restOfDay = "phase post-trading\nphase closed\nsettle"

var yerevan = time.FixedZone("Yerevan", 4*60*60)

// A cluster is venues on one log, which the test writes by hand.
type cluster struct {
	t     testing.TB
	nodes []*testNode
	log   []*replication.Batch
	now   time.Time
	// uptime only moves when the test says so: a leap of the clock is an outage.
	uptime time.Duration
	// If timed is set, batches carry the nodes' clocks too, and the agreed time may lag.
	timed        bool
	elapsed, lag time.Duration
	via          *testNode // proposes what the test commits
	keys         int
	conns        link.Conn
	// proposals, while it is not nil, takes what the nodes propose, since that may come from another goroutine.
	proposals chan proposal
}

type proposal struct {
	from     *testNode
	commands [][]byte
}

// newCluster founds an exchange at 09:00 on Monday, 21 December 2026. Its one login is "root".
func newCluster(t testing.TB, size int, market string) *cluster {
	t.Helper()
	return newClusterAt(t, size, market, edition.Newest)
}

func newClusterAt(t testing.TB, size int, market string, e edition.Edition) *cluster {
	t.Helper()
	c := &cluster{t: t}
	c.setClock("2026-12-21 09:00:00")
	for range size {
		c.addNode()
	}
	c.via = c.nodes[0]
	c.commit(genesisOf(t, market, e))
	return c
}

var root = Login{Name: "root", Role: Operator, PasswordHash: "secret of root"}

func genesisOf(t testing.TB, market string, e edition.Edition) []byte {
	t.Helper()
	file, err := marketfile.Parse("market.toml", []byte(market))
	assert.OK(t, err)
	for i := range file.Access {
		file.Access[i].PasswordHash = "secret of " + string(file.Access[i].Trader)
	}
	g := Genesis{CompID: file.CompID, Market: file.Market, Access: file.Access, Logins: []Login{root}, Edition: e}
	command, err := g.Command()
	assert.OK(t, err)
	return command
}

func (c *cluster) setClock(local string) {
	c.t.Helper()
	now, err := time.ParseInLocation(time.DateTime, local, yerevan)
	assert.OK(c.t, err)
	c.now = now
}

// pulseAt commits an empty batch at a local time.
func (c *cluster) pulseAt(local string) {
	c.t.Helper()
	c.setClock(local)
	c.commit()
}

// commit appends a batch, and then whatever the nodes propose because of it.
func (c *cluster) commit(commands ...[]byte) {
	c.append(c.via, commands)
	c.settle()
}

func (c *cluster) settle() {
	for again := true; again; {
		again = false
		for _, n := range c.nodes {
			if !n.away && n.err == nil {
				n.catchUp()
				again = n.work() || again
			}
		}
	}
}

func (c *cluster) append(from *testNode, commands [][]byte) {
	b := &replication.Batch{
		Index: uint64(len(c.log) + 1), Node: from.id, Time: c.now.UnixMicro(), Uptime: c.uptime,
		Restarted: from.restarted, Commands: commands,
	}
	if c.timed { // As the sequencer does, it goes on from the machine's time.
		b.Time, b.Stamp, b.Elapsed = max(int64(from.Now()), b.Time-c.lag.Microseconds()), b.Time, c.elapsed
	}
	c.log = append(c.log, b)
	from.restarted = false
}

// act commits an action, by root and under a new key unless it says otherwise.
func (c *cluster) act(a Action) (result Result) {
	c.t.Helper()
	c.keys++
	if a.Key == "" {
		a.Key = fmt.Sprint("key ", c.keys)
	}
	a.By = cmp.Or(a.By, "root")
	answers := 0
	defer c.via.Await(a, func(r Result) { result, answers = r, answers+1 })()
	c.commit(c.encode(a))
	if answers != 1 {
		c.t.Fatalf("%d answers to %+v (node: %v)", answers, a, c.via.err)
	}
	return result
}

func (c *cluster) encode(a Action) []byte {
	c.t.Helper()
	a.By = cmp.Or(a.By, "root")
	command, err := a.Encode()
	assert.OK(c.t, err)
	return command
}

func (c *cluster) parse(text string) (commands []session.Command) {
	c.t.Helper()
	lines, err := script.Parse("test", []byte(text))
	assert.OK(c.t, err)
	for _, line := range lines {
		commands = append(commands, line.Command)
	}
	return commands
}

// try commits one line of a script.
func (c *cluster) try(line string) Result {
	c.t.Helper()
	return c.act(Action{Command: c.parse(line)[0]})
}

// do commits lines that must not be refused. An order comes from its member's trader.
func (c *cluster) do(text string) {
	c.t.Helper()
	for _, command := range c.parse(text) {
		if o, ok := command.(*session.Order); ok {
			s := c.logOn(session.TraderID(o.Member))
			c.commit(s.request(o))
			s.told("150=0")
		} else {
			c.accepted(c.act(Action{Command: command}))
		}
	}
}

func (c *cluster) accepted(r Result) {
	c.t.Helper()
	if refusal := r.Refusal(); refusal != nil {
		c.t.Fatal(refusal)
	}
}

// refused checks a refusal's reason and the start of its sentence.
func (c *cluster) refused(r Result, want string) {
	c.t.Helper()
	if refusal := r.Refusal(); refusal == nil || !strings.HasPrefix(refusal.Error(), want) {
		c.t.Errorf("refusal %v, want %q", refusal, want)
	}
}

// A testNode is one replica, on a disk that forgets what was not synced.
type testNode struct {
	*Venue
	c         *cluster
	id        replication.NodeID
	disk      *vfs.MemFS
	applied   int
	away      bool // it hears nothing of the log
	standby   bool
	restarted bool
	err       error // what stopped it
	deferred  []func()
	heard     map[link.Conn][]string
}

func (c *cluster) addNode() *testNode {
	n := &testNode{c: c, id: replication.NodeID(len(c.nodes) + 1), disk: vfs.NewStrictMem()}
	c.nodes = append(c.nodes, n)
	assert.OK(c.t, n.open())
	c.t.Cleanup(func() {
		if n.Venue != nil {
			assert.OK(c.t, n.Close())
		}
	})
	return n
}

func (n *testNode) open() error {
	n.Venue = nil
	v := New(Config{
		Node: n.id, Archive: archive.Options{Dir: "/archive", FS: n.disk}, Group: n,
		Go: func(work func()) { n.deferred = append(n.deferred, work) },
	})
	v.Connect(n)
	mark, err := v.Open()
	if err == nil {
		n.Venue, n.deferred, n.restarted, n.heard = v, nil, true, map[link.Conn][]string{}
		n.goTo(mark)
	}
	return err
}

func (n *testNode) mark() []byte { return []byte(strconv.Itoa(n.applied)) }

func (n *testNode) goTo(mark []byte) {
	n.applied = 0
	if len(mark) > 0 {
		var err error
		n.applied, err = strconv.Atoi(string(mark))
		assert.OK(n.c.t, err)
	}
}

func (n *testNode) catchUp() {
	for n.err == nil && n.applied < len(n.c.log) {
		n.err = n.Apply(new(*n.c.log[n.applied]))
		n.applied++
	}
}

func (n *testNode) work() bool {
	deferred := n.deferred
	n.deferred = nil
	for _, work := range deferred {
		work()
	}
	return len(deferred) > 0
}

func (n *testNode) Propose(commands ...[]byte) error {
	if n.c.proposals != nil {
		n.c.proposals <- proposal{n, commands}
	} else {
		n.c.append(n, commands)
	}
	return nil
}

func (n *testNode) RequestCheckpoint() { assert.OK(n.c.t, n.Checkpoint(n.mark())) }

func (n *testNode) Voters() []replication.NodeID {
	return slices.DeleteFunc(n.Nodes(), func(id replication.NodeID) bool { return n.c.nodes[id-1].standby })
}

func (n *testNode) Nodes() (ids []replication.NodeID) {
	for _, other := range n.c.nodes {
		ids = append(ids, other.id)
	}
	return ids
}

func (n *testNode) powerOff() {
	n.disk.SetIgnoreSyncs(true)
	assert.OK(n.c.t, n.Close())
	n.disk.ResetToSyncedState()
	n.disk.SetIgnoreSyncs(false)
}

// crash loses all but the last checkpoint, and replays the log from there.
func (n *testNode) crash() {
	n.c.t.Helper()
	n.powerOff()
	assert.OK(n.c.t, n.open())
	n.catchUp()
	assert.OK(n.c.t, n.err)
}

// crashAhead is crash where Pebble has just flushed, so the archive holds records from after its checkpoint.
func (n *testNode) crashAhead() {
	n.c.t.Helper()
	old, err := n.archive.Load()
	assert.OK(n.c.t, err)
	assert.OK(n.c.t, n.archive.Save(old))
	n.crash()
}

func (n *testNode) snapshot() []byte {
	s, err := n.Snapshot(n.mark())
	assert.OK(n.c.t, err)
	var data bytes.Buffer
	_, err = s.WriteTo(&data)
	assert.OK(n.c.t, err)
	assert.OK(n.c.t, s.Close())
	return data.Bytes()
}

// jumpTo takes another node's snapshot in place of the log.
func (n *testNode) jumpTo(source *testNode) {
	n.c.t.Helper()
	mark, err := n.Restore(bytes.NewReader(source.snapshot()))
	assert.OK(n.c.t, err)
	n.goTo(mark)
	n.away = false
}

func (n *testNode) day() (day string) {
	assert.OK(n.c.t, n.Read(func(x *session.Exchange) { day = fmt.Sprint(x.Date(), " ", x.Phase()) }))
	return day
}

func (n *testNode) free(member session.MemberID, currency session.Currency) (free string) {
	assert.OK(n.c.t, n.Read(func(x *session.Exchange) {
		for _, b := range x.Balances(member) {
			if b.Currency == currency {
				free = b.Free.Format(currency)
			}
		}
	}))
	return free
}

func (n *testNode) openOrders(member session.MemberID) (count int) {
	assert.OK(n.c.t, n.Read(func(x *session.Exchange) { count = len(slices.Collect(x.OpenOrders(member))) }))
	return count
}

func (n *testNode) journalBytes(date session.Date) []byte {
	n.c.t.Helper()
	_, r, err := n.Journal(date)
	assert.OK(n.c.t, err)
	data, err := io.ReadAll(r)
	assert.OK(n.c.t, err)
	return data
}

// journalLines returns a settled day's commands as "time role name: line".
func (n *testNode) journalLines(date session.Date) (lines []string) {
	n.c.t.Helper()
	r, err := journal.NewReader(bytes.NewReader(n.journalBytes(date)))
	assert.OK(n.c.t, err)
	for {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			return lines
		}
		assert.OK(n.c.t, err)
		at := time.UnixMicro(int64(record.At)).In(yerevan).Format(time.TimeOnly)
		by := strings.TrimSpace(record.By.Role.String() + " " + record.By.Name)
		if record.By.Approver != "" {
			by += " and " + record.By.Approver
		}
		lines = append(lines, fmt.Sprintf("%s %s: %s", at, by, script.Format(record.Command)))
	}
}
