package replication

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"strconv"
	"time"
)

// DefaultMinFreeBytes is the default of [Config.MinFreeBytes].
const DefaultMinFreeBytes = 16 << 20

// Config describes one node.
type Config struct {
	// ID is this node's id.
	ID NodeID
	// Dir holds the Raft log, and nothing of the machine's.
	Dir string
	// Members gives the advertised address (host:port) of each founder of the group, and never changes. A node that
	// joins later lists at least itself.
	Members map[NodeID]string
	// Join is set, for good, on a node that was not a founder: see [Replica.AddNonVoter].
	Join bool

	// Group names the deployment. Nodes of different groups refuse each other. Optional.
	Group string
	// Listen is the address to bind. The default is the advertised one.
	Listen string
	// Routes gives the address to dial in place of an advertised one, such as a proxy's. Optional.
	Routes map[string]string
	// TLS turns on mutual TLS. Without it, whoever can reach Listen can control the group.
	TLS *TLS
	// StampFile is a path outside the data folders, written at the first start. With it, a node whose data is gone
	// stops at once, even if it has no peer to tell it so. Optional.
	StampFile string
	// Replaces lists the groups whose place this one has taken, after a restore. Optional.
	Replaces []Predecessor

	// CheckpointEntries and CheckpointBytes bound the log since the last checkpoint, and so the time to restart.
	// As much again is kept for followers that lag. The defaults are 100,000 entries and 128 MiB.
	CheckpointEntries, CheckpointBytes uint64
	// MinFreeBytes is the free space in Dir below which the node stops.
	MinFreeBytes uint64

	// Election is how long a follower waits for its leader: it stands after one to two such times. While elections
	// keep failing, a node waits longer by itself. From 50 ms to 5 s, in steps of 5 ms; the default is 100 ms.
	Election time.Duration
	// Heartbeat is how often a leader shows itself. At most a fifth of Election, in steps of 5 ms; the default is 10 ms.
	Heartbeat time.Duration

	// Clock is the time that this node stamps on its batches. The default is [time.Now].
	Clock func() time.Time
	// Logger gets leader changes and warnings, and at debug level what dragonboat and Pebble say. The default is
	// silence.
	Logger *slog.Logger
	// Committed hears how long each of this node's batches took from its first proposal until it was applied. It must
	// be quick. Optional.
	Committed func(time.Duration)
	// Answer serves another member's [Replica.Ask]. It may be called from many goroutines at once. Optional.
	Answer func(question []byte, answer io.Writer) error
}

func (c *Config) check() error {
	switch {
	case c.Dir == "":
		return errors.New("no folder is given for the Raft log")
	case c.Members[c.ID] == "":
		return fmt.Errorf("node %d is not among the members: list it with its address", c.ID)
	}
	owners := map[string]NodeID{}
	for id, address := range c.Members {
		if err := checkMember(id, address); err != nil {
			return err
		}
		if other, taken := owners[address]; taken {
			return fmt.Errorf("nodes %d and %d have the same address, %s", min(id, other), max(id, other), address)
		}
		owners[address] = id
	}
	return checkTimes(cmp.Or(c.Election, defaultElection), cmp.Or(c.Heartbeat, defaultHeartbeat))
}

const (
	raftTick         = 5 * time.Millisecond
	defaultHeartbeat = 10 * time.Millisecond
	defaultElection  = 100 * time.Millisecond
	minElection      = 50 * time.Millisecond
	maxElection      = 5 * time.Second
	minHeartbeats    = 5 // in an election time
)

func checkTimes(election, heartbeat time.Duration) error {
	if election < minElection || election > maxElection || election%raftTick != 0 {
		return fmt.Errorf("the election time is %v: set it from %v to %v, in steps of %v",
			election, minElection, maxElection, raftTick)
	}
	if most := (election / minHeartbeats).Truncate(raftTick); heartbeat < 0 || heartbeat > most || heartbeat%raftTick != 0 {
		return fmt.Errorf("the heartbeat time is %v: with an election time of %v, set it from %v to %v, in steps of %v",
			heartbeat, election, raftTick, most, raftTick)
	}
	return nil
}

func checkMember(id NodeID, address string) error {
	if id == 0 {
		return errors.New("node ids start at 1")
	}
	if !validAddress(address) {
		return fmt.Errorf("node %d has the address %q: write it as host:port", id, address)
	}
	return nil
}

func validAddress(address string) bool {
	host, port, err := net.SplitHostPort(address)
	if err != nil || host == "" {
		return false
	}
	number, err := strconv.ParseUint(port, 10, 16)
	return err == nil && number != 0
}

func (c *Config) setDefaults() {
	c.Listen = cmp.Or(c.Listen, c.Members[c.ID])
	c.CheckpointEntries = cmp.Or(c.CheckpointEntries, 100_000)
	c.CheckpointBytes = cmp.Or(c.CheckpointBytes, 128<<20)
	c.MinFreeBytes = cmp.Or(c.MinFreeBytes, DefaultMinFreeBytes)
	c.Election = cmp.Or(c.Election, defaultElection)
	c.Heartbeat = cmp.Or(c.Heartbeat, defaultHeartbeat)
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	if c.Clock == nil {
		c.Clock = time.Now
	}
}
