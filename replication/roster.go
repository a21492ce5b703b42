package replication

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/luma-fx/luma/internal/batch"
	"github.com/luma-fx/luma/internal/wire"
)

const rosterFile = "ROSTER"

// A card is what a node says of itself and its group when it meets a peer.
type card struct {
	group   string
	origin  uint64 // see position
	id      NodeID
	address string
	joining bool   // it is no founder and has met nobody, so it does not know the origin yet
	disks   []disk // the node's own and all that it has heard of
	removed []NodeID
}

// A disk ties a node's id to a random number drawn at its first start.
type disk struct {
	node   NodeID
	number uint64
}

func (k *card) code(c *wire.Coder) {
	batch.Version(c, format)
	wire.String(c, &k.group)
	wire.Uint(c, &k.origin)
	wire.Uint(c, &k.id)
	wire.String(c, &k.address)
	wire.Bool(c, &k.joining)
	wire.Slice(c, &k.disks, func(c *wire.Coder, d *disk) {
		wire.Uint(c, &d.node)
		wire.Uint(c, &d.number)
	})
	wire.Slice(c, &k.removed, wire.Uint[NodeID])
}

func (k *card) bytes() []byte {
	c := wire.Writer(nil)
	k.code(&c)
	return c.Buffer()
}

func readCard(data []byte) (card, error) {
	var k card
	c := wire.Reader(data)
	k.code(&c)
	return k, c.Finish()
}

// disk returns the number of a node's disk, or zero.
func (k *card) disk(node NodeID) uint64 {
	for _, d := range k.disks {
		if d.node == node {
			return d.number
		}
	}
	return 0
}

// disputes reports that k knows other's id by another disk than the one that other has.
func (k *card) disputes(other *card) bool {
	known := k.disk(other.id)
	return known != 0 && known != other.disk(other.id)
}

// A roster is the node's own card, kept on disk. Raft trusts a node to remember its votes and its log, and one that
// comes back empty under its old id breaks that trust unawares. So a node records each peer's disk before it accepts a
// message from it, and never listens to that id from another disk.
type roster struct {
	path   string
	stored bool // the file was there at the start

	mu sync.Mutex
	card
}

func loadRoster(c Config, origin uint64) (*roster, error) {
	r := &roster{path: filepath.Join(c.Dir, rosterFile)}
	data, err := os.ReadFile(r.path)
	if errors.Is(err, fs.ErrNotExist) {
		own := disk{c.ID, rand.Uint64() | 1}
		r.card = card{
			group: c.Group, origin: origin, id: c.ID, address: c.Members[c.ID], joining: c.Join, disks: []disk{own},
		}
		return r, nil
	}
	if err != nil {
		return nil, logFault(err.Error())
	}
	data, ok := unseal(data)
	if !ok {
		return nil, logFault(r.path + " fails its checksum")
	}
	if r.card, err = readCard(data); err != nil {
		return nil, fmt.Errorf("read %s: %w", r.path, err)
	}
	if r.id != c.ID || r.address != c.Members[c.ID] || r.group != c.Group {
		return nil, fmt.Errorf("%s belongs to node %d of group %q at %s, and none of these can change: "+
			"put them back, or %s", c.Dir, r.id, r.group, r.address, howToReplace)
	}
	r.stored = true
	return r, nil
}

// establish records that the node has started.
func (r *roster) establish(stampFile string) error {
	if !r.stored {
		if err := r.save(); err != nil {
			return err
		}
	}
	if stampFile == "" || exists(stampFile) {
		return nil
	}
	text := fmt.Sprintf("Node %d has run. This file keeps it from starting again without its data.\n", r.id)
	if err := writeDurably(stampFile, []byte(text)); err != nil {
		return machineFault("write the stamp file", err)
	}
	return nil
}

func (r *roster) save() error {
	if err := writeDurably(r.path, seal(r.bytes())); err != nil {
		return logFault(err.Error())
	}
	return nil
}

func (r *roster) show() []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.bytes()
}

func (r *roster) knows(node NodeID) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.disk(node) != 0
}

func (r *roster) setRemoved(nodes map[NodeID]struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(nodes) > len(r.removed) {
		r.removed = slices.Sorted(maps.Keys(nodes))
	}
}

// errPeerRefused reports a peer that this node will not talk to. Any other error from meet is a reason to stop.
var errPeerRefused = errors.New("refused a peer")

// meet decides whether to talk to a peer, and records the disks that it knows of.
func (r *roster) meet(peer *card) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	refuse := func(why string) error {
		return fmt.Errorf("%w: node %d at %s %s", errPeerRefused, peer.id, peer.address, why)
	}
	kin := peer.origin == r.origin || r.joining || peer.joining
	// A wiped founder of a restored group has lost the origin too, and must still hear what became of it.
	blank := len(r.disks) == 1 && r.origin == 0
	switch {
	case peer.group != r.group:
		return refuse(fmt.Sprintf("is of group %q", peer.group))
	case peer.id == r.id:
		return refuse("has this node's id")
	case !kin && (!blank || !peer.disputes(&r.card)):
		return refuse("did not start from the same backup")
	case r.disputes(peer):
		return refuse("has lost its data: " + howToReplace)
	case slices.Contains(peer.removed, r.id):
		return removed(r.id)
	case peer.disputes(&r.card):
		return wiped(r.id, fmt.Sprintf("node %d knew it with other data", peer.id))
	case slices.Contains(r.removed, peer.id):
		return refuse("was removed from the group")
	}
	if r.joining && !peer.joining {
		r.origin, r.joining = peer.origin, false
	}
	return r.learn(peer.disks)
}

func (r *roster) learn(disks []disk) error {
	known := len(r.disks)
	for _, d := range disks {
		if r.disk(d.node) == 0 {
			r.disks = append(r.disks, d)
		}
	}
	if len(r.disks) == known {
		return nil
	}
	err := r.save()
	if err != nil {
		r.disks = r.disks[:known]
	}
	return err
}
