package deploy

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
)

// reserved holds the base ports themselves, which no node uses, so that no other caller picks the same.
var reserved sync.Map

// FreeBasePort returns a base port whose first nodes' ports are free on loopback, and keeps it until the process ends.
// It lies below the ports that the kernel hands out, so no outgoing connection can take one while a node is down.
func FreeBasePort() (int, error) {
	const nodes = 8
	listen := func(port int) (net.Listener, error) { return net.Listen("tcp", fmt.Sprint("127.0.0.1:", port)) }
	for range 100 {
		base := 20_000 + 25*rand.IntN(500)
		guard, err := listen(base)
		for port := base + 1; err == nil && port <= base+nodes*portsPerNode; port++ {
			var probe net.Listener
			if probe, err = listen(port); err == nil {
				probe.Close()
			}
		}
		if guard != nil {
			reserved.Store(base, guard)
		}
		if err == nil {
			return base, nil
		}
	}
	return 0, errors.New("no run of free ports was found on loopback")
}
