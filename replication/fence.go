package replication

import (
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"time"
)

// A group that was restored from a backup must be the only one that trades. So it shows the nodes of its predecessor a
// card of their own group, which lists them as removed. Every release stops at that, and this one stays stopped.

// ErrFenced stops a node whose group has been replaced by one that was restored from a backup.
var ErrFenced = errors.New("belongs to a group that has been replaced")

// A Predecessor is a group that this one replaces. Any of its nodes that dials one of this group is stopped for good.
type Predecessor struct {
	Group string
	// Members are sought out too, at their advertised addresses.
	Members map[NodeID]string
	// Certificate is shown to those that do not trust this node's own, as after a change of authority. Optional.
	Certificate *tls.Certificate
}

const (
	fenceID       NodeID = math.MaxUint64
	fenceFile            = "REPLACED"
	fenceInterval        = 500 * time.Millisecond
)

func fenceCard(group, address string, nodes ...NodeID) []byte {
	return (&card{group: group, id: fenceID, address: address, joining: true, removed: nodes}).bytes()
}

// cardFor returns the card with which to answer a peer's.
func (t *transport) cardFor(peer *card) []byte {
	c := &t.r.config
	if peer.id != fenceID && slices.ContainsFunc(c.Replaces, func(p Predecessor) bool { return p.Group == peer.group }) {
		return fenceCard(peer.group, c.Members[c.ID], peer.id)
	}
	return t.r.roster.show()
}

// fence seeks out the predecessors' nodes, each of which may come back at any time.
func (t *transport) fence() error {
	members := t.r.view.status().Members
	for _, p := range t.r.config.Replaces {
		for id, address := range p.Members {
			if slices.ContainsFunc(members, func(m Member) bool { return m.Address == address }) {
				continue
			}
			t.inBackground(p.Group+address, func() {
				if err := t.stopNodeOf(p, id, address); err != nil {
					t.warn(fmt.Errorf("stop node %d of the group that this one replaces, at %s: %w", id, address, err))
				}
			})
		}
	}
	return nil
}

func (t *transport) stopNodeOf(p Predecessor, id NodeID, address string) error {
	l, err := t.connect(address, func(c *tls.Config) {
		c.VerifyConnection = nil // Its authority may have been dropped here, and nothing that it says is acted on.
		c.GetClientCertificate = func(wanted *tls.CertificateRequestInfo) (*tls.Certificate, error) {
			own, err := t.tls.GetClientCertificate(wanted)
			if err == nil && p.Certificate != nil && wanted.SupportsCertificate(own) != nil {
				return p.Certificate, nil
			}
			return own, err
		}
	})
	if err != nil {
		return err
	}
	defer l.Close()
	if err := l.sendBytes(cardFrame, fenceCard(p.Group, "", slices.Collect(maps.Keys(p.Members))...)); err != nil {
		return err
	}
	peer, err := l.receiveCard()
	if err == nil && peer.group == p.Group {
		t.r.config.Logger.Warn("stopped a node of the group that this one replaces", "node", id, "address", address)
	}
	return err
}

func fenced(id NodeID) error {
	return fmt.Errorf("node %d %w by a restore, and must never run again: keep its folder for 'luma backup --offline'", id, ErrFenced)
}

// heedFence stops the node for good if a peer's card says that its group has been replaced.
func (r *Replica) heedFence(peer *card) error {
	if peer.id != fenceID || peer.group != r.config.Group {
		return nil
	}
	err := fenced(r.config.ID)
	_ = writeDurably(filepath.Join(r.config.Dir, fenceFile), []byte(err.Error()+"\n")) // or else it is stopped anew
	r.stop(err)
	return err
}

func (r *Replica) checkFence() error {
	if exists(filepath.Join(r.config.Dir, fenceFile)) {
		return fenced(r.config.ID)
	}
	return nil
}
