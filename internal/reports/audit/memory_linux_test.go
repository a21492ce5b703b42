package audit

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/reporttest"
	"github.com/luma-fx/luma/session"
)

var (
	orders = flag.Int("orders", 10_000, "measure the memory that a day of so many orders takes to write and to verify")
	step   = flag.String("step", "", "what a process of that measurement does")
	stepIn = flag.String("step-in", "", "its folder")
)

// TestMemory runs each step in a process of its own, whose peak resident memory the kernel keeps.
func TestMemory(t *testing.T) {
	if *step != "" {
		takeStep(t, filepath.Join(*stepIn, "journal"), filepath.Join(*stepIn, "bundle"))
		return
	}
	dir := t.TempDir()
	for _, step := range []string{"generate", "write", "verify"} {
		start := time.Now()
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestMemory$", "-test.v",
			"-orders", strconv.Itoa(*orders), "-step", step, "-step-in", dir)
		out, err := child.CombinedOutput()
		peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(out)
		if err != nil || peak == nil {
			t.Fatalf("%s: %v\n%s", step, err, out)
		}
		kB, _ := strconv.Atoi(string(peak[1]))
		megabytes := kB * 1024 / 1e6
		t.Logf("%s: %d MB, %.0f s of processor time in %.0f s %s", step, megabytes,
			(child.ProcessState.UserTime() + child.ProcessState.SystemTime()).Seconds(), time.Since(start).Seconds(),
			regexp.MustCompile(`\(\d+ orders.*`).Find(out))
		if step != "generate" && megabytes >= 500 {
			t.Errorf("%s takes 500 MB or more", step)
		}
	}
}

func takeStep(t *testing.T, journal, bundle string) {
	file, err := os.OpenFile(journal, os.O_RDWR|os.O_CREATE, 0o644)
	assert.OK(t, err)
	defer file.Close()
	switch *step {
	case "generate":
		reporttest.BusyDay(t, file, *orders)
	case "write":
		s, err := report.Write(t.Context(), bundle, file, session.NewestEdition(), reporttest.Key, nil)
		assert.OK(t, err)
		var size int64
		for _, f := range s.Files {
			size += f.Size
		}
		t.Logf("(%d orders, %d trades, %d MB of files)", s.Orders, s.Trades, size/1e6)
	case "verify":
		assert.OK(t, verify(t, bundle))
	}
	status, err := os.ReadFile("/proc/self/status")
	assert.OK(t, err)
	t.Logf("%s", status)
}
