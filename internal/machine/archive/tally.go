package archive

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"

	"github.com/cockroachdb/pebble"

	"github.com/luma-fx/luma/internal/wire"
)

// A Tally is a hash of all the records that are kept for good and are no journal. It is the sum of their own hashes, so
// the writer can keep it as it goes, and a reader can check it in the order of the keys. No such record is put twice.
type Tally struct {
	count uint64
	sum   [sha256.Size / 8]uint64
}

// Code writes or reads the tally.
func (t *Tally) Code(c *wire.Coder) {
	wire.Uint(c, &t.count)
	for i := range t.sum {
		wire.Uint(c, &t.sum[i])
	}
}

func (t *Tally) add(k key, value []byte) {
	h := sha256.New()
	h.Write(key{}.counted(string(k)))
	h.Write(value)
	sum, carry := h.Sum(nil), uint64(0)
	for i := range t.sum {
		t.sum[i], carry = bits.Add64(t.sum[i], binary.BigEndian.Uint64(sum[8*i:]), carry)
	}
	t.count++
}

func (k key) tallied() bool { return k[0] > historyKey && k[0] != pageKey && k[0] != checkpointKey }

var (
	// firstTallyKey holds the tally of what edition 1 left.
	firstTallyKey = key{tallyKey, 'f'}
	// reachKey holds the highest count that any record here was put under. After a crash that may be past the state's.
	reachKey = key{tallyKey, 'r'}
)

// TallyIn has each record added to t from now on.
func (a *Archive) TallyIn(t *Tally) { a.tally = t }

// StartTally is TallyIn for the first time, with the records that are there. It keeps what it found, since a replay may
// find later records too.
func (a *Archive) StartTally(t *Tally) error {
	*t, a.tally = Tally{}, t
	if err := a.Commit(); err != nil {
		return err
	}
	stored, err := a.get(firstTallyKey)
	if stored != nil {
		c := wire.Reader(stored)
		t.Code(&c)
		return c.Finish()
	}
	err = errors.Join(err, a.scanRange(key{historyKey + 1}, key{checkpointKey}, func(it *pebble.Iterator) {
		for it.First(); it.Valid(); it.Next() {
			if k := key(it.Key()); k.tallied() {
				t.add(k, it.Value())
			}
		}
	}))
	c := wire.Writer(nil)
	t.Code(&c)
	a.put(firstTallyKey, c.Buffer())
	return err
}

// keep puts a record that is kept for good.
func (a *Archive) keep(k key, value []byte) {
	a.put(k, value)
	if a.tally != nil {
		a.tally.add(k, value)
		a.reachTo(a.tally.count)
	}
}

func (a *Archive) reachTo(count uint64) {
	if count > a.reach.Load() {
		a.reach.Store(count)
		a.put(reachKey, key{}.number(count))
	}
}

// agrees returns an error unless the records that were found are the agreed ones.
func (t *Tally) agrees(found Tally) error {
	if found != *t {
		return fmt.Errorf("its %d references, keys and notices do not have the hash of the agreed %d", found.count, t.count)
	}
	return nil
}
