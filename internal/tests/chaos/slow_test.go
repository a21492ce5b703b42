//go:build unix

package chaos

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/node/deploy"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

var (
	linkDelay  = flag.Duration("delay", 50*time.Millisecond, "the one-way delay of a slow link")
	fsyncDelay = flag.Duration("fsync", 150*time.Millisecond, "how long a slow disk takes to fsync")
)

func TestTradingGoesOnWithAFarNodeInTheQuorum(t *testing.T) {
	long(t)
	c := plan(t, 3, market)
	network := c.wire()
	c.start()
	f := c.trade(1)
	leader := c.leader()
	network.delay(*linkDelay, around(c.others(leader)[0]))
	f.moves()
	leader.Kill()
	f.keepsMoving()
	network.delay(0, everywhere)
	c.start(leader)
	f.settle(nil)
}

func TestTradingGoesOnOverSlowLinks(t *testing.T) {
	long(t)
	c := plan(t, 3, market)
	network := c.wire()
	c.start()
	f := c.trade(1)
	network.delay(*linkDelay, everywhere)
	f.keepsMoving()
	leader := c.leader()
	leader.Kill()
	f.keepsMoving()
	network.delay(0, everywhere)
	c.start(leader)
	f.settle(nil)
}

func TestTradingGoesOnWithSlowDisks(t *testing.T) {
	long(t)
	strace := needtest.Program(t, "strace")
	c := plan(t, 3, market)
	// With -D the node keeps the script's process, so signals reach it and strace ends with it.
	script := filepath.Join(t.TempDir(), "slow")
	assert.OK(t, os.WriteFile(script, fmt.Appendf(nil, "#!/bin/sh\nexec '%s' -D --seccomp-bpf %s '%s' \"$@\"\n",
		strace, strings.Join(slowFsyncs(), " "), c.Binary), 0o700))
	for _, n := range c.Nodes {
		c.configure(n, func(s *deploy.Node) { s.Raft.CheckpointEntries = 0 }) // A checkpoint is many fsyncs.
		n.Binary = script
	}
	c.start()
	f := c.trade(1)
	f.keepsMoving()
	// The checks make hundreds of requests, each of which would wait for the disks.
	c.killAll()
	for _, n := range c.Nodes {
		n.Binary = ""
	}
	c.start()
	f.keepsMoving()
	f.settle(nil)
}

// slowFsyncs returns the arguments with which strace makes a disk slow.
func slowFsyncs() []string {
	return strings.Fields(fmt.Sprintf("-f -qq -o /dev/null -e trace=fsync,fdatasync -e inject=fsync,fdatasync:delay_exit=%d",
		fsyncDelay.Microseconds()))
}

// keepsMoving waits for five rounds of answers, since one may slip between two failing elections.
func (f *floor) keepsMoving() {
	f.c.t.Helper()
	var rounds []time.Duration
	for range 5 {
		began := time.Now()
		f.moves()
		rounds = append(rounds, time.Since(began).Round(10*time.Millisecond))
	}
	var backoffs []int
	for _, n := range f.c.Nodes {
		backoffs = append(backoffs, strings.Count(n.Output(), "elections keep failing"))
	}
	f.c.t.Logf("every trader was answered within %v; the nodes have backed off %v times", rounds, backoffs)
}
