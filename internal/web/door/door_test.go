package door_test

import (
	"net"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/internal/web/door"
)

// A street hands the door whoever is next.
type street struct {
	net.Listener
	next *caller
}

func (s *street) Accept() (net.Conn, error) { return s.next, nil }

type caller struct {
	net.Conn
	name    string
	address byte
	closed  *[]string
}

func (c *caller) RemoteAddr() net.Addr { return &net.TCPAddr{IP: net.IPv4(192, 0, 2, c.address)} }

func (c *caller) Close() error {
	*c.closed = append(*c.closed, c.name)
	return nil
}

func TestACrowdDisplacesOnlyItsOwnKind(t *testing.T) {
	var closed []string
	s := new(street)
	d := door.Listen(s, door.Sizes{door.Strangers: 3, door.Clients: 1, door.Insiders: 2})
	come := func(name string, address byte, rooms ...door.Room) net.Conn {
		s.next = &caller{name: name, address: address, closed: &closed}
		c, err := d.Accept()
		assert.OK(t, err)
		for _, room := range rooms {
			door.Admit(door.Context(t.Context(), c), room)
		}
		return c
	}
	expect := func(want ...string) {
		t.Helper()
		if !slices.Equal(closed, want) {
			t.Errorf("closed: %q, want %q", closed, want)
		}
		closed = nil
	}

	dealer := come("dealer", 1, door.Insiders, door.Clients) // Nobody moves down.
	come("about to log in", 2)
	for _, name := range []string{"first", "second", "third", "fourth"} {
		come(name, 1)
	}
	expect("first", "second")
	come("client", 1, door.Clients)
	come("another client", 1, door.Clients)
	expect("third", "client")

	come("operator", 3, door.Insiders)
	assert.OK(t, dealer.Close())
	come("clerk", 3, door.Insiders)
	expect("dealer")
}
