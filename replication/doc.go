// Package replication runs a state machine on a Raft group of one, three or five nodes.
//
// Each process has one reliable stream: the commands given to [Replica.Propose] take effect exactly once and in
// order, on every replica, for as long as the process lives. They reach the [Machine] in batches, each with a time
// that all replicas agree on, and only after a quorum has written them to disk. Commands have no results: the
// machine itself tells local listeners what happened.
//
// # The stream
//
// A new process first claims its node's next incarnation in the log, and entries of earlier ones are ignored from then
// on. So what its predecessor had proposed takes effect up to some point, and always before the batch that is marked
// Restarted. A command goes out at once if fewer than two batches are in flight, and otherwise joins the next. Every
// replica admits only the batch that is next in its stream, so the sender can safely propose again: on a new leader,
// and whenever it sees no progress.
//
// # Outages
//
// A command that was in flight when the quorum was lost should come back with a current time, so that the machine can
// see that it is late. Its sender stamps it anew each time, and three rules keep the old copies out of the log:
//
//   - A node closes, unread, a link that speaks after 3 s of silence, unless the messages are about votes.
//   - A leader whose links to a quorum have closed appends no proposals.
//   - After 3 s without a leader, the last one lets its peers stand first, so that they overwrite what it could not commit.
//
// The command keeps an old time if it is in the log of a node that must be elected, or that has restarted since it led.
// It also does if it is in the first batch after the outage, whose Elapsed then shows the outage.
//
// # Checkpoints, snapshots and backups
//
// A checkpoint makes the machine durable in its own files, so that a restart replays only what followed. One is written
// at the bounds in [Config], on request, every three minutes and on Close. A node that needs older entries than the log
// has is streamed a snapshot. If the log is compacted past that before it has arrived, the node needs another, so the
// bounds must outlast a snapshot's journey. A backup is a snapshot in gzip. Nodes that did not start from the same
// backup refuse each other.
//
// # Limits
//
//   - A batch has at most 256 KiB, unless one command is larger. Propose blocks while 4 MiB wait.
//   - Raft queues up to 64 MiB for each peer, and 64 MiB of what it receives. A node with 256 MiB of entries to apply
//     pauses its own proposals, and if it votes, the leader's too. A non-voter never slows the others.
//   - An old file copy of a node's folders passes for the same disk, and may vote before its short log is noticed.
//   - Dragonboat cannot change a running replica's election time, so backing off restarts Raft inside the process. A
//     snapshot in transit is then sent again.
//   - After a snapshot fails to reach a node, dragonboat sends that node nothing for up to about a second.
//   - Dragonboat and Pebble log through process-wide loggers, so [Start] takes over dragonboat's and filters the standard
//     one. A fatal fault in either stops every replica in the process, and its folder stays locked until the process ends.
//   - Two faults end the process with a library's own panic: a disk that fills just as Pebble opens a new log file, and
//     damage to a snapshot's first 2 MiB between its arrival and its restore.
package replication
