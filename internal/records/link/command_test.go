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
