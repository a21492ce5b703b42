//go:build unix

package chaos

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

var flipCount = flag.Int("flips", 1, "how many bits TestRot flips in each kind of file")

// pastDays are enough for two to be cold.
var pastDays = []string{"2026-12-10", "2026-12-11", "2026-12-14", "2026-12-15", "2026-12-16", "2026-12-17", "2026-12-18"}

// age settles the past days, and waits until each running node has moved the oldest out of its archive.
func (c *cluster) age() {
	c.t.Helper()
	for i, date := range pastDays {
		c.Exec("open date="+date, fmt.Sprintf("deposit member=DELTA currency=USD amount=7 reference=R%d", i),
			"phase trading", "phase post-trading", "phase closed", "settle")
	}
	for _, n := range c.running() {
		c.awaitCold(n)
	}
}

func (c *cluster) awaitCold(n *node) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if files, _ := filepath.Glob(filepath.Join(n.Dir, "cold", "*.gz")); len(files) != 2 {
			return fmt.Errorf("node %d has the cold files %q", c.id(n), files)
		}
		return nil
	})
}

func flipBit(t *testing.T, path string, at int, bit byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	assert.OK(t, err)
	data[at] ^= bit
	assert.OK(t, os.WriteFile(path, data, 0o600))
}

func flipAnyBit(t *testing.T, path string, r *rand.Rand) (at int, bit byte) {
	t.Helper()
	info, err := os.Stat(path)
	assert.OK(t, err)
	at, bit = r.IntN(int(info.Size())), byte(1)<<r.IntN(8)
	flipBit(t, path, at, bit)
	return at, bit
}

// alarm returns the text of one of a node's alarms, or "".
func alarm(s admin.Status, kind string) string {
	if i := slices.IndexFunc(s.Alarms, func(a admin.Alarm) bool { return a.Kind == kind }); i >= 0 {
		return s.Alarms[i].Text
	}
	return ""
}

func (c *cluster) awaitAlarm(n *node, kind, text string) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if got := alarm(view[admin.Status](c, n, "status"), kind); !strings.Contains(got, text) || text == "" && got != "" {
			return fmt.Errorf("node %d has the alarm %s: %q, want %q", c.id(n), kind, got, text)
		}
		return nil
	})
}

// whole returns nil if a node gives a backup that passes its check, so that it has every journal and every record.
func (c *cluster) whole(n *node) error {
	file := filepath.Join(c.t.TempDir(), "backup")
	ctx, cancel := context.WithTimeout(c.t.Context(), attempt)
	defer cancel()
	err := c.clients[n].Download(ctx, "backup", func(r io.Reader) error {
		data, err := io.ReadAll(r)
		return errors.Join(err, os.WriteFile(file, data, 0o600))
	})
	if err == nil {
		c.Luma("backup", "verify", file) // What a node does give must be sound.
	}
	return err
}

var numbered = regexp.MustCompile(`raft/[^/]+/0|[0-9]{4}-.*journal|[0-9A-F]{6,}|[0-9]+-[0-9]+`)

// kindsOfFile sorts a node's files by their paths without the numbers. It leaves out the one that people edit.
func kindsOfFile(t *testing.T, dir string) map[string][]string {
	kinds := map[string][]string{}
	eachFile(t, dir, func(path string, content []byte) {
		if kind := numbered.ReplaceAllString(strings.TrimPrefix(path, dir+"/"), "*"); len(content) > 0 && kind != "node.toml" {
			kinds[kind] = append(kinds[kind], path)
		}
	})
	return kinds
}

// awaitFiles returns a stopped node's files of one kind. While it has none, it runs for a spell of work.
func (c *cluster) awaitFiles(n *node, kind string, work func()) (paths []string) {
	c.t.Helper()
	exchangetest.Eventually(c.t, func() error {
		if paths = kindsOfFile(c.t, n.Dir)[kind]; paths != nil {
			return nil
		}
		c.start(n)
		work()
		n.Stop()
		return fmt.Errorf("node %d has no file like %s", c.id(n), kind)
	})
	return paths
}

// Each flip must end in a one-line stop, in an alarm, or with a node that has everything, by a repair or because the
// bit meant nothing. Trading goes on throughout.
func TestRot(t *testing.T) {
	c := threeNodes(t)
	c.age()
	f, n := c.trade(8), c.Nodes[2]
	r, endings := rand.New(rand.NewPCG(max(*seedFlag, 1), 0)), map[string]map[string]int{}
	n.Stop()
	kinds := kindsOfFile(t, n.Dir)
	delete(kinds, "genesis") // It goes first, since a node that replaces this one has none.
	for _, kind := range append([]string{"genesis"}, slices.Sorted(maps.Keys(kinds))...) {
		endings[kind] = map[string]int{}
		for range *flipCount {
			paths := c.awaitFiles(n, kind, f.moves)
			var ending string
			n, ending = c.rot(n, paths[r.IntN(len(paths))], r)
			endings[kind][ending]++
			f.moves()
		}
		t.Logf("%-60s %v", kind, endings[kind])
	}
	c.start(n)
	f.settle(nil)
	c.report(pastDays[0])
}

// rot flips a bit in a stopped node's file, and starts it. It returns a sound, stopped node: this one or its successor.
func (c *cluster) rot(n *node, path string, r *rand.Rand) (*node, string) {
	t := c.t
	t.Helper()
	sound := filepath.Join(t.TempDir(), "node")
	assert.OK(t, os.CopyFS(sound, os.DirFS(n.Dir)))
	at, bit := flipAnyBit(t, path, r)
	before := len(n.Output())
	defer func() {
		if t.Failed() {
			t.Logf("the bit %#x was flipped at byte %d of %s", bit, at, path)
		}
	}()
	n.Start()
	ending := c.awaitEnding(n, before)
	if n.Running() {
		n.Signal(syscall.SIGTERM)
		if n.Wait() != 0 {
			ending = "stop"
		}
	}
	switch {
	case ending == "stop":
		c.stopsWith(n, "")
		if strings.Contains(n.Output()[before:], "msg=started") { // It may have voted since the copy.
			n = c.join("node", "replace", fmt.Sprint(c.id(n)))
			c.awaitCold(n)
			n.Stop()
			break
		}
		assert.OK(t, errors.Join(os.RemoveAll(n.Dir), os.CopyFS(n.Dir, os.DirFS(sound))))
	case filepath.Dir(path) == n.Dir:
		flipBit(t, path, at, bit)
	}
	return n, ending
}

func (c *cluster) awaitEnding(n *node, before int) (ending string) {
	c.t.Helper()
	began := time.Now()
	exchangetest.Eventually(c.t, func() error {
		err := c.whole(n)
		output := n.Output()[before:]
		switch {
		case !n.Running():
			ending = "stop"
		case err == nil && (strings.Contains(output, "repaired the history") || strings.Contains(output, "fetched a day")):
			ending = "repair"
		case err == nil && c.metric(n, "luma_scrubbed_seconds") != "0":
			ending = "harmless"
		case time.Since(began) > 5*time.Second && alarm(view[admin.Status](c, c.Nodes[0], "status"), "node_down") != "":
			ending = "alarm"
		default:
			return fmt.Errorf("it runs, and is neither whole nor missed: %w", err)
		}
		return nil
	})
	return ending
}
