package chaos

import (
	"testing"

	"golang.org/x/sys/unix"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A limit on the size of its files stands in for a disk that fills under a running node.
func TestFullDiskStopsTheLeaderAlone(t *testing.T) {
	c := threeNodes(t)
	f := c.trade(7)
	n := c.leader()
	const room = 64 << 10 // enough for what it prints
	assert.OK(t, unix.Prlimit(n.PID(), unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: room, Max: room}, nil))
	c.fillLog(3)
	c.stopsWith(n, "disk is full", "free some space")
	f.moves()
	c.start(n)
	f.settle(nil)
}
