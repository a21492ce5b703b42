package replication

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lni/dragonboat/v4"
)

const (
	pollInterval = 5 * time.Millisecond
	// An attempt that a leader change swallowed is repeated soon; one on a slow group gets longer, up to this.
	lastAttempt = 5 * time.Second
	// closeStep bounds each courtesy of Close, which a group without a quorum would never complete.
	closeStep = time.Second
)

// A Replica is one node of a group. Its methods are safe for concurrent use.
type Replica struct {
	config    Config
	host      *dragonboat.NodeHost
	store     *store
	stream    *stream
	roster    *roster
	transport *transport
	view      view
	timing    timing

	checkpointDue chan struct{}
	unfit         atomic.Bool // to lead, since a snapshot has failed
	background    sync.WaitGroup
	hostInUse     sync.RWMutex // read-locked by callers of host, which must not overlap with its Close

	life      context.Context // its cause is why the replica stopped
	stop      context.CancelCauseFunc
	intact    context.Context // done once a goroutine of dragonboat's has been ended, so that it cannot close
	giveUp    context.CancelFunc
	closing   sync.Once
	finished  chan struct{}
	finishErr error
}

// Ready reports that the node has a quorum and is caught up: a batch that it sent in the last two seconds has been
// applied here, with a current time. That outlasts an election, and not a freeze.
func (r *Replica) Ready() bool { return r.Err() == nil && r.stream.ready() }

// Barrier waits until the local machine has applied everything that was committed before the call, so that a read of
// the machine after it is linearizable. So are the members and the leader in [Replica.Status].
func (r *Replica) Barrier(ctx context.Context) error {
	return r.retry(ctx, func(ctx context.Context) error {
		if _, err := r.membership(ctx); err != nil {
			return err
		}
		_, term, _, err := r.host.GetLeaderID(shard)
		if err != nil {
			return err
		}
		// News of an election reaches the view through a queue.
		return r.await(ctx, func() bool { return r.view.knowsLeader(term) })
	})
}

// RequestCheckpoint asks for a checkpoint and a compaction of the log soon. The machine may call it from Apply.
func (r *Replica) RequestCheckpoint() {
	select {
	case r.checkpointDue <- struct{}{}:
	default:
	}
}

// Done is closed when the replica stops, by Close or by a fault.
func (r *Replica) Done() <-chan struct{} { return r.life.Done() }

// Err returns nil while the replica runs, and then [ErrClosed] or the fault, as one line that says what to do.
// After a fault, call Close and end the process.
func (r *Replica) Err() error { return context.Cause(r.life) }

// Close hands leadership to another node, lets the commands already proposed commit, writes a checkpoint and closes
// the machine. Without a quorum it gives up on the first two within seconds.
func (r *Replica) Close() error {
	r.closing.Do(func() {
		ready := r.Ready()
		r.stream.refuse(ErrClosed)
		if ready {
			ctx, cancel := context.WithTimeout(context.Background(), closeStep)
			defer cancel()
			if err := r.stepDown(ctx); err != nil {
				r.config.Logger.Warn("no node took over as leader", "error", err)
			}
		}
		ctx, cancel := context.WithTimeout(context.Background(), 2*closeStep)
		defer cancel()
		if err := r.await(ctx, r.stream.drained); err != nil && !r.stream.drained() {
			r.config.Logger.Warn("stopping with commands that may not have been committed")
		}
		r.stop(ErrClosed)
	})
	<-r.finished
	return r.finishErr
}

// finish takes the replica apart once it has stopped, so that a faulty node leaves the group to the others.
func (r *Replica) finish() {
	<-r.life.Done()
	r.stream.refuse(r.Err())
	r.stream.connect(nil)
	r.closeHost()
	r.finishErr = r.store.finish()
	running.remove(r)
	close(r.finished)
}

func (r *Replica) closeHost() {
	r.transport.stop()
	closed := make(chan struct{})
	go func() {
		r.background.Wait()
		r.hostInUse.Lock()
		defer r.hostInUse.Unlock()
		r.host.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-r.intact.Done():
	}
}

// abandon stops the replica and ends the calling goroutine. It is for dragonboat's goroutines, where an error would
// cause a panic and success would be a lie.
func (r *Replica) abandon(err error) {
	r.stop(err)
	r.giveUp()
	runtime.Goexit()
}

// retry repeats a request to Raft until it succeeds, is refused, or runs out of time.
func (r *Replica) retry(ctx context.Context, request func(context.Context) error) error {
	for patience := r.timing.patience(); ; {
		err := r.attempt(ctx, patience, request)
		if stopped := r.Err(); stopped != nil {
			return stopped // even on success: a stopped replica passes over entries
		}
		if err == nil || errors.Is(err, ErrRefused) {
			return err
		}
		if errors.Is(err, dragonboat.ErrTimeout) {
			patience = min(2*patience, lastAttempt)
		}
		if err := r.pause(ctx); err != nil {
			return err
		}
	}
}

func (r *Replica) attempt(ctx context.Context, patience time.Duration, request func(context.Context) error) error {
	r.hostInUse.RLock()
	defer r.hostInUse.RUnlock()
	if err := r.Err(); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer context.AfterFunc(r.life, cancel)()
	return request(ctx)
}

// await polls for a condition.
func (r *Replica) await(ctx context.Context, condition func() bool) error {
	for !condition() {
		if err := r.pause(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (r *Replica) pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return fmt.Errorf("%w: %w", ErrNoQuorum, ctx.Err())
	case <-r.Done():
		return r.Err()
	case <-time.After(pollInterval):
		return nil
	}
}
