package ports

import (
	"net"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
)

func TestAddressesCanAllBeUsedAtOnce(t *testing.T) {
	base, err := Base()
	assert.OK(t, err)
	for range 3 * run {
		address, err := Address()
		assert.OK(t, err)
		listener, err := net.Listen("tcp", address)
		assert.OK(t, err)
		defer listener.Close()
	}
	assert.Equal(t, "the run after a base port is free", Free(base+1, run), true)
	assert.Equal(t, "the base port is free", Free(base, 1), false)
}
