package venue

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/replication"
)

// A Digest is a hash of a replica's whole state: every queue in its order, every session, and the journal so far.
type Digest [sha256.Size]byte

func (d Digest) String() string { return hex.EncodeToString(d[:8]) }

// Digest returns the digest after the last batch.
func (v *Venue) Digest() Digest {
	v.mu.RLock()
	cp := v.capture()
	v.mu.RUnlock()
	return digestOf(cp)
}

func digestOf(cp archive.Checkpoint) Digest {
	h := sha256.New()
	h.Write(cp.State)
	for _, page := range cp.Pages {
		_, _ = io.WriteString(h, page) // a hash takes everything
	}
	return Digest(h.Sum(nil))
}

// ErrDiverged stops a replica whose state differs from that of a quorum.
var ErrDiverged = errors.New("this node's state differs from the other nodes'")

// A claim is one node's digest after one batch. Claims go through the log, so every replica sees them all.
type claim struct {
	node   replication.NodeID
	batch  uint64
	format uint8 // the checkpoint's, which the digest covers too
	voters int
	digest Digest
}

func (k *claim) code(c *wire.Coder) {
	wire.Uint(c, &k.batch)
	wire.Uint(c, &k.format)
	wire.Int(c, &k.voters)
	wire.Fixed(c, k.digest[:])
}

// checks are the comparisons that follow each step of the day. They are the node's own, and no part of the state.
type checks struct {
	due    bool
	claims []claim // the latest
	agreed Agreement
	voters []replication.NodeID // when this node last made a claim
}

const keptClaims = 256

// An Agreement is how the replicas' digests compared after a batch.
type Agreement struct {
	Batch          uint64
	Digest         Digest // this node's
	Agree, Dissent []replication.NodeID
}

// Agreement returns the latest comparison that this node has been part of since it started.
func (v *Venue) Agreement() Agreement {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.checks.agreed
}

func (v *Venue) startCheck(batch uint64) {
	v.checks.due = false
	group := v.config.Group
	if group == nil {
		return
	}
	cp := v.capture()
	v.config.Go(func() {
		voters := group.Voters()
		v.mu.Lock()
		v.checks.voters = voters
		v.mu.Unlock()
		k := claim{batch: batch, format: cp.State[0], voters: len(voters), digest: digestOf(cp)}
		c := wire.Writer([]byte{digestCommand})
		k.code(&c)
		if err := group.Propose(c.Buffer()); err != nil {
			v.config.Log.Debug("digest not proposed", "error", err)
		}
	})
}

// compare takes in a claim, and stops this replica for good if most voters agree on another digest than its own.
// Claims of any format are compared, since the format follows from the log too.
func (v *Venue) compare(data []byte) error {
	latest, c := claim{node: v.origin}, wire.Reader(data)
	latest.code(&c)
	if c.Finish() != nil {
		return unreadable(c.Err())
	}
	claims := slices.DeleteFunc(v.checks.claims, func(k claim) bool { return k.node == latest.node && k.batch == latest.batch })
	claims = append(claims[max(len(claims)-keptClaims, 0):], latest)
	v.checks.claims = claims

	own := slices.IndexFunc(claims, func(k claim) bool { return k.node == v.config.Node && k.batch == latest.batch })
	if own < 0 {
		return nil
	}
	a, votes := Agreement{Batch: latest.batch, Digest: claims[own].digest}, map[Digest]int{}
	for _, k := range claims {
		switch {
		case k.batch != a.Batch:
		case k.digest == a.Digest:
			a.Agree = append(a.Agree, k.node)
		default:
			a.Dissent = append(a.Dissent, k.node)
			if slices.Contains(v.checks.voters, k.node) {
				votes[k.digest]++
			}
			if votes[k.digest] > max(k.voters, len(v.checks.voters))/2 {
				err := fmt.Errorf("%w after batch %d (its digest is %s, theirs %s), so it will not serve again: "+
					"keep its folder for study, and replace the node with 'luma node replace'", ErrDiverged, a.Batch, a.Digest, k.digest)
				return errors.Join(err, v.archive.Condemn(err))
			}
		}
	}
	if a.Batch >= v.checks.agreed.Batch {
		v.checks.agreed = a
	}
	if len(a.Dissent) > 0 {
		v.config.Log.Error("replicas differ", "batch", a.Batch, "agree", a.Agree, "dissent", a.Dissent)
	}
	return nil
}
