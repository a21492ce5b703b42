// Package ports finds free ports on loopback, for the nodes of a demo, a benchmark or a test.
//
// They lie below the ports that the kernel hands out, so no other socket takes one while its node is down.
package ports

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
)

// run is how many ports follow a base port: enough for eight nodes.
const run = 24

// reserved holds the base ports themselves, which no node uses, so that no other caller picks the same.
var reserved sync.Map

// Base returns a port that is followed by a run of free ones, and keeps them until the process ends.
func Base() (int, error) {
	for range 100 {
		base := 20_000 + (run+1)*rand.IntN(500)
		guard, err := net.Listen("tcp", address(base))
		if err != nil {
			continue
		}
		reserved.Store(base, guard)
		if Free(base+1, run) {
			return base, nil
		}
	}
	return 0, errors.New("no run of free ports was found on loopback")
}

// Free reports whether so many ports in a row can be listened on.
func Free(first, count int) bool {
	for port := first; port < first+count; port++ {
		probe, err := net.Listen("tcp", address(port))
		if err != nil {
			return false
		}
		probe.Close()
	}
	return true
}

var spare struct {
	sync.Mutex
	base, left int
}

// Address returns one free address, never the same twice.
func Address() (_ string, err error) {
	spare.Lock()
	defer spare.Unlock()
	if spare.left == 0 {
		if spare.base, err = Base(); err != nil {
			return "", err
		}
		spare.left = run
	}
	spare.left--
	return address(spare.base + run - spare.left), nil
}

func address(port int) string { return fmt.Sprint("127.0.0.1:", port) }
