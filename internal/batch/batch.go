// Package batch turns a log that may drop, delay, double and reorder proposals into one reliable stream per process.
//
// A [Sender] gathers a process's commands into numbered entries and proposes them until they are applied. A
// [Sequencer], which every replica runs on the committed log, admits each sender's next entry and nothing else, and
// gives it the agreed time. Both are pure: they have no goroutine, clock, randomness or I/O, so a simulation can
// drive them in place of Raft.
//
// The driver of a node does four things:
//
//   - it proposes whatever [Sender.Next] returns, after each of the steps below and every few milliseconds;
//   - it gives new commands to [Sender.Add], waiting while [Sender.Full];
//   - it gives each committed entry to [Sequencer.Admit], applies the batch if there is one, and then calls
//     [Sequencer.Applied] for that and [Sender.Observe], as it also does after loading a sequencer from a checkpoint or a snapshot;
//   - it calls [Sender.Resend] when a new leader is known.
package batch

import "time"

// A NodeID names a node for good, from 1.
type NodeID = uint64

// A Batch is a run of one node's commands in its agreed place. One without commands is a pulse.
type Batch struct {
	Index     uint64        // counts the batches of all nodes, from 1
	Node      NodeID        // the proposer
	Time      int64         // agreed Unix microseconds; never runs backwards, unless the machine sets it
	Uptime    time.Duration // how long the group has been at work, whatever its clocks say; outages do not count
	Restarted bool          // the first batch of a new process of Node
	Commands  [][]byte      // valid only while the batch is being applied
	Stamp     int64         // the proposer's own clock, which may be wrong
	Elapsed   time.Duration // its monotonic clock, which starts again with its process
}

// Limits of a stream.
const (
	// MaxCommand is the size of the largest command.
	MaxCommand = 4 << 20
	// PulseInterval is how long a sender stays silent before it sends an empty batch.
	PulseInterval = 250 * time.Millisecond
	// Patience is how long a sender stays ready after sending a batch that came back.
	Patience = 2 * time.Second
	// MaxSkew is how far one node's clock can carry the agreed time past the other nodes' clocks.
	// Where those run fast, as in a demo, it is as far as they go in that time.
	MaxSkew = time.Second

	maxBody    = 256 << 10 // of an entry, unless a single command is larger
	maxBacklog = 4 << 20
	window     = 2 // entries in flight
)
