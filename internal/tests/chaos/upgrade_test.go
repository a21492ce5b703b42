//go:build unix

package chaos

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	"github.com/luma-fx/luma/internal/web/admin"
)

// A rollout is three nodes that the real release of edition 1 founded, and both programs.
type rollout struct {
	*cluster
	release, current string
}

// released returns a running exchange of the release. The operator's commands are already the new program's.
func released(t *testing.T) rollout {
	t.Helper()
	long(t)
	r := rollout{release: exchangetest.ReleaseBinary(t), current: exchangetest.Binary(t)}
	r.cluster = adopt(t, exchangetest.Init(t, exchangetest.Options{Nodes: 3, Market: market + programme, Binary: r.release}))
	r.Binary = r.current
	for _, n := range r.Nodes {
		n.Binary = r.release
	}
	r.start()
	return r
}

// swap stops a node in some way, starts it under a program, and has the replicas compared while they trade.
func (r rollout) swap(f *floor, n *node, stop func(), program string) {
	r.t.Helper()
	stop()
	f.moves()
	n.Binary = program
	r.start(n)
	f.moves()
	// Replicas compare after any step of the day, one that is refused too.
	r.agreeAfter("a refused opening", func() { r.refused("phase", "day", "open", today) })
}

// refused checks that a command ends with status 3, and says something.
func (r rollout) refused(text string, args ...string) {
	r.t.Helper()
	_, err := r.Try("", args...)
	assert.Fails(r.t, err, "exit status 3")
	assert.Fails(r.t, err, text)
}

func (r rollout) expectStatus(want string) {
	r.t.Helper()
	exchangetest.Eventually(r.t, func() error {
		var s admin.Status
		assert.OK(r.t, json.Unmarshal([]byte(r.Luma("status", "--json")), &s))
		got := fmt.Sprint("edition ", s.Edition)
		if s.Upgrade != nil {
			got += fmt.Sprint(", waiting for ", s.Upgrade.WaitsFor, s.Upgrade.Nodes)
		}
		if got != want {
			return fmt.Errorf("the status is %q, want %q", got, want)
		}
		return nil
	})
}

// releaseVerifies returns what the release's own audit makes of a day.
func (r rollout) releaseVerifies(b bundle) error {
	out, err := exec.Command(r.release, "audit", "verify", b.dir, "--key", filepath.Join(r.Dir, "audit.pub")).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
}

func TestRollingUpgradeUnderLoadWithACrashAndARollback(t *testing.T) {
	r := released(t)
	one, two, three := r.Nodes[0], r.Nodes[1], r.Nodes[2]
	r.Exec("open date="+settledDay, "deposit member=DELTA currency=USD amount=7",
		"phase trading", "phase post-trading", "phase closed", "settle")
	past := r.report(settledDay)
	f, o := r.trade(12), r.openOffice(12)
	r.expectStatus("edition 1, waiting for nodes[1 2 3]")
	r.refused("node 1, node 2 and node 3", "upgrade")

	r.swap(f, one, one.Kill, r.current) // It replays the release's log.
	r.swap(f, two, two.Stop, r.current)
	r.Luma("node", "lead", "2")
	r.refused("start one on node 3 first", "upgrade")

	r.swap(f, one, one.Kill, r.release) // The release replays the new program's log.
	r.expectStatus("edition 1, waiting for nodes[1 3]")
	r.refused("start one on node 1 and node 3 first", "upgrade")

	snapshots := strings.Count(three.Output(), fromSnapshot)
	r.swap(f, three, func() { three.Stop(); r.fillLog(4) }, r.release)
	assert.Equal(t, "the release took the new program's snapshot", strings.Count(three.Output(), fromSnapshot) > snapshots, true)

	r.swap(f, one, one.Stop, r.current)
	r.swap(f, three, func() {
		three.Kill()
		r.refused("start one on node 3 first", "upgrade")
	}, r.current)
	r.expectStatus("edition 1, waiting for operator[]")

	r.Luma("upgrade")
	r.swap(f, two, two.Kill, r.current)
	r.expectStatus("edition 1, waiting for opening[]")
	o.close()
	last := f.settle(o)
	assert.OK(t, r.releaseVerifies(last))

	r.agree("open date=" + tomorrow)
	r.expectStatus("edition 2")
	r.Exec("phase trading", "phase post-trading", "phase closed", "settle")
	next := r.report(tomorrow)
	assert.Fails(t, r.releaseVerifies(next), "use a newer one")
	past.equals(r.report(settledDay))
	r.Luma("audit", "verify", past.dir, last.dir, next.dir, "--key", filepath.Join(r.Dir, "audit.pub"))

	three.Stop()
	three.Binary = r.release
	three.Start()
	r.stopsWith(three, "run a newer release")
	three.Binary = r.current
	r.start(three)
}

func TestUpgradeAfterBothReleasesHaveSettledADayAlike(t *testing.T) {
	r := released(t)
	f := r.trade(13)
	r.swap(f, r.Nodes[1], r.Nodes[1].Kill, r.current)
	assert.OK(t, r.releaseVerifies(f.settle(nil))) // Each node serves the same bytes.

	r.killAll()
	for _, n := range r.Nodes {
		n.Binary = r.current
	}
	r.start()
	r.agreeAfter("the upgrade", func() { assert.Equal(t, "output", r.Luma("upgrade"), "upgraded edition=2\n") })
	r.expectStatus("edition 2")
}

func TestUpgradeKeepsTheOrdersAndReferencesOfTheRelease(t *testing.T) {
	r := released(t)
	r.Exec("open date="+settledDay, "deposit member=DELTA currency=USD amount=7 reference=R1",
		"phase trading", "phase post-trading", "phase closed", "settle")
	past := r.report(settledDay)
	r.killAll()
	for _, n := range r.Nodes {
		n.Binary = r.current
	}
	r.start()
	out := t.TempDir()
	r.refused("needs edition 2", "payments", "export", "--out", out)
	r.agreeAfter("the upgrade", func() { r.Luma("upgrade") })

	r.Luma("payments", "export", "--out", out)
	uetrOf := func(pattern string) string {
		paths, _ := filepath.Glob(pattern)
		assert.Equal(t, pattern, len(paths), 1)
		order, err := os.ReadFile(paths[0])
		assert.OK(t, err)
		return regexp.MustCompile("<UETR>(.+)</UETR>").FindStringSubmatch(string(order))[1]
	}
	assert.Equal(t, "UETR", uetrOf(filepath.Join(out, "*-DUPLICATE.pacs009.xml")), uetrOf(filepath.Join(past.dir, "*.pacs009.xml")))

	assert.Equal(t, "a claim", strings.Contains(r.Luma("reverse-deposit", "DELTA", "USD", "7", "recalled", "--reference", "R1"), "C000001"), true)
	r.Exec("open date="+today, "phase trading", "phase post-trading", "phase closed", "settle")
	r.Luma("audit", "verify", past.dir, r.report(today).dir, "--key", filepath.Join(r.Dir, "audit.pub"))
}
