//go:build unix

package replication

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

// A limit on file size stands in for a full disk. It applies to a whole process, so the node gets one of its own.
func TestFailedLogWriteEndsInOneLine(t *testing.T) {
	if os.Getenv("LUMA_TEST_FILL_DISK") != "" {
		fillDisk(t)
		return
	}
	t.Parallel()
	cmd := exec.CommandContext(deadline(t), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "LUMA_TEST_FILL_DISK=1")
	output, err := cmd.CombinedOutput()
	var word string
	_, _ = fmt.Sscan(string(output), &word)
	if err != nil || word != "PASS" {
		t.Fatalf("%v: %s", err, output)
	}
}

func fillDisk(t *testing.T) {
	n := start(plan(t, 1)...)[0]
	assert.OK(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: 1 << 20}))
	eventually(t, "the stop", func() bool { return n.Propose(make([]byte, 100_000)) != nil })
	n.stopsWith(ErrDiskFull, "free some space")
	assert.OK(t, n.Close())
}
