package replication

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cockroachdb/pebble/vfs"
	"github.com/lni/dragonboat/v4"
)

const (
	tickInterval   = 20 * time.Millisecond
	surveyInterval = 250 * time.Millisecond
	// checkpointTimeout only ends the wait. The checkpoint itself carries on.
	checkpointTimeout = 10 * time.Minute
)

func (r *Replica) startBackground() {
	r.background.Go(func() { r.every(tickInterval, r.tick) })
	r.background.Go(func() { r.every(surveyInterval, r.survey) })
	r.background.Go(func() { r.every(surveyInterval, r.checkDisk) })
	r.background.Go(r.keepWatermark)
	r.background.Go(func() { r.every(surveyInterval, r.resign) })
	r.background.Go(func() { r.every(fenceInterval, r.transport.fence) })
	r.background.Go(r.checkpoints)
}

// every does a task now and at intervals. An error stops the replica.
func (r *Replica) every(interval time.Duration, task func() error) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for r.Err() == nil {
		if err := task(); err != nil {
			r.stop(err)
		}
		select {
		case <-ticker.C:
		case <-r.Done():
		}
	}
}

func (r *Replica) shardInfo() (dragonboat.ShardInfo, bool) {
	shards := r.host.GetNodeHostInfo(dragonboat.NodeHostInfoOption{SkipLogInfo: true}).ShardInfoList
	if len(shards) == 0 {
		return dragonboat.ShardInfo{}, false
	}
	return shards[0], true
}

// tick is also where the shard restarts, so that it never finds the shard missing on that account.
func (r *Replica) tick() error {
	info, ok := r.shardInfo()
	if !ok { // dragonboat unloads a replica by itself for one reason only
		return removed(r.config.ID)
	}
	if !info.Pending {
		r.view.setVoters(info.ConfigChangeIndex, info.Replicas)
		_, voters := r.view.electorate() // a restarted shard goes through old members again, and the view does not
		r.stream.tick(len(voters) == 1 && voters[r.config.ID] != "")
	}
	return r.retime()
}

// survey keeps the member list current, and greets the peers that Raft gives no reason to talk to. That is how a node
// learns that it was removed while it was away, and how followers get to know each other's disks and certificates.
func (r *Replica) survey() error {
	ready := r.Ready()
	if ready && r.view.outdated() {
		ctx, cancel := context.WithTimeout(r.life, lastAttempt)
		_, _ = r.membership(ctx) // on failure the view stays outdated, and is read again
		cancel()
	}
	for _, m := range r.view.status().Members {
		_, fresh := r.transport.contact(m.Address).certificate()
		if m.ID != r.config.ID && (!ready || !r.roster.knows(m.ID) || r.config.TLS != nil && !fresh) {
			r.transport.greet(m.Address)
		}
	}
	return nil
}

// checkDisk stops the node while it can still do so in good order.
func (r *Replica) checkDisk() error {
	usage, err := vfs.Default.GetDiskUsage(r.config.Dir)
	if err != nil {
		return logFault(fmt.Sprintf("%s: %v", r.config.Dir, err))
	}
	if usage.AvailBytes < r.config.MinFreeBytes {
		return diskFull(fmt.Sprintf("%s has %d bytes free, and needs %d",
			r.config.Dir, usage.AvailBytes, r.config.MinFreeBytes))
	}
	return nil
}

func (r *Replica) checkpoints() {
	for {
		select {
		case <-r.Done():
			return
		case <-r.checkpointDue:
		}
		keep := r.config.CheckpointEntries
		if g := r.store.takeGrowth(); g.bytes > 0 {
			keep = min(keep, r.config.CheckpointBytes/(g.bytes/g.entries))
		}
		ctx, cancel := context.WithTimeout(r.life, checkpointTimeout)
		if err := r.compact(ctx, keep); err != nil && r.pause(r.life) == nil {
			r.RequestCheckpoint()
		}
		cancel()
	}
}

// compact checkpoints the machine, and drops all but the last keep entries before the checkpoint.
func (r *Replica) compact(ctx context.Context, keep uint64) error {
	_, err := r.host.SyncRequestSnapshot(ctx, shard,
		dragonboat.SnapshotOption{OverrideCompactionOverhead: true, CompactionOverhead: keep})
	if errors.Is(err, dragonboat.ErrRejected) {
		return nil // nothing has been applied since the last one
	}
	return err
}
