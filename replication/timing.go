package replication

import (
	"errors"
	"sync"
	"time"

	"github.com/lni/dragonboat/v4"
)

// timing gives a backoff its clock and its lock.
type timing struct {
	born time.Time

	mu      sync.Mutex
	backoff backoff
	took    time.Duration // the last batch, to commit
}

func (t *timing) see(term uint64, leader NodeID) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.backoff.see(time.Since(t.born), term, leader)
}

func (t *timing) leaderDied() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.backoff.leaderDied()
}

func (t *timing) commit(took time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.took = took
	t.backoff.commit(time.Since(t.born), took)
}

func (t *timing) wanted(self NodeID, d distance) time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.backoff.wanted(self, d)
}

func (t *timing) adopt(election time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.backoff.adopt(time.Since(t.born), election)
}

func (t *timing) election() time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.backoff.election
}

// patience returns how long a request to Raft should take at most. The last batch may have waited out an outage.
func (t *timing) patience() time.Duration {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.backoff.election + min(t.took, 3*t.backoff.election)
}

// retime changes a voter's election time if the backoff says so.
func (r *Replica) retime() error {
	var furthest distance
	_, voters := r.view.electorate()
	for _, address := range voters {
		d := r.transport.contact(address).distance()
		furthest = distance{max(furthest.lately, d.lately), max(furthest.always, d.always)}
	}
	now, wanted := r.timing.election(), r.timing.wanted(r.config.ID, furthest)
	switch {
	case wanted == now || !r.view.votes(r.config.ID):
		return nil
	case wanted > now:
		r.config.Logger.Warn("elections keep failing or a voter is far, so this node waits longer for a leader: "+
			"check the network and the disks", "election", wanted)
	default:
		r.config.Logger.Info("commits are quick again, so this node waits less for a leader", "election", wanted)
	}
	return r.restartShard(wanted)
}

// restartShard is the only way to give dragonboat another election time. To Raft it is a crash that loses nothing,
// and the machine and the stream carry on.
func (r *Replica) restartShard(election time.Duration) error {
	defer r.transport.suspendSnapshots()()
	r.store.mu.Lock() // a snapshot that is being restored must not be cut short
	err := r.host.StopShard(shard)
	r.store.mu.Unlock()
	if err != nil {
		return nil // the node was removed, which the next tick finds
	}
	r.timing.adopt(election)
	return catchPanic(func() error {
		for {
			// The old shard exists until dragonboat's workers have let go of it.
			if err := r.startShard(nil); !errors.Is(err, dragonboat.ErrShardAlreadyExist) {
				return err
			}
			if r.pause(r.life) != nil {
				return nil
			}
		}
	})
}
