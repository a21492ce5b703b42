package batch

import (
	"errors"
	"fmt"
	"time"

	"github.com/luma-fx/luma/internal/wire"
)

// format is the version of log entries and of the sequencer's state.
const format = 1

// ErrNewerFormat reports data written by a later version of the program.
var ErrNewerFormat = errors.New("written in a newer format")

// Version codes a format version, and fails c on reading one later than known.
func Version(c *wire.Coder, known uint64) {
	version := known
	wire.Uint(c, &version)
	switch {
	case version > known:
		c.Fail(fmt.Errorf("%w (version %d, and this program reads up to %d): upgrade this node",
			ErrNewerFormat, version, known))
	case version == 0:
		c.Fail(wire.ErrMalformed)
	}
}

// A header starts each log entry. The commands follow, each behind its length.
type header struct {
	node        NodeID
	incarnation uint64        // counts the node's processes
	sequence    uint64        // from 1; zero claims the incarnation
	nonce       uint64        // in a claim, tells rival claimants apart
	round       uint64        // counts the sender's resends, so that one gap causes only one more
	stamp       int64         // the sender's clock
	leeway      int64         // how far past the stamp the sender vouches for another clock, beyond MaxSkew
	elapsed     time.Duration // on the sender's monotonic clock
	applied     uint64        // the last batch that the sender had applied
	alone       bool          // the sender is the only voter, so no other clock can bound its own
}

func (h *header) code(c *wire.Coder) {
	Version(c, format)
	wire.Uint(c, &h.node)
	wire.Uint(c, &h.incarnation)
	wire.Uint(c, &h.sequence)
	if h.sequence == 0 {
		wire.Uint(c, &h.nonce)
	}
	wire.Uint(c, &h.round)
	wire.Int(c, &h.stamp)
	wire.Int(c, &h.leeway)
	wire.Int(c, &h.elapsed)
	wire.Uint(c, &h.applied)
	wire.Bool(c, &h.alone)
}

// decode reads an entry, and appends views of its commands to commands.
func decode(entry []byte, commands [][]byte) (header, [][]byte, error) {
	var h header
	c := wire.Reader(entry)
	h.code(&c)
	for c.More() {
		var command []byte
		wire.Bytes(&c, &command)
		commands = append(commands, command)
	}
	return h, commands, c.Err()
}
