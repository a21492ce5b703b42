package replication

import (
	"io"

	"github.com/luma-fx/luma/internal/batch"
)

// A NodeID names a node, from 1. An id belongs to one disk and is never used again.
type NodeID = batch.NodeID

// A Batch is a run of one node's commands in its agreed place, with the agreed time. One without commands is a pulse,
// which a node sends when it has been silent for 250 ms. Its fields are:
//
//	Index     uint64        // counts the batches of all nodes, from 1
//	Node      NodeID        // the proposer
//	Time      int64         // agreed Unix microseconds; never runs backwards, unless the machine sets it
//	Uptime    time.Duration // how long the group has been at work, whatever its clocks say; outages do not count
//	Restarted bool          // the first batch of a new process of Node
//	Commands  [][]byte      // valid only while the batch is being applied
//	Stamp     int64         // the proposer's own clock, which may be wrong
//	Elapsed   time.Duration // its monotonic clock, which starts again with its process
type Batch = batch.Batch

// MaxCommand is the size of the largest command.
const MaxCommand = batch.MaxCommand

// A Machine is a deterministic state machine that keeps its own state on disk. Its methods are called one at a time,
// and must not wait for the [Replica], which includes calling Propose.
//
// A mark says where in the log a state belongs. The machine stores it with that state, and does not look inside.
type Machine interface {
	// Open loads the last checkpoint and returns its mark, or nil if the machine is new.
	Open() (mark []byte, err error)
	// Apply executes a batch. An error or a panic stops the replica: nothing later is applied or checkpointed.
	// If it changes the batch's Time, as every replica must alike, the agreed time goes on from there.
	Apply(b *Batch) error
	// Checkpoint makes everything applied so far durable, atomically with the mark.
	Checkpoint(mark []byte) error
	// Snapshot captures the whole state and the mark. The snapshot is written out while Apply carries on.
	Snapshot(mark []byte) (Snapshot, error)
	// Restore replaces the whole state with a snapshot, durably, and returns the snapshot's mark.
	Restore(r io.Reader) (mark []byte, err error)
	// Close releases the machine. It is called once after a successful Open, when every snapshot has been closed.
	Close() error
}

// A Snapshot is a machine's state at one moment.
type Snapshot interface {
	io.WriterTo
	io.Closer
}
