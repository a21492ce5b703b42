package replication_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net"
	"os"

	"github.com/luma-fx/luma/replication"
)

// An echo prints its commands. It has no state but the mark, which a real machine would keep on disk.
type echo struct {
	mark    []byte
	applied chan string
}

func (e *echo) Apply(b *replication.Batch) error {
	for _, command := range b.Commands {
		e.applied <- fmt.Sprintf("node %d: %s", b.Node, command)
	}
	return nil
}

func (e *echo) Open() ([]byte, error) { return e.mark, nil }
func (e *echo) Close() error          { return nil }

func (e *echo) Checkpoint(mark []byte) error {
	e.mark = mark
	return nil
}

type snapshot struct{ *bytes.Reader }

func (snapshot) Close() error { return nil }

func (e *echo) Snapshot(mark []byte) (replication.Snapshot, error) {
	return snapshot{bytes.NewReader(mark)}, nil
}

func (e *echo) Restore(r io.Reader) (mark []byte, err error) {
	e.mark, err = io.ReadAll(r)
	return e.mark, err
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	dir, err := os.MkdirTemp("", "raft")
	check(err)
	defer os.RemoveAll(dir)
	free, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	check(free.Close())

	machine := &echo{applied: make(chan string, 2)}
	replica, err := replication.Start(replication.Config{
		ID:      1,
		Dir:     dir,
		Members: map[replication.NodeID]string{1: free.Addr().String()},
	}, machine)
	check(err)
	defer replica.Close()

	check(replica.Propose([]byte("buy"), []byte("sell")))
	fmt.Println(<-machine.applied)
	fmt.Println(<-machine.applied)
	// Output:
	// node 1: buy
	// node 1: sell
}
