//go:build unix

package chaos

import (
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

// A scene is what a fault may strike.
type scene struct {
	*cluster
	network          network
	leader, follower *node
	cut              condition // how a way fails
	random           *rand.Rand
}

// A fault begins, and returns how it ends.
type fault struct {
	name  string
	begin func(scene) (end func())
}

var faults = []fault{
	{"kill the leader", func(s scene) func() { return crash(s.leader) }},
	{"kill a follower", func(s scene) func() { return crash(s.follower) }},
	{"kill all", func(s scene) func() {
		s.killAll()
		return func() {
			for _, n := range s.Nodes {
				n.Start()
			}
		}
	}},
	{"freeze the leader", func(s scene) func() { return freeze(s.leader) }},
	{"freeze a follower", func(s scene) func() { return freeze(s.follower) }},
	{"isolate the leader", func(s scene) func() { return s.partition(around(s.leader)) }},
	{"isolate a follower", func(s scene) func() { return s.partition(around(s.follower)) }},
	{"the leader cannot send", func(s scene) func() { return s.partition(outOf(s.leader)) }},
	{"the leader cannot hear", func(s scene) func() { return s.partition(into(s.leader)) }},
	{"the leader cannot reach one follower", func(s scene) func() {
		return s.partition(func(w way) bool { return w == way{s.leader, s.follower} })
	}},
	{"50 ms each way everywhere", func(s scene) func() { return s.slow(everywhere) }},
	{"50 ms each way to a follower, and kill the leader", func(s scene) func() {
		fast, start := s.slow(around(s.follower)), crash(s.leader)
		return func() {
			start()
			fast()
		}
	}},
	{"fsyncs of 150 ms everywhere", scene.slowDisks},
	{"lose all packets for 4 s more", func(s scene) func() {
		heal := s.partition(everywhere)
		time.Sleep(4 * time.Second)
		return heal
	}},
}

// The first release does not survive this one.
var rotten = fault{"flip a bit in the last node's history", func(s scene) func() {
	n := s.Nodes[len(s.Nodes)-1] // always the same, so that the others have sound copies
	n.Kill()
	kinds := kindsOfFile(s.t, historyOf(n))
	paths := slices.Concat(kinds["*.sst"], kinds["MANIFEST-*"])
	if len(paths) > 0 {
		flipAnyBit(s.t, paths[s.random.IntN(len(paths))], s.random)
	}
	return n.Start
}}

var twoAtOnce = fault{"kill the leader and a follower", func(s scene) func() {
	leader, follower := crash(s.leader), crash(s.follower)
	return func() {
		leader()
		follower()
	}
}}

func (s scene) slow(which func(way) bool) (end func()) {
	s.network.delay(*linkDelay, which)
	return func() { s.network.delay(0, which) }
}

func (s scene) slowDisks() (end func()) {
	args := slowFsyncs()
	for _, n := range s.Nodes {
		args = append(args, "-p", strconv.Itoa(n.PID()))
	}
	tracer := exec.Command(needtest.Program(s.t, "strace"), args...)
	assert.OK(s.t, tracer.Start())
	return func() {
		assert.OK(s.t, tracer.Process.Signal(syscall.SIGTERM))
		_ = tracer.Wait() // It ends with that signal.
	}
}

func crash(n *node) (end func()) {
	n.Kill()
	return n.Start
}

func freeze(n *node) (end func()) {
	n.Signal(syscall.SIGSTOP)
	return func() { n.Signal(syscall.SIGCONT) }
}

func (s scene) partition(which func(way) bool) (end func()) {
	s.network.set(s.cut, which)
	return s.network.heal
}
