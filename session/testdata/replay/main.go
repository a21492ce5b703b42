// Replay is built against a release. It reads a snapshot's state and then commands with their times, each a line of
// hex, and prints a digest of the events and the whole state after each command.
package main

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"log"
	"os"

	"github.com/luma-fx/luma/session"
)

func main() {
	in, out := bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)
	defer out.Flush()
	var data []byte
	if _, err := fmt.Fscanf(in, "%x\n", &data); err != nil {
		log.Fatal(err)
	}
	x, err := session.Restore(session.Snapshot{State: data})
	if err != nil {
		log.Fatal(err)
	}
	var codec session.Codec
	for {
		var at session.Time
		if _, err := fmt.Fscanf(in, "%d %x\n", &at, &data); err != nil {
			return
		}
		c, _, err := codec.Command(data)
		if err != nil {
			log.Fatal(err)
		}
		events := codec.AppendEvents(nil, x.Apply(at, c))
		fmt.Fprintf(out, "%x\n", sha256.Sum256(fmt.Appendf(events, "%s", x.Snapshot())))
	}
}
