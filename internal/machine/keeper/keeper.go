// Package keeper looks after a node's archive in the background. It scrubs it, moves old days to the cold folder,
// fetches from peers what is damaged or missing, and knows how each node is faring.
//
// Nothing here is replicated: a keeper only ever makes its archive hold what the state says that it must.
package keeper

import (
	"context"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
)

// A Group is the other nodes, as this one reaches them.
type Group interface {
	Status() replication.Status
	Barrier(context.Context) error
	Ask(ctx context.Context, node replication.NodeID, question []byte, read func(io.Reader) error) error
}

// Config is what a keeper needs of its node.
type Config struct {
	Venue   *venue.Venue
	Log     *slog.Logger
	Standby bool
	Origin  string // where browsers reach the node
	Volumes []Volume
	MinFree uint64
	Clock   func() time.Time
}

// A Keeper looks after one archive.
type Keeper struct {
	Config
	group Group

	life context.Context
	stop context.CancelFunc
	work sync.WaitGroup

	mu      sync.Mutex
	started bool
	peers   map[replication.NodeID]Health
	stuck   error // why days cannot move to the cold folder
	scrubs  time.Time
}

// New returns a keeper that does nothing yet.
func New(c Config) *Keeper {
	k := &Keeper{Config: c, peers: map[replication.NodeID]Health{}}
	k.life, k.stop = context.WithCancel(context.Background())
	return k
}

// Start sets it to work, once the venue is open.
func (k *Keeper) Start(group Group) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.life.Err() != nil {
		return
	}
	k.group, k.started = group, true
	for _, task := range []func(){k.watch, k.repair, k.tidy, k.scrubLive, k.scrubCold} {
		k.work.Go(task)
	}
}

// Stop ends all of its use of the archive.
func (k *Keeper) Stop() {
	k.mu.Lock()
	k.stop()
	k.mu.Unlock()
	k.work.Wait()
}

// enter lets a goroutine that is not the keeper's own use the archive, until it calls work.Done.
func (k *Keeper) enter() bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	if !k.started || k.life.Err() != nil {
		return false
	}
	k.work.Add(1)
	return true
}

// sleep reports whether the keeper is still at work afterwards.
func (k *Keeper) sleep(d time.Duration) bool {
	select {
	case <-time.After(d):
		return k.life.Err() == nil
	case <-k.life.Done():
		return false
	}
}

// idleness is how much longer than it has worked a task rests, so that it takes a tenth of one processor.
const idleness = 9

// A pacer slows a task down, and ends it when the keeper stops.
type pacer struct {
	*Keeper
	since time.Time
}

func (k *Keeper) newPacer() *pacer { return &pacer{k, time.Now()} }

func (p *pacer) rest() error {
	if worked := time.Since(p.since); worked > time.Millisecond {
		p.sleep(min(idleness*worked, time.Second))
		p.since = time.Now()
	}
	return p.life.Err()
}

func (p *pacer) writer(w io.Writer) io.Writer { return pacedWriter{w, p} }

type pacedWriter struct {
	to io.Writer
	*pacer
}

func (w pacedWriter) Write(p []byte) (int, error) {
	if err := w.rest(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}
