package deploy

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
)

// FreeBasePort returns a base port whose first nodes' ports are free on loopback at this moment. It lies below the
// ports that the kernel hands out, so no outgoing connection can take one while a node is down.
func FreeBasePort() (int, error) {
	const nodes = 8
	for range 100 {
		base, free := 10_000+25*rand.IntN(880), true
		for port := base + 1; free && port <= base+nodes*portsPerNode; port++ {
			listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
			if free = err == nil; free {
				listener.Close()
			}
		}
		if free {
			return base, nil
		}
	}
	return 0, errors.New("no run of free ports was found on loopback")
}
