package demo

import (
	"errors"
	"math/rand/v2"
	"net"
	"strconv"
)

// A deployment uses a run of ports. The demo looks below the range from which systems number outgoing connections.
const (
	portsEach              = 100
	lowestPort, portBlocks = 20_000, 120
)

// reservePorts finds a run of free loopback ports. It holds the one after them until release is called, which keeps other
// demos off the run while the nodes start.
func reservePorts() (base int, release func(), err error) {
	for _, block := range rand.Perm(portBlocks) {
		base = lowestPort + block*(portsEach+1)
		last, err := listen(base + portsEach)
		if err != nil {
			continue
		}
		if allFree(base) {
			return base, func() { last.Close() }, nil
		}
		last.Close()
	}
	return 0, nil, errors.New("no run of 100 loopback ports is free")
}

func allFree(base int) bool {
	for port := base; port < base+portsEach; port++ {
		l, err := listen(port)
		if err != nil {
			return false
		}
		l.Close()
	}
	return true
}

func listen(port int) (net.Listener, error) {
	return net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
}
