//go:build unix

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/demo"
	"github.com/luma-fx/luma/internal/tests/needtest"
)

// A demoRun is `luma demo` as a process, with a temporary folder of its own.
type demoRun struct {
	*exec.Cmd
	t      *testing.T
	temp   string
	stdout io.ReadCloser
	stderr strings.Builder
}

func newDemoRun(t *testing.T, args ...string) *demoRun {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	d := &demoRun{Cmd: exec.CommandContext(ctx, "luma", append([]string{"demo"}, args...)...), t: t, temp: t.TempDir()}
	d.Env, d.Stderr = append(os.Environ(), "TMPDIR="+d.temp), &d.stderr
	return d
}

// finish returns what a run that must succeed has printed.
func (d *demoRun) finish() string {
	d.t.Helper()
	out, err := d.Output()
	if err != nil {
		d.t.Fatalf("%v: %v\n%s%s", d.Args, err, out, &d.stderr)
	}
	return string(out)
}

// readUntil starts a run, and returns the first line that has the text.
func (d *demoRun) readUntil(text string) string {
	d.t.Helper()
	out, err := d.StdoutPipe()
	d.stdout = out
	if err := errors.Join(err, d.Start()); err != nil {
		d.t.Fatal(err)
	}
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if strings.Contains(lines.Text(), text) {
			return lines.Text()
		}
	}
	d.t.Fatalf("the demo ended (%v) without %q: %s", d.Wait(), text, &d.stderr)
	return ""
}

// nodes returns the process ids of the run's nodes.
func (d *demoRun) nodes() (pids []int) {
	d.t.Helper()
	out, err := exec.Command(needtest.Program(d.t, "ps"), "-A", "-ww", "-o", "pid=,args=").Output()
	if err != nil {
		d.t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		if strings.Contains(line, " serve "+d.temp) {
			pid, _ := strconv.Atoi(strings.Fields(line)[0])
			pids = append(pids, pid)
		}
	}
	return pids
}

func (d *demoRun) mustLeaveNothing() {
	d.t.Helper()
	if left, err := os.ReadDir(d.temp); err != nil || len(left) > 0 {
		d.t.Errorf("left in the temporary folder: %v, %v", left, err)
	}
	if pids := d.nodes(); pids != nil {
		d.t.Errorf("nodes left running: %v", pids)
	}
}

func demoResult(t *testing.T, args ...string) (r demo.Result) {
	t.Helper()
	d := newDemoRun(t, append(args, "--json", "--dir", t.TempDir())...)
	if err := json.Unmarshal([]byte(d.finish()), &r); err != nil {
		t.Fatal(err)
	}
	d.mustLeaveNothing()
	return r
}

func TestDemoSettlesADayThatVerifies(t *testing.T) {
	t.Parallel()
	story := newDemoRun(t).finish()
	for _, want := range []string{
		"lot_size: ", "spread: ", "self_match: ", "funds: ", "in an addressed deal", "Post-trading", "Bulletin", "RUB/AMD",
		"Net obligations", "a1 had bought 50,000 USD", "it is stopped out at",
	} {
		if !strings.Contains(story, want) {
			t.Errorf("no %q in:\n%s", want, story)
		}
	}
	_, verify, _ := strings.Cut(story, "luma audit")
	if out, err := exec.Command("sh", "-c", "luma audit"+verify).CombinedOutput(); err != nil {
		t.Errorf("luma audit%s: %v\n%s", verify, err, out)
	}
}

func TestDemoDayDependsOnTheSeedAndNotOnTheLeadersDeath(t *testing.T) {
	if testing.Short() {
		t.Skip("trades three whole days")
	}
	t.Parallel()
	calm := demoResult(t, "--date", "2030-01-07", "--seed", "7")
	if calm.Trades < 200 || calm.Icebergs == 0 || calm.Triggered == 0 || calm.Refusals < 4 || calm.Failover != nil {
		t.Errorf("a thin day: %+v", calm)
	}
	rough := demoResult(t, "--date", "2030-01-07", "--seed", "7", "--nodes", "3")
	if f := rough.Failover; f == nil || f.PauseMS <= 0 || len(f.Reconnected) == 0 {
		t.Errorf("the failover: %+v", f)
	}
	if calm.Tally != rough.Tally || !reflect.DeepEqual(calm.Obligations, rough.Obligations) {
		t.Errorf("one node: %+v\nthree: %+v", calm, rough)
	}
	if reflect.DeepEqual(calm.Obligations, demoResult(t, "--date", "2030-01-07").Obligations) {
		t.Error("another seed gave the same day")
	}
}

