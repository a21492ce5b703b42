package scripttest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/luma-fx/luma/examples"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// MarketOf returns a scenario's market file: the one beside it, or else the example.
func MarketOf(scenario string) []byte {
	market, err := os.ReadFile(filepath.Join(filepath.Dir(scenario), "market.toml"))
	if err != nil {
		return examples.Market
	}
	return market
}

// Events runs a scenario's file in memory, and returns all of its events.
func Events(t testing.TB, scenario string, e edition.Edition) (events []script.Event) {
	t.Helper()
	file, err := marketfile.Parse("market.toml", MarketOf(scenario))
	assert.OK(t, err)
	runner, err := script.NewRunner(file.Market, e)
	assert.OK(t, err)
	source, err := os.ReadFile(scenario)
	assert.OK(t, err)
	lines, err := script.Parse(scenario, source)
	assert.OK(t, err)
	for _, line := range lines {
		events = append(events, runner.Run(line)...)
	}
	return events
}
