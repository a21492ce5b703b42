package replication

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/lni/dragonboat/v4"
	"github.com/lni/dragonboat/v4/config"
	sm "github.com/lni/dragonboat/v4/statemachine"
)

const (
	shard = 1 // the only Raft group of a dragonboat host

	maxQueuedBytes    = 64 << 20  // of messages to one peer, and of those received
	maxUnappliedBytes = 256 << 20 // of entries in a voter's memory, beyond which the leader pauses its own proposals
	startTimeout      = time.Minute
)

// Start opens the machine and runs it as a replica. It does not wait for a quorum: see [Replica.Ready].
func Start(c Config, machine Machine) (*Replica, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	c.setDefaults()
	r := &Replica{
		config:        c,
		timing:        timing{born: time.Now(), backoff: newBackoff(c)},
		checkpointDue: make(chan struct{}, 1),
		finished:      make(chan struct{}),
	}
	r.life, r.stop = context.WithCancelCause(context.Background())
	r.intact, r.giveUp = context.WithCancel(context.Background())
	r.stream = newStream(c, r.timing.commit)
	r.store = &store{r: r, machine: machine}
	r.view.found(c)

	var err error
	if r.transport, err = listen(r); err != nil {
		return nil, err
	}
	running.add(r)
	if err := r.open(); err != nil {
		r.transport.stop()
		running.remove(r)
		return nil, err
	}
	go r.finish()
	return r, nil
}

func (r *Replica) open() error {
	if err := os.MkdirAll(r.config.Dir, 0o700); err != nil {
		return machineFault("make the log's folder", err)
	}
	if err := cmp.Or(r.checkFence(), r.checkDisk()); err != nil {
		return err
	}
	mark, err := r.store.machine.Open()
	if err != nil {
		return machineFault("open the state", err)
	}
	if err = r.resume(mark); err == nil {
		err = r.launch()
	}
	if err != nil {
		r.stop(err)
		if r.host != nil {
			r.finish()
			return err
		}
		return errors.Join(err, r.store.finish())
	}
	return nil
}

// resume picks up from the machine's mark, and makes sure that the machine and the log belong together.
func (r *Replica) resume(mark []byte) error {
	s, id := r.store, r.config.ID
	if mark != nil {
		if err := s.load(mark); err != nil {
			return err
		}
	}
	s.saved = s.entry
	var err error
	if r.roster, err = loadRoster(r.config, s.origin); err != nil {
		return err
	}
	switch used := r.roster.stored; {
	case used && mark == nil:
		return wiped(id, "it has a Raft log and no state")
	case used && !r.config.Join && r.roster.origin != s.origin:
		return mismatched(r.config.Dir)
	case !used && s.entry > 0:
		return wiped(id, "it has state and no Raft log")
	case !used && s.origin == 0 && exists(r.config.StampFile):
		return wiped(id, r.config.StampFile+" shows that it has run before")
	case mark == nil:
		// From now on, a machine without a mark has been wiped.
		if err := s.machine.Checkpoint(s.mark()); err != nil {
			return machineFault("write the first checkpoint", err)
		}
	}
	return r.stream.observe(&s.sequencer)
}

// launch starts Raft, and then lets it talk to its peers.
func (r *Replica) launch() error {
	restored, checkpointed := r.store.origin != 0 && !r.config.Join, r.store.entry
	if err := catchPanic(r.startRaft); err != nil {
		return err
	}
	if err := r.checkWatermark(checkpointed); err != nil {
		return err
	}
	if err := r.roster.establish(r.config.StampFile); err != nil {
		return err
	}
	if restored {
		if err := r.dropFirstEntries(); err != nil {
			return err
		}
	}
	session := r.host.GetNoOPSession(shard)
	r.stream.connect(func(entry []byte) {
		// Whatever becomes of a proposal, the sender learns it from the log or from a time-out.
		if !r.transport.leadsNoQuorum() {
			_, _ = r.host.Propose(session, entry, time.Second)
		}
	})
	r.transport.open()
	r.startBackground()
	return nil
}

func (r *Replica) startRaft() error {
	c := r.config
	if err := followHostname(c.Dir); err != nil {
		return logFault(err.Error())
	}
	if err := scrub(c.Dir); err != nil {
		return err
	}
	host, err := dragonboat.NewNodeHost(r.hostConfig())
	if err != nil {
		if strings.Contains(err.Error(), "failed to lock") {
			return fmt.Errorf("%s is in use: is this node already running?", c.Dir)
		}
		return logFault(err.Error())
	}
	if host == nil { // dragonboat swallows a panic whose value is not an error
		return logFault("it could not be opened")
	}
	r.host = host
	if r.roster.stored && !host.HasNodeInfo(shard, c.ID) {
		return logFault("it is empty, though this node has run before")
	}
	founders := c.Members
	if c.Join || r.roster.stored {
		founders = nil
	}
	if err := r.startShard(founders); err != nil {
		return fmt.Errorf("the members or the join setting differ from those of this node's first start: %w", err)
	}
	return nil
}

func (r *Replica) startShard(founders map[NodeID]string) error {
	c := r.config
	return r.host.StartOnDiskReplica(founders, c.Join, func(_, _ uint64) sm.IOnDiskStateMachine { return r.store },
		config.Config{
			ShardID:             shard,
			ReplicaID:           c.ID,
			ElectionRTT:         uint64(r.timing.election() / raftTick),
			HeartbeatRTT:        uint64(c.Heartbeat / raftTick),
			PreVote:             true,
			CheckQuorum:         true,
			OrderedConfigChange: true,
			CompactionOverhead:  c.CheckpointEntries,
			MaxInMemLogSize:     maxUnappliedBytes,
			IsNonVoting:         c.Join, // until it reads of its promotion in the log
		})
}

func (r *Replica) hostConfig() config.NodeHostConfig {
	log := config.GetTinyMemLogDBConfig()
	log.Shards = 1
	return config.NodeHostConfig{
		NodeHostDir:         r.config.Dir,
		RaftAddress:         r.config.Members[r.config.ID],
		RTTMillisecond:      uint64(raftTick.Milliseconds()),
		MaxSendQueueSize:    maxQueuedBytes,
		MaxReceiveQueueSize: maxQueuedBytes,
		RaftEventListener:   leaderListener{r},
		Expert: config.ExpertConfig{
			LogDB:            log,
			TransportFactory: r.transport,
			// A second snapshot worker lets checkpoints go on while a snapshot is streamed.
			Engine: config.EngineConfig{ExecShards: 1, CommitShards: 1, ApplyShards: 1, SnapshotShards: 2, CloseShards: 1},
		},
	}
}

// dropFirstEntries compacts the log of a restored node before it can lead anyone. The restored state is in no entry,
// so a node that joins later must be sent a snapshot, and never the log from its start.
func (r *Replica) dropFirstEntries() error {
	ctx, cancel := context.WithTimeout(context.Background(), startTimeout)
	defer cancel()
	log, err := r.host.GetLogReader(shard)
	if err != nil {
		return err
	}
	return r.retry(ctx, func(ctx context.Context) error {
		if first, _ := log.GetRange(); first > 1 {
			return nil
		}
		if info, ok := r.shardInfo(); ok && !info.Pending {
			if err := r.compact(ctx, 0); err != nil {
				return err
			}
		}
		return dragonboat.ErrShardNotReady
	})
}