func TestDemoWidensTheBandForALargeMove(t *testing.T) {
	if testing.Short() {
		t.Skip("trades two whole days")
	}
	t.Parallel()
	check := func(t *testing.T, rates, date string, wanted ...string) {
		story := newDemoRun(t, "--rates", rates, "--date", date).finish()
		for _, want := range wanted {
			if !strings.Contains(story, want) {
				t.Errorf("no %q in:\n%s", want, story)
			}
		}
	}
	t.Run("made up", func(t *testing.T) {
		rates := filepath.Join(t.TempDir(), "rates.csv")
		if err := os.WriteFile(rates, []byte("date,USD,EUR,RUB\n2030-01-04,400,440,5\n2030-01-07,401,440,4.4\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		check(t, rates, "2030-01-07", "band of RUB/AMD to 15%", "USD/AMD at 401.00, EUR/AMD at 440.00 and RUB/AMD at 4.4000")
	})
	t.Run("17 December 2014", func(t *testing.T) {
		check(t, needtest.Reference(t, "cba/rates.csv"), "2014-12-17",
			"USD/AMD at 490.34", "band of USD/AMD to 10%", "USD/AMD at 527.20")
	})
}

func TestDemoLeavesNothingWhenItIsCutShort(t *testing.T) {
	t.Parallel()
	t.Run("by an interrupt", func(t *testing.T) {
		d := newDemoRun(t, "--nodes", "3")
		d.readUntil("Pre-trading")
		if err := d.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		if err := d.Wait(); err == nil || !strings.Contains(d.stderr.String(), "interrupted") {
			t.Errorf("%v: %s", err, &d.stderr)
		}
		d.mustLeaveNothing()
	})
	t.Run("by a terminal that closes", func(t *testing.T) {
		d := newDemoRun(t, "--live")
		d.readUntil("Exchange")
		if err := errors.Join(d.stdout.Close(), d.Process.Signal(syscall.SIGHUP)); err != nil {
			t.Fatal(err)
		}
		_ = d.Wait() // It may have failed to print first.
		d.mustLeaveNothing()
	})
	t.Run("by a node's death", func(t *testing.T) {
		d := newDemoRun(t, "--live")
		d.readUntil("Pre-trading")
		if pids := d.nodes(); len(pids) != 1 || syscall.Kill(pids[0], syscall.SIGKILL) != nil {
			t.Fatalf("the nodes are %v", pids)
		}
		if err := d.Wait(); err == nil || !strings.Contains(d.stderr.String(), "node 1: it stopped") {
			t.Errorf("%v: %s", err, &d.stderr)
		}
		d.mustLeaveNothing()
	})
}

func TestLiveDemoTakesAVisitorAndGoesOnToTheNextDay(t *testing.T) {
	t.Parallel()
	d := newDemoRun(t, "--live", "--json", "--session", "1s", "--date", "2030-01-04")
	var i demo.Invitation
	if err := json.Unmarshal([]byte(d.readUntil("console")), &i); err != nil {
		t.Fatal(err)
	}
	eventually := func(want string, args ...string) {
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
			out, _ := exec.Command("luma", args...).CombinedOutput()
			if strings.Contains(string(out), want) {
				return
			} else if time.Now().After(deadline) {
				t.Fatalf("luma %v: no %q in %s", args, want, out)
			}
		}
	}
	eventually("8,000,000.00", "trader", "balances", "--profile", i.Trader.Profile)
	eventually("VWAP", "trader", "book", "USD/AMD", "--profile", i.Trader.Profile)
	eventually("date", "report", "2030-01-07", "--out", t.TempDir(), "--json", "--profile", i.Operator.Profile)
	if err := errors.Join(d.Process.Signal(os.Interrupt), d.Wait()); err != nil {
		t.Errorf("%v: %s", err, &d.stderr)
	}
	d.mustLeaveNothing()
}

func TestDemoRefusesBadFlagsBeforeItStarts(t *testing.T) {
	for _, args := range []string{
		"--nodes 2", "--rates rates.csv", "--date 17.12", "--live --dir x", "--session 1m", "--live --session 0s", "--seed -1",
	} {
		var out strings.Builder
		if got := run(t.Context(), append([]string{"demo"}, strings.Fields(args)...), nil, &out, &out); got != exitUsage {
			t.Errorf("%s: status %d: %s", args, got, &out)
		}
	}
}
