package link

import (
	"testing"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/tests/assert"
)

// Until an upgrade, the gateway asks this of every request.
func TestFitsDoesNotAllocate(t *testing.T) {
	var k Codec
	commands := samples()
	var err error
	for i := range commands {
		allocations := testing.AllocsPerRun(100, func() { err = k.Fits(edition.First, &commands[i]) })
		assert.OK(t, err)
		assert.Equal(t, "allocations", allocations, 0)
	}
}

func TestWhatEdition2AddsDoesNotFitEdition1(t *testing.T) {
	for _, command := range laterSamples() {
		if new(Codec).Fits(edition.First, &command) == nil {
			t.Errorf("%+v fits", command)
		}
	}
}
