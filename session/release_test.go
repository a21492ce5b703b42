package session_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/tests/exchangetest"
	s "github.com/luma-fx/luma/session"
)

// The real release of edition 1 is given the same random days, and must have the same events and state throughout.
func TestEdition1IsTheRelease(t *testing.T) {
	source, err := filepath.Abs("testdata/replay/main.go")
	assert.OK(t, err)
	replay := filepath.Join(t.TempDir(), "replay")
	if out, err := exec.Command("go", "-C", exchangetest.ReleaseSource(t), "build", "-o", replay, source).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	eachSeed(t, "trade:trading Order:margin close-out cancelled:close_out presence", func(t *testing.T, g *generator, met tally) {
		g.edition1 = true
		x, err := s.NewAt(g.newMarket(), s.Edition1)
		assert.OK(t, err)
		g.x, g.services = x, true
		var codec s.Codec
		var want, given []string
		at, input := morning, fmt.Appendf(nil, "%x\n", x.Snapshot().State)
		for range 2 * commandsPerSeed {
			at += rarely(g, s.Time(g.Int64N(int64(60*second))), -600*second, 7200*second)
			c := g.next()
			if catalog.Commands.Of(c).Needs(c) > s.Edition1 {
				continue
			}
			input = fmt.Appendf(input, "%d %x\n", at, codec.AppendCommand(nil, c))
			events := x.Apply(at, c)
			met.add(c, events)
			want = append(want, fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(codec.AppendEvents(nil, events), "%s", x.Snapshot()))))
			given = append(given, catalog.Commands.Of(c).Line(c))
		}
		release := exec.Command(replay)
		release.Stdin = bytes.NewReader(input)
		out, err := release.CombinedOutput()
		got := strings.Split(string(out), "\n")
		for i := range want {
			if i >= len(got) || got[i] != want[i] {
				t.Fatalf("the release differs after command %d, %s (%v)", i+1, given[i], err)
			}
		}
	})
}
