package dealingmodel

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

const usualSeeds, shortSeeds = 100, 4

var seeds = flag.Int("seeds", usualSeeds, "how many markets to try")

// A pair gives each line to the model and to the exchange.
type pair struct {
	*model
	t        *testing.T
	exchange *exchange
	script   []string
}

func newPair(t *testing.T, marketFile string, seed uint64, met map[string]int) *pair {
	p := &pair{t: t}
	t.Cleanup(func() {
		if t.Failed() {
			p.keep(marketFile)
		}
	})
	m, err := newModel(marketFile, met)
	assert.OK(t, err)
	p.model, p.exchange = m, newExchange(t, marketFile, seed, met)
	return p
}

// run returns the exchange's events, once they agree with the model's.
func (p *pair) run(text string) []printed {
	p.script = append(p.script, text)
	events := p.exchange.apply(text)
	got, want := strings.Join(texts(events), "\n"), strings.Join(p.apply(text), "\n")
	if got != want {
		p.t.Fatalf("line %d: %s\nthe exchange:\n%s\nthe model:\n%s", len(p.script), text, got, want)
	}
	p.meet("lines")
	return events
}

// keep leaves the files with which `luma run` repeats a failure, if the test was run with -artifacts.
func (p *pair) keep(marketFile string) {
	for name, text := range map[string]string{"market.toml": marketFile, "script.day": strings.Join(p.script, "\n") + "\n"} {
		assert.OK(p.t, os.WriteFile(filepath.Join(p.t.ArtifactDir(), name), []byte(text), 0o600))
	}
}

func TestTheExchangeEqualsTheModel(t *testing.T) {
	met, ran, n := map[string]int{}, 0, *seeds
	if testing.Short() {
		n = shortSeeds
	}
	for seed := range n {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			newGenerator(t, seed, met).days()
			ran++
		})
	}
	t.Log(met["lines"], "lines and", met["deals"], "deals")
	for name := range strings.SplitSeq(cases, ",") {
		if name = strings.TrimSpace(name); ran >= usualSeeds && met[name] == 0 {
			t.Errorf("no seed led to %q", name)
		}
	}
}
