package matching

import (
	"math"
	"math/bits"

	"github.com/tidwall/btree"
)

// A key is a price counted in ticks, with the sign that makes the lower key the better price.
type key int64

// window is how many ticks a ladder indexes directly: 64 words of 64 bits.
const window = 64 * 64

// A ladder keeps levels in price order. Those in a window around the best price are in an array, found through a
// two-level bitmap in constant time. The rest are in a tree, so a sparse or very wide book costs O(log n).
type ladder struct {
	best *level
	tick Price
	sign key

	base  key             // of near[0]
	near  *[window]*level // an empty one stays, for the next order at that place
	words uint64          // which of taken are not zero
	taken [64]uint64      // which of near have an order

	far    btree.Map[key, *level]
	misses int // levels made outside the window since it last moved
	spare  []*level
}

// beyond is a key past every price. It stays in the tree with no level, because a tree that empties drops its root,
// and allocates another for the next level.
const beyond key = math.MaxInt64

func lowestFirst(tick Price) ladder { return newLadder(tick, 1) }

func highestFirst(tick Price) ladder { return newLadder(tick, -1) }

func newLadder(tick Price, sign key) ladder {
	d := ladder{tick: tick, sign: sign, near: new([window]*level)}
	d.far.Set(beyond, nil)
	return d
}

// add puts o at the back of the queue at price.
func (d *ladder) add(o *Order, price Price) {
	k := d.sign * key(uint64(price)/uint64(d.tick))
	if d.best == nil {
		d.base = k - window/2
	}
	var l *level
	if i := uint64(k - d.base); i < window {
		if l = d.near[i]; l == nil {
			l = d.emptyLevel()
			d.near[i] = l
		}
		d.take(i)
	} else if l, _ = d.far.Get(k); l == nil {
		l = d.emptyLevel()
		d.far.Set(k, l)
		d.misses++
	}
	l.key, l.price = k, price
	l.push(o)
	if d.best == nil || k < d.best.key {
		d.best = l
	}
	// Moving the window touches at most two windows of levels, so waiting for this many misses pays for it.
	if d.misses > window {
		d.centre()
	}
}

func (d *ladder) remove(o *Order) {
	l := o.level
	l.unlink(o)
	if i := uint64(l.key - d.base); i < window {
		d.taken[i/64] &^= bit(l.orders == 0) << (i % 64)
		d.words &^= bit(d.taken[i/64] == 0) << (i / 64)
	} else if l.orders == 0 {
		d.far.Delete(l.key)
		d.spare = append(d.spare, l)
	}
	if l == d.best && l.orders == 0 {
		d.best = d.after(l.key)
	}
}

// bit is compiled without a branch.
func bit(set bool) (b uint64) {
	if set {
		b = 1
	}
	return b
}

func (d *ladder) take(i uint64) {
	d.taken[i/64] |= 1 << (i % 64)
	d.words |= 1 << (i / 64)
}

func (d *ladder) emptyLevel() (l *level) {
	last := len(d.spare) - 1
	if last < 0 {
		return newLevel()
	}
	l, d.spare = d.spare[last], d.spare[:last]
	return l
}

// centre moves the window to the best price.
func (d *ladder) centre() {
	for _, l := range d.near {
		if l != nil && l.orders > 0 {
			d.far.Set(l.key, l)
		} else if l != nil {
			d.spare = append(d.spare, l)
		}
	}
	clear(d.near[:])
	d.base, d.misses, d.words, d.taken = d.best.key-window/2, 0, 0, [64]uint64{}
	for k, l, _ := d.far.Min(); k < d.base+window; k, l, _ = d.far.Min() {
		d.far.Delete(k)
		d.near[k-d.base] = l
		d.take(uint64(k - d.base))
	}
}

// after returns the best level that is worse than k, or nil.
func (d *ladder) after(k key) *level {
	next := d.nearFrom(uint64(max(k+1-d.base, 0)))
	if d.far.Len() > 1 && (next == nil || k < d.base) {
		d.far.Ascend(k+1, func(far key, l *level) bool {
			if next == nil || far < next.key {
				next = l
			}
			return false
		})
	}
	return next
}

func (d *ladder) nearFrom(i uint64) *level {
	if i >= window {
		return nil
	}
	if rest := d.taken[i/64] >> (i % 64); rest != 0 {
		return d.near[int(i)+bits.TrailingZeros64(rest)]
	}
	later := d.words >> (i/64 + 1) << (i/64 + 1)
	if later == 0 {
		return nil
	}
	word := bits.TrailingZeros64(later)
	return d.near[word*64+bits.TrailingZeros64(d.taken[word])]
}

func (d *ladder) orders(yield func(*Order) bool) {
	for l := d.best; l != nil; l = d.after(l.key) {
		for o := l.head(); o != &l.ends; o = o.next {
			if !yield(o) {
				return
			}
		}
	}
}
